/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define ENT_SECONDS_PER_DAY 86400.0

typedef enum {
  ENT_DATE_ORDER_UNKNOWN,
  ENT_DATE_ORDER_DAY_FIRST,
  ENT_DATE_ORDER_MONTH_FIRST,
} EntDateOrder;

/* A cell that holds a date, a time or both. */
typedef struct {
  int year;  /* 0 without a date */
  int first; /* day and month, as written unless the order is plain */
  int second;
  EntDateOrder order;
  int clock_fields; /* 0 without a time, 2 for mm:ss, 3 with hours */
  double seconds;
  gboolean zoned;
  int utc_offset; /* in seconds */
} EntMoment;

gboolean ent_moment_parse (const char *cell, EntMoment *moment);

/* Turns the moments of one column into seconds from the midnight before the first. */
typedef struct {
  EntDateOrder order; /* set it if it is known; otherwise the dates may show it */
  EntMoment first;
  gboolean started;
} EntCalendar;

/* FALSE if that depends on an order of day and month which is not known. NaN if the moment is of
 * another form than the first, or its date does not exist. */
gboolean ent_calendar_seconds (EntCalendar *calendar, const EntMoment *moment, double *seconds);

/* The moment at these seconds in ISO 8601, with an offset if the cells had one. NULL if the date is
 * not known. */
char *ent_calendar_format (const EntCalendar *calendar, double seconds);
