/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/moment.h"

#include <math.h>
#include <string.h>

#define CENTURY_PIVOT 69 /* POSIX: the year 68 is 2068 and 69 is 1969 */

/* Returns the number of digits read. */
static int
read_integer (const char **at, int *value)
{
  int count = 0;

  for (*value = 0; g_ascii_isdigit (**at) && count < 6; (*at)++, count++)
    *value = *value * 10 + (**at - '0');
  return count;
}

static gboolean
read_month_name (const char **at, int *month)
{
  static const char *const names[] = { "january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december" };
  gsize length = 0;

  while (g_ascii_isalpha ((*at)[length]))
    length++;
  for (int i = 0; length >= 3 && i < 12; i++) {
    if (g_ascii_strncasecmp (*at, names[i], length) == 0) {
      *at += length;
      *month = i + 1;
      return TRUE;
    }
  }
  return FALSE;
}

/* 0 if there is no such date. */
static guint32
day_number (const EntMoment *moment, EntDateOrder order)
{
  gboolean day_first = (moment->order ? moment->order : order) != ENT_DATE_ORDER_MONTH_FIRST;
  int day = day_first ? moment->first : moment->second;
  int month = day_first ? moment->second : moment->first;
  GDate date;

  if (day > 31 || month > 12 || !g_date_valid_dmy (day, month, moment->year))
    return 0;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, day, month, moment->year);
  return g_date_get_julian (&date);
}

static gboolean
read_date (const char **cell, EntMoment *moment)
{
  const char *at = *cell;
  int fields[3];
  int digits[3] = { 0 };
  int named = -1;
  char separator = 0;

  for (int i = 0; i < 3; i++) {
    if (i < 2 && read_month_name (&at, &fields[i]))
      named = i;
    else if (!(digits[i] = read_integer (&at, &fields[i])))
      return FALSE;
    if (i == 2)
      break;

    gsize gap = strspn (at, named >= 0 || (i == 0 && *at == ' ') ? "-/., " : "-/.");
    if (gap == 0 || (i == 1 && named < 0 && *at != separator))
      return FALSE;
    separator = *at;
    at += gap;
  }

  if (digits[0] == 4) {
    *moment = (EntMoment){ fields[0], fields[1], fields[2], ENT_DATE_ORDER_MONTH_FIRST };
  } else if (digits[2] == 4 || digits[2] == 2) {
    int century = digits[2] == 4 ? 0 : fields[2] < CENTURY_PIVOT ? 2000 : 1900;

    *moment = (EntMoment){ century + fields[2], fields[0], fields[1] };
    if (named == 0)
      moment->order = ENT_DATE_ORDER_MONTH_FIRST;
    else if (named == 1 || separator == '.')
      moment->order = ENT_DATE_ORDER_DAY_FIRST;
  } else {
    return FALSE;
  }
  *cell = at;
  return TRUE;
}

static double
read_fraction (const char **at)
{
  double digits = 0;
  double scale = 1;

  for (; g_ascii_isdigit (**at); (*at)++) {
    if (scale < 1e15) {
      digits = digits * 10 + (**at - '0');
      scale *= 10;
    }
  }
  return digits / scale;
}

static gboolean
read_clock (const char **at, EntMoment *moment)
{
  int field = 0;

  if (!read_integer (at, &field))
    return FALSE;
  moment->seconds = field;
  for (moment->clock_fields = 1; **at == ':' && moment->clock_fields < 3; moment->clock_fields++) {
    (*at)++;
    if (!read_integer (at, &field) || field > 60)
      return FALSE;
    moment->seconds = moment->seconds * 60 + field;
  }
  /* Some loggers write milliseconds after a third colon. */
  if (**at == '.' || **at == ',' || (**at == ':' && strspn (*at + 1, "0123456789") == 3)) {
    (*at)++;
    moment->seconds += read_fraction (at);
  }
  return moment->clock_fields > 1;
}

static void
read_half_of_day (const char **at, EntMoment *moment)
{
  gboolean afternoon = g_ascii_strncasecmp (*at, "pm", 2) == 0;
  gboolean twelve_hours = afternoon || g_ascii_strncasecmp (*at, "am", 2) == 0;

  if (moment->clock_fields == 2 && (twelve_hours || moment->year)) {
    moment->seconds *= 60;
    moment->clock_fields = 3;
  }
  if (twelve_hours) {
    moment->seconds =
        fmod (moment->seconds, ENT_SECONDS_PER_DAY / 2) + (afternoon ? ENT_SECONDS_PER_DAY / 2 : 0);
    *at += 2;
  }
}

