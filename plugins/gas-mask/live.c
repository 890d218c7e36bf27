/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "common/counter.h"
#include "gas-mask/device.h"
#include "gas-mask/module.h"

#define ASK_AGAIN_S 2.0

/* Flow and gas count their packets apart, so that a lost breath cannot shift the flow. */
typedef struct {
  PacketCounter counter;
  gboolean counts; /* early firmware does not */
  guint8 last[MASK_PACKET_SIZE];
} Signal;

static void
take_data (Mask *mask, Signal *signal, const MaskPacket *packet)
{
  gboolean started = signal->counter.started;
  gint64 missed = packet_counter_advance (&signal->counter, packet->counter, packet->arrival);
  guint8 bytes[MASK_PACKET_SIZE];

  mask_encode (packet, bytes);
  if (signal->counts && memcmp (bytes, signal->last, sizeof bytes) == 0)
    return;
  memcpy (signal->last, bytes, sizeof bytes);
  signal->counts |= started && missed != COUNTER_REPEATED;

  if (missed == COUNTER_RESET && packet->code == MASK_FLOW) {
    ent_device_warn (mask->device, _ ("The mask has restarted. Check its battery."));
    ent_device_restart_clocks (mask->device);
  } else if (missed > 0) {
    mask_skip (mask, packet->code, missed);
  }
  mask_deliver (mask, packet, packet->arrival);
}

static gboolean
record_test (Mask *mask, GError **error)
{
  Signal signals[] = {
    [MASK_FLOW] = { .counter = { MASK_COUNTER_MODULUS, MASK_SAMPLES / mask->rate } },
    [MASK_GAS] = { .counter = { MASK_COUNTER_MODULUS } },
  };
  g_autoptr (GError) refusal = NULL;
  double next_request = 0;

  for (;;) {
    MaskPacket packet;

    /* A request can get lost, and a mask that has restarted has forgotten it. */
    if (ent_now () >= next_request) {
      if (refusal) {
        g_propagate_error (error, g_steal_pointer (&refusal));
        return FALSE;
      }
      mask_ask (mask, (MaskPacket){ MASK_TEST, MASK_ASK_START }, &refusal);
      next_request = ent_now () + ASK_AGAIN_S;
    }

    int result = mask_receive (mask, next_request, &packet, error);
    if (result < 0)
      return FALSE;
    if (result > 0 && (packet.code == MASK_FLOW || packet.code == MASK_GAS)) {
      take_data (mask, &signals[packet.code], &packet);
      next_request = ent_now () + ASK_AGAIN_S + MASK_SAMPLES / mask->rate;
    }
  }
}

gboolean
mask_record_live (EntDevice *device, GError **error)
{
  g_auto (Mask) mask = { device, ent_settings_number (ent_device_settings (device), "rate") };

  if (!mask_connect (&mask, error))
    return FALSE;
  ent_device_status (device, _ ("Waiting for samples from the mask at %s."),
                     ent_link_peer (mask.port->link));
  record_test (&mask, error);
  mask_ask (&mask, (MaskPacket){ MASK_TEST, MASK_ASK_END }, NULL);
  return FALSE;
}
