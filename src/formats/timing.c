/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/timing.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/units.h"
#include "formats/banner.h"
#include "formats/spacing.h"
#include "formats/time-unit.h"
#include "formats/vocabulary.h"

/* An unnamed column has to count this many rows before that is more than chance. */
#define ROWS_TO_SHOW_PATTERN 10

/* How well a column would serve as the time; higher is better. */
typedef enum {
  NO_TIME,
  NAMED_BUT_UNREADABLE,
  DATES,
  UNNAMED_MOMENTS,
  UNIT_OF_TIME, /* the first column, under some other name */
  NAMED_NUMBERS,
  NAMED_MOMENTS,
  NAMED_WITH_UNIT,
} Fitness;

static gboolean
has_unit_of_time (const EntTableColumn *column)
{
  g_autoptr (EntChannel) channel = ent_vocabulary_channel (column->name, column->unit);

  return isfinite (ent_unit_factor (channel->unit, "s"));
}

static gboolean
holds_dates_alone (const EntTableColumn *column)
{
  return column->moments && column->n_values > 0 && column->calendar.first.clock_fields == 0;
}

static Fitness
fitness_of (const EntTable *table, guint index)
{
  const EntTableColumn *column = &table->columns[index];
  gboolean named = ent_vocabulary_is_time (column->name);

  if (!ent_table_column_has_values (column))
    return named && column->unreadable.count > 0 ? NAMED_BUT_UNREADABLE : NO_TIME;
  if (holds_dates_alone (column))
    return DATES;
  if (column->moments)
    return named ? NAMED_MOMENTS : UNNAMED_MOMENTS;
  if (named)
    return has_unit_of_time (column) ? NAMED_WITH_UNIT : NAMED_NUMBERS;
  /* With a second such column, the rows are events with a start and an end. */
  if (index > 0 || table->width < 2 || has_unit_of_time (column + 1))
    return NO_TIME;
  return has_unit_of_time (column) && ent_table_never_falls (table, 0) ? UNIT_OF_TIME : NO_TIME;
}

static int
find_named (const EntTable *table, const char *wanted, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  guint64 number = 0;

  for (guint c = 0; c < table->width; c++) {
    if (g_ascii_strcasecmp (table->columns[c].name, wanted) == 0)
      return c;
    g_string_append_printf (names, "%s%u “%s”", c ? ", " : "", c + 1, table->columns[c].name);
  }
  if (g_ascii_string_to_unsigned (wanted, 10, 1, table->width, &number, NULL))
    return (int) number - 1;
  ent_fail (error, ENT_ERROR_INPUT, _ ("There is no column “%s”. The columns are: %s."), wanted,
            names->str);
  return -1;
}

/* A second time column of the same name with other times in it belongs to other signals. */
static gboolean
check_one_clock (const EntTable *table, guint time, GError **error)
{
  for (guint c = time + 1; c < table->width; c++) {
    if (!*table->columns[c].name ||
        !g_str_equal (table->columns[c].name, table->columns[time].name))
      continue;
    for (gsize i = 0; i < table->n_rows; i++)
      if (islessgreater (ent_table_value (table, i, c), ent_table_value (table, i, time)))
        return ent_fail (error, ENT_ERROR_FORMAT,
                         _ ("Columns %u and %u hold different times, first on line %u. Save one "
                            "table for each time column."),
                         time + 1, c + 1, ent_table_line (table, i));
  }
  return TRUE;
}

/* Rows that share their times while a label keeps changing belong to different signals. */
static gboolean
check_one_signal_a_column (const EntTable *table, guint time, GError **error)
{
  gsize repeats = 0;

  for (gsize i = 1; i < table->n_rows; i++)
    repeats += ent_table_value (table, i, time) == ent_table_value (table, i - 1, time);
  for (guint c = 0; c < table->width && 3 * repeats > table->n_rows; c++)
    if (2 * table->columns[c].n_text_changes > table->n_rows)
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("Several signals take turns in the rows, told apart by the column “%s”. "
                          "Give each signal its own column."),
                       table->columns[c].name);
  return TRUE;
}

/* Without a header, a first column that rises in small, even steps can only be seconds. */
static gboolean
starts_with_seconds (EntTimeline *timeline)
{
  const EntTable *table = timeline->table;

  if (*table->columns[0].name || table->width < 2 || !ent_table_never_falls (table, 0))
    return FALSE;
  for (gsize i = 0; i < table->n_rows; i++)
    timeline->times[i] = ent_table_value (table, i, 0);

  EntSpacing spacing = ent_spacing_measure (timeline->times, table->n_rows);
  double span = timeline->times[table->n_rows - 1] - timeline->times[0];
  return spacing.even && spacing.usual < 1 && span > spacing.usual * (table->n_rows - 1) / 2;
}