static void
read_zone (const char **at, EntMoment *moment)
{
  int sign = **at == '-' ? -1 : 1;
  int hours = 0;
  int minutes = 0;

  if (g_str_equal (*at, "Z") || g_str_equal (*at, "UTC") || g_str_equal (*at, "GMT")) {
    *at += strlen (*at);
    moment->zoned = TRUE;
  } else if ((**at == '+' || **at == '-') && moment->year) {
    const char *end = *at + 1;
    int digits = read_integer (&end, &hours);

    if (digits == 4) {
      minutes = hours % 100;
      hours /= 100;
    } else if (*end == ':') {
      end++;
      read_integer (&end, &minutes);
    }
    if (digits == 0 || hours > 14 || minutes > 59)
      return;
    *at = end;
    moment->zoned = TRUE;
    moment->utc_offset = sign * (hours * 3600 + minutes * 60);
  }
}

gboolean
ent_moment_parse (const char *cell, EntMoment *moment)
{
  gboolean negative = *cell == '-';
  const char *at = cell + negative;

  *moment = (EntMoment){ 0 };
  if (!negative && read_date (&at, moment)) {
    if (!day_number (moment, ENT_DATE_ORDER_DAY_FIRST) &&
        !day_number (moment, ENT_DATE_ORDER_MONTH_FIRST))
      return FALSE;
    if (*at == '\0')
      return TRUE;
    at += strspn (at, "T_, ");
  }
  if (!read_clock (&at, moment))
    return FALSE;
  at += strspn (at, " ");
  read_half_of_day (&at, moment);
  at += strspn (at, " ");
  read_zone (&at, moment);
  if (negative)
    moment->seconds = -moment->seconds;
  return *at == '\0';
}

/* NaN if either date does not exist in this order. */
static double
days_between (const EntMoment *from, const EntMoment *to, EntDateOrder order)
{
  guint32 start = day_number (from, order);
  guint32 end = day_number (to, order);

  return start && end ? (double) end - start : NAN;
}

/* An order is ruled out by a date that does not exist, or shown by a step to the next day. */
static EntDateOrder
order_shown (const EntMoment *from, const EntMoment *to)
{
  double by_day = days_between (from, to, ENT_DATE_ORDER_DAY_FIRST);
  double by_month = days_between (from, to, ENT_DATE_ORDER_MONTH_FIRST);

  if (isnan (by_month) || by_day == 1)
    return ENT_DATE_ORDER_DAY_FIRST;
  if (isnan (by_day) || by_month == 1)
    return ENT_DATE_ORDER_MONTH_FIRST;
  return from->order;
}

gboolean
ent_calendar_seconds (EntCalendar *calendar, const EntMoment *moment, double *seconds)
{
  const EntMoment *first = &calendar->first;

  if (!calendar->started)
    calendar->first = *moment;
  calendar->started = TRUE;
  *seconds = moment->seconds + (first->utc_offset - moment->utc_offset);
  if (!moment->year != !first->year)
    *seconds = NAN;
  if (!moment->year || !first->year)
    return TRUE;

  if (!calendar->order)
    calendar->order = order_shown (first, moment);
  if (moment->year == first->year && moment->first == first->first &&
      moment->second == first->second)
    return TRUE;
  *seconds += days_between (first, moment, calendar->order) * ENT_SECONDS_PER_DAY;
  return calendar->order != ENT_DATE_ORDER_UNKNOWN;
}

char *
ent_calendar_format (const EntCalendar *calendar, double seconds)
{
  const EntMoment *first = &calendar->first;
  guint32 day = day_number (first, calendar->order);

  if (!day || (!calendar->order && !first->order && first->first != first->second))
    return NULL;

  g_autoptr (GDateTime) day_one = g_date_time_new_utc (1, 1, 1, 0, 0, 0);
  g_autoptr (GDateTime) time = g_date_time_add (
      day_one, (day - 1) * G_TIME_SPAN_DAY + llround (seconds * G_TIME_SPAN_SECOND));
  if (!time)
    return NULL;

  g_autofree char *local = g_date_time_format (
      time, g_date_time_get_microsecond (time) ? "%Y-%m-%dT%H:%M:%S.%f" : "%Y-%m-%dT%H:%M:%S");
  int minutes = ABS (first->utc_offset) / 60;
  if (!first->zoned)
    return g_steal_pointer (&local);
  return g_strdup_printf ("%s%c%02d:%02d", local, first->utc_offset < 0 ? '-' : '+', minutes / 60,
                          minutes % 60);
}
