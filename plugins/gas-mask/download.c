/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "gas-mask/module.h"
#include "gas-mask/transfer.h"

#define WAITING_POLL_S 0.1
#define RECONNECT_PAUSE_S 0.5
#define RATE_TOLERANCE 0.01
#define CLOCK_TOLERANCE_S 1.0
/* An activity that seems older than ten years was timed by a clock that has been set since. */
#define OLDEST_S 3.2e8
#define LONGEST_WARNED_LIST 120
#define LONGEST_KEPT_LIST 16000

typedef struct {
  Mask mask;
  Activity activity;
  double start;    /* of the activity, by ent_now() */
  guint recording; /* the one that it goes to */
  /* By MASK_FLOW and MASK_GAS. Packets are delivered in order, so `done` is where to resume. */
  guint32 done[2];
  GArray *missed[2]; /* of guint32: the packets that did not come when first asked for */
  GArray *lost[2];   /* those that never came */
} Download;

static void
download_clear (Download *download)
{
  mask_disconnect (&download->mask);
  for (int signal = MASK_FLOW; signal <= MASK_GAS; signal++) {
    g_array_unref (download->missed[signal]);
    g_array_unref (download->lost[signal]);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Download, download_clear)

static GArray *
numbers_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (guint32));
}

static char *
format_duration (double seconds)
{
  guint whole = (guint) lround (seconds);

  return g_strdup_printf ("%u:%02u:%02u", whole / 3600, whole / 60 % 60, whole % 60);
}

static gboolean
find_activity (Download *download, GError **error)
{
  Mask *mask = &download->mask;

  if (!mask_fetch_headers (mask, &download->activity, error))
    return FALSE;
  return download->activity.packets[MASK_FLOW] > 0 ||
         ent_fail (error, ENT_ERROR_SETUP,
                   _ ("The mask at %s has no stored activity. Record one on the mask first, or set "
                      "“mode” to “live”."),
                   ent_link_peer (mask->port->link));
}

static gboolean
await_recording (Download *download, GError **error)
{
  EntDevice *device = download->mask.device;
  g_autofree char *length = format_duration (download->activity.duration);
  MaskPacket packet;

  if (!ent_device_is_recording (device))
    ent_device_status (device, _ ("The mask holds an activity of %s. Record to download it."),
                       length);
  while ((download->recording = ent_device_recording_number (device)) == 0)
    if (mask_receive (&download->mask, ent_now () + WAITING_POLL_S, &packet, error) < 0)
      return FALSE;
  return TRUE;
}

static void
settle_rate (Download *download)
{
  Mask *mask = &download->mask;
  double n_samples = (double) download->activity.packets[MASK_FLOW] * MASK_SAMPLES;
  double duration = download->activity.duration;

  if (duration == 0 ||
      fabs (duration * mask->rate - n_samples) <= MASK_SAMPLES + RATE_TOLERANCE * n_samples)
    return;
  ent_device_warn (mask->device,
                   _ ("The activity was sampled at %.4g Hz, not %.4g Hz, and is timed by that. "
                      "Correct the setting “rate”."),
                   n_samples / duration, mask->rate);
  mask->rate = n_samples / duration;
}

/* Only the age is taken from the mask's clock, so that need not show the right time of day. */
static void
settle_start (Download *download)
{
  const Activity *activity = &download->activity;
  double age = activity->age;

  if (age < activity->duration - CLOCK_TOLERANCE_S || age > OLDEST_S) {
    ent_device_warn (download->mask.device,
                     _ ("The mask's clock was reset after the activity, so its date is unknown. It "
                        "is placed as if it had just ended."));
    age = activity->duration;
  }
  download->start = activity->told_at - age;
}

static void
begin (Download *download)
{
  EntDevice *device = download->mask.device;
  g_autofree char *length = format_duration (download->activity.duration);

  ent_device_describe (device, "activity_length", length);
  ent_device_describe (device, "packets_missed", "unknown");
  ent_device_describe (device, "packets_lost", "unknown");
  ent_device_restart_clocks (device);
  settle_rate (download);
  settle_start (download);
}