static gboolean
find_time_column (EntTiming *timing, EntTimeline *timeline, const EntSettings *options,
                  EntRecording *recording, GError **error)
{
  const EntTable *table = timeline->table;
  const char *wanted = ent_settings_text (options, "time-column");
  /* Given a rate, a column of dates is a remark and not the time. */
  Fitness best = isnan (timing->rate) ? NO_TIME : DATES;

  if (wanted)
    return g_str_equal (wanted, "none") || (timing->time = find_named (table, wanted, error)) >= 0;
  if (table->cart && table->cart->time >= 0) {
    timing->time = table->cart->time;
    return TRUE;
  }
  for (guint c = 0; c < table->width; c++) {
    Fitness fitness = fitness_of (table, c);

    if (fitness > best) {
      best = fitness;
      timing->time = c;
    }
  }
  if (timing->time < 0 && starts_with_seconds (timeline)) {
    timing->time = 0;
    ent_recording_warn (recording, _ ("The first column has no name and was taken as the time. If "
                                      "that is wrong, use --time-column none and --rate."));
  }
  return timing->time < 0 || (check_one_clock (table, timing->time, error) &&
                              check_one_signal_a_column (table, timing->time, error));
}

/* Counts the samples up to each row. A counter may skip, for lost samples, and wrap at a power of
 * two. Returns how many of its steps are by one, or 0 if the column is no counter. */
static gsize
unwrap_counter (const EntTable *table, guint column, double *counts)
{
  double highest = 0;
  gsize ones = 0;

  for (gsize i = 0; i < table->n_rows; i++)
    highest = fmax (highest, ent_table_value (table, i, column));

  double period = exp2 (ceil (log2 (highest + 1)));
  counts[0] = 0;
  for (gsize i = 1; i < table->n_rows; i++) {
    double step = ent_table_value (table, i, column) - ent_table_value (table, i - 1, column);

    if (step < -period / 2)
      step += period;
    if (!(step >= 1) || step != floor (step))
      return 0;
    ones += step == 1;
    counts[i] = counts[i - 1] + step;
  }
  return ones;
}

/* Leaves the counts in `timeline`. */
static int
find_counter (EntTimeline *timeline, int time)
{
  const EntTable *table = timeline->table;
  gsize n_steps = table->n_rows - 1;

  for (guint c = 0; c < table->width && table->width > 1; c++) {
    const char *name = table->columns[c].name;
    gboolean named = (*name || table->has_header) && ent_vocabulary_is_counter (name);

    if ((int) c == time || table->columns[c].moments || (!named && c > 0))
      continue;

    gsize ones = unwrap_counter (table, c, timeline->times);
    if (named && ones > n_steps / 2)
      return c;

    /* Under any other name, only a count from 0 or 1 with no flaw will do. */
    g_autoptr (EntChannel) channel = ent_vocabulary_channel (name, table->columns[c].unit);
    if (time < 0 && ones == n_steps && n_steps >= ROWS_TO_SHOW_PATTERN && !*channel->unit &&
        g_str_equal (channel->kind, ENT_KIND_OTHER) &&
        fabs (ent_table_value (table, 0, c) - 0.5) == 0.5)
      return c;
  }
  return -1;
}

static int
find_dates (const EntTable *table, const EntTableColumn *time)
{
  for (guint c = 0; c < table->width && !time->calendar.first.year; c++)
    if (holds_dates_alone (&table->columns[c]) && table->columns[c].n_values >= time->n_values &&
        time->calendar.first.clock_fields == 3)
      return c;
  return -1;
}

static gboolean
time_by_column (const EntTiming *timing, EntTimeline *timeline, const EntSettings *options,
                EntRecording *recording, GError **error)
{
  const EntTable *table = timeline->table;
  const EntTableColumn *column = &table->columns[timing->time];

  if (!ent_table_column_has_values (column))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("“%s” on line %u of the column “%s” is not a time. Write times as numbers, "
                        "clock times or dates, or use --time-column none and --rate."),
                     column->unreadable.text ? column->unreadable.text : "",
                     MAX (column->unreadable.line, table->first_line), column->name);
  for (gsize i = 0; i < table->n_rows; i++)
    timeline->times[i] = ent_table_value (table, i, timing->time);
  if (column->moments)
    ent_time_moments_to_seconds (timeline, column, find_dates (table, column), recording);
  else if (!ent_time_numbers_to_seconds (timeline, column, timing->rate, options, recording, error))
    return FALSE;
  return ent_timeline_mend (timeline, recording, error);
}

static gboolean
time_by_rate (const EntTiming *timing, EntTimeline *timeline, GError **error)
{
  if (isnan (timing->rate))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The table has no time column and does not state its sample rate. Give the "
                        "rate with --rate HZ, or name the time column with --time-column."));
  for (gsize i = 0; i < timeline->count; i++)
    timeline->times[i] = (timing->counter < 0 ? i : timeline->times[i]) / timing->rate;
  return TRUE;
}

gboolean
ent_timing_read (EntTiming *timing, EntTimeline *timeline, const EntSettings *options,
                 EntRecording *recording, GError **error)
{
  double stated = ent_banner_rate (timeline->table->banner);
  double given = ent_settings_number (options, "rate");

  *timing = (EntTiming){ -1, -1, isnan (given) ? stated : given };
  if (!find_time_column (timing, timeline, options, recording, error))
    return FALSE;
  timing->counter = find_counter (timeline, timing->time);
  if (timing->time >= 0)
    return time_by_column (timing, timeline, options, recording, error);
  if (islessgreater (given, stated))
    ent_recording_warn (recording,
                        _ ("The file states a rate of %g Hz, but %g Hz was given and is used."),
                        stated, given);
  return time_by_rate (timing, timeline, error);
}
