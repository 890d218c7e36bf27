/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/fatigue/trend.h"

/* One run of the fatigue analysis, and the files that it is spread over. */
typedef struct {
  const EntJob *job;
  EntResult *result;
  GPtrArray *muscles;                   /* of EntMuscle */
  EntSpan phases[ENT_N_FATIGUE_PHASES]; /* NaN where no trial marks one */
  EntSpan contraction;                  /* the loaded phase, or else the whole span */
} EntFatigue;

/* sources.c: fills in `muscles`. */
gboolean ent_fatigue_choose (EntFatigue *fatigue, GError **error);

/* Opens a file that an option names. */
EntRecording *ent_fatigue_open (const EntFatigue *fatigue, const char *path, gboolean like_main,
                                GError **error);

/* audio-log.c: a WAV file from a SensorTile's card. */
gboolean ent_is_audio_log (const EntFatigue *fatigue, const EntStream *stream);
void ent_audio_log_drop_start (EntMuscle *muscle);

/* Puts the muscle on the recording's clock, and drops its first second. */
gboolean ent_audio_log_align (const EntFatigue *fatigue, EntMuscle *muscle, GError **error);

/* summary.c: the finding, the leading figures, the table of trends and the methods. */
void ent_fatigue_summarise (const EntFatigue *fatigue);

/* describe.c: `channels`. */
void ent_fatigue_describe (const EntFatigue *fatigue);
const char *ent_measure_unit (const EntMuscle *muscle, EntMuscleMeasure measure);
int ent_measure_decimals (EntMuscleMeasure measure, double typical);

/* Starts a row that is about one measure of one muscle. */
void ent_add_measure_columns (EntItem *row, const EntMuscle *muscle, EntMuscleMeasure measure);

/* compare.c */
void ent_fatigue_compare_phases (const EntFatigue *fatigue);
void ent_fatigue_correlate (const EntFatigue *fatigue);

/* charts.c */
void ent_fatigue_plot_trends (const EntFatigue *fatigue);

/* A chart for one of `count` muscles. Several become the panels of `*grid`, which starts as NULL.
 */
EntChart *ent_fatigue_add_chart (EntResult *result, EntChart **grid, const char *title,
                                 const char *caption, const char *muscle, guint count);

/* spectra.c and spectrogram.c: these follow ent_fatigue_describe(). */
gboolean ent_fatigue_add_spectra (const EntFatigue *fatigue, GError **error);
gboolean ent_fatigue_add_spectrograms (const EntFatigue *fatigue, GError **error);

/* group.c */
gboolean ent_fatigue_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                              GError **error);
