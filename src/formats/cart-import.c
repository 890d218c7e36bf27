/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes a recording of a table of gas exchange. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/units.h"
#include "formats/cart.h"
#include "formats/spacing.h"
#include "formats/vocabulary.h"

/* One slow breath, or a swallow, is no gap. */
#define SHORTEST_GAP 30
#define MAX_NAMES_LISTED 6
/* VO2 per kg is rounded, but it must agree this well with one mass throughout. */
#define MASS_AGREEMENT 0.05

static void
column_clear (gpointer data)
{
  EntCartColumn *column = data;

  g_clear_pointer (&column->channel, ent_channel_free);
  g_free (column->values);
}

static gboolean
is_unused (const EntTable *table, guint index)
{
  for (gsize i = 0; i < table->n_rows; i++)
    if (fabs (ent_table_value (table, i, index)) > 0)
      return FALSE;
  return TRUE;
}

static EntCartColumn
read_column (const EntTimeline *timeline, guint index, const char *name, const EntSettings *options)
{
  const EntTableColumn *source = &timeline->table->columns[index];
  g_autoptr (EntChannel) plain = ent_vocabulary_channel (source->name, source->unit);
  EntCartMeaning meaning = ent_cart_meaning (name, source->unit, options);
  /* An analysis learns from the name that ventilation is not at body conditions. */
  gboolean dry =
      g_strcmp0 (meaning.kind, ENT_KIND_VENTILATION) == 0 && strcasestr (source->unit, "stpd");
  g_autofree char *full = g_strconcat (name, dry ? " STPD" : NULL, NULL);
  double *values = g_new (double, timeline->count);

  meaning.rank += dry;
  for (gsize i = 0; i < timeline->count; i++)
    values[i] = ent_table_value (timeline->table, timeline->rows[i], index);
  return (EntCartColumn){ ent_channel_new (full, plain->unit, ENT_KIND_OTHER), values, meaning };
}

/* Carts list every sensor that they could have, and fill the absent ones with zeros. */
static GArray *
read_columns (const EntTimeline *timeline, int time, const EntSettings *options,
              EntRecording *recording)
{
  const EntTable *table = timeline->table;
  g_auto (GStrv) names = ent_table_channel_names (table);
  g_autoptr (GString) unused = g_string_new (NULL);
  GArray *columns = g_array_new (FALSE, FALSE, sizeof (EntCartColumn));
  guint n_unused = 0;

  g_array_set_clear_func (columns, column_clear);
  for (int c = 0; c < (int) table->width; c++) {
    const EntTableColumn *source = &table->columns[c];

    if (c == time || source->moments || (!*source->name && source->n_values == 0) ||
        (!ent_table_column_has_values (source) &&
         (c == table->cart->phase || c == table->cart->marker)))
      continue;
    if (source->unreadable.count > source->n_values || is_unused (table, c)) {
      if (n_unused++ < MAX_NAMES_LISTED)
        g_string_append_printf (unused, "%s“%s”", unused->len ? ", " : "", names[c]);
      continue;
    }

    EntCartColumn column = read_column (timeline, c, names[c], options);
    g_array_append_val (columns, column);
    ent_table_warn_of_column (table, c, recording);
  }
  if (n_unused > 0)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE, "%u column holds no number but 0 and was left out: %s%s",
                     "%u columns hold no number but 0 and were left out: %s%s", n_unused),
        n_unused, unused->str, n_unused > MAX_NAMES_LISTED ? ", …" : ".");
  return columns;
}

static const EntCartColumn *
find_column (const GArray *columns, const char *kind)
{
  for (guint c = 0; c < columns->len; c++)
    if (g_strcmp0 (g_array_index (columns, EntCartColumn, c).meaning.kind, kind) == 0)
      return &g_array_index (columns, EntCartColumn, c);
  return NULL;
}

/* Adds the column factor × a × b. Either may be NULL. Names are not translated: scripts use them.
 */
static void
add_product (GArray *columns, gsize count, const char *name, EntCartMeaning meaning,
             const EntCartColumn *a, const EntCartColumn *b)
{
  EntCartColumn column = { ent_channel_new (name, meaning.unit, meaning.kind),
                           g_new (double, count), meaning };

  for (gsize i = 0; i < count; i++)
    column.values[i] = meaning.factor * (a ? a->values[i] : 1) * (b ? b->values[i] : 1);
  g_array_append_val (columns, column);
}

/* The mass that the cart divided by, or NaN. */
static double
implied_mass (const EntCartColumn *vo2, const EntCartColumn *per_kg, gsize count)
{
  double sums[2] = { 0, 0 };
  double misfit = 0;

  for (gsize i = 0; i < count; i++) {
    if (isfinite (vo2->values[i] + per_kg->values[i])) {
      sums[0] += vo2->values[i];
      sums[1] += per_kg->values[i];
    }
  }
  for (gsize i = 0; i < count; i++)
    misfit += fmax (fabs (vo2->values[i] * sums[1] / sums[0] - per_kg->values[i]), 0);

  double mass = round (10 * ent_unit_factor (vo2->meaning.unit, "mL/min") * sums[0] / sums[1]) / 10;
  return misfit < MASS_AGREEMENT * sums[1] && mass > 2 && mass < 900 ? mass : NAN;
}

