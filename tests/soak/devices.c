/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rig.h"

/* Heartbeats go round 32 intervals, from 400 to 648 units of 1/1024 s. */
#define N_INTERVALS 32
#define INTERVAL(n) ((400 + 8.0 * (n)) / 1024)
#define HEART_CYCLE_S (N_INTERVALS * INTERVAL ((N_INTERVALS - 1) / 2.0))
#define MM_PER_INCREMENT 0.004
/* A simulated belt reads 222, and 13 more for each litre. */
#define BELT_READING(litres) (222 + 13 * (litres))
#define BELT_MM(litres) ((BELT_READING (litres) * 5.0 / 256 - 4.095) / 0.144)
#define BELT_SCALE .gain = BELT_MM (1) - BELT_MM (0), .offset = BELT_MM (0)

double
rig_count_beats (double time)
{
  double cycles = floor (time / HEART_CYCLE_S);
  double left = time - cycles * HEART_CYCLE_S;
  guint beat = 0;

  for (; beat < N_INTERVALS - 1 && left >= INTERVAL (beat); beat++)
    left -= INTERVAL (beat);
  return cycles * N_INTERVALS + beat + left / INTERVAL (beat);
}

static void
enter_notified (Probe *probe, guint number)
{
  double time = ((Rig *) fibre_data ())->faults.last_ready;

  probe_enter (probe, time, time, number, 1);
}

/* The strap's values are read off the air: flags, the rate, then intervals of 16 bits. */
static gboolean
enter_heart_rate (Probe *probe, const Packet *packet)
{
  enter_notified (probe, packet->bytes[1]);
  return FALSE;
}

static gboolean
enter_intervals (Probe *probe, const Packet *packet)
{
  for (gsize at = 2; at + 1 < packet->size; at += 2)
    enter_notified (probe, packet->bytes[at] | packet->bytes[at + 1] << 8);
  return FALSE;
}

/* The first drive tells the running number, and each of the others the opposite of its own node. */
static void
answer_for_drives (Rig *rig, Packet *packet)
{
  int node = rig->question->str[0] - '0';

  if (!g_str_has_suffix (rig->question->str, "POS\r"))
    return;

  long increments = node == 1 ? lround (probe_read (rig->probes, ent_now ())) : -node;
  packet->size = g_snprintf (rig->answer, sizeof rig->answer, "%ld\r\n", increments);
  packet->bytes = (const guint8 *) rig->answer;
}

static gboolean
ends_sweep (Probe *probe, const Packet *packet)
{
  return packet->size > 2 && memcmp (packet->bytes, "-8", 2) == 0;
}

static gboolean
is_bitalino_frame (Probe *probe, const Packet *packet)
{
  return packet->size == 3;
}

static gboolean
is_mask_flow (Probe *probe, const Packet *packet)
{
  return packet->bytes[1] == 0;
}

static gboolean
is_mask_gas (Probe *probe, const Packet *packet)
{
  return packet->bytes[1] == 1;
}

static gboolean
is_tile_motion (Probe *probe, const Packet *packet)
{
  return g_str_has_prefix (packet->uuid, "00e00000");
}

static gboolean
is_tile_environment (Probe *probe, const Packet *packet)
{
  return g_str_has_prefix (packet->uuid, "001d0000");
}

static gboolean
is_tile_sound (Probe *probe, const Packet *packet)
{
  return g_str_has_prefix (packet->uuid, "08000000");
}

/* In place of a reading the hub may send an error, which ends that reading's chance. */
static gboolean
is_hub_reading (Probe *probe, const Packet *packet)
{
  const ProbeSpec *spec = probe->spec;
  double litres = spec->low + spec->step * (double) ((probe->n_read - 1) % spec->modulus);

  if (packet->bytes[0] != lround (BELT_READING (litres)))
    probe->n_unsent = 0;
  return TRUE;
}

/* The hub's simulator gives all belts but the first a slower clock. */
static gboolean
is_first_belt (double time)
{
  return time > 0.9 * ent_now ();
}

static gboolean
is_second_belt (double time)
{
  return !is_first_belt (time);
}

/* Each step is several counts on the wire, or exactly one. */
const RigSpec rig_specs[] = {
  { "trigno:paired=1,emg=1,acc=1,ports=avanti,upsample=false",
    { { "trigno.emg", ENT_SIGNAL_EMG, -4, 1 / 8192.0, 65521, MOST_ROWS },
      { "trigno.acc", ENT_SIGNAL_ACC_X, -4, 1 / 8192.0, 65521, MOST_ROWS } } },
  { "flow:format=counts,rate=50", { { "flow.flow", ENT_SIGNAL_FLOW, -190, 0.1, 3001, 1 } } },
  { "pressure", { { "pressure.pressure", ENT_SIGNAL_PRESSURE, -20, 0.25, 907, 1 } } },
  { "bitalino:rate=100,sensors=ecg",
    { { "bitalino.analog", ENT_SIGNAL_ECG, -1.4, 0.0125, 223, 1, is_bitalino_frame } } },
  { "belt", { { "belt.belt", ENT_SIGNAL_VOLUME, -17, 1 / 13.0, 241, 1, BELT_SCALE } } },
  { "belt-hub:ids=1+2",
    { { "belt-hub.belt1", ENT_SIGNAL_VOLUME, -16, 1 / 13.0, 101, 1, is_hub_reading, is_first_belt,
        TRUE, BELT_SCALE },
      { "belt-hub.belt2", ENT_SIGNAL_VOLUME, -8, 1 / 13.0, 103, 1, is_hub_reading, is_second_belt,
        TRUE, BELT_SCALE } } },
  { "gas-mask",
    { { "gas-mask.flow", ENT_SIGNAL_FLOW, -50, 1, 101, 8, is_mask_flow },
      { "gas-mask.co2", ENT_SIGNAL_CO2, 1, 0.01, 499, 1, is_mask_gas,
        .timed_on_sending = TRUE } } },
  { "heart-rate",
    { { "heart-rate.hr", ENT_SIGNAL_BEATS, 0, 1, 256, 0, enter_heart_rate },
      { "heart-rate.rr", ENT_SIGNAL_BEATS, 0, 1000 / 1024.0, 1024, 0, enter_intervals } } },
  { "chest-simulator",
    { { "chest-simulator.position", ENT_SIGNAL_BEATS, 0, 1, 211, 1, ends_sweep,
        .gain = MM_PER_INCREMENT } },
    answer_for_drives },
  { "sensortile:microphone=false",
    { { "sensortile.acc", ENT_SIGNAL_ACC_X, -4, 0.004, 1999, 1, is_tile_motion },
      { "sensortile.temperature", ENT_SIGNAL_ACC_Y, 24.5, 1, 1, 1, is_tile_environment } } },
  { "custom:name=board,description=serial-board.ini",
    { { "board.breathing", ENT_SIGNAL_VOLUME, -0.9, 0.005, 997, 1, .gain = 10 } } },
  { "custom:name=sensor,description=ble-sensor.ini",
    { { "sensor.acc", ENT_SIGNAL_ACC_X, -4, 1 / 512.0, 4093, 2 } } },
  /* A day of sound would be 16 GB. Its coding is lossy, so a whole packet has one number. */
  { "sensortile:name=microphone,motion=false,environment=false",
    { { "microphone.sound", ENT_SIGNAL_SOUND, -9, 0.14, 127, 1, is_tile_sound, .repeats = 39 } },
    .leaves_after = 1800 },
  { NULL },
};
