/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Rows that share a time: copies, or times that were rounded. */

#include <glib/gi18n-lib.h>

#include "formats/spacing.h"
#include "formats/timeline-mend.h"

/* Repeated times come from rounding if there are this many, and as many in each 200 rows. */
#define MIN_ROUNDED 3
#define ROWS_PER_ROUNDED 200

gboolean
ent_timeline_same_values (const EntTimeline *timeline, gsize a, gsize b)
{
  const EntTable *table = timeline->table;

  for (guint c = 0; c < table->width; c++) {
    double first = ent_table_value (table, timeline->rows[a], c);
    double second = ent_table_value (table, timeline->rows[b], c);

    if (first != second && !(isnan (first) && isnan (second)))
      return FALSE;
  }
  return TRUE;
}

void
ent_timeline_warn_of_copies (EntRowCount copies, EntRecording *recording)
{
  if (copies.count)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE,
                     "%u row is a copy of an earlier one and was left out: line %u.",
                     "%u rows are copies of earlier ones and were left out. The first is line %u.",
                     copies.count),
        copies.count, copies.line);
}

static void
drop_adjacent_copies (EntTimeline *timeline, EntRecording *recording)
{
  EntRowCount copies = { 0 };
  gsize kept = 1;

  for (gsize i = 1; i < timeline->count; i++) {
    if (timeline->times[i] == timeline->times[kept - 1] &&
        ent_timeline_same_values (timeline, kept - 1, i))
      ent_timeline_note (&copies, timeline, i);
    else
      ent_timeline_put (timeline, kept++, timeline->times[i], timeline->rows[i]);
  }
  timeline->count = kept;
  ent_timeline_warn_of_copies (copies, recording);
}

static gsize
end_of_run (const double *times, gsize start, gsize count)
{
  gsize end = start + 1;

  while (end < count && times[end] == times[start])
    end++;
  return end;
}

/* Gives rounded times an even spacing, if one fits them all to within a tick of their clock. The
 * rate comes from the rows where the clock ticks, since the first and last runs may be partial. */
static gboolean
space_evenly (double *times, gsize count, double tick, double limit)
{
  gsize first = end_of_run (times, 0, count);
  gsize last = count - 1;

  while (last > 0 && times[last - 1] == times[last])
    last--;
  if (first >= last)
    return FALSE;

  double rate = ent_spacing_round_rate ((last - first) / (times[last] - times[first]),
                                        fmin (1.0 / (last - first), 1e-2));
  for (gsize i = 0; i < count; i++)
    if (fabs (times[0] + i / rate - times[i]) > tick + 1 / rate)
      return FALSE;
  if (times[0] + (count - 1) / rate >= limit)
    return FALSE;
  for (gsize i = 1; i < count; i++)
    times[i] = times[0] + i / rate;
  return TRUE;
}

/* Rows that share a time divide the tick that follows it. */
static void
spread_runs (double *times, gsize count, double tick)
{
  for (gsize start = 0, end = 0; start < count; start = end) {
    end = end_of_run (times, start, count);

    double room = end < count ? times[end] - times[start] : tick;
    for (gsize i = start + 1; i < end; i++)
      times[i] = times[start] + room * (i - start) / (end - start);
  }
}

static EntRowCount
count_repeats (const EntTimeline *timeline)
{
  EntRowCount repeats = { 0 };

  for (gsize i = 1; i < timeline->count; i++)
    if (timeline->times[i] == timeline->times[i - 1])
      ent_timeline_note (&repeats, timeline, i);
  return repeats;
}

void
ent_timeline_separate_repeats (EntTimeline *timeline, EntRecording *recording)
{
  double *times = timeline->times;
  EntRowCount repeats = count_repeats (timeline);
  gboolean rounded = repeats.count >= MAX (MIN_ROUNDED, timeline->count / ROWS_PER_ROUNDED);

  if (repeats.count > 0 && !rounded) {
    drop_adjacent_copies (timeline, recording);
    repeats = count_repeats (timeline);
  }
  if (repeats.count == 0)
    return;

  EntSpacing spacing = ent_spacing_measure (times, timeline->count);
  for (gsize start = 0, end = 1; start < timeline->count; start = end++) {
    while (end < timeline->count && times[end] - times[end - 1] <= spacing.gap)
      end++;
    if (!rounded || !space_evenly (times + start, end - start, spacing.usual,
                                   end < timeline->count ? times[end] : INFINITY))
      spread_runs (times + start, end - start, spacing.usual);
  }
  ent_recording_warn (
      recording,
      g_dngettext (
          GETTEXT_PACKAGE,
          "%u row has the same time as the one before it: line %u. The two were spaced apart.",
          "%u rows have the same time as the one before, first on line %u. They were spaced "
          "evenly.",
          repeats.count),
      repeats.count, repeats.line);
}
