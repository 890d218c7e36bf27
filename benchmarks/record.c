/* SPDX-License-Identifier: GPL-3.0-or-later */

/* bench-record SESSION DEVICE: records until the device reports its battery, which is how the
 * hurried rig says that it is through. It leaves a synced journal, and builds no session. */

#include "session/take.h"

#define POLL_INTERVAL 0.002

static gboolean
is_through (EntRecorder *recorder)
{
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, 0);

  return !isnan (status->battery);
}

static gboolean
record (const char *path, const char *device, GError **error)
{
  g_autoptr (EntSetup) setup = ent_setup_new ();
  g_autoptr (EntRecorder) recorder = ent_recorder_new ();
  g_autoptr (EntDeviceConfig) config = ent_device_config_parse (device, FALSE, error);
  g_autoptr (EntTake) take = config ? ent_take_start (recorder, setup, path, error) : NULL;

  if (!take || !ent_recorder_add (recorder, config, error))
    return FALSE;
  while (!is_through (recorder)) {
    if (!ent_take_check (take, error))
      return FALSE;
    ent_sleep_until (ent_now () + POLL_INTERVAL, NULL);
  }
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  if (argc == 3 && record (argv[1], argv[2], &error))
    return 0;
  g_printerr ("%s\n", error ? error->message : "Usage: bench-record SESSION DEVICE");
  return 1;
}
