/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "common/messages.h"
#include "heart-rate/beats.h"
#include "heart-rate/module.h"

#define BATTERY_POLL_S 60.0
#define READ_TIMEOUT_S 1.0

typedef struct {
  EntDevice *device;
  EntLink *link;
  BeatChain *chain;
  EntOutlet *rate; /* each is NULL until it has a value */
  EntOutlet *intervals;
  EntOutlet *energy;
  gboolean off_skin;
  double last_warning;
  double next_battery_poll;
} Strap;

static EntOutlet *
open_stream (Strap *strap, EntChannelSpec channel, double rate)
{
  ent_device_identify (strap->device, strap->link);
  return ent_device_open_stream (
      strap->device, &(EntStreamSpec){ channel.name, &channel, 1, ENT_TIMING_STAMPED, rate });
}

static void
deliver (const TimedReading *timed, gpointer user_data)
{
  Strap *strap = user_data;
  const HeartReading *reading = &timed->reading;

  if (!strap->rate)
    strap->rate = open_stream (strap, (EntChannelSpec){ "hr", "bpm", ENT_KIND_HEART_RATE }, 1);
  else if (timed->readings_lost)
    ent_outlet_skip (strap->rate, 1);
  ent_outlet_push_at (strap->rate, &(float){ (float) reading->bpm }, timed->time);

  if (reading->n_intervals > 0 && !strap->intervals)
    strap->intervals = open_stream (strap, (EntChannelSpec){ "rr", "ms", ENT_KIND_RR_INTERVAL }, 0);
  else if (timed->beats_lost)
    ent_outlet_skip (strap->intervals, 1);
  for (guint i = 0; i < reading->n_intervals; i++)
    ent_outlet_push_at (strap->intervals, &(float){ (float) (1000 * reading->intervals[i]) },
                        timed->beats[i]);

  if (!reading->has_energy)
    return;
  if (!strap->energy)
    strap->energy = open_stream (strap, (EntChannelSpec){ "energy", "kJ", ENT_KIND_OTHER }, 0);
  ent_outlet_push_at (strap->energy, &(float){ (float) reading->energy }, timed->time);
}

static void
note_contact (Strap *strap, gboolean off_skin)
{
  const char *advice = _ ("The strap finds no heartbeat. Moisten its electrodes and tighten it.");

  if (off_skin == strap->off_skin)
    return;
  strap->off_skin = off_skin;
  ent_device_note (strap->device, off_skin ? _ ("No skin contact") : NULL);
  if (off_skin) {
    beat_chain_break (strap->chain);
    ent_device_status (strap->device, "%s", advice);
    ent_device_warn (strap->device, "%s", advice);
  } else {
    ent_device_log (strap->device, _ ("The strap has found the heartbeat."));
  }
}

static void
take_measurement (Strap *strap, const guint8 *bytes, gsize size, double arrival)
{
  HeartReading reading;

  if (heart_decode (bytes, size, &reading)) {
    note_contact (strap, reading.contact == HEART_CONTACT_OFF || reading.bpm == 0);
    if (!strap->off_skin)
      beat_chain_add (strap->chain, &reading, arrival);
    return;
  }

  beat_chain_break (strap->chain);
  if (is_time_to_warn (&strap->last_warning)) {
    g_autofree char *quoted = quote_bytes (bytes, size);

    ent_device_warn (strap->device,
                     _ ("The strap sent a malformed measurement (“%s”), which was left out. If "
                        "this goes on, change its battery."),
                     quoted);
  }
}

static void
take_battery (Strap *strap, const guint8 *bytes, gsize size)
{
  if (size >= 1 && bytes[0] <= 100)
    ent_device_battery (strap->device, bytes[0]);
}

/* A strap that will not tell its charge still records. */
static void
poll_battery (Strap *strap)
{
  g_autoptr (GBytes) level = ent_ble_fetch (strap->link, HEART_BATTERY_LEVEL, NULL);

  if (level)
    take_battery (strap, g_bytes_get_data (level, NULL), g_bytes_get_size (level));
  strap->next_battery_poll = ent_now () + BATTERY_POLL_S;
}

static void
watch_battery (Strap *strap)
{
  poll_battery (strap);
  if (ent_ble_subscribe (strap->link, HEART_BATTERY_LEVEL, NULL))
    strap->next_battery_poll = INFINITY;
}

static gboolean
read_once (Strap *strap, GError **error)
{
  guint8 bytes[ENT_BLE_MAX_PACKET];
  double arrival;
  gssize size = ent_link_read (strap->link, bytes, sizeof bytes, READ_TIMEOUT_S, &arrival, error);

  if (size <= 0)
    return size == 0;
  if (ent_ble_came_from (strap->link, HEART_MEASUREMENT))
    take_measurement (strap, bytes, size, arrival);
  else if (ent_ble_came_from (strap->link, HEART_BATTERY_LEVEL))
    take_battery (strap, bytes, size);
  return TRUE;
}

gboolean
heart_rate_run (EntDevice *device, GError **error)
{
  g_autoptr (EntLink) link = ent_device_open_ble (device, error);
  Strap strap = { .device = device, .link = link, .next_battery_poll = INFINITY };
  g_autoptr (BeatChain) chain = beat_chain_new (deliver, &strap);

  if (!link)
    return FALSE;
  if (!ent_ble_has (link, HEART_MEASUREMENT))
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("%s offers no heart rate. Check the address; a watch must be set to "
                        "broadcast its heart rate."),
                     ent_link_peer (link));
  if (!ent_ble_subscribe (link, HEART_MEASUREMENT, error))
    return FALSE;

  strap.chain = chain;
  ent_device_status (device, _ ("Waiting for a heart rate from %s."), ent_link_peer (link));
  if (ent_ble_has (link, HEART_BATTERY_LEVEL))
    watch_battery (&strap);
  while (read_once (&strap, error))
    if (ent_now () > strap.next_battery_poll)
      poll_battery (&strap);
  beat_chain_break (chain);
  return FALSE;
}
