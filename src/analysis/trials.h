/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"
#include "analysis/coupling.h"
#include "analysis/study.h"

/* What the files of the trials analysis share. */

typedef enum {
  ENT_TRIAL_DURATION,
  ENT_TRIAL_DISTANCE,
  ENT_TRIAL_SPEED,
  ENT_TRIAL_STRIDES,
  ENT_TRIAL_BREATHS,
  ENT_TRIAL_RATIO,
  ENT_TRIAL_PEAK_IN,
  ENT_TRIAL_PEAK_OUT,
  ENT_TRIAL_INSPIRED,
  ENT_TRIAL_EXPIRED,
  ENT_N_TRIAL_MEASURES,
} EntTrialMeasure;

typedef struct {
  const char *key;
  const char *sd_key;
  const char *label; /* marked with N_() */
  const char *unit;
  int decimals;
} EntTrialColumn;

extern const EntTrialColumn ent_trial_columns[ENT_N_TRIAL_MEASURES];

/* One recording's signals. Either rhythm may be missing, and then has no bouts. */
typedef struct {
  const EntEdits *edits;
  const EntGait *gait;
  const EntBreathing *breathing;
  GArray *stride_bouts; /* of EntBout */
  GArray *breath_bouts; /* the same, counting breaths */
  GArray *spans;        /* of EntSpan: the parts of the trials that are not excluded */
} EntTrialSignals;

/* trials-measure.c */

/* Each is a new array of EntBout, one for each unbroken run. Either argument may be NULL. */
GArray *ent_breath_bouts (const EntBreathing *breathing);
GArray *ent_stride_bouts (const EntGait *gait);

/* Fills in every EntTrialMeasure from the strides on, and warns of those that stay NaN. */
void ent_trial_measure (const EntTrialSignals *signals, const EntTrial *trial, double *measures,
                        EntResult *result);

gboolean ent_trials_hold (const EntTrialSignals *signals, EntSpan span);

/* trials-summary.c. `rows` are of EntItem: groups that hold the keys of the columns. */

typedef struct {
  double mean;
  double sd;
  guint count;
} EntSpread;

EntItem *ent_trial_add_measure (EntItem *group, EntTrialMeasure measure, double number);

/* A new array of the numbers that are known. */
GArray *ent_trials_column (const GPtrArray *rows, EntTrialMeasure measure);
EntSpread ent_trials_spread (const GPtrArray *rows, EntTrialMeasure measure);

/* Adds each measure's mean and SD, for programs. */
void ent_trials_add_means (EntItem *group, const GPtrArray *rows);

/* Adds a measure as "mean ± SD", for people. */
EntItem *ent_trials_add_spread (EntItem *group, const GPtrArray *rows, EntTrialMeasure measure);

/* The nearest simple ratio, or NULL. */
const char *ent_trials_ratio_name (double strides_per_breath);

/* trials-pool.c */

/* Adds `bouts`: the strides and breaths of the trials, which is all that pooling needs. */
gboolean ent_trials_add_bouts (const EntTrialSignals *signals, const EntJob *job, EntResult *result,
                               GError **error);

/* Tests such bouts (EntItem) together, and adds the outcome to `group`. Warnings start with
 * `subject`, unless that is NULL. */
gboolean ent_trials_pool (const GPtrArray *bouts, const EntJob *job, const char *subject,
                          EntItem *group, EntResult *result, GError **error);

/* trials-curves.c */

/* Adds `curves`: the mean breath, and the flow over the stride. */
void ent_trials_add_curves (const EntTrialSignals *signals, EntResult *result);

/* Overlays the curves of the subjects (EntParticipant), each pooled over its recordings. */
void ent_trials_plot_curves (const GPtrArray *subjects, EntResult *result);

/* study-table.c */

gboolean ent_trials_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                             GError **error);