static void
complete_vo2 (GArray *columns, gsize count, EntRecording *recording)
{
  const EntCartColumn *vo2 = find_column (columns, ENT_KIND_VO2);
  const EntCartColumn *per_kg = find_column (columns, ENT_CART_VO2_PER_KG);
  double mass = ent_facts_number (recording->subject, "mass_kg");

  if (!per_kg)
    return;
  if (vo2 && isnan (mass) && !isnan (implied_mass (vo2, per_kg, count))) {
    mass = implied_mass (vo2, per_kg, count);
    g_variant_dict_insert (recording->subject, "mass_kg", "d", mass);
    ent_recording_warn (
        recording, _ ("The file states no body mass. %.1f kg was worked out from “%s” and “%s”."),
        mass, vo2->channel->name, per_kg->channel->name);
  } else if (!vo2 && !isnan (mass)) {
    ent_recording_warn (recording, _ ("VO2 was worked out from “%s” and the mass of %.1f kg."),
                        per_kg->channel->name, mass);
    add_product (columns, count, "VO2 from mass", (EntCartMeaning){ ENT_KIND_VO2, "mL/min", mass },
                 per_kg, NULL);
  } else if (!vo2) {
    ent_recording_warn (
        recording,
        _ ("The file gives VO2 only per kg, and no body mass. To use “%s”, multiply it by the mass "
           "with --scale, and state it as vo2 in mL/min with --column."),
        per_kg->channel->name);
  }
}

/* Adds what the file gives only by implication. */
static void
complete (GArray *columns, gsize count, EntInspired inspired, EntRecording *recording)
{
  complete_vo2 (columns, count, recording);

  const EntCartColumn *vo2 = find_column (columns, ENT_KIND_VO2);
  const EntCartColumn *rer = find_column (columns, ENT_CART_RER);
  if (vo2 && rer && !find_column (columns, ENT_KIND_VCO2)) {
    ent_recording_warn (recording,
                        _ ("The file has no VCO2. It was worked out from “%s” and “%s”."),
                        vo2->channel->name, rer->channel->name);
    add_product (columns, count, "VCO2 from RER",
                 (EntCartMeaning){ ENT_KIND_VCO2, vo2->meaning.unit, 1 }, vo2, rer);
  }
  if (!isnan (inspired.o2) && !find_column (columns, ENT_KIND_INSPIRED_O2))
    add_product (columns, count, "Insp. O2",
                 (EntCartMeaning){ ENT_KIND_INSPIRED_O2, "%", inspired.o2 }, NULL, NULL);
  if (!isnan (inspired.co2) && !find_column (columns, ENT_KIND_INSPIRED_CO2))
    add_product (columns, count, "Insp. CO2",
                 (EntCartMeaning){ ENT_KIND_INSPIRED_CO2, "%", inspired.co2 }, NULL, NULL);
}

static void
find_gaps (EntStream *stream, const double *times)
{
  EntSpacing spacing = ent_spacing_measure (times, stream->n_samples);

  ent_spacing_describe (stream, times);
  g_array_set_size (stream->gaps, 0);
  for (gsize i = 1; i < stream->n_samples; i++) {
    EntSpan gap = { times[i - 1] + spacing.usual, times[i] };

    if (times[i] - times[i - 1] > fmax (fmax (spacing.gap, 2.5 * spacing.usual), SHORTEST_GAP))
      g_array_append_val (stream->gaps, gap);
  }
}

gboolean
ent_cart_import (const EntImport *import, EntTimeline *timeline, int time_column,
                 EntRecording *recording, GError **error)
{
  EntInspired inspired = ent_cart_read_facts (timeline->table, import->options, recording);
  g_autoptr (GArray) columns = read_columns (timeline, time_column, import->options, recording);
  gsize count = timeline->count;
  double *rows = NULL;

  if (columns->len == 0)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("The table has no signal: every value is 0."));
  ent_cart_choose_columns (columns, count, recording);
  complete (columns, count, inspired, recording);
  if (!ent_import_reserve (&rows, count, columns->len, error))
    return FALSE;

  GPtrArray *channels = ent_channel_array_new ();
  for (guint c = 0; c < columns->len; c++) {
    EntCartColumn *column = &g_array_index (columns, EntCartColumn, c);

    g_ptr_array_add (channels, g_steal_pointer (&column->channel));
    for (gsize i = 0; i < count; i++)
      rows[i * columns->len + c] = column->values[i];
  }

  double *times = g_memdup2 (timeline->times, count * sizeof (double));
  find_gaps (ent_import_add_stream (import, recording, "cart", channels, count, times, rows),
             times);
  ent_cart_add_marks (timeline, recording);
  return TRUE;
}
