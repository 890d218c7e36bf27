/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/strides.h"

typedef struct {
  const char *name; /* strides:breaths */
  int strides;
  int breaths;
} EntRatio;

/* The ratios that people use, rising. The index after them stands for any other. */
#define ENT_N_RATIOS 7
extern const EntRatio ent_ratios[ENT_N_RATIOS];

/* A breath during locomotion. */
typedef struct {
  const EntBout *bout;
  double start;
  double peak;
  double end;
} EntPacedBreath;

typedef struct {
  double strides_per_breath;
  guint counts[ENT_N_RATIOS + 1]; /* breaths at each ratio */
  guint dominant;
  int cycles_per_stride; /* 1 if locking is judged in the stride cycle, 2 if in the step cycle */
  double locking;
  double phase; /* the mean phase at which inspiration starts, in that cycle */
} EntCoupling;

guint ent_nearest_ratio (double strides_per_breath);

/* "5:2"; NULL for the index that stands for any other. */
const char *ent_ratio_name (guint ratio);

/* The strides in a breath, with their fractions. */
double ent_strides_in (const EntPacedBreath *breath);

/* Whether breath `i` begins where the one before it ends. */
gboolean ent_breath_continues (const EntPacedBreath *breaths, guint i);

/* Where in the stride (1 cycle a stride) or the step (2) a time falls, from 0 to 1. */
double ent_phase_at (const EntPacedBreath *breath, double time, int cycles_per_stride);

/* Breaths in a row that mostly keep to one ratio. */
typedef struct {
  guint first;
  guint count;
  guint ratio;
} EntRatioSection;

/* A new array of EntRatioSection, which covers `breaths`. A few odd breaths make no switch. */
GArray *ent_find_ratio_sections (const GArray *breaths);

/* `breaths` holds at least one EntPacedBreath, in order. A sensor that cannot tell left from right
 * is `footless`. Locking is judged within each section, as a switch may shift the phase. */
EntCoupling ent_measure_coupling (const GArray *breaths, gboolean footless);

/* Its parts: the same for breaths that are taken as one section, and the mean locking of sections.
 */
EntCoupling ent_measure_section (const EntPacedBreath *paced, guint count, gboolean footless);
double ent_measure_locking (const GArray *breaths, const GArray *sections, gboolean footless);

typedef struct {
  double p_value;
  double chance_locking; /* the median of the surrogates */
} EntChance;

/* Shuffles the breath intervals within each unbroken run of a section, and measures again. */
gboolean ent_test_coupling (const GArray *breaths, gboolean footless, guint n_surrogates,
                            guint32 seed, EntChance *chance, GCancellable *cancellable,
                            GError **error);

/* The same for bouts with rest between them, such as sprints, however short each is. */
gboolean ent_test_pooled_coupling (const GArray *breaths, gboolean footless, guint n_surrogates,
                                   guint32 seed, EntChance *chance, GCancellable *cancellable,
                                   GError **error);
