/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "bitalino/protocol.h"

/* The conversation with a board, apart from its frames. */
typedef struct {
  EntDevice *device;
  EntLink *link;
  BitalinoVersion version;
  guint outputs; /* bit 0 is O1 */
  gboolean streaming;
} BitalinoBoard;

/* Connects, stops whatever the board was doing, and learns its version and state. */
gboolean bitalino_board_open (BitalinoBoard *board, EntDevice *device, GError **error);
gboolean bitalino_board_start (BitalinoBoard *board, guint rate, guint ports, GError **error);

/* Carries out the operator's commands. */
gboolean bitalino_board_obey (BitalinoBoard *board, GError **error);

/* Stops the board too. */
void bitalino_board_close (BitalinoBoard *board);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (BitalinoBoard, bitalino_board_close)
