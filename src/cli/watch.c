/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/watch.h"

#include <glib/gi18n-lib.h>
#include <time.h>
#include <unistd.h>

#include "cli/cli.h"
#include "core/text.h"

#define POLL_INTERVAL 0.02
/* Waking up is much of what a recording costs, so it is done less while nothing is expected. */
#define CALM_POLL_INTERVAL 0.1
#define LOW_DISK_TIME 300.0
/* A few notes may come at once, and then one in so many seconds. */
#define NOTE_BURST 6
#define NOTE_INTERVAL 3.0
#define PROGRESS_STEPS 10
#define CLEAR_LINE "\r\033[K"

typedef struct {
  guint n_delivered;
  guint n_calm; /* live, with nothing to say */
  guint n_lost;
  guint n_stalled;
  guint n_done;
  guint n_awaited; /* neither delivered nor done */
  guint n_downloading;
  guint n_unfinished; /* downloading, or cut off in a download */
  double progress;    /* the sum over those that are downloading */
  guint n_needing_setup;
} Census;

/* What is remembered of one device. */
typedef struct {
  char *news; /* the last thing said of its state */
  char *note;
  double notes_paid; /* when the notes told so far no longer count against the next */
  int progress_step;
  gboolean unfinished;
  double first_delivery; /* 0 until then */
} Trail;

typedef struct {
  EntRecorder *recorder;
  EntTake *take;
  EntSends *sends;
  gboolean on_terminal;
  gboolean warned_of_disk;
  char *progress;
  Trail *trails;
} Watch;

static void
clear_progress (Watch *watch)
{
  if (watch->progress)
    g_printerr (CLEAR_LINE);
  g_clear_pointer (&watch->progress, g_free);
}

static char *
describe_progress (Watch *watch, const Census *census)
{
  g_autofree char *elapsed = ent_format_duration (ent_now () - ent_take_origin (watch->take));

  if (census->n_downloading > 0)
    return g_strdup_printf (_ ("● %s, downloading: %.0f %%. Ctrl+C stops."), elapsed,
                            floor (100 * census->progress / census->n_downloading));
  return g_strdup_printf (
      _ ("● %s, devices delivering: %u of %u. Ctrl+C stops."), elapsed,
      census->n_delivered -
          MIN (census->n_delivered, census->n_lost + census->n_stalled + census->n_done),
      ent_recorder_n_devices (watch->recorder) - census->n_done);
}

static void
show_progress (Watch *watch, const Census *census)
{
  g_autofree char *line = describe_progress (watch, census);

  if (!watch->on_terminal || g_strcmp0 (line, watch->progress) == 0)
    return;
  g_printerr (CLEAR_LINE "%s", line);
  g_free (watch->progress);
  watch->progress = g_steal_pointer (&line);
}

static void
tell (Watch *watch, guint index, const char *news)
{
  clear_progress (watch);
  ent_cli_say ("%s: %s", ent_recorder_config (watch->recorder, index)->name, news);
}

/* Failures and stalls come as warnings. */
static void
tell_state (Watch *watch, guint index, const EntDeviceStatus *status)
{
  Trail *trail = &watch->trails[index];
  gboolean waiting = status->state == ENT_DEVICE_WAITING;
  gboolean has_words = waiting || (status->state == ENT_DEVICE_DONE && status->message);
  const char *news = has_words ? status->message : ent_device_state_label (status->state);

  if (!news || g_strcmp0 (news, trail->news) == 0)
    return;
  g_free (trail->news);
  trail->news = g_strdup (news);
  if (status->state != ENT_DEVICE_LOST && status->state != ENT_DEVICE_STALLED &&
      !(waiting && ent_recorder_config (watch->recorder, index)->simulated))
    tell (watch, index, news);
}

static void
tell_note (Watch *watch, guint index, const char *note)
{
  Trail *trail = &watch->trails[index];
  double now = ent_now ();

  if (g_strcmp0 (note, trail->note) == 0 || trail->notes_paid > now + NOTE_BURST * NOTE_INTERVAL)
    return;
  g_free (trail->note);
  trail->note = g_strdup (note);
  if (note) {
    trail->notes_paid = MAX (trail->notes_paid, now) + NOTE_INTERVAL;
    tell (watch, index, note);
  }
}

/* A terminal has it in the line of progress. */
static void
tell_download (Watch *watch, guint index, double progress)
{
  Trail *trail = &watch->trails[index];
  int step = (int) (progress * PROGRESS_STEPS);

  if (step > trail->progress_step && !watch->on_terminal) {
    g_autofree char *news = g_strdup_printf (_ ("%d %% downloaded"), step * 100 / PROGRESS_STEPS);

    tell (watch, index, news);
  }
  trail->progress_step = step;
}

static void
send_due_commands (Watch *watch, guint index)
{
  Trail *trail = &watch->trails[index];

  if (trail->first_delivery == 0)
    trail->first_delivery = ent_now ();

  double elapsed = ent_now () - trail->first_delivery;
  for (char *news; (news = ent_sends_dispatch (watch->sends, watch->recorder, index, elapsed));
       g_free (news)) {
    clear_progress (watch);
    ent_cli_say ("%s", news);
  }
}

