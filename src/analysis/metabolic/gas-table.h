/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <math.h>

#include "analysis/exchange.h"

/* A test as columns of numbers: a row for each breath, or for each average of breaths. */

typedef enum {
  ENT_GAS_TIME,
  /* Measured, in the units of EntGasBreath. */
  ENT_GAS_VO2,
  ENT_GAS_VCO2,
  ENT_GAS_VE,
  ENT_GAS_VT,
  ENT_GAS_RATE,
  ENT_GAS_FEO2,
  ENT_GAS_FECO2,
  ENT_GAS_PETO2,
  ENT_GAS_PETCO2,
  /* Merged by time. */
  ENT_GAS_HEART_RATE,
  ENT_GAS_SPEED,
  ENT_GAS_GRADE,
  ENT_GAS_POWER,
  /* Derived: always a ratio of averages, never an average of ratios. */
  ENT_GAS_RER,
  ENT_GAS_VE_VO2,
  ENT_GAS_VE_VCO2,
  ENT_GAS_O2_PULSE,
  ENT_GAS_N_COLUMNS,
} EntGasColumn;

#define ENT_GAS_FIRST_DERIVED ENT_GAS_RER

typedef struct {
  double of[ENT_GAS_N_COLUMNS]; /* NaN where unknown */
  guint run;                    /* a gap or an excluded span starts the next one */
  gboolean after_loss;          /* a few breaths are missing before it */
} EntGasRow;

typedef struct {
  GArray *rows;             /* of EntGasRow, in order of time */
  double usual_step;        /* between the rows that it came from, in seconds */
  gboolean vo2_is_estimate; /* so nothing may be derived from it */
} EntGasTable;

/* How to average. */
typedef struct {
  enum {
    ENT_AVERAGE_MOVING,
    ENT_AVERAGE_BINS,
    ENT_AVERAGE_BREATHS
  } method;
  guint length; /* seconds or breaths */
} EntAveraging;

static inline EntGasRow *
ent_gas_row (const EntGasTable *table, guint index)
{
  return &g_array_index (table->rows, EntGasRow, index);
}

static inline double
ent_gas_at (const EntGasTable *table, guint index, EntGasColumn column)
{
  return ent_gas_row (table, index)->of[column];
}

/* No rows; the rest is copied from `like`, which may be NULL. */
EntGasTable *ent_gas_table_new (const EntGasTable *like);
void ent_gas_table_free (EntGasTable *table);

/* The breaths in the result's span that are not excluded, with heart rate and load. */
EntGasTable *ent_gas_table_build (const EntExchange *exchange, EntResult *result,
                                  const char **speed_unit, GError **error);

EntGasRow ent_gas_row_unknown (double time);
void ent_gas_row_derive (EntGasRow *row, const EntGasTable *table);

/* A longer step between rows is a gap. */
double ent_gas_longest_step (double usual_step);

/* Whether the rows are a cart's means over intervals, too long to be breaths. */
gboolean ent_gas_is_coarse (const EntGasTable *table);

gboolean ent_gas_has (const EntGasTable *table, EntGasColumn column);

/* The first row at or after a time; the number of rows if there is none. */
guint ent_gas_find (const EntGasTable *table, double time);

/* A new array of a column's known values in a span. */
GArray *ent_gas_values (const EntGasTable *table, EntGasColumn column, EntSpan span);

/* The row with the highest value in a span, or NULL. */
const EntGasRow *ent_gas_highest (const EntGasTable *table, EntGasColumn column, EntSpan span);

/* The seconds that a row stands for in a column: those since the last known value of its run. */
double ent_gas_duration (const EntGasTable *table, guint index, EntGasColumn column);

/* average.c */

/* "30s", "30s-bins" or "15breaths". */
gboolean ent_averaging_parse (const char *text, EntAveraging *averaging, GError **error);
char *ent_averaging_describe (EntAveraging averaging);

/* Each row is timed at the middle of what it averages. */
EntGasTable *ent_gas_average (const EntGasTable *breaths, EntAveraging averaging);

/* The mean of the rows after span.start and up to span.end. */
EntGasRow ent_gas_mean (const EntGasTable *table, EntSpan span);

/* Each column's line through the nearby rows of the same run that are `within`, read at a time.
 * Unknown in a gap. */
EntGasRow ent_gas_trend (const EntGasTable *table, double time, EntSpan within);

/* cart.c */

gboolean ent_exchange_has_cart (const EntRecording *recording);

/* With `recompute`, VO2 and VCO2 come from the gas fractions even where the cart gives them. */
gboolean ent_exchange_from_cart (gboolean recompute, EntResult *result, EntExchange *exchange,
                                 GError **error);

/* clean.c */

/* Makes the gas exchange of absurd breaths unknown, and adds a row for each to `removed`. */
void ent_gas_clean (EntGasTable *table, EntItem *removed);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntGasTable, ent_gas_table_free)
