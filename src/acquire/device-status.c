/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/device.h"
#include "core/facts.h"
#include "core/text.h"
#include "transport/local.h"

/* Each new attempt says what it waits for; the cause of the last failure matters more. */
#define FAILURE_SHOWN_FOR 3.0
#define STALL_AFTER 1.0
#define DOWNLOAD_STALL_AFTER 3.0
#define LOW_BATTERY 15.0
/* Nobody may be taking the warnings, as when the window is frozen. The session still gets all. */
#define MAX_QUEUED_WARNINGS 256

static void
log_event (EntDevice *device, const char *message, gboolean warn)
{
  EntHub *hub = device->hub;
  g_autofree char *shown = ent_printable (message);
  g_autofree char *line = g_strdup_printf ("%s: %s", device->config->name, shown);
  g_autoptr (GRWLockReaderLocker) lock = g_rw_lock_reader_locker_new (&hub->lock);

  if (hub->sink)
    hub->sink->log (hub->sink, ent_now (), line);
  if (warn && g_async_queue_length (hub->warnings) < MAX_QUEUED_WARNINGS)
    g_async_queue_push (hub->warnings, g_steal_pointer (&line));
}

/* Forgets what holds for one connection only. Needs the mutex. */
static void
end_connection (EntDevice *device)
{
  g_queue_clear_full (&device->commands, (GDestroyNotify) ent_command_free);
  g_clear_pointer (&device->note, g_free);
  device->progressed_at = NAN;
}

void
ent_device_lost (EntDevice *device, const GError *cause)
{
  const char *message = cause ? cause->message : _ ("The device stopped sending.");

  ent_device_restart_clocks (device);
  g_mutex_lock (&device->mutex);
  end_connection (device);
  g_free (device->failure);
  device->failure = ent_printable (message);
  device->failed_at = ent_now ();
  device->needs_setup = g_error_matches (cause, ENT_ERROR, ENT_ERROR_SETUP) ||
                        g_error_matches (cause, ENT_ERROR, ENT_ERROR_USAGE);
  g_mutex_unlock (&device->mutex);

  if (g_strcmp0 (message, device->reported_failure) != 0) {
    g_free (device->reported_failure);
    device->reported_failure = g_strdup (message);
    log_event (device, message, TRUE);
  }
}

static void
judge_state (const EntDevice *device, EntDeviceStatus *status)
{
  double now = ent_now ();
  gboolean just_failed = now - device->failed_at < FAILURE_SHOWN_FOR;

  if (device->summary) {
    status->state = ENT_DEVICE_DONE;
    status->message = g_strdup (device->summary);
  } else if (!isnan (device->progressed_at)) {
    gboolean stalled = now - device->progressed_at > DOWNLOAD_STALL_AFTER;

    status->state = stalled ? ENT_DEVICE_STALLED : ENT_DEVICE_DOWNLOADING;
    status->message = stalled ? g_strdup (_ ("The download has come to a halt.")) : NULL;
  } else if (just_failed || (status->has_delivered && !isnan (device->failed_at))) {
    status->state = ENT_DEVICE_LOST;
    status->needs_setup = just_failed && device->needs_setup;
    status->message =
        g_strdup (just_failed || !device->waiting_for ? device->failure : device->waiting_for);
  } else if (!status->has_delivered) {
    status->state = ENT_DEVICE_WAITING;
    status->message = g_strdup (device->waiting_for);
  } else if (now - device->delivered_at > STALL_AFTER + device->longest_period) {
    status->state = ENT_DEVICE_STALLED;
    status->message = g_strdup (_ ("Connected, but no samples are coming."));
  } else {
    status->state = ENT_DEVICE_LIVE;
  }
}

