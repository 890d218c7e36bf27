/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/time-unit.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/units.h"
#include "formats/spacing.h"
#include "formats/vocabulary.h"

#define HOUR 3600.0
/* Unix times from 2001 to 2100, and spreadsheet days from 1982 to 2100. */
#define FIRST_UNIX_TIME 1e9
#define LAST_UNIX_TIME 4.1e9
#define FIRST_SERIAL_DAY 30000
#define LAST_SERIAL_DAY 73000
/* No signal here is sampled at 500 kHz, so a smaller step is in days. */
#define SHORTEST_STEP 2e-6
/* A step up to this is in seconds beyond doubt: in milliseconds it would mean 10 kHz or more. */
#define PLAIN_STEP 0.1
#define RATE_TOLERANCE 0.1
#define LONGEST_CART_STEP 300.0
#define LONGEST_TEST_MINUTES 300

static const double units_per_second[] = { 1, 1e3, 1e6, 1e9 };

/* Seconds are number × times / over: both are whole, so that 10 ms becomes exactly 0.01. */
typedef struct {
  double times;
  double over;
} Scale;

static Scale
scale_of_unit (const char *unit)
{
  double seconds = ent_unit_factor (unit, "s");

  if (g_ascii_strcasecmp (unit, "d") == 0 || g_ascii_strcasecmp (unit, "days") == 0)
    seconds = ENT_SECONDS_PER_DAY;
  return seconds < 1 ? (Scale){ 1, round (1 / seconds) } : (Scale){ seconds, 1 };
}

static Scale
stated_scale (const EntTableColumn *column, const EntSettings *options)
{
  g_autoptr (EntChannel) channel = ent_vocabulary_channel (column->name, column->unit);
  g_autofree char *name = g_strdelimit (g_strdup (column->name), "()[]", ' ');

  if (ent_settings_has (options, "time-unit"))
    return scale_of_unit (ent_settings_text (options, "time-unit"));
  if (*channel->unit)
    return scale_of_unit (channel->unit);
  return scale_of_unit (g_strstrip (name));
}

static double
first_time (const EntTimeline *timeline)
{
  for (gsize i = 0; i < timeline->count; i++)
    if (!isnan (timeline->times[i]))
      return timeline->times[i];
  return NAN;
}

/* Counts from `origin`, and rounds away the error that large numbers leave in the difference. */
static void
count_from (EntTimeline *timeline, double origin, Scale scale, double ticks_per_second)
{
  for (gsize i = 0; i < timeline->count; i++)
    timeline->times[i] =
        round ((timeline->times[i] - origin) * scale.times / scale.over * ticks_per_second) /
        ticks_per_second;
}

static gboolean
is_unix_time (double seconds)
{
  return seconds >= FIRST_UNIX_TIME && seconds <= LAST_UNIX_TIME;
}

/* Spreadsheets keep times as fractions of a day. Such times are whole seconds, and as seconds they
 * would imply an odd or absurd rate. */
static gboolean
looks_like_days (const EntTimeline *timeline, double step)
{
  double seconds = round (step * ENT_SECONDS_PER_DAY);

  if (step < SHORTEST_STEP)
    return TRUE;
  if (!(seconds <= 60) || (seconds > 4 && fmod (ENT_SECONDS_PER_DAY / seconds, 100) == 0))
    return FALSE;
  for (gsize i = 0; i < timeline->count; i++)
    if (fabs (remainder (timeline->times[i] * ENT_SECONDS_PER_DAY, 1)) > 0.01)
      return FALSE;
  return TRUE;
}

static gboolean
infer_scale (const EntTimeline *timeline, const EntTableColumn *column, double rate, Scale *scale,
             EntRecording *recording, GError **error)
{
  EntSpacing spacing = ent_spacing_measure (timeline->times, timeline->count);
  double first = first_time (timeline);
  double step = spacing.usual;

  for (gsize i = 0; i < G_N_ELEMENTS (units_per_second); i++) {
    *scale = (Scale){ 1, units_per_second[i] };
    if (fabs (step / scale->over * rate - 1) < RATE_TOLERANCE)
      return TRUE;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (units_per_second); i++) {
    *scale = (Scale){ 1, units_per_second[i] };
    if (is_unix_time (first / scale->over) && (i > 0 || !(step > 1)))
      return TRUE;
  }
  if (step >= 1)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The time column “%s” has no unit, and its steps of %g from line %u on "
                        "could be seconds or milliseconds. Use --time-unit s or --time-unit ms."),
                     column->name, step, timeline->table->first_line);

  *scale = (Scale){ looks_like_days (timeline, step) ? ENT_SECONDS_PER_DAY : 1, 1 };
  if (scale->times > 1)
    ent_recording_warn (recording,
                        _ ("The time column “%s” has no unit and was read as fractions of a day. "
                           "If that is wrong, use --time-unit."),
                        column->name);
  else if (step > PLAIN_STEP * (1 + 1e-6) || !spacing.even)
    ent_recording_warn (recording,
                        _ ("The time column “%s” has no unit and was read as seconds. If that is "
                           "wrong, use --time-unit."),
                        column->name);
  return TRUE;
}

/* A cart's rows are breaths or averages, so they are between a third of a second and some minutes
 * apart. COSMED's are fractions of a day even where their unit says seconds. */
