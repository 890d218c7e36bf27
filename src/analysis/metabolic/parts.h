/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/metabolic/gas-table.h"
#include "analysis/metabolic/lines.h"

/* What the files of the metabolic analysis share. Each ent_test_add_…() adds its values, warnings
 * and method to the result, and fills in what the later ones need. */

/* The search for a threshold in one pair of variables. */
typedef struct {
  EntGasColumn across;
  EntGasColumn up;
  GArray *x; /* of double: the points that were fitted */
  GArray *y;
  EntBend bend;
  double time;         /* NaN if indeterminate */
  const char *refusal; /* why, translated */
} EntThresholdFit;

typedef enum {
  ENT_BY_V_SLOPE,
  ENT_BY_EQUIVALENTS,
  ENT_N_THRESHOLD_METHODS
} EntThresholdMethod;

typedef struct {
  EntThresholdFit fits[ENT_N_THRESHOLD_METHODS];
  EntGasRow at; /* its time is NaN if there is no threshold */
  gboolean by_hand;
} EntThreshold;

typedef struct {
  const EntSettings *options;
  EntResult *result;
  EntGasTable *breaths;
  EntGasTable *averaged; /* as the options say */
  EntGasTable *smooth;   /* over 30 s, whatever they say */
  EntAveraging averaging;
  const char *speed_unit;
  double mass; /* NaN if unknown */

  EntSpan exercise;
  EntSpan ramp;           /* the exercise without its first minute */
  const char *not_a_ramp; /* why the test is not incremental, translated; NULL if it is */
  EntGasRow peak;         /* the average with the highest VO2 */
  double peak_heart_rate;
  gboolean is_maximal;     /* by plateau or by RER */
  gboolean reached_vo2max; /* a plateau, which the RER does not belie */
  EntThreshold thresholds[2];
} EntGasTest;

/* figures.c: columns as items of a result */

/* The label, marked if VO2 is an estimate. */
const char *ent_test_of_vo2 (const EntGasTest *test, const char *label);
const char *ent_test_label (const EntGasTest *test, EntGasColumn column);
const char *ent_test_axis (const EntGasTest *test, EntGasColumn column);
const char *ent_gas_key (EntGasColumn column);
const char *ent_gas_label (EntGasColumn column);
const char *ent_gas_unit (EntGasColumn column);

/* People are spared a figure that is unknown. */
EntItem *ent_add_figure (EntItem *group, const char *key, const char *label, const char *unit,
                         int decimals, double number);

/* Every column goes to programs. People see those of `shown` that the test has; it ends with
 * ENT_GAS_N_COLUMNS. */
void ent_test_add_columns (const EntGasTest *test, EntItem *group, const EntGasRow *row,
                           const EntGasColumn *shown);

/* Power if there is any, otherwise speed. */
EntGasColumn ent_test_load (const EntGasTest *test);

/* phases.c */
void ent_test_add_exercise (EntGasTest *test);
void ent_test_add_stages (const EntGasTest *test);

/* From the first trial with this label to the last; NaN if there is none. */
EntSpan ent_test_phase (const EntGasTest *test, const char *label);

/* peak.c */
void ent_test_add_peak (EntGasTest *test);
void ent_test_add_efficiency (const EntGasTest *test);
void ent_test_add_zones (const EntGasTest *test);

/* thresholds.c */
void ent_test_add_thresholds (EntGasTest *test);
void ent_test_clear_thresholds (EntGasTest *test);

/* fuel.c */
void ent_test_add_energy (const EntGasTest *test);
void ent_test_add_substrates (const EntGasTest *test);

/* charts.c */
void ent_test_plot (const EntGasTest *test);
void ent_test_add_breathing_rate (const EntGasTest *test);

/* A new array of a column, NaN outside the span. */
double *ent_gas_column (const EntGasTable *table, EntGasColumn column, EntSpan span);

/* A new array of the values, one for each row, with a NaN put in at each gap. */
GArray *ent_gas_break_at_gaps (const EntGasTable *table, const double *values);

/* Sets up a chart over the test's time, with its phases and thresholds. */
void ent_test_frame (const EntGasTest *test, EntChart *chart, const char *y_label);

/* A line through the values, one for each row, broken at gaps. */
EntSeries *ent_gas_plot_line (EntChart *chart, const EntGasTable *table, const double *values,
                              const char *label);

/* history.c */

/* The averages as series, for programs and for the overlay of a subject's tests. */
void ent_test_add_curves (const EntGasTest *test);
gboolean ent_metabolic_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                                GError **error);
