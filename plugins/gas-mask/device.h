/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "gas-mask/port.h"

/* What live recording and downloading share: the link, the mask's state, and the streams. Set the
 * first two members and zero the rest. */
typedef struct {
  EntDevice *device;
  double rate;

  MaskPort *port;
  guint16 tag; /* of the latest request */
  double next_state_request;
  double last_stray_warning;
  gboolean knows_memory;
  EntOutlet *flow; /* each is NULL until it has a value */
  EntOutlet *co2;
  EntOutlet *o2;
} Mask;

gboolean mask_connect (Mask *mask, GError **error);
void mask_disconnect (Mask *mask);

/* Gives the request the next tag. */
gboolean mask_ask (Mask *mask, MaskPacket request, GError **error);

/* As mask_port_receive(). It asks after the battery and the memory, and reports the answers. */
int mask_receive (Mask *mask, double deadline, MaskPacket *packet, GError **error);

/* Delivers a flow or gas packet. `time` is the arrival of flow, and the moment of gas. */
void mask_deliver (Mask *mask, const MaskPacket *packet, double time);

/* The next packets of MASK_FLOW or MASK_GAS were lost. */
void mask_skip (Mask *mask, MaskCode signal, gsize n_packets);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Mask, mask_disconnect)
