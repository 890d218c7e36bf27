/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/device.h"

#include <glib/gi18n-lib.h>

#include "acquire/simulator.h"
#include "core/facts.h"
#include "core/text.h"
#include "transport/local.h"

#define RETRY_DELAY 0.5
/* Each new attempt says what it waits for; the cause of the last failure matters more. */
#define FAILURE_SHOWN_FOR 3.0
#define STALL_AFTER 1.0
#define DOWNLOAD_STALL_AFTER 3.0
#define FINISHED_POLL 0.05
#define LOW_BATTERY 15.0
#define SIMULATOR_PORTS 5
#define SIMULATOR_ATTEMPTS 5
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

guint
ent_device_recording_number (EntDevice *device)
{
  g_autoptr (GRWLockReaderLocker) lock = g_rw_lock_reader_locker_new (&device->hub->lock);

  return device->hub->sink ? device->hub->generation : 0;
}

static gboolean
await_next_recording (EntDevice *device)
{
  for (guint recording = 0; recording == 0 || recording == device->finished_generation;
       recording = ent_device_recording_number (device))
    if (!ent_sleep_until (ent_now () + FINISHED_POLL, device->cancellable))
      return FALSE;

  g_mutex_lock (&device->mutex);
  g_clear_pointer (&device->summary, g_free);
  g_variant_dict_remove (device->facts, "finished");
  device->delivered_at = NAN;
  g_mutex_unlock (&device->mutex);
  ent_device_restart_clocks (device);
  ent_device_publish_facts (device);
  return TRUE;
}

/* Returns whether to run it again. */
static gboolean
run_once (EntDevice *device)
{
  g_autoptr (GError) error = NULL;

  device->config->module->run (device, &error);
  if (device->summary)
    return await_next_recording (device);
  if (!g_cancellable_is_cancelled (device->cancellable))
    ent_device_lost (device, error);
  return ent_sleep_until (ent_now () + RETRY_DELAY, device->cancellable);
}

static gpointer
run_driver (gpointer data)
{
  EntDevice *device = data;
  g_autoptr (GMainContext) context = g_main_context_new ();

  /* Whatever a driver starts asynchronously must not depend on the window's main loop. */
  g_main_context_push_thread_default (context);
  while (run_once (device))
    continue;
  ent_device_keep (device, NULL, NULL);
  g_main_context_pop_thread_default (context);
  return NULL;
}

static void
choose_free_ports (EntSettings *settings)
{
  const EntSettingSpec *spec = ent_settings_find_spec (settings, "port");

  if (spec && spec->type == ENT_SETTING_PORT)
    ent_settings_set_number (settings, "port", ent_tcp_find_free_ports (SIMULATOR_PORTS), NULL);
}

static void
forget_place (EntSettings *settings)
{
  for (guint i = 0; i < ent_settings_n_specs (settings); i++) {
    const EntSettingSpec *spec = ent_settings_spec (settings, i);

    if (spec->type == ENT_SETTING_SERIAL || spec->type == ENT_SETTING_BLUETOOTH)
      ent_settings_reset (settings, spec->key);
    if (spec->type == ENT_SETTING_BLUETOOTH)
      ent_settings_reset (settings, "adapter");
  }
}

static gboolean
start_simulator (EntDevice *device, GError **error)
{
  const EntModule *module = device->config->module;

  if (!module->simulate)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("The module %s has no simulator"), module->id);

  /* A simulated device must never reach a real one. */
  forget_place (device->settings);

  /* Another program may take a port between the search and its use. */
  for (int left = SIMULATOR_ATTEMPTS; left > 0 && !device->simulator; left--) {
    choose_free_ports (device->settings);
    device->simulator = ent_simulator_start (module, device->settings, left == 1 ? error : NULL);
  }
  if (device->simulator)
    ent_simulator_tell_place (device->simulator, device->settings);
  return device->simulator != NULL;
}

EntDevice *
ent_device_new (EntHub *hub, const EntDeviceConfig *config, GError **error)
{
  EntDevice *device = g_new (EntDevice, 1);

  *device = (EntDevice){
    .hub = hub,
    .config = ent_device_config_copy (config),
    .settings = ent_settings_copy (config->settings),
    .cancellable = g_cancellable_new (),
    .outlets = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_outlet_free),
    .facts = g_variant_dict_new (NULL),
    .lives = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref),
    .battery = NAN,
    .simulated = config->simulated,
    .failed_at = NAN,
    .delivered_at = NAN,
    .progressed_at = NAN,
    .watched_since = ent_now (),
  };
  g_mutex_init (&device->mutex);
  if (config->simulated && !start_simulator (device, error)) {
    ent_device_free (device);
    return NULL;
  }

  ent_facts_merge (device->facts, ent_settings_to_variant (device->settings));
  /* Sessions get passed around. */
  g_variant_dict_remove (device->facts, "pin");
  g_variant_dict_insert (device->facts, "module", "s", config->module->id);
  return device;
}

void
ent_device_start (EntDevice *device)
{
  ent_device_restart_clocks (device);
  ent_device_publish_facts (device);
  device->thread = g_thread_new ("device", run_driver, device);
}

void
ent_device_cancel (EntDevice *device)
{
  g_cancellable_cancel (device->cancellable);
}

void
ent_device_free (EntDevice *device)
{
  ent_device_cancel (device);
  g_clear_pointer (&device->thread, g_thread_join);
  g_clear_pointer (&device->simulator, ent_simulator_stop);
  g_object_unref (device->cancellable);
  g_ptr_array_unref (device->outlets);
  g_ptr_array_unref (device->lives);
  g_variant_dict_unref (device->facts);
  ent_settings_free (device->settings);
  ent_device_config_free (device->config);
  g_mutex_clear (&device->mutex);
  g_free (device->reported_failure);
  g_free (device->waiting_for);
  g_free (device->failure);
  g_free (device->calibration);
  g_free (device->summary);
  g_clear_pointer (&device->taken, ent_command_free);
  end_connection (device);
  g_free (device);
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

const EntSettings *
ent_device_settings (EntDevice *device)
{
  return device->settings;
}

GCancellable *
ent_device_cancellable (EntDevice *device)
{
  return device->cancellable;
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
ent_device_keep (EntDevice *device, gpointer data, GDestroyNotify destroy)
{
  if (device->kept && device->kept != data && device->destroy_kept)
    device->destroy_kept (device->kept);
  device->kept = data;
  device->destroy_kept = destroy;
}

gpointer
ent_device_kept (EntDevice *device)
{
  return device->kept;
}

gboolean
ent_device_is_recording (EntDevice *device)
{
  return ent_device_recording_number (device) != 0;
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

void
ent_device_restart_clocks (EntDevice *device)
{
  device->segment = g_atomic_int_add (&device->hub->last_id, 1) + 1;
}
