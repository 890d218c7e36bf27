/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/gas-table.h"
#include "analysis/metabolic/lines.h"
#include "core/error.h"

#define LONGEST_AVERAGE 3600
#define LEAST_KNOWN_SHARE 0.5
#define TREND_REACH_S 45.0

gboolean
ent_averaging_parse (const char *text, EntAveraging *averaging, GError **error)
{
  static const char *const endings[] = {
    [ENT_AVERAGE_MOVING] = "s", [ENT_AVERAGE_BINS] = "s-bins", [ENT_AVERAGE_BREATHS] = "breaths"
  };
  char *ending = NULL;
  guint64 length = g_ascii_strtoull (text, &ending, 10);

  for (guint i = 0; i < G_N_ELEMENTS (endings); i++) {
    if (length >= 1 && length <= LONGEST_AVERAGE && g_str_equal (ending, endings[i])) {
      *averaging = (EntAveraging){ i, (guint) length };
      return TRUE;
    }
  }
  return ent_fail (error, ENT_ERROR_USAGE,
                   _ ("--average takes a whole number up to %d and its kind, as in 30s, 30s-bins "
                      "or 15breaths"),
                   LONGEST_AVERAGE);
}

char *
ent_averaging_describe (EntAveraging averaging)
{
  return g_strdup_printf (averaging.method == ENT_AVERAGE_MOVING ? _ ("moving means of %u s")
                          : averaging.method == ENT_AVERAGE_BINS ? _ ("bins of %u s")
                                                                 : _ ("moving means of %u breaths"),
                          averaging.length);
}

/* Sums of the known values of each column. */
typedef struct {
  double sum[ENT_GAS_FIRST_DERIVED];
  double count[ENT_GAS_FIRST_DERIVED];
  double paired[2]; /* VO2 and VCO2 where both are known */
} Sums;

static void
add_row (Sums *sums, const EntGasRow *row)
{
  for (guint c = 0; c < ENT_GAS_FIRST_DERIVED; c++) {
    if (!isnan (row->of[c])) {
      sums->sum[c] += row->of[c];
      sums->count[c]++;
    }
  }
  if (!isnan (row->of[ENT_GAS_VO2] + row->of[ENT_GAS_VCO2])) {
    sums->paired[0] += row->of[ENT_GAS_VO2];
    sums->paired[1] += row->of[ENT_GAS_VCO2];
  }
}

static EntGasRow
mean_of (const EntGasTable *table, guint first, guint end, double least_share)
{
  EntGasRow mean = ent_gas_row_unknown (NAN);
  Sums sums = { 0 };

  for (guint i = first; i < end; i++)
    add_row (&sums, ent_gas_row (table, i));
  for (guint c = 0; c < ENT_GAS_FIRST_DERIVED; c++)
    if (sums.count[c] > 0 && sums.count[c] >= least_share * (end - first))
      mean.of[c] = sums.sum[c] / sums.count[c];
  ent_gas_row_derive (&mean, table);
  if (!isnan (mean.of[ENT_GAS_RER]))
    mean.of[ENT_GAS_RER] = sums.paired[0] > 0 ? sums.paired[1] / sums.paired[0] : NAN;
  mean.run = first < end ? ent_gas_row (table, first)->run : 0;
  return mean;
}

EntGasRow
ent_gas_mean (const EntGasTable *table, EntSpan span)
{
  return mean_of (table, ent_gas_find (table, nextafter (span.start, INFINITY)),
                  ent_gas_find (table, nextafter (span.end, INFINITY)), 0);
}

/* Fills a column of the seconds from one breath to another. Where breaths were lost between them,
 * the later one speaks only for its own length. */
static void
fill_between (EntGasTable *seconds, EntGasColumn column, const EntGasRow *from, const EntGasRow *to,
              gboolean lost)
{
  double start = from->of[ENT_GAS_TIME];
  double end = to->of[ENT_GAS_TIME];
  double own = to->of[ENT_GAS_RATE] > 0 ? 60 / to->of[ENT_GAS_RATE] : seconds->usual_step;

  for (guint s = ent_gas_find (seconds, lost ? fmax (start, end - own) : start);
       s < seconds->rows->len && ent_gas_at (seconds, s, ENT_GAS_TIME) <= end; s++) {
    double share = lost ? 1 : (ent_gas_at (seconds, s, ENT_GAS_TIME) - start) / (end - start);

    ent_gas_row (seconds, s)->of[column] =
        from->of[column] + share * (to->of[column] - from->of[column]);
  }
}

