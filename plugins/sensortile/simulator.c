/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "sensortile/audio.h"
#include "sensortile/module.h"
#include "sensortile/protocol.h"

#define PACKETS_PER_SYNC 32
#define MOST_SOURCES (BLUEST_N_FEATURES + 1)
#define FEATURE(mask)                                                                              \
  {                                                                                                \
    BLUEST_SERVICE, mask BLUEST_FEATURE_SUFFIX, "notify"                                           \
  }
#define COMMON_CHARACTERISTICS                                                                     \
  FEATURE ("00020000"), FEATURE ("08000000"), FEATURE ("40000000"),                                \
  {                                                                                                \
    BLUEST_CONSOLE_SERVICE, BLUEST_CONSOLE, "write|write-without-response|notify"                  \
  }

static const EntCharacteristicSpec usual[] = {
  FEATURE ("00e00000"),
  FEATURE ("001d0000"),
  COMMON_CHARACTERISTICS,
  { NULL },
};

static const EntCharacteristicSpec separate[] = {
  FEATURE ("00800000"), FEATURE ("00400000"),   FEATURE ("00200000"),
  FEATURE ("00100000"), FEATURE ("00080000"),   FEATURE ("00040000"),
  FEATURE ("00010000"), COMMON_CHARACTERISTICS, { NULL },
};

/* A characteristic that sends at a steady rate. */
typedef struct {
  const char *uuid;
  guint32 mask; /* 0 for the sound */
  double rate;
  guint64 n_packets;
} Source;

typedef struct {
  EntSimulator *simulator;
  const EntSettings *settings;
  EntLink *link;
  Source sources[MOST_SOURCES];
  guint n_sources;
  AdpcmState encoder;
  guint64 n_sounds; /* packets since the driver subscribed */
} Tile;

/* When its next packet is ready, on the device's clock. */
static double
next_time (const Source *source)
{
  return (double) (source->n_packets + 1) / source->rate;
}

static gboolean
send_sensors (Tile *tile, const Source *source, gboolean delivered, GError **error)
{
  double time = ent_simulator_true_time (tile->simulator, next_time (source));
  double ticks = 1000 * next_time (source) / ent_settings_number (tile->settings, "tick");
  guint8 bytes[ENT_BLE_MAX_PACKET];
  BluestPacket packet = {
    .stamp = (ent_settings_integer (tile->settings, "first-stamp") + (guint64) (ticks + 1e-6)) %
             BLUEST_STAMP_TURN,
    .values = { [BLUEST_MAG] = { -44, 19, 2 },
                [BLUEST_PRESSURE] = { 1008.25F },
                [BLUEST_HUMIDITY] = { 45 },
                [BLUEST_TEMPERATURE] = { 24.5F },
                [BLUEST_BATTERY] = { 80 },
                [BLUEST_TEMPERATURE_2] = { 24.8F } },
  };

  for (guint axis = 0; axis < 3; axis++) {
    packet.values[BLUEST_ACC][axis] =
        (float) ent_simulator_sample (tile->simulator, ENT_SIGNAL_ACC_X + axis, 0, time);
    packet.values[BLUEST_GYRO][axis] =
        (float) ent_simulator_sample (tile->simulator, ENT_SIGNAL_GYRO_X + axis, 0, time);
    /* It sways with the leg: a field that stood still would be flagged as a flat line. */
    packet.values[BLUEST_MAG][axis] += packet.values[BLUEST_ACC][axis];
  }
  bluest_packet_write (source->mask, &packet, bytes);
  return !delivered ||
         ent_ble_send (tile->link, source->uuid, bytes, bluest_packet_size (source->mask), error);
}

