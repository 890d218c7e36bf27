/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "gas-mask/protocol.h"

/* Either end of a Terminal I/O link, in packets. */
typedef struct {
  EntLink *link;
  MaskDecoder decoder;
  GArray *packets; /* decoded, and not yet received */
  double last_heard;
  GError *failure; /* told once the packets have been received */
} MaskPort;

/* Takes the link, which may be NULL after a failure to connect. */
MaskPort *mask_port_open (EntLink *link, GError **error);
void mask_port_close (MaskPort *port);

/* Returns 1 with a packet, 0 if none has come by `deadline`, and -1 on failure. */
int mask_port_receive (MaskPort *port, double deadline, MaskPacket *packet, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (MaskPort, mask_port_close)
