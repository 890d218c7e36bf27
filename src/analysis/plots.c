/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/plots.h"

#include <glib/gi18n-lib.h>

#include "dsp/resample.h"
#include "dsp/stats.h"

#define FEWEST_FOR_HISTOGRAM 8
#define LOOPS 5
#define MOST_BINS 24
#define NARROWEST_BIN 0.002

void
ent_trace_add_events (EntTrace *trace, const EntSamples *samples, const double *values,
                      const double *times, gsize count)
{
  for (gsize i = 0; i < count; i++) {
    const EntStretch *stretch = ent_samples_stretch_at (samples, times[i]);

    ent_numbers_add (trace->times, times[i]);
    ent_numbers_add (trace->values,
                     stretch ? ent_interpolate (samples->times + stretch->first,
                                                values + stretch->first, stretch->count, times[i])
                             : NAN);
  }
}

EntSpan
ent_excerpt_span (const EntResult *result, const EntTrace *trace, double length)
{
  EntSpan span = result->span;
  double middle = trace->times->len > 0 ? ent_numbers (trace->times)[trace->times->len / 2]
                                        : (span.start + span.end) / 2;
  double start = fmax (span.start, fmin (floor (middle - length / 2), span.end - length));

  return (EntSpan){ start, fmin (start + length, span.end) };
}

static void
add_signal (EntChart *chart, const EntStream *stream, const char *label, EntSpan span)
{
  gsize first = 0;
  gsize count = 0;

  /* The streams of traces are in memory, so reading cannot fail. */
  ent_stream_locate (stream, span, &first, &count, NULL);

  g_autofree double *times = g_new (double, count);
  g_autofree double *values = g_new (double, count);

  ent_stream_read_times (stream, first, count, times, NULL);
  ent_stream_read_channel (stream, 0, first, count, values, NULL);
  for (guint g = 0; g < stream->gaps->len; g++) {
    gsize next = ent_count_below (times, count, g_array_index (stream->gaps, EntSpan, g).end);

    if (next > 0 && next < count)
      values[next] = NAN;
  }
  ent_chart_add_series (chart, ENT_SERIES_LINE, label, times, values, count);
}

EntChart *
ent_plot_traces (EntResult *result, const char *title, const EntTrace *const *traces,
                 guint n_traces, EntSpan span)
{
  const char *unit = ent_stream_channel (traces[0]->stream, 0)->unit;
  g_autofree char *y_label = g_strdup_printf (_ ("Signal (%s)"), *unit ? unit : _ ("as recorded"));
  EntChart *chart = ent_plot_time_course (result, title, y_label);
  g_autoptr (GArray) times = ent_numbers_new ();
  g_autoptr (GArray) values = ent_numbers_new ();

  chart->x.min = span.start;
  chart->x.max = span.end;
  if (span.end - span.start < result->span.end - result->span.start)
    chart->caption = g_strdup_printf (_ ("An excerpt of %.0f s."), span.end - span.start);
  for (guint t = 0; t < n_traces; t++) {
    add_signal (chart, traces[t]->stream, traces[t]->title, span);
    for (guint i = 0; i < traces[t]->times->len; i++) {
      if (ent_span_holds (span, ent_numbers (traces[t]->times)[i])) {
        ent_numbers_add (times, ent_numbers (traces[t]->times)[i]);
        ent_numbers_add (values, ent_numbers (traces[t]->values)[i]);
      }
    }
  }
  ent_chart_add_series (chart, ENT_SERIES_POINTS, traces[0]->event_label, ent_numbers (times),
                        ent_numbers (values), times->len);
  if (!isnan (traces[0]->threshold))
    ent_chart_add_series (chart, ENT_SERIES_LEVEL, _ ("Threshold"), &span.start,
                          &traces[0]->threshold, 1);
  return chart;
}

EntChart *
ent_plot_time_course (EntResult *result, const char *title, const char *y_label)
{
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, title);

  chart->wide = TRUE;
  chart->x.min = result->span.start;
  chart->x.max = result->span.end;
  ent_chart_label_axes (chart, _ ("Time (s)"), y_label);
  return chart;
}

void
ent_plot_histogram (EntResult *result, const char *title, const char *x_label, const char *y_label,
                    const GArray *values)
{
  if (values->len < FEWEST_FOR_HISTOGRAM)
    return;

  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, title);
  guint n_bins = MIN (MOST_BINS, (guint) ceil (1.5 * sqrt (values->len)));
  double low = ent_quantile (ent_numbers (values), values->len, 0);
  double high = ent_quantile (ent_numbers (values), values->len, 1);
  double width = fmax ((high - low) / n_bins, NARROWEST_BIN);
  double centres[MOST_BINS];
  double counts[MOST_BINS] = { 0 };

  for (guint b = 0; b < n_bins; b++)
    centres[b] = low + (b + 0.5) * width;
  for (guint i = 0; i < values->len; i++)
    counts[MIN ((guint) ((ent_numbers (values)[i] - low) / width), n_bins - 1)]++;
  ent_chart_label_axes (chart, x_label, y_label);
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, centres, counts, n_bins);
}

void
ent_plot_flow_volume (EntResult *result, const EntBreathing *breathing)
{
  const EntSamples *samples = &breathing->samples;
  const double *flow = samples->columns[0];
  gsize count = 0;
  const EntBreath *breaths = ent_breaths_within (breathing, result->span, &count);
  gsize n_loops = MIN (LOOPS, count);

  if (!breathing->has_volumes || count == 0)
    return;

  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ ("Flow against volume"));
  g_autoptr (GArray) x = ent_numbers_new ();
  g_autoptr (GArray) y = ent_numbers_new ();

  for (gsize loop = 0; loop < n_loops; loop++) {
    const EntBreath *breath = &breaths[(2 * loop + 1) * count / (2 * n_loops)];
    double volume = 0;

    for (gsize i = ent_count_below (samples->times, samples->count, breath->start);
         i + 1 < samples->count && samples->times[i] <= breath->end; i++) {
      ent_numbers_add (x, volume);
      ent_numbers_add (y, flow[i]);
      volume += (flow[i] + flow[i + 1]) / 2 * (samples->times[i + 1] - samples->times[i]) / 60;
    }
    ent_numbers_add (x, NAN);
    ent_numbers_add (y, NAN);
  }
  chart->caption = g_strdup (_ ("A few breaths from across the span. Inspiration is above zero."));
  ent_chart_label_axes (chart, _ ("Volume (L)"), _ ("Flow (L/min)"));
  ent_chart_add_series (chart, ENT_SERIES_LINE, NULL, ent_numbers (x), ent_numbers (y), x->len);
}
