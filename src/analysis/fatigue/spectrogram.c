/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <float.h>
#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"

#define SPECTROGRAM_S 180.0 /* a loaded phase */
#define SPECTROGRAM_RANGE_DB 50

/* Short enough to follow a movement, and long enough for the slowest waves. */
static const double column_s[] = { [ENT_MUSCLE_EMG] = 0.25, [ENT_MUSCLE_MMG] = 1 };

static gboolean
has_sound_window (const EntMuscle *muscle)
{
  for (guint w = 0; w < muscle->windows->len; w++)
    if (ent_muscle_window (muscle, w)->state == ENT_WINDOW_SOUND)
      return TRUE;
  return FALSE;
}

/* The columns are even in time, so those of a gap stay blank. */
static void
plot_spectrogram (const EntMuscle *muscle, EntChart *chart)
{
  EntSpan first = ent_muscle_window (muscle, 0)->span;
  EntSpan last = ent_muscle_window (muscle, muscle->windows->len - 1)->span;
  double rate = ent_stream_rate (muscle->input.stream);
  double width = round (muscle->method.window * rate) / rate;
  guint n_columns = MAX (1, lround ((last.end - first.start) / width));
  g_autofree double *values = g_new (double, (gsize) n_columns * muscle->n_bands);
  double bottom = muscle->first_hz - muscle->band_hz / 2;
  double top = -INFINITY;

  for (gsize i = 0; i < (gsize) n_columns * muscle->n_bands; i++)
    values[i] = NAN;
  for (guint w = 0; w < muscle->windows->len; w++) {
    const EntMuscleWindow *window = ent_muscle_window (muscle, w);
    gsize column = MIN ((guint) ((ent_window_time (window) - first.start) / width), n_columns - 1);

    for (guint b = 0; window->state == ENT_WINDOW_SOUND && b < muscle->n_bands; b++) {
      values[column * muscle->n_bands + b] =
          10 * log10 (ent_muscle_spectrum (muscle, w)[b] + DBL_MIN);
      top = fmax (top, values[column * muscle->n_bands + b]);
    }
  }
  for (gsize i = 0; i < (gsize) n_columns * muscle->n_bands; i++)
    values[i] -= top;
  ent_chart_label_axes (chart, _ ("Time (s)"), _ ("Frequency (Hz)"));
  ent_chart_set_heat_map (chart,
                          &(EntHeatMap){ first.start, last.end, bottom,
                                         bottom + muscle->n_bands * muscle->band_hz, n_columns,
                                         muscle->n_bands, values },
                          _ ("Power (dB)"));
  chart->z.min = -SPECTROGRAM_RANGE_DB;
  chart->z.max = 0;
}

gboolean
ent_fatigue_add_spectrograms (const EntFatigue *fatigue, GError **error)
{
  EntSpan span = fatigue->contraction;
  gboolean cut = span.end - span.start > SPECTROGRAM_S + 1;
  g_autoptr (GPtrArray) fine = ent_muscle_array_new ();
  EntJob job = ent_job_part (fatigue->job, 0.5, 1);
  EntChart *grid = NULL;

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    const EntMuscle *muscle = fatigue->muscles->pdata[m];
    EntMuscleMethod method = muscle->method;

    method.window = column_s[method.sensor];

    EntMuscle *copy = ent_muscle_new (muscle->input, &method, muscle->name);
    copy->usable = muscle->usable;
    g_ptr_array_add (fine, copy);
  }
  if (cut)
    span.end = span.start + SPECTROGRAM_S;
  if (!ent_muscles_scan (fine, span, &job, error))
    return FALSE;
  for (guint m = 0; m < fine->len; m++) {
    const EntMuscle *muscle = fatigue->muscles->pdata[m];

    if (has_sound_window (fine->pdata[m]))
      plot_spectrogram (
          fine->pdata[m],
          ent_fatigue_add_chart (fatigue->result, &grid, _ ("Spectrogram"),
                                 cut ? _ ("Power against its peak, in the first 3 minutes. Choose "
                                          "a span to see others. What was left out is blank.")
                                     : _ ("Power against its peak. What was left out is blank."),
                                 muscle->title, fine->len));
  }
  return TRUE;
}
