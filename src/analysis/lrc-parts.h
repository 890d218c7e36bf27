/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"
#include "analysis/coupling.h"

/* One run of the coupling analysis, and the parts that its result is put together from. */
typedef struct {
  const EntGait *gait;
  const EntBreathing *breathing;
  gboolean footless;      /* the reference sensor cannot tell left from right */
  const GArray *bouts;    /* of EntBout */
  GArray *breaths;        /* of EntPacedBreath; may be empty */
  const GArray *sections; /* of EntRatioSection */
  double artefact;
  EntCoupling coupling;
  EntChance chance;
} EntLrc;

static inline const EntPacedBreath *
ent_lrc_breath (const EntLrc *lrc, guint index)
{
  return &g_array_index (lrc->breaths, EntPacedBreath, index);
}

/* lrc-gait.c: counts, rates, speed, contact time and symmetry */
gboolean ent_lrc_add_gait (const EntLrc *lrc, const EntJob *job, EntResult *result, GError **error);

/* lrc-ratios.c */
void ent_lrc_add_ratios (const EntLrc *lrc, EntResult *result);
void ent_lrc_add_breaths (const EntLrc *lrc, EntResult *result);
void ent_lrc_plot_ratio_course (const EntLrc *lrc, EntResult *result);
void ent_lrc_mark_switches (const EntLrc *lrc, EntChart *chart);
char *ent_lrc_tell_switches (const EntLrc *lrc); /* a sentence; NULL if there are none */

/* lrc-phases.c */
void ent_lrc_add_phases (const EntLrc *lrc, EntResult *result);
void ent_lrc_plot_phases (const EntLrc *lrc, int cycles_per_stride, EntResult *result);
void ent_lrc_plot_synchrogram (const EntLrc *lrc, EntResult *result);

/* lrc-volumes.c: the volumes of whole breaths, and those that the steps drive */
void ent_lrc_add_volumes (const EntLrc *lrc, EntResult *result);

/* lrc-averages.c: EMG and pressure over the stride and the breath */
gboolean ent_lrc_add_averages (const EntLrc *lrc, const EntJob *job, EntResult *result,
                               GError **error);
