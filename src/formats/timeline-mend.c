/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Puts the rows of a table in the order of their times. */

#include "formats/timeline-mend.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "formats/spacing.h"

/* A late row belongs at most this far back; beyond that, the clock was set back. */
#define MAX_DISPLACEMENT 32
/* A clock that is set back more often than this is no clock. */
#define MAX_RESETS 3
#define ROWS_PER_FURTHER_RESET 200
/* A lone time this many steps from both its neighbours was miswritten. */
#define STRAY_STEPS 50
/* A cart whose times stay behind for more breaths than this has started its clock again. */
#define MAX_STRAY_BREATHS 8

/* Where the rows on both sides are two steps apart, the one between has only one possible time. */
static void
place_between_neighbours (EntTimeline *timeline, double step, EntRecording *recording)
{
  double *times = timeline->times;
  EntRowCount placed = { 0 };

  for (gsize i = 1; i + 1 < timeline->count; i++) {
    double middle = (times[i - 1] + times[i + 1]) / 2;

    if (fabs (times[i + 1] - times[i - 1] - 2 * step) < step / 2 &&
        !(fabs (times[i] - middle) < STRAY_STEPS * step)) {
      times[i] = middle;
      ent_timeline_note (&placed, timeline, i);
    }
  }
  if (placed.count)
    ent_recording_warn (recording,
                        g_dngettext (GETTEXT_PACKAGE,
                                     "%u row has a missing or impossible time and was put midway "
                                     "between its neighbours: line %u.",
                                     "%u rows have a missing or impossible time and were put "
                                     "midway between their neighbours. The first is line %u.",
                                     placed.count),
                        placed.count, placed.line);
}

static void
drop_timeless (EntTimeline *timeline, EntRecording *recording)
{
  EntRowCount dropped = { 0 };
  gsize kept = 0;

  for (gsize i = 0; i < timeline->count; i++) {
    if (isfinite (timeline->times[i]))
      ent_timeline_put (timeline, kept++, timeline->times[i], timeline->rows[i]);
    else
      ent_timeline_note (&dropped, timeline, i);
  }
  timeline->count = kept;
  if (dropped.count)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE, "%u row has no time and was left out: line %u.",
                     "%u rows have no time and were left out. The first is line %u.",
                     dropped.count),
        dropped.count, dropped.line);
}

static void
reverse_if_falling (EntTimeline *timeline, EntRecording *recording)
{
  gsize last = timeline->count - 1;

  for (gsize i = 1; i <= last; i++)
    if (timeline->times[i] > timeline->times[i - 1])
      return;
  if (timeline->times[0] == timeline->times[last])
    return;
  for (gsize i = 0; i < last - i; i++) {
    double time = timeline->times[i];
    guint row = timeline->rows[i];

    ent_timeline_put (timeline, i, timeline->times[last - i], timeline->rows[last - i]);
    ent_timeline_put (timeline, last - i, time, row);
  }
  ent_recording_warn (recording,
                      _ ("The newest row comes first, so the rows were read from the bottom up."));
}

/* Where a row with this time belongs among the `kept` before it, or `kept` if not close by. */
static gsize
find_place (const double *times, gsize kept, double time)
{
  gsize place = kept;

  while (place > 0 && times[place - 1] > time && kept - place < MAX_DISPLACEMENT)
    place--;
  return place > 0 && times[place - 1] > time ? kept : place;
}

/* A late row fills a hole. If there is none, the clock went back over times that it had given. */
static gboolean
fills_hole (const double *times, gsize place, gsize kept, double time, double step)
{
  if (place == 0)
    return times[0] - time < MAX_DISPLACEMENT * step;
  return times[place - 1] < time &&
         (place == kept - 1 || times[place] - times[place - 1] > 1.5 * step);
}

static void
insert (EntTimeline *timeline, gsize place, gsize kept, double time, guint row)
{
  for (gsize i = kept; i > place; i--)
    ent_timeline_put (timeline, i, timeline->times[i - 1], timeline->rows[i - 1]);
  ent_timeline_put (timeline, place, time, row);
}

static void
warn_of_resets (EntRowCount resets, EntRecording *recording)
{
  if (resets.count)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE,
                     "The clock is set back %u time, on line %u. The later rows follow on after a "
                     "short gap, so their times differ from those in the file.",
                     "The clock is set back %u times, first on line %u. The later rows follow on "
                     "after a short gap, so their times differ from those in the file.",
                     resets.count),
        resets.count, resets.line);
}

