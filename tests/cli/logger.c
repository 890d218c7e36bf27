/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/entrain-plugin.h"

/* A plugin with no device behind it, which takes commands or hands over stored samples. */

#define RATE 50.0
#define MOST_STREAMS 16

static const EntSettingSpec settings[] = {
  { "path", ENT_SETTING_SERIAL, "Port" },
  { "address", ENT_SETTING_BLUETOOTH, "Address", .choices = "Logger" },
  { "notes", ENT_SETTING_FILE, "Notes" },
  { "streams", ENT_SETTING_INTEGER, "Streams", .fallback = "1", .min = 1, .max = MOST_STREAMS },
  { "stored", ENT_SETTING_INTEGER, "Samples to download" },
  { "jam", ENT_SETTING_FLAG, "Stop half way through the download" },
  { "chatter", ENT_SETTING_FLAG, "Change the note with every sample" },
  { NULL },
};

static const EntCommandSpec commands[] = {
  { "level", "Set the level", "The new level, in volts", "Stand clear of the <b>lever</b>." },
  { "zero", "Zero", .urgent = TRUE },
  { NULL },
};

static EntOutlet *
open_stream (EntDevice *device, guint number)
{
  static const EntChannelSpec channel = { "level", "V", ENT_KIND_OTHER };
  g_autofree char *name = g_strdup_printf ("level%u", number);

  return ent_device_open_stream (device,
                                 &(EntStreamSpec){ name, &channel, 1, ENT_TIMING_STAMPED, RATE });
}

static gboolean
await_sample (EntDevice *device)
{
  return ent_sleep_until (ent_now () + 1 / RATE, ent_device_cancellable (device));
}

static void
download (EntDevice *device, int count, gboolean jams)
{
  ent_device_status (device, "Press Record to download.");
  while (!ent_device_is_recording (device))
    if (!await_sample (device))
      return;
  for (int i = 0; i < (jams ? count / 2 : count); i++) {
    ent_device_progress (device, (double) i / count);
    if (!await_sample (device))
      return;
  }
  if (jams) {
    ent_sleep_until (INFINITY, ent_device_cancellable (device));
    return;
  }

  EntOutlet *outlet = open_stream (device, 1);
  double start = ent_now () - count / RATE;
  for (int i = 0; i < count; i++)
    ent_outlet_push_at (outlet, &(float){ (float) i }, start + i / RATE);
  ent_device_finish (device, "All fetched.");
}

static void
stream (EntDevice *device, guint n_streams, gboolean chatters)
{
  EntOutlet *outlets[MOST_STREAMS];
  float level = 1;

  for (guint i = 0; i < n_streams; i++)
    outlets[i] = open_stream (device, i + 1);
  for (guint tick = 0; await_sample (device); tick++) {
    const char *argument = NULL;

    if (ent_device_next_command (device, &argument))
      level = argument ? (float) g_ascii_strtod (argument, NULL) : 0;

    g_autofree char *note = g_strdup_printf ("At %g V", chatters ? (float) tick : level);
    ent_device_note (device, note);
    for (guint i = 0; i < n_streams; i++)
      ent_outlet_push_at (outlets[i], &level, ent_now ());
  }
}

static gboolean
run (EntDevice *device, GError **error)
{
  const EntSettings *given = ent_device_settings (device);

  if (ent_settings_has (given, "stored"))
    download (device, ent_settings_integer (given, "stored"), ent_settings_flag (given, "jam"));
  else
    stream (device, ent_settings_integer (given, "streams"), ent_settings_flag (given, "chatter"));
  return TRUE;
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = { ENT_PLUGIN_ABI,       "logger",   "Logger",
                                    .settings = settings, .run = run, .commands = commands };

  return &module;
}
