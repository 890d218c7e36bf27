/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/recorder.h"

#include <glib/gi18n-lib.h>

#include "acquire/device.h"

/* With a poll or two, the operator hears of a silent device within 2 s of pressing Record. */
#define SILENT_START_AFTER 1.5

struct _EntRecorder {
  EntHub hub;
  GPtrArray *devices;
};

EntRecorder *
ent_recorder_new (void)
{
  EntRecorder *recorder = g_new0 (EntRecorder, 1);

  g_rw_lock_init (&recorder->hub.lock);
  recorder->hub.warnings = g_async_queue_new_full (g_free);
  recorder->devices = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_device_free);
  return recorder;
}

void
ent_recorder_free (EntRecorder *recorder)
{
  ent_recorder_clear (recorder);
  g_ptr_array_unref (recorder->devices);
  g_async_queue_unref (recorder->hub.warnings);
  g_rw_lock_clear (&recorder->hub.lock);
  g_free (recorder);
}

static EntDevice *
prepare_device (EntRecorder *recorder, const EntDeviceConfig *config, guint place, GError **error)
{
  for (guint i = 0; i < recorder->devices->len; i++) {
    if (i != place && g_str_equal (ent_recorder_config (recorder, i)->name, config->name)) {
      ent_fail (error, ENT_ERROR_USAGE, _ ("Two devices are called “%s”. Give one another name."),
                config->name);
      return NULL;
    }
  }
  return ent_device_new (&recorder->hub, config, error);
}

gboolean
ent_recorder_add (EntRecorder *recorder, const EntDeviceConfig *config, GError **error)
{
  EntDevice *device = prepare_device (recorder, config, recorder->devices->len, error);

  if (!device)
    return FALSE;
  g_ptr_array_add (recorder->devices, device);
  ent_device_start (device);
  return TRUE;
}

gboolean
ent_recorder_replace (EntRecorder *recorder, guint index, const EntDeviceConfig *config,
                      GError **error)
{
  EntDevice *device = prepare_device (recorder, config, index, error);

  if (!device)
    return FALSE;
  /* The old one must let go of its port first. */
  ent_device_free (recorder->devices->pdata[index]);
  recorder->devices->pdata[index] = device;
  ent_device_start (device);
  return TRUE;
}

void
ent_recorder_stimulate (EntRecorder *recorder, guint index, EntStimulus stimulus, double size)
{
  EntDevice *device = recorder->devices->pdata[index];

  if (device->simulator)
    ent_simulator_stimulate (device->simulator, stimulus, size);
}

gboolean
ent_recorder_command (EntRecorder *recorder, guint index, const char *id, const char *argument,
                      GError **error)
{
  return ent_device_command (recorder->devices->pdata[index], id, argument, error);
}

void
ent_recorder_log (EntRecorder *recorder, guint index, const char *text)
{
  ent_device_log (recorder->devices->pdata[index], "%s", text);
}

void
ent_recorder_remove (EntRecorder *recorder, guint index)
{
  g_ptr_array_remove_index (recorder->devices, index);
}

void
ent_recorder_clear (EntRecorder *recorder)
{
  for (guint i = 0; i < recorder->devices->len; i++)
    ent_device_cancel (recorder->devices->pdata[i]);
  g_ptr_array_set_size (recorder->devices, 0);
}

guint
ent_recorder_n_devices (EntRecorder *recorder)
{
  return recorder->devices->len;
}

const EntDeviceConfig *
ent_recorder_config (EntRecorder *recorder, guint index)
{
  return ((EntDevice *) recorder->devices->pdata[index])->config;
}

EntDeviceStatus *
ent_recorder_status (EntRecorder *recorder, guint index)
{
  return ent_device_read_status (recorder->devices->pdata[index]);
}

void
ent_device_status_free (EntDeviceStatus *status)
{
  g_free (status->message);
  g_free (status->note);
  g_free (status->calibration);
  g_ptr_array_unref (status->streams);
  g_free (status);
}

EntLive *
ent_device_status_find_stream (const EntDeviceStatus *status, const char *kind)
{
  for (guint i = 0; i < status->streams->len; i++)
    if (g_str_equal (ent_stream_channel (ent_live_description (status->streams->pdata[i]), 0)->kind,
                     kind))
      return ent_live_ref (status->streams->pdata[i]);
  return NULL;
}

const char *
ent_device_state_label (EntDeviceState state)
{
  switch (state) {
  case ENT_DEVICE_WAITING:
    return _ ("waiting");
  case ENT_DEVICE_LIVE:
    return _ ("live");
  case ENT_DEVICE_STALLED:
    return _ ("stalled");
  case ENT_DEVICE_DOWNLOADING:
    return _ ("downloading");
  case ENT_DEVICE_DONE:
    return _ ("done");
  default:
    return _ ("lost");
  }
}

/* A driver that is blocked cannot report its own silence. */
static void
watch_for_silence (EntRecorder *recorder, EntDevice *device)
{
  g_autoptr (EntDeviceStatus) status = ent_device_read_status (device);
  gboolean overdue = recorder->hub.sink && ent_now () - device->watched_since > SILENT_START_AFTER;

  if (status->state == ENT_DEVICE_LIVE || status->state == ENT_DEVICE_DOWNLOADING) {
    device->silence_reported = FALSE;
  } else if (status->state == ENT_DEVICE_STALLED && !device->silence_reported) {
    device->silence_reported = TRUE;
    ent_device_warn (device, "%s", status->message);
  } else if (status->state == ENT_DEVICE_WAITING && overdue && !device->silence_reported) {
    device->silence_reported = TRUE;
    ent_device_warn (device, "%s %s", _ ("No samples yet."),
                     status->message ? status->message : "");
  }
}

char *
ent_recorder_take_warning (EntRecorder *recorder)
{
  for (guint i = 0; i < recorder->devices->len; i++)
    watch_for_silence (recorder, recorder->devices->pdata[i]);
  return g_async_queue_try_pop (recorder->hub.warnings);
}

void
ent_recorder_set_sink (EntRecorder *recorder, EntSink *sink)
{
  g_rw_lock_writer_lock (&recorder->hub.lock);
  recorder->hub.sink = sink;
  recorder->hub.generation++;
  g_rw_lock_writer_unlock (&recorder->hub.lock);

  for (guint i = 0; sink && i < recorder->devices->len; i++) {
    EntDevice *device = recorder->devices->pdata[i];
    g_autoptr (EntDeviceStatus) status = ent_device_read_status (device);

    device->watched_since = ent_now ();
    device->silence_reported = FALSE;
    ent_device_publish_facts (device);
    if (status->state == ENT_DEVICE_LOST)
      ent_device_warn (device, "%s", status->message);
  }
}
