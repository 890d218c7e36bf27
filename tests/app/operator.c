/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "operator.h"

#include <glib/gstdio.h>

#include "acquire/entrain-plugin.h"
#include "session/reader.h"

EntWindow *
operator_open (const char *folder, const char *devices)
{
  EntWindow *window = desk_open_window ();
  g_autofree char *sessions = desk_path (folder);
  g_autofree char *path = desk_path ("rig.json");
  g_autofree char *setup =
      g_strdup_printf ("{\"format\": \"entrain-setup\", \"devices\": [%s]}", devices);

  g_assert_true (g_file_set_contents (path, setup, -1, NULL));
  ent_station_set_folder (ent_window_station (window), sessions);
  ent_station_load_setup (ent_window_station (window), path);
  desk_wait_until (operator_sees_live (window, 0));
  operator_hears_tone ();
  return window;
}

EntDeviceStatus *
operator_status (EntWindow *window, guint device)
{
  return ent_recorder_status (ent_station_recorder (ent_window_station (window)), device);
}

gboolean
operator_sees_live (EntWindow *window, guint device)
{
  if (device >= ent_recorder_n_devices (ent_station_recorder (ent_window_station (window))))
    return FALSE;

  g_autoptr (EntDeviceStatus) status = operator_status (window, device);
  return status->state == ENT_DEVICE_LIVE;
}

void
operator_wait (double seconds)
{
  double end = ent_now () + seconds;

  desk_wait_until (ent_now () > end);
}

gboolean
operator_press (const char *key)
{
  const char *command[] = { "xdotool", "key", key, NULL };

  if (g_spawn_sync (NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                    NULL, NULL))
    return TRUE;
  g_test_skip ("xdotool is not installed");
  return FALSE;
}

gboolean
operator_hears_tone (void)
{
  g_autofree char *path = desk_path (DESK_SOUND);
  GStatBuf status;

  return g_stat (path, &status) == 0 && status.st_size > 0 && g_remove (path) == 0;
}

EntRecording *
operator_collect (EntWindow *window)
{
  EntStation *station = ent_window_station (window);

  if (ent_station_is_recording (station))
    desk_act (window, "record");
  desk_wait_until (desk_shows (window, "Saved as") && desk_shows (window, "dropped out"));

  g_autoptr (GDir) dir = g_dir_open (ent_station_folder (station), 0, NULL);
  g_autofree char *path =
      g_build_filename (ent_station_folder (station), g_dir_read_name (dir), NULL);
  EntRecording *session = ent_session_open (path, NULL);

  g_assert_null (g_dir_read_name (dir));
  g_assert_false (session->recovered);
  return session;
}
