/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "chest-simulator/chest.h"
#include "chest-simulator/protocol.h"

/* The eight drives on their line. Replies carry no address, so one order is in flight, and anything
 * unasked is an error. */
typedef struct {
  EntLink *link;
  int nodes[CHEST_N_PANELS];
  double mm_per_increment;
  double timeout;
} Drives;

/* Fills in all but the link. */
gboolean drives_configure (Drives *drives, const EntSettings *settings, GError **error);

/* Fails unless the drive answers OK. */
gboolean drives_order (const Drives *drives, const DriveOrder *order, GError **error);

/* `time` becomes the middle between the question and its answer. */
gboolean drives_read_position (const Drives *drives, guint panel, double *mm, double *time,
                               GError **error);

/* Tells every drive at once, whatever state it or the line is in, and discards the answers. */
gboolean drives_disable (const Drives *drives, GError **error);

/* Tells each again, and returns the nodes that did not confirm it, or NULL. */
char *drives_confirm_disabled (const Drives *drives);

/* Fails if an answer to an earlier connection is still on its way. Answers name no node, so it
 * would make each position pass for that of another drive from then on. */
gboolean drives_check_step (const Drives *drives, GError **error);