/* After a reset the rows follow on beyond a gap, so that no analysis runs across the seam. */
static gboolean
straighten (EntTimeline *timeline, EntRecording *recording, GError **error)
{
  double *times = timeline->times;
  EntSpacing spacing = ent_spacing_measure (times, timeline->count);
  EntRowCount moved = { 0 };
  EntRowCount copies = { 0 };
  EntRowCount resets = { 0 };
  double shift = 0;
  gsize kept = 1;

  for (gsize i = 1; i < timeline->count; i++) {
    double time = times[i] + shift;
    gsize place = find_place (times, kept, time);

    if (place < kept && fills_hole (times, place, kept, time, spacing.usual)) {
      ent_timeline_note (&moved, timeline, i);
    } else if (place < kept && place > 0 && ent_timeline_same_values (timeline, place - 1, i)) {
      ent_timeline_note (&copies, timeline, i);
      continue;
    } else if (time < times[kept - 1]) {
      ent_timeline_note (&resets, timeline, i);
      time = times[kept - 1] + (floor (spacing.gap / spacing.usual) + 1) * spacing.usual;
      shift = time - times[i];
      place = kept;
    }
    insert (timeline, place, kept++, time, timeline->rows[i]);
  }
  timeline->count = kept;

  if (resets.count > MAX_RESETS + kept / ROWS_PER_FURTHER_RESET)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The time goes backwards again and again, first on line %u. Name the right "
                        "column with --time-column, or use --time-column none and --rate."),
                     resets.line);
  ent_timeline_warn_of_copies (copies, recording);
  if (moved.count)
    ent_recording_warn (
        recording,
        g_dngettext (
            GETTEXT_PACKAGE, "%u row was out of order and was sorted by its time: line %u.",
            "%u rows were out of order and were sorted by their times. The first is line %u.",
            moved.count),
        moved.count, moved.line);
  warn_of_resets (resets, recording);
  return TRUE;
}

/* The first row from `index` on that is later than `time`, looking only a few rows ahead. */
static double
next_later (const EntTimeline *timeline, gsize index, double time)
{
  for (gsize i = index; i < MIN (timeline->count, index + MAX_STRAY_BREATHS); i++)
    if (timeline->times[i] > time)
      return timeline->times[i];
  return NAN;
}

/* Breaths keep their order, and none is lost. One whose time repeats or strays goes just after the
 * one before it, so that the others keep their times unless the clock has started again. */
static void
order_breaths (EntTimeline *timeline, EntRecording *recording)
{
  double *times = timeline->times;
  double step = fmax (ent_spacing_measure (times, timeline->count).usual, 0);
  EntRowCount nudged = { 0 };
  EntRowCount resets = { 0 };
  double shift = 0; /* `times` are the file's until the end, when each takes its shift */
  g_autofree double *shifts = g_new0 (double, timeline->count);

  for (gsize i = 1; i < timeline->count; i++) {
    double before = times[i - 1] + shifts[i - 1] - shift;
    double next = next_later (timeline, i + 1, before);
    gboolean leaps = times[i] > next + STRAY_STEPS * step && i + 1 < timeline->count;

    if (times[i] <= before || leaps) {
      if (isnan (next) && before - times[i] > MAX_STRAY_BREATHS * step) {
        ent_timeline_note (&resets, timeline, i);
        shift += before + step - times[i];
      } else {
        ent_timeline_note (&nudged, timeline, i);
        times[i] = before + fmin (next - before, fmin (step, 1)) / 2;
      }
    }
    shifts[i] = shift;
  }
  for (gsize i = 0; i < timeline->count; i++)
    times[i] += shifts[i];
  if (nudged.count)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE,
                     "%u row has a repeated or stray time and was put just after the one before "
                     "it: line %u.",
                     "%u rows have a repeated or stray time and were put just after the one before "
                     "them. The first is line %u.",
                     nudged.count),
        nudged.count, nudged.line);
  warn_of_resets (resets, recording);
}

gboolean
ent_timeline_mend (EntTimeline *timeline, EntRecording *recording, GError **error)
{
  EntRowCount stuck = { 0 };

  place_between_neighbours (timeline, ent_spacing_measure (timeline->times, timeline->count).usual,
                            recording);
  drop_timeless (timeline, recording);
  if (timeline->count == 0)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("No row has a time that can be read. Name the right column with "
                        "--time-column, or use --time-column none and --rate."));
  reverse_if_falling (timeline, recording);
  if (timeline->table->cart)
    order_breaths (timeline, recording);
  else if (straighten (timeline, recording, error))
    ent_timeline_separate_repeats (timeline, recording);
  else
    return FALSE;

  for (gsize i = 1; i < timeline->count; i++)
    if (!(timeline->times[i] > timeline->times[i - 1] &&
          isfinite (timeline->times[i] - timeline->times[0])))
      ent_timeline_note (&stuck, timeline, i);
  return stuck.count == 0 ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The time does not advance on line %u. Name the right column with "
                      "--time-column, or use --time-column none and --rate."),
                   stuck.line);
}
