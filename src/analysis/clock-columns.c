/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/clock-columns.h"

#include <glib/gi18n-lib.h>

#include "core/facts.h"

static void
add_column (EntItem *table, const EntRecording *recording, const EntItem *column)
{
  gboolean stated = FALSE;

  for (guint i = 0; i < recording->streams->len; i++)
    stated |=
        isfinite (ent_facts_number (ent_recording_stream (recording, i)->attributes, column->key));
  for (guint i = 0; stated && i < recording->streams->len; i++)
    ent_item_add_number (
        table->children->pdata[i], column->key, column->label, column->unit, column->decimals,
        ent_facts_number (ent_recording_stream (recording, i)->attributes, column->key));
}

void
ent_add_clock_columns (EntItem *table, const EntRecording *recording)
{
  add_column (table, recording, &(EntItem){ .key = "drift_ppm", _ ("Clock drift"), "ppm", 1 });
  add_column (table, recording, &(EntItem){ .key = "jitter_ms", _ ("Jitter"), "ms", 2 });
}
