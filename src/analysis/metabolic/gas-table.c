/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/metabolic/gas-table.h"

#include <glib/gi18n-lib.h>

#include "analysis/samples.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define LONGEST_BREATH_S 15.0
#define LONGEST_INTERVAL_S 750.0
#define GAP_STEPS 2.5
#define COARSE_STEP_S 9.0

EntGasTable *
ent_gas_table_new (const EntGasTable *like)
{
  EntGasTable *table = g_new0 (EntGasTable, 1);

  if (like)
    *table = *like;
  table->rows = g_array_new (FALSE, FALSE, sizeof (EntGasRow));
  return table;
}

void
ent_gas_table_free (EntGasTable *table)
{
  g_array_unref (table->rows);
  g_free (table);
}

EntGasRow
ent_gas_row_unknown (double time)
{
  EntGasRow row = { { time } };

  for (guint c = ENT_GAS_VO2; c < ENT_GAS_N_COLUMNS; c++)
    row.of[c] = NAN;
  return row;
}

static double
ratio (double above, double below)
{
  return below > 0 ? above / below : NAN;
}

void
ent_gas_row_derive (EntGasRow *row, const EntGasTable *table)
{
  double *of = row->of;
  double measured_vo2 = table->vo2_is_estimate ? NAN : of[ENT_GAS_VO2];

  of[ENT_GAS_RER] = ratio (of[ENT_GAS_VCO2], measured_vo2);
  of[ENT_GAS_VE_VO2] = ratio (1000 * of[ENT_GAS_VE], measured_vo2);
  of[ENT_GAS_VE_VCO2] = ratio (1000 * of[ENT_GAS_VE], of[ENT_GAS_VCO2]);
  of[ENT_GAS_O2_PULSE] = ratio (of[ENT_GAS_VO2], of[ENT_GAS_HEART_RATE]);
}

double
ent_gas_longest_step (double usual_step)
{
  return fmin (fmax (LONGEST_BREATH_S, GAP_STEPS * usual_step), LONGEST_INTERVAL_S);
}

gboolean
ent_gas_is_coarse (const EntGasTable *table)
{
  return table->usual_step > COARSE_STEP_S;
}

gboolean
ent_gas_has (const EntGasTable *table, EntGasColumn column)
{
  for (guint i = 0; i < table->rows->len; i++)
    if (!isnan (ent_gas_at (table, i, column)))
      return TRUE;
  return FALSE;
}