EntDeviceStatus *
ent_device_read_status (EntDevice *device)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);
  EntDeviceStatus *status = g_new0 (EntDeviceStatus, 1);

  status->simulated = device->simulated;
  status->has_delivered = !isnan (device->delivered_at);
  status->lost_time = device->lost_time;
  status->battery = device->battery;
  status->note = g_strdup (device->note);
  status->progress = device->progress;
  status->calibration = g_strdup (device->calibration);
  status->streams = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);
  for (guint i = 0; i < device->lives->len; i++)
    g_ptr_array_add (status->streams, ent_live_ref (device->lives->pdata[i]));
  judge_state (device, status);
  return status;
}

void
ent_device_note_delivery (EntDevice *device, double lost_time)
{
  g_mutex_lock (&device->mutex);
  gboolean back = !isnan (device->failed_at) && !isnan (device->delivered_at);
  device->delivered_at = ent_now ();
  device->failed_at = NAN;
  /* Streams mostly lose the same moments, so the worst one counts for all. */
  device->lost_time = fmax (device->lost_time, lost_time);
  g_mutex_unlock (&device->mutex);

  g_clear_pointer (&device->reported_failure, g_free);
  if (back)
    log_event (device, _ ("Connected again."), FALSE);
}

void
ent_device_publish_facts (EntDevice *device)
{
  EntHub *hub = device->hub;
  g_autoptr (GRWLockReaderLocker) hub_lock = g_rw_lock_reader_locker_new (&hub->lock);
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);

  if (!hub->sink)
    return;
  g_variant_dict_insert (device->facts, "simulated", "b", device->simulated);

  g_autoptr (GVariant) facts = ent_facts_to_variant (device->facts);
  hub->sink->describe_device (hub->sink, device->config->name, facts);
}

void
ent_device_status (EntDevice *device, const char *format, ...)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);
  g_free (device->waiting_for);
  device->waiting_for = ent_printable (message);
}

void
ent_device_warn (EntDevice *device, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);
  log_event (device, message, TRUE);
}

void
ent_device_log (EntDevice *device, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);
  log_event (device, message, FALSE);
}

void
ent_device_note (EntDevice *device, const char *note)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);

  g_free (device->note);
  device->note = note ? ent_printable (note) : NULL;
}

void
ent_device_progress (EntDevice *device, double fraction)
{
  g_mutex_lock (&device->mutex);
  gboolean first = isnan (device->progressed_at);
  device->progress = CLAMP (fraction, 0, 1);
  device->progressed_at = ent_now ();
  g_variant_dict_insert (device->facts, "downloaded", "b", TRUE);
  g_mutex_unlock (&device->mutex);

  if (first)
    ent_device_publish_facts (device);
}

void
ent_device_finish (EntDevice *device, const char *summary)
{
  device->finished_generation = ent_device_recording_number (device);
  log_event (device, summary, FALSE);
  ent_device_describe (device, "finished", summary);

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);
  end_connection (device);
  device->failed_at = NAN;
  g_free (device->summary);
  device->summary = ent_printable (summary);
}

void
ent_device_describe (EntDevice *device, const char *key, const char *value)
{
  g_autofree char *shown_key = ent_printable (key);
  g_autofree char *shown = ent_printable_lines (value);

  g_mutex_lock (&device->mutex);
  g_variant_dict_insert (device->facts, shown_key, "s", shown);
  g_mutex_unlock (&device->mutex);
  ent_device_publish_facts (device);
}

void
ent_device_battery (EntDevice *device, double percent)
{
  g_mutex_lock (&device->mutex);
  gboolean just_low = percent < LOW_BATTERY && !(device->battery < LOW_BATTERY);
  device->battery = percent;
  g_mutex_unlock (&device->mutex);

  if (just_low)
    ent_device_warn (device, _ ("The battery is down to %.0f %%."), percent);
}

void
ent_device_identify (EntDevice *device, EntLink *link)
{
  gboolean simulated = ent_link_peer_is_simulated (link);

  g_mutex_lock (&device->mutex);
  device->simulated |= simulated;
  g_mutex_unlock (&device->mutex);
  ent_device_describe (device, "peer", ent_link_peer (link));
}
