/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sensortile/group.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "common/counter.h"
#include "common/messages.h"
#include "sensortile/module.h"
#include "sensortile/pace.h"
#include "sensortile/protocol.h"

/* The first packets are held until their timestamps have shown the rate. */
#define MOST_LEAD_IN 32
#define LEAST_LEAD_IN 4
#define LEAD_IN_S 0.5

struct _SensorGroup {
  EntDevice *device;
  EntLink *link;
  char *uuid;
  guint32 mask;
  guint32 wanted;
  PacketCounter stamps;
  guint8 last_bytes[ENT_BLE_MAX_PACKET];
  Pace pace;
  gboolean opened;
  EntOutlet *outlets[BLUEST_N_FEATURES];
  double last_warning;

  guint n_held;
  BluestPacket held[MOST_LEAD_IN];
  guint steps[MOST_LEAD_IN];
  double arrivals[MOST_LEAD_IN];
};

static EntOutlet *
open_stream (EntDevice *device, BluestFeatureId id, double rate)
{
  const BluestFeature *feature = bluest_feature (id);
  char names[BLUEST_MOST_VALUES][32];
  EntChannelSpec channels[BLUEST_MOST_VALUES];

  for (guint i = 0; i < feature->n_values; i++) {
    g_snprintf (names[i], sizeof names[i], "%s_%c", feature->stream, 'x' + i);
    channels[i] = (EntChannelSpec){ feature->n_values > 1 ? names[i] : feature->stream,
                                    feature->unit, feature->kind };
  }
  /* Clock 0 is the microphone's. */
  return ent_device_open_stream (device,
                                 &(EntStreamSpec){ feature->stream, channels, feature->n_values,
                                                   ENT_TIMING_CLOCKED, rate, .clock = id + 1 });
}

static void
push (SensorGroup *group, const BluestPacket *packet, guint n_lost, double arrival)
{
  for (guint id = 0; id < BLUEST_N_FEATURES; id++)
    if (group->outlets[id]) {
      ent_outlet_skip (group->outlets[id], n_lost);
      ent_outlet_push (group->outlets[id], packet->values[id], 1, arrival);
    }
}

static void
end_lead_in (SensorGroup *group)
{
  if (group->opened || group->n_held == 0)
    return;

  double rate = sensortile_rate (ent_device_settings (group->device), group->mask);
  double tick = group->stamps.period;
  pace_init (&group->pace, 1 / (rate * tick), group->steps + 1, group->n_held - 1);
  if (group->pace.measured && group->wanted & BLUEST_MOTION_MASK)
    ent_device_warn (group->device,
                     _ ("Its timestamps show motion at about %.3g Hz, not %g Hz, so the rate is "
                        "measured. Set “rate” and “tick” to the firmware's."),
                     1 / (group->pace.period * tick), rate);

  ent_device_identify (group->device, group->link);
  for (guint id = 0; id < BLUEST_N_FEATURES; id++)
    if (group->wanted & bluest_feature (id)->mask && bluest_feature (id)->stream)
      group->outlets[id] = open_stream (group->device, id, group->pace.measured ? 0 : rate);
  group->opened = TRUE;
  for (guint i = 0; i < group->n_held; i++)
    push (group, &group->held[i], i > 0 ? pace_advance (&group->pace, group->steps[i]) : 0,
          group->arrivals[i]);
}

static void
hold (SensorGroup *group, const BluestPacket *packet, guint step, double arrival)
{
  group->held[group->n_held] = *packet;
  group->steps[group->n_held] = step;
  group->arrivals[group->n_held++] = arrival;
  if (group->n_held == MOST_LEAD_IN ||
      (group->n_held >= LEAST_LEAD_IN && arrival - group->arrivals[0] > LEAD_IN_S))
    end_lead_in (group);
}

static void
place (SensorGroup *group, const BluestPacket *packet, double arrival)
{
  gint64 missed = packet_counter_advance (&group->stamps, packet->stamp, arrival);
  guint step = missed >= 0 ? missed + 1 : 0;

  if (missed == COUNTER_RESET) {
    end_lead_in (group);
    ent_device_restart_clocks (group->device);
    if (is_time_to_warn (&group->last_warning))
      ent_device_warn (group->device,
                       _ ("Its timestamps jumped. If this goes on, set “tick” to the firmware's."));
    push (group, packet, 0, arrival);
  } else if (group->opened) {
    push (group, packet, pace_advance (&group->pace, step), arrival);
  } else {
    hold (group, packet, step, arrival);
  }
}

void
sensor_group_take (SensorGroup *group, const guint8 *bytes, gsize size, double arrival)
{
  BluestPacket packet;

  if (!bluest_packet_read (group->mask, bytes, size, &packet)) {
    if (is_time_to_warn (&group->last_warning))
      ent_device_warn (group->device,
                       _ ("A packet of %s was too short, and was left out. If this goes on, check "
                          "that the firmware speaks BlueST version 1."),
                       group->uuid);
    return;
  }
  if (group->stamps.started && memcmp (bytes, group->last_bytes, size) == 0)
    return;
  memcpy (group->last_bytes, bytes, size);
  if (group->wanted & bluest_feature (BLUEST_BATTERY)->mask)
    ent_device_battery (group->device, CLAMP (packet.values[BLUEST_BATTERY][0], 0, 100));
  if (sensor_group_has_streams (group))
    place (group, &packet, arrival);
}

const char *
sensor_group_uuid (const SensorGroup *group)
{
  return group->uuid;
}

gboolean
sensor_group_has_streams (const SensorGroup *group)
{
  return group->wanted != bluest_feature (BLUEST_BATTERY)->mask;
}

static void
group_free (gpointer data)
{
  SensorGroup *group = data;

  end_lead_in (group);
  g_free (group->uuid);
  g_free (group);
}

static guint
count_bits (guint32 mask)
{
  guint count = 0;

  for (; mask; mask &= mask - 1)
    count++;
  return count;
}

/* The fewer characteristics, the fewer packets on the air. */
static const char *
find_richest (EntLink *link, guint32 wanted)
{
  const char *richest = NULL;
  guint most = 0;

  for (const char *const *uuid = ent_ble_characteristics (link); *uuid; uuid++) {
    guint count = count_bits (bluest_readable_mask (*uuid) & wanted);

    if (count > most) {
      most = count;
      richest = *uuid;
    }
  }
  return richest;
}

GPtrArray *
sensor_groups_choose (EntDevice *device, EntLink *link)
{
  const EntSettings *settings = ent_device_settings (device);
  GPtrArray *groups = g_ptr_array_new_with_free_func (group_free);
  guint32 wanted = bluest_feature (BLUEST_BATTERY)->mask;
  const char *uuid;

  if (ent_settings_flag (settings, "motion"))
    wanted |= BLUEST_MOTION_MASK;
  if (ent_settings_flag (settings, "environment"))
    wanted |= ~BLUEST_MOTION_MASK;
  while ((uuid = find_richest (link, wanted))) {
    SensorGroup *group = g_new0 (SensorGroup, 1);

    group->device = device;
    group->link = link;
    group->uuid = g_strdup (uuid);
    group->mask = bluest_readable_mask (uuid);
    group->wanted = group->mask & wanted;
    group->stamps =
        (PacketCounter){ BLUEST_STAMP_TURN, ent_settings_number (settings, "tick") / 1000 };
    wanted &= ~group->mask;
    g_ptr_array_add (groups, group);
  }
  return groups;
}