guint
ent_gas_find (const EntGasTable *table, double time)
{
  guint low = 0;

  for (guint high = table->rows->len; low < high;) {
    guint middle = low + (high - low) / 2;

    if (ent_gas_at (table, middle, ENT_GAS_TIME) < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

GArray *
ent_gas_values (const EntGasTable *table, EntGasColumn column, EntSpan span)
{
  GArray *values = ent_numbers_new ();

  for (guint i = ent_gas_find (table, span.start);
       i < table->rows->len && ent_gas_at (table, i, ENT_GAS_TIME) <= span.end; i++)
    if (!isnan (ent_gas_at (table, i, column)))
      ent_numbers_add (values, ent_gas_at (table, i, column));
  return values;
}

const EntGasRow *
ent_gas_highest (const EntGasTable *table, EntGasColumn column, EntSpan span)
{
  const EntGasRow *best = NULL;

  for (guint i = 0; i < table->rows->len; i++) {
    const EntGasRow *row = ent_gas_row (table, i);

    if (ent_span_holds (span, row->of[ENT_GAS_TIME]) &&
        row->of[column] > (best ? best->of[column] : -INFINITY))
      best = row;
  }
  return best;
}

double
ent_gas_duration (const EntGasTable *table, guint index, EntGasColumn column)
{
  const EntGasRow *row = ent_gas_row (table, index);
  double longest = ent_gas_longest_step (table->usual_step);

  if (isnan (row->of[column]))
    return 0;
  for (guint i = index; i-- > 0 && ent_gas_row (table, i)->run == row->run;) {
    double step = row->of[ENT_GAS_TIME] - ent_gas_at (table, i, ENT_GAS_TIME);

    if (step > longest)
      break;
    if (!isnan (ent_gas_at (table, i, column)))
      return step;
  }
  return table->usual_step <= longest ? table->usual_step : 0;
}

static double
median_step (const double *times, gsize count)
{
  g_autoptr (GArray) steps = ent_numbers_new ();

  for (gsize i = 1; i < count; i++)
    ent_numbers_add (steps, times[i] - times[i - 1]);
  return ent_median (ent_numbers (steps), steps->len);
}

static void
add_breaths (EntGasTable *table, const GArray *breaths, const EntResult *result)
{
  double longest = ent_gas_longest_step (table->usual_step);
  double last = NAN;
  guint run = 0;

  for (guint i = 0; i < breaths->len; i++) {
    const EntGasBreath *breath = &g_array_index (breaths, EntGasBreath, i);
    double time = breath->time;

    if (!ent_span_holds (result->span, time) ||
        ent_edits_touch_excluded (result->edits, (EntSpan){ time, time }))
      continue;
    if (!isnan (last) && (time - last > longest ||
                          ent_edits_touch_excluded (result->edits, (EntSpan){ last, time })))
      run++;

    EntGasRow row = { { time, breath->vo2, breath->vco2, breath->ve, breath->vt, breath->rate,
                        breath->feo2, breath->feco2, breath->peto2, breath->petco2, NAN, NAN, NAN,
                        NAN },
                      run,
                      breath->after_gap };

    g_array_append_val (table->rows, row);
    last = time;
  }
}

static gboolean
crosses_gap (const EntStream *stream, double from, double to)
{
  for (guint g = 0; g < stream->gaps->len; g++) {
    EntSpan gap = g_array_index (stream->gaps, EntSpan, g);

    if (gap.start < to && gap.end > from)
      return TRUE;
  }
  return FALSE;
}

/* A new array of the channel's values at the rows' times. */
static double *
read_at_rows (const EntGasTable *table, EntInput input, GError **error)
{
  gsize count = input.stream->n_samples;
  g_autofree double *times = g_new (double, count);
  g_autofree double *values = g_new (double, count);

  if (!ent_stream_read_times (input.stream, 0, count, times, error) ||
      !ent_stream_read_channel (input.stream, input.index, 0, count, values, error))
    return NULL;

  /* Carts and straps write 0 for a heart rate that they do not have. */
  for (gsize i = 0; g_str_equal (ent_input_channel (input)->kind, ENT_KIND_HEART_RATE) && i < count;
       i++)
    values[i] = values[i] > 0 ? values[i] : NAN;

  double longest = ent_gas_longest_step (median_step (times, count));
  double *merged = g_new (double, table->rows->len + 1);

  for (guint i = 0; i < table->rows->len; i++) {
    double time = ent_gas_at (table, i, ENT_GAS_TIME);
    gsize next = ent_count_below (times, count, time);

    if (next < count && times[next] == time)
      merged[i] = values[next];
    else if (next == 0 || next == count || times[next] - times[next - 1] > longest ||
             crosses_gap (input.stream, times[next - 1], times[next]))
      merged[i] = NAN;
    else
      merged[i] = ent_interpolate (times + next - 1, values + next - 1, 2, time);
  }
  return merged;
}

/* Of several channels, the one that says the most. One that is 0 throughout says nothing. */
static gboolean
merge (EntGasTable *table, EntGasColumn column, const char *kind, const char *label,
       EntResult *result, const char **unit, GError **error)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (result->recording, kind);
  g_autofree char *name = NULL;
  guint most = 0;

  for (guint n = 0; n < inputs->len; n++) {
    EntInput input = g_array_index (inputs, EntInput, n);
    g_autofree double *values = read_at_rows (table, input, error);
    guint telling = 0;

    if (!values)
      return FALSE;
    for (guint i = 0; i < table->rows->len; i++)
      telling += fabs (values[i]) > 0;
    if (telling <= most)
      continue;
    most = telling;
    for (guint i = 0; i < table->rows->len; i++)
      ent_gas_row (table, i)->of[column] = values[i];
    g_free (name);
    name = ent_input_name (result->recording, input);
    if (unit)
      *unit = g_intern_string (ent_input_channel (input)->unit);
  }
  if (name && inputs->len > 1)
    ent_item_add_text (result->parameters, kind, label, name);
  return TRUE;
}

EntGasTable *
ent_gas_table_build (const EntExchange *exchange, EntResult *result, const char **speed_unit,
                     GError **error)
{
  g_autoptr (EntGasTable) table = ent_gas_table_new (NULL);
  g_autoptr (GArray) times = ent_numbers_new ();

  for (guint i = 0; i < exchange->breaths->len; i++)
    ent_numbers_add (times, g_array_index (exchange->breaths, EntGasBreath, i).time);
  table->usual_step = median_step (ent_numbers (times), times->len);
  table->vo2_is_estimate = exchange->vo2_is_estimate;
  add_breaths (table, exchange->breaths, result);
  if (!merge (table, ENT_GAS_HEART_RATE, ENT_KIND_HEART_RATE, _ ("Heart rate channel"), result,
              NULL, error) ||
      !merge (table, ENT_GAS_SPEED, ENT_KIND_SPEED, _ ("Speed channel"), result, speed_unit,
              error) ||
      !merge (table, ENT_GAS_GRADE, ENT_KIND_GRADE, _ ("Grade channel"), result, NULL, error) ||
      !merge (table, ENT_GAS_POWER, ENT_KIND_POWER, _ ("Power channel"), result, NULL, error))
    return NULL;
  for (guint i = 0; i < table->rows->len; i++)
    ent_gas_row_derive (ent_gas_row (table, i), table);
  return g_steal_pointer (&table);
}
