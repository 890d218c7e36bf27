/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "formats/header.h"

/* A table whose columns each have their own clock, as Delsys software writes it. A row is then no
 * moment: it holds the nth sample of every column, and slow columns end early. */

typedef struct {
  gboolean is_time;
  int time;      /* the column of its times, or -1 */
  double rate;   /* as stated, or NaN */
  double points; /* how many samples the file says that it has, or NaN */
} EntMixedColumn;

typedef struct {
  EntMixedColumn *columns;
  guint width;
  gboolean from_api; /* the Delsys API states no units */
  char *start;       /* as written, or NULL */
  double duration;   /* as stated, or NaN */
  int marker_label;  /* columns of the table of markers beside the signals, or -1 */
  int marker_time;
  GArray *markers; /* of EntMark */
} EntMixed;

/* NULL if the rows hold no such table. Otherwise it fills in `layout` and `header`. */
EntMixed *ent_mixed_find (const EntRow *rows, guint n_rows, EntLayout *layout, EntHeader *header);
void ent_mixed_free (EntMixed *mixed);

/* Keeps the row's marker, and returns the row without it. */
EntRow ent_mixed_take_marker (EntMixed *mixed, const EntRow *row);

/* Trigno sensors send a whole number of samples every 13.5 ms, and files round that rate. Other
 * rates are returned as they are. */
double ent_mixed_exact_rate (double rate);
