/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "report/content.h"

/* Whether it is one number, text or flag. */
gboolean ent_item_is_value (const EntItem *item);

/* The item's label, after `context`: that of whatever holds it, or NULL. */
char *ent_item_label (const EntItem *item, const char *context);

/* Returns the new block, which `blocks` owns. */
EntBlock *ent_blocks_add (GPtrArray *blocks, EntBlockType type, const char *text);

/* Adds nothing if `value` is NULL. */
void ent_block_add_fact (EntBlock *block, const char *label, const char *value, const char *unit);

/* The facts of a group and of the groups within it. Those that are headlines go to `headlines`
 * instead, unless that is NULL. */
void ent_blocks_add_facts (GPtrArray *blocks, const EntItem *group, EntBlock *headlines);

/* Every table within one of the result's groups, however deep. */
void ent_blocks_add_tables (GPtrArray *blocks, const EntResult *result, const EntItem *group,
                            guint most_rows);

/* content-recording.c: these add nothing for a result without a recording. */
void ent_blocks_add_recording (GPtrArray *blocks, const EntResult *result);
void ent_blocks_add_span (GPtrArray *blocks, const EntResult *result);
void ent_blocks_add_losses (GPtrArray *blocks, const EntResult *result);
void ent_blocks_add_streams (GPtrArray *blocks, const EntResult *result);
void ent_blocks_add_calibration (GPtrArray *blocks, const EntResult *result);

/* content-edits.c */
void ent_blocks_add_edits (GPtrArray *blocks, const EntResult *result, guint most_rows);