static gboolean
send_sound (Tile *tile, const Source *source, gboolean delivered, GError **error)
{
  double counts_per_pa = ent_settings_number (tile->settings, "counts-per-pa");
  gint16 samples[AUDIO_PACKET_SAMPLES];
  guint8 bytes[AUDIO_PACKET_SIZE];

  if (tile->n_sounds++ % PACKETS_PER_SYNC == 0) {
    adpcm_sync_write (&tile->encoder, bytes);
    if (delivered && !ent_ble_send (tile->link, BLUEST_AUDIO_SYNC, bytes, AUDIO_SYNC_SIZE, error))
      return FALSE;
  }
  for (guint i = 0; i < AUDIO_PACKET_SAMPLES; i++) {
    double age = (AUDIO_PACKET_SAMPLES - 1.0 - i) / AUDIO_RATE;
    double time = ent_simulator_true_time (tile->simulator, next_time (source) - age);
    double count =
        counts_per_pa * ent_simulator_sample (tile->simulator, ENT_SIGNAL_SOUND, 0, time);

    samples[i] = (gint16) lround (CLAMP (count, G_MININT16, G_MAXINT16));
  }
  adpcm_encode (&tile->encoder, samples, bytes);
  return !delivered || ent_ble_send (tile->link, BLUEST_AUDIO, bytes, sizeof bytes, error);
}

static const char *
answer (const Tile *tile, const char *command)
{
  if (g_str_equal (command, sensortile_log_command (tile->settings, TRUE)))
    return "Log started\n";
  if (g_str_equal (command, sensortile_log_command (tile->settings, FALSE)))
    return "Log stopped\n";
  return "Unknown command\n";
}

static gboolean
serve_console (Tile *tile, double until, GError **error)
{
  do {
    char command[ENT_BLE_MAX_PACKET + 1] = { 0 };
    gssize size = ent_link_read (tile->link, (guint8 *) command, ENT_BLE_MAX_PACKET,
                                 fmax (0, until - ent_now ()), NULL, error);

    if (size < 0)
      return FALSE;

    const char *reply = size > 0 ? answer (tile, g_strchomp (command)) : NULL;
    if (reply && !ent_ble_send (tile->link, BLUEST_CONSOLE, reply, strlen (reply), error))
      return FALSE;
  } while (ent_now () < until);
  return TRUE;
}

static gboolean
play (Tile *tile, GError **error)
{
  ent_simulator_start_clock (tile->simulator);
  for (;;) {
    Source *source = tile->sources;
    double due;

    for (guint i = 1; i < tile->n_sources; i++)
      if (next_time (&tile->sources[i]) < next_time (source))
        source = &tile->sources[i];

    double ready = ent_simulator_true_time (tile->simulator, next_time (source));
    EntFate fate = ent_simulator_schedule (tile->simulator, ready, &due);
    if (!serve_console (tile, due, error))
      return FALSE;
    if (fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (ent_ble_is_subscribed (tile->link, source->uuid) &&
        !(source->mask ? send_sensors : send_sound) (tile, source, fate == ENT_FATE_DELIVERED,
                                                     error))
      return FALSE;
    source->n_packets++;
  }
}

gboolean
sensortile_simulate (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  const EntCharacteristicSpec *characteristics =
      g_str_equal (ent_settings_text (settings, "grouping"), "usual") ? usual : separate;
  EntPeripheralSpec peripheral = { "SensorTile", ENT_UART_NONE, characteristics };
  g_autoptr (EntLink) link = ent_simulator_accept_ble (simulator, &peripheral, error);
  Tile tile = {
    .simulator = simulator,
    .settings = settings,
    .link = link,
    .sources = { { BLUEST_AUDIO, 0, (double) AUDIO_RATE / AUDIO_PACKET_SAMPLES } },
    .n_sources = 1,
  };

  for (const EntCharacteristicSpec *spec = characteristics; spec->uuid; spec++) {
    guint32 mask = bluest_readable_mask (spec->uuid);

    if (mask)
      tile.sources[tile.n_sources++] =
          (Source){ spec->uuid, mask, sensortile_rate (settings, mask) };
  }
  return link && play (&tile, error);
}
