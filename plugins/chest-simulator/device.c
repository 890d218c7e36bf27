/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "chest-simulator/module.h"
#include "chest-simulator/motion.h"

/* One position of every drive, each with its own time. */
typedef struct {
  double mm[CHEST_N_PANELS];
  double times[CHEST_N_PANELS];
} Sweep;

typedef struct {
  EntDevice *device;
  const Drives *drives;
  Motion *motion;
  Sweep sweep;
  EntOutlet *position; /* NULL until the first sweep */
  EntOutlet *volume;
  EntOutlet *skew;
} Chest;

static EntOutlet *
open_panel_stream (EntDevice *device, const char *name, const char *suffix, const char *unit,
                   const char *kind)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  EntChannelSpec channels[CHEST_N_PANELS];

  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    g_ptr_array_add (names, g_strconcat (chest_panel_name (i), suffix, NULL));
    channels[i] = (EntChannelSpec){ names->pdata[i], unit, kind };
  }
  return ent_device_open_stream (
      device, &(EntStreamSpec){ name, channels, CHEST_N_PANELS, ENT_TIMING_STAMPED });
}

static void
open_streams (Chest *chest)
{
  EntChannelSpec volume = { "volume", "L", ENT_KIND_VOLUME };

  ent_device_identify (chest->device, chest->drives->link);
  chest->position = open_panel_stream (chest->device, "position", "", "mm", ENT_KIND_POSITION);
  chest->volume = ent_device_open_stream (
      chest->device, &(EntStreamSpec){ "volume", &volume, 1, ENT_TIMING_STAMPED });
  chest->skew = open_panel_stream (chest->device, "skew", "_skew", "ms", ENT_KIND_OTHER);
}

/* Weighting the times by area makes the volume true for its moment while the panels move alike. */
static void
deliver (Chest *chest)
{
  const Sweep *sweep = &chest->sweep;
  double time = chest_weighted_mean (sweep->times);
  float mm[CHEST_N_PANELS];
  float skew[CHEST_N_PANELS];

  if (!chest->position)
    open_streams (chest);
  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    mm[i] = (float) sweep->mm[i];
    skew[i] = (float) (1000 * (sweep->times[i] - time));
  }
  ent_outlet_push_at (chest->position, mm, time);
  ent_outlet_push_at (chest->volume, &(float){ (float) chest_volume (sweep->mm) }, time);
  ent_outlet_push_at (chest->skew, skew, time);
}

/* Comes between the questions of a sweep too, so that neither a stop nor a turn waits for it. */
static gboolean
attend (Chest *chest, GError **error)
{
  if (g_cancellable_set_error_if_cancelled (ent_device_cancellable (chest->device), error))
    return FALSE;
  for (const char *id; (id = ent_device_next_command (chest->device, NULL));) {
    if (g_str_equal (id, "stop") && !motion_stop (chest->motion, error))
      return FALSE;
    if (g_str_equal (id, "arm") && chest->position)
      motion_arm (chest->motion, chest->sweep.mm);
  }
  return motion_keep_time (chest->motion, error);
}

static gboolean
poll_drives (Chest *chest, GError **error)
{
  Sweep *sweep = &chest->sweep;

  for (guint i = 0; i < CHEST_N_PANELS; i++)
    if (!attend (chest, error) ||
        !drives_read_position (chest->drives, i, &sweep->mm[i], &sweep->times[i], error) ||
        !motion_watch (chest->motion, i, sweep->mm[i], error))
      return FALSE;
  deliver (chest);
  return TRUE;
}

/* A few at a time, so that the positions are watched all along. */
static gboolean
send_orders (Chest *chest, GError **error)
{
  for (guint i = 0; i < CHEST_N_PANELS; i++)
    if (!attend (chest, error) || !motion_prepare (chest->motion, error))
      return FALSE;
  return TRUE;
}

gboolean
chest_run (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  g_autoptr (EntLink) link = NULL;
  g_auto (Motion) motion = { 0 };
  Drives drives = { 0 };
  Chest chest = { device, &drives, &motion };

  if (!drives_configure (&drives, settings, error) ||
      !motion_init (&motion, device, &drives, error))
    return FALSE;
  link = ent_device_open_serial (device, ent_settings_integer (settings, "baud"), NULL, error);
  if (!link)
    return FALSE;
  ent_link_ignore_cancellation (link);
  drives.link = link;

  /* The last connection may have ended with no chance to disable. */
  if (!motion_stop (&motion, error) || !drives_check_step (&drives, error))
    return FALSE;
  while (poll_drives (&chest, error) && send_orders (&chest, error))
    continue;
  motion_stop (&motion, NULL);
  return FALSE;
}