static double
share_done (const Download *download, MaskCode signal)
{
  guint32 total = download->activity.packets[signal];

  return total > 0 ? (double) download->done[signal] / total : 1;
}

static gboolean
is_complete (const Download *download)
{
  return share_done (download, MASK_FLOW) == 1 && share_done (download, MASK_GAS) == 1;
}

static gboolean
is_abandoned (const Download *download)
{
  return ent_device_recording_number (download->mask.device) != download->recording;
}

static double
count_packets (const guint32 counts[2])
{
  return (double) counts[MASK_FLOW] + counts[MASK_GAS];
}

static void
list_missing (const Window *window, const guint8 *missing, GArray *numbers)
{
  for (guint i = 0; i < window->size; i++)
    if (missing[i])
      g_array_append_vals (numbers, &(guint32){ window->first + i }, 1);
}

static void
deliver_window (Download *download, const Window *window)
{
  for (guint i = 0; i < window->size; i++) {
    const MaskPacket *packet = &window->packets[i];

    if (window->missing[i]) {
      mask_skip (&download->mask, window->signal, 1);
      continue;
    }
    double sample = window->signal == MASK_GAS ? packet->gas.sample
                                               : (window->first + i + 1.0) * MASK_SAMPLES - 1;
    mask_deliver (&download->mask, packet, download->start + sample / download->mask.rate);
  }
  download->done[window->signal] += window->size;
}

/* Flow and gas advance together, so that an interrupted download has both. */
static Window
next_window (const Download *download)
{
  gboolean singly = !download->activity.counts ||
                    ent_settings_flag (ent_device_settings (download->mask.device), "acknowledged");
  MaskCode signal =
      share_done (download, MASK_FLOW) <= share_done (download, MASK_GAS) ? MASK_FLOW : MASK_GAS;
  guint32 left = download->activity.packets[signal] - download->done[signal];
  Window window = { signal, download->done[signal], singly ? 1 : MIN (left, MASK_WINDOW) };

  memset (window.missing, TRUE, window.size);
  return window;
}

static gboolean
fetch_next_window (Download *download, GError **error)
{
  EntDevice *device = download->mask.device;
  int retries = ent_settings_integer (ent_device_settings (device), "retries");
  Window window = next_window (download);
  guint8 missed[MASK_WINDOW] = { 0 };

  for (int attempt = 0; attempt <= retries && !window_is_whole (&window); attempt++) {
    ent_device_progress (device, count_packets (download->done) /
                                     count_packets (download->activity.packets));
    if (!mask_fetch_window (&download->mask, &window, download->activity.counts, error))
      return FALSE;
    if (attempt == 0)
      memcpy (missed, window.missing, sizeof missed);
  }
  if (is_abandoned (download))
    return TRUE;
  list_missing (&window, missed, download->missed[window.signal]);
  list_missing (&window, window.missing, download->lost[window.signal]);
  deliver_window (download, &window);
  return TRUE;
}

/* Connects again here, since returning would put a gap where nothing is missing. */
static gboolean
reconnect (Download *download, const GError *cause, GError **error)
{
  Mask *mask = &download->mask;
  GCancellable *cancellable = ent_device_cancellable (mask->device);
  Activity activity = { 0 };

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;
  ent_device_warn (mask->device, _ ("The download will go on when the mask is back. %s"),
                   cause->message);
  do {
    mask_disconnect (mask);
    if (!ent_sleep_until (ent_now () + RECONNECT_PAUSE_S, cancellable) || is_abandoned (download))
      return !g_cancellable_set_error_if_cancelled (cancellable, error);
  } while (!mask_connect (mask, NULL) || !mask_fetch_headers (mask, &activity, NULL));

  if (activity.start_ms == download->activity.start_ms &&
      count_packets (activity.packets) >= count_packets (download->activity.packets))
    return TRUE;
  ent_device_warn (mask->device, _ ("The mask no longer holds the activity. The rest is lost."));
  ent_device_finish (mask->device, _ ("The activity was only partly downloaded."));
  return ent_fail (error, ENT_ERROR_PROTOCOL, _ ("The mask no longer holds the activity."));
}

