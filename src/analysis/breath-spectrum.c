/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breath-spectrum.h"

#include <glib/gi18n-lib.h>

#include "analysis/cycles.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

#define WINDOW_S 20.0
#define PADDING 4

/* In breaths a minute; NaN for noise. */
static double
strongest_rate (const EntSamples *samples, EntSpan window)
{
  gsize first = ent_count_below (samples->times, samples->count, window.start);
  EntStretch piece = { first,
                       ent_count_below (samples->times, samples->count, window.end) - first };
  gsize count = 0;
  double rate = 0;
  g_autofree double *x =
      ent_samples_resample (samples, &piece, samples->columns[0], ENT_BELT_RATE, &count, &rate);

  if (ent_is_featureless (x, count))
    return NAN;

  g_autoptr (EntTransform) transform = ent_transform_new (count, PADDING * count);
  gsize n_bins = ent_transform_size (transform) / 2 + 1;
  double bin_hz = rate / (double) ent_transform_size (transform);
  const double *power = ent_periodogram (transform, x, rate);
  gsize peak = ent_highest (power, MIN ((gsize) (ENT_SLOWEST_BREATHING_HZ / bin_hz), n_bins - 1),
                            MIN ((gsize) (ENT_FASTEST_BREATHING_HZ / bin_hz), n_bins - 1));

  return 60 * bin_hz * ent_refine_extreme (power, n_bins, peak);
}

const EntItem *
ent_add_spectral_rates (const EntBreathing *breathing, EntResult *result)
{
  const GArray *stretches = breathing->samples.stretches;
  EntItem *table = ent_item_add_table (result->values, "spectral_rates", _ ("Strongest frequency"));

  table->show = ENT_SHOW_DATA;
  for (guint s = 0; breathing->breaths->len > 0 && s < stretches->len; s++) {
    EntSpan span = g_array_index (stretches, EntStretch, s).span;
    double start = fmax (span.start, result->span.start);
    double length = fmin (span.end, result->span.end) - start;

    for (guint w = 0; (w + 1) * WINDOW_S <= length; w++) {
      EntSpan window = { start + w * WINDOW_S, start + (w + 1) * WINDOW_S };
      double rate = strongest_rate (&breathing->samples, window);

      if (isnan (rate))
        continue;

      EntItem *row = ent_item_add_row (table);

      ent_item_add_number (row, "time_s", _ ("Time"), "s", 1, (window.start + window.end) / 2);
      ent_item_add_number (row, "rate_per_min", _ ("Rate"), _ ("breaths/min"), 1, rate);
    }
  }
  return table;
}

void
ent_plot_spectral_rates (EntChart *chart, const EntItem *table)
{
  g_autoptr (GArray) times = ent_numbers_new ();
  g_autoptr (GArray) rates = ent_numbers_new ();

  for (guint i = 0; i < table->children->len; i++) {
    ent_numbers_add (times, ent_item_find (table->children->pdata[i], "time_s")->number);
    ent_numbers_add (rates, ent_item_find (table->children->pdata[i], "rate_per_min")->number);
  }
  if (times->len > 0)
    ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Strongest frequency in 20 s"),
                          ent_numbers (times), ent_numbers (rates), times->len);
}
