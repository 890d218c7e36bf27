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

/* `breaths` holds at least one EntPacedBreath, in order. A sensor that cannot tell left from right
 * is `footless`. */
EntCoupling ent_measure_coupling (const GArray *breaths, gboolean footless);

typedef struct {
  double p_value;
  double chance_locking; /* the median of the surrogates */
} EntChance;

/* Shuffles the breath intervals within each unbroken run of them, and measures again. */
gboolean ent_test_coupling (const GArray *breaths, gboolean footless, guint n_surrogates,
                            guint32 seed, EntChance *chance, GCancellable *cancellable,
                            GError **error);