static void
tell_warnings (Watch *watch)
{
  for (char *warning; (warning = ent_recorder_take_warning (watch->recorder)); g_free (warning)) {
    clear_progress (watch);
    ent_cli_say ("%s", warning);
  }

  double time_left = ent_take_time_left (watch->take);
  if (time_left < LOW_DISK_TIME && !watch->warned_of_disk) {
    g_autofree char *left = ent_format_duration (time_left);

    watch->warned_of_disk = TRUE;
    clear_progress (watch);
    ent_cli_say (_ ("Warning: the disk is nearly full. The recording will stop in about %s."),
                 left);
  }
}

static void
count (Census *census, Trail *trail, const EntDeviceStatus *status)
{
  gboolean downloading = status->state == ENT_DEVICE_DOWNLOADING;
  gboolean done = status->state == ENT_DEVICE_DONE;

  trail->unfinished = downloading || (trail->unfinished && !done && !status->needs_setup &&
                                      status->state != ENT_DEVICE_LIVE);
  census->n_delivered += status->has_delivered;
  census->n_calm += status->state == ENT_DEVICE_LIVE && !status->note;
  census->n_lost += status->state == ENT_DEVICE_LOST;
  census->n_stalled += status->state == ENT_DEVICE_STALLED;
  census->n_done += done;
  census->n_awaited += !status->has_delivered && !done;
  census->n_downloading += downloading;
  census->n_unfinished += trail->unfinished;
  census->progress += downloading ? status->progress : 0;
  census->n_needing_setup += status->needs_setup;
}

static Census
poll_devices (Watch *watch)
{
  Census census = { 0 };

  for (guint i = 0; i < ent_recorder_n_devices (watch->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (watch->recorder, i);

    count (&census, &watch->trails[i], status);
    tell_state (watch, i, status);
    tell_note (watch, i, status->note);
    if (status->state == ENT_DEVICE_DOWNLOADING)
      tell_download (watch, i, status->progress);
    if (status->has_delivered)
      send_due_commands (watch, i);
  }
  tell_warnings (watch);
  show_progress (watch, &census);
  return census;
}

static gboolean
check_every_device_delivered (EntRecorder *recorder, GError **error)
{
  g_autoptr (GString) lines = g_string_new (NULL);

  for (guint i = 0; i < ent_recorder_n_devices (recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, i);

    if (status->has_delivered)
      continue;
    if (lines->len > 0)
      g_string_append_c (lines, '\n');
    g_string_append_printf (lines, _ ("%s delivered nothing. %s"),
                            ent_recorder_config (recorder, i)->name,
                            status->message ? status->message : "");
  }
  return lines->len == 0 || ent_fail (error, ENT_ERROR_FAILED, "%s", lines->str);
}

static gboolean
check_downloads_ended (const Watch *watch, GError **error)
{
  for (guint i = 0; i < ent_recorder_n_devices (watch->recorder); i++)
    if (watch->trails[i].unfinished)
      return ent_fail (error, ENT_ERROR_FAILED,
                       _ ("The download from %s is incomplete. Record again to fetch all of it."),
                       ent_recorder_config (watch->recorder, i)->name);
  return TRUE;
}

/* A signal cuts it short. */
static void
doze (const Watch *watch, const Census *census, double time_left)
{
  gboolean calm = census->n_calm == ent_recorder_n_devices (watch->recorder) &&
                  !ent_sends_are_waiting (watch->sends);
  double seconds = calm && !(time_left < CALM_POLL_INTERVAL) ? CALM_POLL_INTERVAL : POLL_INTERVAL;

  nanosleep (&(struct timespec){ .tv_nsec = lround (seconds * 1e9) }, NULL);
}

static gboolean
follow (Watch *watch, double duration, double wait, GError **error)
{
  guint n_devices = ent_recorder_n_devices (watch->recorder);
  double patience = ent_now () + wait;
  double download_patience = 0;
  double end = NAN;

  while (!ent_cli_interrupted ()) {
    Census census = poll_devices (watch);
    double now = ent_now ();

    if (!ent_take_check (watch->take, error))
      return FALSE;
    if (census.n_done == n_devices)
      break;
    if (census.n_downloading > 0)
      download_patience = now + wait;
    if (isnan (end) && (census.n_awaited == 0 || now > patience))
      end = now + duration;

    /* With no duration, somebody is there to stop it, and may still be switching devices on. */
    gboolean hopeless = census.n_needing_setup == n_devices ||
                        (now > patience && (!isnan (duration) || census.n_lost == n_devices));
    gboolean over = (census.n_delivered == 0 && hopeless) ||
                    now >= end + (census.n_stalled > 0 ? ENT_STALL_GRACE_S : 0);
    if (over && (census.n_unfinished == 0 || now > download_patience))
      break;
    doze (watch, &census, end - now);
  }
  return check_every_device_delivered (watch->recorder, error) &&
         check_downloads_ended (watch, error) &&
         (ent_cli_interrupted () || ent_sends_check (watch->sends, error));
}

gboolean
ent_cli_watch (EntRecorder *recorder, EntTake *take, EntSends *sends, double duration, double wait,
               GError **error)
{
  guint n_devices = ent_recorder_n_devices (recorder);
  g_autofree Trail *trails = g_new0 (Trail, n_devices);
  Watch watch = { recorder, take, sends, isatty (STDERR_FILENO), .trails = trails };
  gboolean faultless = follow (&watch, duration, wait, error);

  clear_progress (&watch);
  for (guint i = 0; i < n_devices; i++) {
    g_free (trails[i].news);
    g_free (trails[i].note);
  }
  return faultless;
}
