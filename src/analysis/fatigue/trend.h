/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/fatigue/muscle.h"
#include "analysis/metabolic/lines.h"

/* One every 4 % of the contraction. */
#define ENT_CURVE_POINTS 26
/* For a slope of one share a second. */
#define ENT_PERCENT_PER_MIN 6000

typedef enum {
  ENT_PHASE_BEFORE,
  ENT_PHASE_LOADED,
  ENT_PHASE_AFTER,
  ENT_N_FATIGUE_PHASES,
} EntFatiguePhase;

/* The label of a phase's trial. It is never translated, so that any session can be analysed. */
const char *ent_fatigue_phase_label (EntFatiguePhase phase);

/* The phase that a trial's label stands for, or ENT_N_FATIGUE_PHASES. */
EntFatiguePhase ent_fatigue_phase_of (const char *label);

typedef struct {
  const char *key;
  const char *title; /* marked with N_() */
  gboolean is_frequency;
} EntMeasureName;

extern const EntMeasureName ent_muscle_measures[ENT_N_MUSCLE_MEASURES];

/* The windows that lie wholly within a span: returns how many, from `first` on. */
guint ent_muscle_windows_within (const EntMuscle *muscle, EntSpan span, guint *first);

/* A measure in the active windows of a span. */
typedef struct {
  GArray *times;  /* of double */
  GArray *values; /* of double */
  double first;   /* NaN without windows */
  EntLine line;   /* through the values */
} EntTrend;

EntTrend ent_muscle_trend (const EntMuscle *muscle, EntMuscleMeasure measure, EntSpan span);
void ent_trend_clear (EntTrend *trend);

/* In shares of the first window a second. NaN with fewer than three windows, as is R². */
double ent_trend_slope (const EntTrend *trend);
double ent_trend_r2 (const EntTrend *trend);

/* Per cent of the first window, from that to the last. All NaN with fewer than two windows. */
void ent_trend_curve (const EntTrend *trend, double curve[ENT_CURVE_POINTS]);

/* Pearson's r. NaN with fewer than three points. */
double ent_line_correlation (const EntLine *line);

/* Pairs each active window of one muscle with the other's at that time. */
EntLine ent_muscles_pair (const EntMuscle *a, const EntMuscle *b, EntMuscleMeasure measure,
                          EntSpan span);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntTrend, ent_trend_clear)
