/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "heart-rate/module.h"
#include "heart-rate/protocol.h"

#define PERIOD_S 1.0
#define FIRST_DELAY_S 0.1
#define LONGEST_BEAT_S 3.0
#define BISECTIONS 24
/* What fits into a notification of 20 bytes. */
#define MOST_INTERVALS 7
#define KILOJOULES_PER_SECOND 0.8

typedef struct {
  EntSimulator *simulator;
  double beat; /* the number of the latest that was sent */
  double beat_time;
  double interval;
} Heart;

static double
beats_at (EntSimulator *simulator, double time)
{
  return ent_simulator_sample (simulator, ENT_SIGNAL_BEATS, 0, time);
}

/* The time of a beat that fell shortly before `late`. */
static double
find_beat (EntSimulator *simulator, double beat, double late)
{
  double early = late - LONGEST_BEAT_S;

  for (int i = 0; i < BISECTIONS; i++) {
    double middle = (early + late) / 2;

    if (beats_at (simulator, middle) < beat)
      early = middle;
    else
      late = middle;
  }
  return late;
}

static Heart
find_heart (EntSimulator *simulator, double time)
{
  double beat = floor (beats_at (simulator, time));
  double beat_time = find_beat (simulator, beat, time);

  return (Heart){ simulator, beat, beat_time,
                  beat_time - find_beat (simulator, beat - 1, beat_time) };
}

static HeartReading
measure (Heart *heart, double elapsed, double time)
{
  const EntSettings *settings = ent_simulator_settings (heart->simulator);
  double slipped_for = elapsed - ent_settings_number (settings, "slip-at");
  HeartReading reading = {
    .wide = ent_settings_flag (settings, "wide"),
    .contact = HEART_CONTACT_ON,
    .has_energy = ent_settings_flag (settings, "energy"),
    .energy = (guint) (elapsed * KILOJOULES_PER_SECOND),
  };

  while (heart->beat + 1 <= beats_at (heart->simulator, time) &&
         reading.n_intervals < MOST_INTERVALS) {
    double beat_time = find_beat (heart->simulator, ++heart->beat, time);

    heart->interval = reading.intervals[reading.n_intervals++] = beat_time - heart->beat_time;
    heart->beat_time = beat_time;
  }
  reading.bpm = (guint) lround (60 / heart->interval);
  if (!ent_settings_flag (settings, "rr"))
    reading.n_intervals = 0;
  if (slipped_for >= 0 && slipped_for < ent_settings_number (settings, "slip"))
    return (HeartReading){ .contact = HEART_CONTACT_OFF };
  return reading;
}

/* Reading is how the simulator learns that the driver has gone. */
static gboolean
idle_until (EntLink *link, double time, GError **error)
{
  guint8 bytes[ENT_BLE_MAX_PACKET];

  while (ent_now () < time)
    if (ent_link_read (link, bytes, sizeof bytes, fmax (0, time - ent_now ()), NULL, error) < 0)
      return FALSE;
  return TRUE;
}

static gboolean
stream (EntSimulator *simulator, EntLink *link, GError **error)
{
  while (!ent_ble_is_subscribed (link, HEART_MEASUREMENT))
    if (!idle_until (link, ent_now () + FIRST_DELAY_S, error))
      return FALSE;

  ent_simulator_start_clock (simulator);
  Heart heart = find_heart (simulator, ent_simulator_true_time (simulator, -PERIOD_S));
  for (guint n = 0;; n++) {
    double time = ent_simulator_true_time (simulator, n * PERIOD_S);
    HeartReading reading = measure (&heart, n * PERIOD_S, time);
    guint8 bytes[HEART_LONGEST_PACKET];
    gsize size = heart_encode (&reading, bytes);
    double due;
    EntFate fate = ent_simulator_schedule (simulator, time, &due);

    if (!idle_until (link, due, error))
      return FALSE;
    if (fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (fate == ENT_FATE_DELIVERED && !ent_ble_send (link, HEART_MEASUREMENT, bytes, size, error))
      return FALSE;
  }
}

gboolean
heart_rate_simulate (EntSimulator *simulator, GError **error)
{
  guint8 battery = ent_settings_integer (ent_simulator_settings (simulator), "battery");
  const EntCharacteristicSpec characteristics[] = {
    { HEART_SERVICE, HEART_MEASUREMENT, "notify" },
    { HEART_BATTERY_SERVICE, HEART_BATTERY_LEVEL, "read|notify", &battery, 1 },
    { NULL },
  };
  g_autoptr (EntLink) link = ent_simulator_accept_ble (
      simulator, &(EntPeripheralSpec){ "Heart strap", ENT_UART_NONE, characteristics }, error);

  return link && stream (simulator, link, error);
}
