/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/device.h"

#include <glib/gi18n-lib.h>

#include "acquire/simulator.h"
#include "core/facts.h"
#include "transport/local.h"

#define RETRY_DELAY 0.5
#define FINISHED_POLL 0.05
#define SIMULATOR_PORTS 5
#define SIMULATOR_ATTEMPTS 5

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
  g_queue_clear_full (&device->commands, (GDestroyNotify) ent_command_free);
  g_free (device->note);
  g_free (device);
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
ent_device_restart_clocks (EntDevice *device)
{
  device->segment = g_atomic_int_add (&device->hub->last_id, 1) + 1;
}
