/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/link.h"

/* Opens a port, or a pseudo-terminal, for this program alone and with no flow control. `framing` is
 * such as "7E2", or NULL for "8N1". What had arrived before is discarded: its time is unknown. */
EntLink *ent_serial_open (const char *path, guint baud, const char *framing,
                          GCancellable *cancellable, GError **error);

/* The device's end of a cable: a new pseudo-terminal that `path` leads to until the link is closed,
 * or else the port that is there. */
EntLink *ent_serial_offer (const char *path, guint baud, GCancellable *cancellable, GError **error);