static void
fill_column (EntGasTable *seconds, const EntGasTable *breaths, EntGasColumn column)
{
  double longest = ent_gas_longest_step (breaths->usual_step);
  const EntGasRow *last = NULL;
  gboolean lost = FALSE;

  for (guint i = 0; i < breaths->rows->len; i++) {
    const EntGasRow *row = ent_gas_row (breaths, i);

    lost |= row->after_loss;
    if (isnan (row->of[column]))
      continue;
    if (last && last->run == row->run && row->of[ENT_GAS_TIME] - last->of[ENT_GAS_TIME] <= longest)
      fill_between (seconds, column, last, row, lost);
    last = row;
    lost = FALSE;
  }
}

/* A row for each whole second of each run. */
static EntGasTable *
interpolate (const EntGasTable *breaths)
{
  EntGasTable *seconds = ent_gas_table_new (breaths);

  for (guint i = 1; i < breaths->rows->len; i++) {
    guint run = ent_gas_row (breaths, i)->run;
    gboolean opens = i == 1 || ent_gas_row (breaths, i - 2)->run != run;
    double from = ent_gas_at (breaths, i - 1, ENT_GAS_TIME);
    double first = opens ? ceil (from) : floor (from) + 1;
    double count = floor (ent_gas_at (breaths, i, ENT_GAS_TIME)) - first + 1;

    for (int s = 0; ent_gas_row (breaths, i - 1)->run == run && s < count; s++) {
      EntGasRow second = ent_gas_row_unknown (first + s);

      second.run = run;
      g_array_append_val (seconds->rows, second);
    }
  }
  for (guint c = ENT_GAS_VO2; c < ENT_GAS_FIRST_DERIVED; c++)
    fill_column (seconds, breaths, c);
  return seconds;
}

EntGasTable *
ent_gas_average (const EntGasTable *breaths, EntAveraging averaging)
{
  g_autoptr (EntGasTable) seconds =
      averaging.method == ENT_AVERAGE_BREATHS ? NULL : interpolate (breaths);
  const EntGasTable *source = seconds ? seconds : breaths;
  EntGasTable *averaged = ent_gas_table_new (breaths);

  for (guint end = averaging.length; end <= source->rows->len; end++) {
    const EntGasRow *last = ent_gas_row (source, end - 1);

    if (ent_gas_row (source, end - averaging.length)->run != last->run ||
        (averaging.method == ENT_AVERAGE_BINS &&
         fmod (last->of[ENT_GAS_TIME], averaging.length) != 0))
      continue;

    EntGasRow mean = mean_of (source, end - averaging.length, end, LEAST_KNOWN_SHARE);

    g_array_append_val (averaged->rows, mean);
  }
  return averaged;
}

EntGasRow
ent_gas_trend (const EntGasTable *table, double time, EntSpan within)
{
  EntGasRow trend = ent_gas_row_unknown (time);
  double reach = fmax (TREND_REACH_S, 1.6 * table->usual_step);
  guint next = ent_gas_find (table, time);
  EntLine lines[ENT_GAS_FIRST_DERIVED] = { 0 };

  if (next == table->rows->len)
    return trend;
  trend.run = ent_gas_row (table, next)->run;
  if (ent_gas_at (table, next, ENT_GAS_TIME) != time &&
      (next == 0 || ent_gas_row (table, next - 1)->run != trend.run))
    return trend;

  for (guint i = ent_gas_find (table, fmax (time - reach, within.start));
       i < table->rows->len &&
       ent_gas_at (table, i, ENT_GAS_TIME) <= fmin (time + reach, within.end);
       i++)
    for (guint c = ENT_GAS_VO2;
         ent_gas_row (table, i)->run == trend.run && c < G_N_ELEMENTS (lines); c++)
      ent_line_add (&lines[c], ent_gas_at (table, i, ENT_GAS_TIME) - time,
                    ent_gas_at (table, i, c));

  /* A line is not read beyond its points, which span √3 deviations on either side. */
  for (guint c = ENT_GAS_VO2; c < G_N_ELEMENTS (lines); c++)
    if (fabs (lines[c].mean_x) <= sqrt (3 * lines[c].xx / lines[c].count) + table->usual_step)
      trend.of[c] = ent_line_at (&lines[c], 0);
  ent_gas_row_derive (&trend, table);
  return trend;
}