/* "flow 3-5 9, gas 2" */
static char *
format_packets (GArray *const lists[2], gsize longest)
{
  GString *text = g_string_new (NULL);

  for (int signal = MASK_FLOW; signal <= MASK_GAS; signal++) {
    const guint32 *numbers = (const guint32 *) lists[signal]->data;
    guint count = lists[signal]->len;

    if (count > 0)
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "",
                              signal == MASK_FLOW ? "flow" : "gas");
    for (guint first = 0, last = 0; first < count; first = ++last) {
      if (text->len > longest / (signal == MASK_FLOW ? 2 : 1)) {
        g_string_append (text, " …");
        break;
      }
      while (last + 1 < count && numbers[last + 1] == numbers[last] + 1)
        last++;
      g_string_append_printf (text, " %u", numbers[first]);
      if (last > first)
        g_string_append_printf (text, "-%u", numbers[last]);
    }
  }
  return g_string_free (text->len > 0 ? text : g_string_assign (text, "none"), FALSE);
}

static void
report_losses (Download *download, guint n_missed, guint n_lost)
{
  EntDevice *device = download->mask.device;
  g_autofree char *missed = format_packets (download->missed, LONGEST_KEPT_LIST);
  g_autofree char *lost = format_packets (download->lost, LONGEST_KEPT_LIST);
  g_autofree char *few =
      format_packets (n_lost > 0 ? download->lost : download->missed, LONGEST_WARNED_LIST);

  ent_device_describe (device, "packets_missed", missed);
  ent_device_describe (device, "packets_lost", lost);
  if (n_lost > 0)
    ent_device_warn (device,
                     _ ("These packets were lost, and are gaps: %s. To get them, download again "
                        "with the mask closer or with more “retries”."),
                     few);
  else if (n_missed > 0)
    ent_device_warn (device, _ ("These packets were lost, and came on a retry: %s."), few);
}

static void
finish (Download *download)
{
  guint n_missed = download->missed[MASK_FLOW]->len + download->missed[MASK_GAS]->len;
  guint n_lost = download->lost[MASK_FLOW]->len + download->lost[MASK_GAS]->len;
  g_autofree char *length = format_duration (download->activity.duration);
  g_autofree char *summary = g_strdup_printf (
      _ ("Downloaded an activity of %s. Packets: %.0f, filled by a retry: %u, lost: %u."), length,
      count_packets (download->activity.packets), n_missed - n_lost, n_lost);

  report_losses (download, n_missed, n_lost);
  ent_device_finish (download->mask.device, summary);
}

gboolean
mask_download (EntDevice *device, GError **error)
{
  g_auto (Download) download = {
    .mask = { device, ent_settings_number (ent_device_settings (device), "rate") },
    .missed = { numbers_new (), numbers_new () },
    .lost = { numbers_new (), numbers_new () },
  };

  /* The mask may have stored another activity by the time that the recording starts. */
  if (!mask_connect (&download.mask, error) || !find_activity (&download, error) ||
      !await_recording (&download, error) || !find_activity (&download, error))
    return FALSE;

  begin (&download);
  while (!is_complete (&download)) {
    g_autoptr (GError) cause = NULL;

    if (is_abandoned (&download))
      return ent_fail (error, ENT_ERROR_FAILED,
                       _ ("The recording ended before the download did. Record again to download "
                          "the whole activity."));
    if (!fetch_next_window (&download, &cause) && !reconnect (&download, cause, error))
      return FALSE;
  }
  finish (&download);
  return TRUE;
}
