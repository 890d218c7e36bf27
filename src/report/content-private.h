/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "report/content.h"

/* The item's label, after `context`: that of whatever holds it, or NULL. */
char *ent_item_label (const EntItem *item, const char *context);

/* Returns the new block, which `blocks` owns. */
EntBlock *ent_blocks_add (GPtrArray *blocks, EntBlockType type, const char *text);

/* Adds nothing if `value` is NULL. */
void ent_block_add_fact (EntBlock *block, const char *label, const char *value, const char *unit);

/* The facts of a group and of the groups within it. Those that are headlines go to `headlines`
 * instead, unless that is NULL. */
void ent_blocks_add_facts (GPtrArray *blocks, const EntItem *group, EntBlock *headlines);

/* Every table within a group, however deep. */
void ent_blocks_add_tables (GPtrArray *blocks, const EntItem *group, guint most_rows);

void ent_blocks_add_recording (GPtrArray *blocks, const EntResult *result);
void ent_blocks_add_quality (GPtrArray *blocks, const EntRecording *recording);