static Scale
cart_scale (const EntTimeline *timeline, const EntTableColumn *column, Scale stated,
            EntRecording *recording)
{
  double step = ent_spacing_measure (timeline->times, timeline->count).usual;
  const char *unit = "s";

  if (step < LONGEST_CART_STEP / ENT_SECONDS_PER_DAY && !(stated.times >= HOUR))
    unit = "d";
  else if (!isnan (stated.times))
    return stated;
  else if (step < 0.75 && step * timeline->count < LONGEST_TEST_MINUTES)
    unit = "min";
  else if (step > LONGEST_CART_STEP)
    unit = "ms";
  ent_recording_warn (recording,
                      _ ("The unit of the time column “%s” was taken from the size of its steps: "
                         "%s. If that is wrong, use --time-unit."),
                      column->name, *unit == 'd' ? _ ("fractions of a day") : unit);
  return scale_of_unit (unit);
}

static char *
format_from (EntMoment epoch, double seconds)
{
  EntCalendar calendar = { ENT_DATE_ORDER_MONTH_FIRST, epoch, TRUE };

  return ent_calendar_format (&calendar, seconds);
}

/* A clock that goes back by most of its period has wrapped: at midnight, or at 59:59. */
static void
unwrap (EntTimeline *timeline, double period)
{
  double last = NAN;
  double turns = 0;

  for (gsize i = 0; i < timeline->count; i++) {
    double time = timeline->times[i];

    if (last < period && last - time > 0.9 * period)
      turns++;
    if (!isnan (time))
      last = time;
    timeline->times[i] += turns * period;
  }
}

/* Days keep about a microsecond, which is rounded away. */
static void
days_to_seconds (EntTimeline *timeline, EntRecording *recording)
{
  double first = first_time (timeline);
  gboolean dated = first >= FIRST_SERIAL_DAY && first <= LAST_SERIAL_DAY;

  unwrap (timeline, 1);
  count_from (timeline, first * ENT_SECONDS_PER_DAY < HOUR ? 0 : first,
              (Scale){ ENT_SECONDS_PER_DAY, 1 }, dated ? 1e5 : 1e6);
  if (dated)
    recording->start_time =
        format_from ((EntMoment){ 1899, 12, 30 }, round (first * ENT_SECONDS_PER_DAY * 1e3) / 1e3);
}

gboolean
ent_time_numbers_to_seconds (EntTimeline *timeline, const EntTableColumn *column, double rate,
                             const EntSettings *options, EntRecording *recording, GError **error)
{
  Scale scale = stated_scale (column, options);
  double first = first_time (timeline);

  if (timeline->table->cart && !ent_settings_has (options, "time-unit"))
    scale = cart_scale (timeline, column, scale, recording);
  if (isnan (scale.times) && !infer_scale (timeline, column, rate, &scale, recording, error))
    return FALSE;

  if (scale.times == ENT_SECONDS_PER_DAY) {
    days_to_seconds (timeline, recording);
  } else if (scale.times == 1 && is_unix_time (first / scale.over)) {
    recording->start_time =
        format_from ((EntMoment){ 1970, 1, 1, .zoned = TRUE }, first / scale.over);
    count_from (timeline, first, scale, 1e6);
  } else {
    for (gsize i = 0; i < timeline->count; i++)
      timeline->times[i] = timeline->times[i] * scale.times / scale.over;
  }
  return TRUE;
}

static gboolean
is_hours_and_minutes (const EntTableColumn *column)
{
  g_autoptr (EntChannel) channel = ent_vocabulary_channel (column->name, column->unit);

  return column->calendar.first.clock_fields == 2 &&
         g_ascii_strcasecmp (channel->unit, "hh:mm") == 0;
}

/* A spreadsheet takes a cart's 12:34 for hours and minutes. Breaths then come at uneven whole
 * minutes.
 */
static gboolean
has_minutes_as_hours (const EntTimeline *timeline)
{
  EntSpacing spacing = ent_spacing_measure (timeline->times, timeline->count);

  for (gsize i = 0; i < timeline->count; i++)
    if (fabs (remainder (timeline->times[i], 60)) > 1e-3)
      return FALSE;
  return timeline->table->cart && !spacing.even && spacing.usual * timeline->count > 2 * HOUR;
}

void
ent_time_moments_to_seconds (EntTimeline *timeline, const EntTableColumn *column, int dates,
                             EntRecording *recording)
{
  const EntTable *table = timeline->table;
  const EntCalendar *calendar = dates < 0 ? &column->calendar : &table->columns[dates].calendar;
  double factor = is_hours_and_minutes (column) ? 60 : 1;
  gboolean has_hours = column->calendar.first.clock_fields != 2 || factor > 1;
  gboolean dated = calendar->first.year != 0;

  if (!dated && has_minutes_as_hours (timeline)) {
    factor = 1.0 / 60;
    ent_recording_warn (recording,
                        _ ("The times in “%s” are stored as hours and minutes, and were read as "
                           "minutes and seconds."),
                        column->name);
  }
  for (gsize i = 0; i < timeline->count; i++)
    timeline->times[i] =
        timeline->times[i] * factor + (dates < 0 ? 0 : ent_table_value (table, i, dates));
  if (!dated)
    unwrap (timeline, has_hours ? ENT_SECONDS_PER_DAY : HOUR);

  /* Times within the first hour are a stopwatch's, and stay as they are. */
  double first = first_time (timeline);
  count_from (timeline, dated || (has_hours && first >= HOUR) ? first : 0, (Scale){ 1, 1 }, 1e9);
  if (!dated || isnan (first))
    return;
  recording->start_time = ent_calendar_format (calendar, first);
  if (!recording->start_time)
    ent_recording_warn (recording,
                        _ ("The date on line %u can be read with the day or the month first, so "
                           "the start time is unknown. Use --date-order dmy or --date-order mdy."),
                        table->first_line);
}
