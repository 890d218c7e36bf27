/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/watch.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

#include "cli/cli.h"
#include "core/text.h"

#define POLL_INTERVAL 0.02
#define LOW_DISK_TIME 300.0
/* A stalled device still holds samples from before the end. They get this long to arrive. */
#define STALL_GRACE 3.0
#define CLEAR_LINE "\r\033[K"

typedef struct {
  guint n_delivered;
  guint n_lost;
  guint n_stalled;
  gboolean needs_setup;
} Census;

typedef struct {
  EntRecorder *recorder;
  EntTake *take;
  gboolean on_terminal;
  gboolean warned_of_disk;
  char *progress;
  GPtrArray *told; /* per device, the last thing said of it */
} Watch;

static void
clear_progress (Watch *watch)
{
  if (watch->progress)
    g_printerr (CLEAR_LINE);
  g_clear_pointer (&watch->progress, g_free);
}

static void
show_progress (Watch *watch, const Census *census)
{
  guint n_devices = ent_recorder_n_devices (watch->recorder);
  g_autofree char *elapsed = ent_format_duration (ent_now () - ent_take_origin (watch->take));
  g_autofree char *line = g_strdup_printf (
      _ ("● %s, devices delivering: %u of %u. Ctrl+C stops."), elapsed,
      census->n_delivered - MIN (census->n_delivered, census->n_lost + census->n_stalled),
      n_devices);

  if (!watch->on_terminal || g_strcmp0 (line, watch->progress) == 0)
    return;
  g_printerr (CLEAR_LINE "%s", line);
  g_free (watch->progress);
  watch->progress = g_steal_pointer (&line);
}

/* Failures and stalls come as warnings. */
static void
tell_state (Watch *watch, guint index, const EntDeviceStatus *status)
{
  const EntDeviceConfig *config = ent_recorder_config (watch->recorder, index);
  char **told = (char **) &watch->told->pdata[index];
  const char *news = status->state == ENT_DEVICE_WAITING ? status->message
                                                         : ent_device_state_label (status->state);

  if (!news || g_strcmp0 (news, *told) == 0)
    return;
  g_free (*told);
  *told = g_strdup (news);
  if (status->state == ENT_DEVICE_LIVE ||
      (status->state == ENT_DEVICE_WAITING && !config->simulated)) {
    clear_progress (watch);
    ent_cli_say ("%s: %s", config->name, news);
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

static Census
poll_devices (Watch *watch)
{
  Census census = { 0 };

  for (guint i = 0; i < ent_recorder_n_devices (watch->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (watch->recorder, i);

    census.n_delivered += status->has_delivered;
    census.n_lost += status->state == ENT_DEVICE_LOST;
    census.n_stalled += status->state == ENT_DEVICE_STALLED;
    census.needs_setup |= status->needs_setup;
    tell_state (watch, i, status);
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
follow (Watch *watch, double duration, double wait, GError **error)
{
  guint n_devices = ent_recorder_n_devices (watch->recorder);
  double patience = ent_now () + wait;
  double end = NAN;

  while (!ent_cli_interrupted ()) {
    Census census = poll_devices (watch);
    double now = ent_now ();

    if (!ent_take_check (watch->take, error))
      return FALSE;

    /* With no duration, somebody is there to stop it, and may still be switching devices on. */
    gboolean hopeless =
        census.needs_setup || (now > patience && (!isnan (duration) || census.n_lost == n_devices));
    if (census.n_delivered == 0 && hopeless)
      break;
    if (isnan (end) && (census.n_delivered == n_devices || now > patience))
      end = now + duration;
    if (now >= end + (census.n_stalled > 0 ? STALL_GRACE : 0))
      break;
    ent_sleep_until (now + POLL_INTERVAL, NULL);
  }
  return check_every_device_delivered (watch->recorder, error);
}

gboolean
ent_cli_watch (EntRecorder *recorder, EntTake *take, double duration, double wait, GError **error)
{
  g_autoptr (GPtrArray) told = g_ptr_array_new_with_free_func (g_free);
  Watch watch = { recorder, take, isatty (STDERR_FILENO), .told = told };

  g_ptr_array_set_size (told, (int) ent_recorder_n_devices (recorder));
  gboolean faultless = follow (&watch, duration, wait, error);
  clear_progress (&watch);
  return faultless;
}
