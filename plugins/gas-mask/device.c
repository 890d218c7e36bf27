/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/device.h"

#include <glib/gi18n-lib.h>

#include "common/messages.h"

#define STATE_INTERVAL_S 30.0
#define NEARLY_FULL 0.9

gboolean
mask_connect (Mask *mask, GError **error)
{
  mask_disconnect (mask);
  mask->port = mask_port_open (ent_device_open_ble (mask->device, error), error);
  mask->next_state_request = 0;
  return mask->port != NULL;
}

void
mask_disconnect (Mask *mask)
{
  g_clear_pointer (&mask->port, mask_port_close);
}

gboolean
mask_ask (Mask *mask, MaskPacket request, GError **error)
{
  guint8 bytes[MASK_PACKET_SIZE];

  request.counter = ++mask->tag;
  mask_encode (&request, bytes);
  return ent_link_write (mask->port->link, bytes, sizeof bytes, error);
}

/* A mask that takes no requests may still send, and asking it again would hold up the reading. */
static void
ask_state (Mask *mask)
{
  guint16 awaited = mask->tag;
  gboolean listens = mask_ask (mask, (MaskPacket){ MASK_STATE, MASK_ASK_BATTERY }, NULL);

  mask->next_state_request = listens ? ent_now () + STATE_INTERVAL_S : INFINITY;
  if (listens && !mask->knows_memory)
    mask_ask (mask, (MaskPacket){ MASK_STATE, MASK_ASK_MEMORY }, NULL);
  mask->tag = awaited;
}

static void
note_memory (Mask *mask, double used)
{
  g_autofree char *percent = g_strdup_printf ("%.0f", 100 * used);

  mask->knows_memory = TRUE;
  ent_device_describe (mask->device, "memory_used_percent", percent);
  if (used >= NEARLY_FULL)
    ent_device_warn (mask->device,
                     _ ("The mask's memory is %s %% full. Download and clear it before the next "
                        "activity."),
                     percent);
}

static void
note_strays (Mask *mask)
{
  if (is_time_to_warn (&mask->last_stray_warning))
    ent_device_warn (mask->device,
                     _ ("%s sent bytes that belong to no packet, which were left out. If this goes "
                        "on, check that it is a gas-exchange mask, and charge it."),
                     ent_link_peer (mask->port->link));
  mask->port->decoder.n_dropped = 0;
}

int
mask_receive (Mask *mask, double deadline, MaskPacket *packet, GError **error)
{
  if (ent_now () >= mask->next_state_request)
    ask_state (mask);

  int result = mask_port_receive (mask->port, deadline, packet, error);
  if (mask->port->decoder.n_dropped > 0)
    note_strays (mask);
  if (result > 0 && packet->code == MASK_BATTERY && packet->battery <= 100)
    ent_device_battery (mask->device, packet->battery);
  if (result > 0 && packet->code == MASK_MEMORY && packet->memory.capacity > 0 &&
      !mask->knows_memory)
    note_memory (mask, (double) packet->memory.used / packet->memory.capacity);
  return result;
}

/* The stream, its channel and its kind have one name. */
static EntOutlet *
open_stream (Mask *mask, const char *kind)
{
  gboolean is_flow = g_str_equal (kind, ENT_KIND_FLOW);
  g_autofree char *key = g_strconcat (kind, "-limit", NULL);
  double limit = ent_settings_number (ent_device_settings (mask->device), key);
  EntChannelSpec channel = { kind, is_flow ? "L/min" : "%", kind };
  EntStreamSpec stream = { kind, &channel, 1, is_flow ? ENT_TIMING_CLOCKED : ENT_TIMING_STAMPED,
                           is_flow ? mask->rate : 0 };

  if (!isnan (limit)) {
    channel.high = (float) limit;
    channel.low = is_flow ? -channel.high : 0;
  }
  ent_device_identify (mask->device, mask->port->link);
  return ent_device_open_stream (mask->device, &stream);
}

static void
deliver_gas (Mask *mask, EntOutlet **outlet, const char *kind, float percent, double time)
{
  if (isnan (percent)) {
    if (*outlet)
      ent_outlet_skip (*outlet, 1);
    return;
  }
  if (!*outlet)
    *outlet = open_stream (mask, kind);
  ent_outlet_push_at (*outlet, &percent, time);
}

void
mask_deliver (Mask *mask, const MaskPacket *packet, double time)
{
  if (packet->code == MASK_GAS) {
    deliver_gas (mask, &mask->co2, ENT_KIND_CO2, packet->gas.co2, time);
    deliver_gas (mask, &mask->o2, ENT_KIND_O2, packet->gas.o2, time);
    return;
  }
  if (!mask->flow)
    mask->flow = open_stream (mask, ENT_KIND_FLOW);
  ent_outlet_push (mask->flow, packet->flow, MASK_SAMPLES, time);
}

void
mask_skip (Mask *mask, MaskCode signal, gsize n_packets)
{
  if (signal == MASK_FLOW && mask->flow)
    ent_outlet_skip (mask->flow, n_packets * MASK_SAMPLES);
  if (signal == MASK_GAS && mask->co2)
    ent_outlet_skip (mask->co2, n_packets);
  if (signal == MASK_GAS && mask->o2)
    ent_outlet_skip (mask->o2, n_packets);
}
