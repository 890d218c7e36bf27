/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/settings.h"
#include "report/content-private.h"

static const char *
describe_edit (const EntEventEdit *edit)
{
  if (g_str_has_prefix (edit->trace, "step:"))
    return edit->added ? _ ("Step added") : _ ("Step removed");
  if (g_str_has_prefix (edit->trace, "breath:"))
    return edit->added ? _ ("Breath added") : _ ("Breath removed");
  return edit->added ? _ ("Event added") : _ ("Event removed");
}

static void
add_events (EntItem *group, const GArray *events)
{
  EntItem *table =
      ent_item_add_table (group, "edited_events", _ ("Steps and breaths edited by hand"));

  for (guint i = 0; i < events->len; i++) {
    const EntEventEdit *edit = &g_array_index (events, EntEventEdit, i);
    const char *colon = strchr (edit->trace, ':');
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "edit", _ ("Edit"), describe_edit (edit));
    ent_item_add_text (row, "channel", _ ("Channel"), colon ? colon + 1 : edit->trace);
    ent_item_add_number (row, "time_s", _ ("Time"), "s", 3, edit->time);
  }
}

static void
add_span (EntItem *row, EntSpan span)
{
  ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, span.start);
  ent_item_add_number (row, "end_s", _ ("End"), "s", 2, span.end);
  ent_item_add_number (row, "duration_s", _ ("Duration"), "s", 2, span.end - span.start);
}

static void
add_exclusions (EntItem *group, const GArray *excluded)
{
  EntItem *table = ent_item_add_table (group, "excluded", _ ("Excluded spans"));

  for (guint i = 0; i < excluded->len; i++)
    add_span (ent_item_add_row (table), g_array_index (excluded, EntSpan, i));
}

static void
add_trials (EntItem *group, const GArray *trials)
{
  EntItem *table = ent_item_add_table (group, "marked_trials", _ ("Trials as marked"));

  for (guint i = 0; i < trials->len; i++) {
    const EntTrial *trial = &g_array_index (trials, EntTrial, i);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "label", _ ("Trial"), trial->label);
    add_span (row, trial->span);
    ent_item_add_number (row, "distance_m", _ ("Distance"), "m", 2, trial->distance);
  }
}

static void
add_offsets (EntItem *group, const GArray *offsets)
{
  EntItem *table = ent_item_add_table (group, "offsets", _ ("Devices moved in time"));

  for (guint i = 0; i < offsets->len; i++) {
    const EntOffset *offset = &g_array_index (offsets, EntOffset, i);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "device", _ ("Device"), offset->device);
    ent_item_add_number (row, "offset_s", _ ("Added to its times"), "s", 4, offset->seconds);
  }
}

static void
add_subject (GPtrArray *blocks, const EntSettings *subject)
{
  EntBlock *facts =
      ent_blocks_add (blocks, ENT_BLOCK_FACTS, _ ("Entered about the subject after recording"));

  for (guint i = 0; i < ent_settings_n_specs (subject); i++) {
    const EntSettingSpec *spec = ent_settings_spec (subject, i);

    if (ent_settings_assigned (subject, spec->key))
      ent_block_add_fact (facts, _ (spec->label), ent_settings_text (subject, spec->key),
                          spec->unit);
  }
}

void
ent_blocks_add_edits (GPtrArray *blocks, const EntResult *result, guint most_rows)
{
  const EntEdits *edits = result->edits;

  if (!edits)
    return;

  g_autoptr (EntResult) owner = ent_result_new (NULL, NULL, result->recording);
  if (edits->events->len + edits->excluded->len + edits->offsets->len == 0)
    ent_blocks_add (
        blocks, ENT_BLOCK_PARAGRAPH,
        _ ("No step or breath was added or removed by hand, no span was excluded, and no "
           "device was moved in time."));
  add_events (owner->values, edits->events);
  add_exclusions (owner->values, edits->excluded);
  add_trials (owner->values, edits->trials);
  add_offsets (owner->values, edits->offsets);
  ent_blocks_add_tables (blocks, owner, owner->values, most_rows);
  add_subject (blocks, edits->subject);
}
