/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/calibrate.h"
#include "analysis/plots.h"
#include "analysis/strokes.h"
#include "core/units.h"
#include "dsp/stats.h"

#define TOLERANCE_PERCENT 3.0
/* A sensor is never this far out; a leak, a wrong syringe or a wrong unit is. */
#define ABSURD_PERCENT 25.0
/* A stroke this far from the median did not go from stop to stop. */
#define PARTIAL_SHARE 0.15
#define CLIP_SHARE 0.999

static const EntSettingSpec options[] = {
  { "volume", ENT_SETTING_NUMBER, N_ ("Syringe volume"), NULL, "L", "3", 0.01, 100 },
  { "strokes", ENT_SETTING_INTEGER, N_ ("Strokes needed each way"), NULL, NULL, "3", 1, 100 },
  { "channel", ENT_SETTING_TEXT, N_ ("Flow channel"),
    N_ ("Its name or label, if there are several."), .advanced = TRUE },
  { NULL },
};

static char *
finding (double measured, double error_percent)
{
  if (isnan (measured))
    return g_strdup (_ ("The check is not complete."));
  if (fabs (error_percent) > ABSURD_PERCENT)
    return g_strdup_printf (_ ("Failed: the sensor measured %.3f L, an error of %+.0f %%. That is "
                               "too much to correct."),
                            measured, error_percent);
  return g_strdup_printf (fabs (error_percent) <= TOLERANCE_PERCENT
                              ? _ ("Passed: the sensor measured %.3f L, an error of %+.2f %%.")
                              : _ ("Failed: the sensor measured %.3f L, an error of %+.2f %%. The "
                                   "new gain corrects it."),
                          measured, error_percent);
}

/* `measured` is NaN if there are too few strokes. */
static void
judge (EntResult *result, double measured, const EntStream *source, const EntSettings *chosen)
{
  double volume = ent_settings_number (chosen, "volume");
  double error_percent = 100 * (measured - volume) / volume;
  gboolean passed = fabs (error_percent) <= TOLERANCE_PERCENT + 1e-9;
  gboolean absurd = fabs (error_percent) > ABSURD_PERCENT;

  ent_item_add_flag (result->values, "passed", _ ("Passed"), isnan (measured) ? NAN : passed)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "measured_l", _ ("Measured"), "L", 3, measured)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "error_percent", _ ("Error"), "%", 2, error_percent)->show =
      ENT_SHOW_HEADLINE;
  ent_result_add_correction (result, source, absurd ? NAN : passed ? 1 : volume / measured, 0);
  if (absurd)
    ent_result_warn (result,
                     _ ("No gain is offered. Check for leaks, and that the syringe holds %g L."),
                     volume);

  result->finding =
      finding (measured, passed ? CLAMP (error_percent, -TOLERANCE_PERCENT, TOLERANCE_PERCENT)
                                : error_percent);
  ent_item_add_number (result->parameters, "volume_l", _ ("Syringe volume"), "L", 3, volume);
  ent_item_add_number (result->parameters, "tolerance_percent", _ ("Tolerance"), "%", 0,
                       TOLERANCE_PERCENT);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ (
          "The measured volume is the mean of the two directions, with each stroke integrated by "
          "trapezoid. Error = (measured − volume) / volume. Within the tolerance the gain stays "
          "as it is; otherwise it is multiplied by volume / measured.")));
}

EntResult *
ent_calibrate_volumes (const double *volumes, gsize count, const EntSettings *chosen,
                       GError **error)
{
  g_autoptr (EntRecording) nothing = ent_recording_new ();

  for (gsize i = 0; i < count; i++) {
    if (!(volumes[i] > 0)) {
      ent_fail (error, ENT_ERROR_USAGE,
                _ ("A measured volume must be above zero, whatever its direction"));
      return NULL;
    }
  }

  EntResult *result =
      ent_result_new (ent_syringe_analysis.id, _ (ent_syringe_analysis.title), nothing);
  judge (result, ent_mean (volumes, count), NULL, chosen);
  return result;
}

static gboolean
choose_input (const EntJob *job, const EntRecording *recording, EntInput *input, GError **error)
{
  const char *name = ent_settings_text (job->options, "channel");
  g_autoptr (GArray) flows = ent_inputs_of_kind (recording, ENT_KIND_FLOW);

  if (name)
    return ent_input_find (recording, name, input, error);
  if (flows->len == 1)
    *input = g_array_index (flows, EntInput, 0);
  else
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("There must be one flow channel, and there are %u. Name it with --channel."),
              flows->len);
  return flows->len == 1;
}

/* In L/min, with NaN outside the span. */
static gboolean
load_flow (EntInput input, EntSpan span, EntSamples *flow, double *clips_at, GError **error)
{
  const EntChannel *channel = ent_input_channel (input);
  double factor = ent_unit_factor (channel->unit, "L/min");

  if (isnan (factor)) {
    ent_fail (error, ENT_ERROR_INPUT, _ ("%s has no known unit of flow. State it with --unit."),
              channel->name);
    return FALSE;
  }
  if (!ent_samples_load (flow, &input, 1, error))
    return FALSE;
  for (gsize i = 0; i < flow->count; i++)
    flow->columns[0][i] *=
        flow->times[i] >= span.start && flow->times[i] <= span.end ? factor : NAN;
  ent_samples_split (flow);
  *clips_at = CLIP_SHARE * factor * fmin (-channel->low, channel->high);
  return TRUE;
}

static void
drop_bad_strokes (GArray *strokes, double clips_at, guint n_cut, EntResult *result)
{
  g_autoptr (GArray) sizes = ent_numbers_new ();
  guint n_found = strokes->len;

  for (guint i = strokes->len; i-- > 0;) {
    if (g_array_index (strokes, EntStroke, i).peak_flow >= clips_at) {
      ent_result_warn (result, _ ("Strokes that were too fast for the sensor are left out. Move "
                                  "the plunger more slowly."));
      g_array_remove_index (strokes, i);
    } else {
      ent_numbers_add (sizes, fabs (g_array_index (strokes, EntStroke, i).volume));
    }
  }

  double usual = ent_median (ent_numbers (sizes), sizes->len);
  for (guint i = strokes->len; i-- > 0;) {
    if (fabs (fabs (g_array_index (strokes, EntStroke, i).volume) / usual - 1) > PARTIAL_SHARE) {
      ent_result_warn (result, _ ("Strokes that are far from the usual size are left out. Move the "
                                  "plunger from stop to stop."));
      g_array_remove_index (strokes, i);
    }
  }
  ent_item_add_number (result->parameters, "strokes_left_out", _ ("Strokes left out"), NULL, 0,
                       n_cut + n_found - strokes->len);
}

/* The mean of both directions, in which an offset of the sensor cancels. */
static double
measure (const GArray *strokes, guint needed, guint counts[2], EntResult *result)
{
  double sums[2] = { 0, 0 };

  for (guint i = 0; i < strokes->len; i++) {
    double volume = g_array_index (strokes, EntStroke, i).volume;

    sums[volume < 0] += fabs (volume);
    counts[volume < 0]++;
  }
  if (MIN (counts[0], counts[1]) < needed) {
    ent_result_warn (result,
                     _ ("The error cannot be determined yet: it takes %u full strokes each way, "
                        "and there are %u in and %u out."),
                     needed, counts[0], counts[1]);
    return NAN;
  }

  double in = sums[0] / counts[0];
  double out = sums[1] / counts[1];
  if (100 * fabs (in - out) / (in + out) > TOLERANCE_PERCENT)
    ent_result_warn (result,
                     _ ("The directions disagree, with %.3f L in and %.3f L out. No gain can mend "
                        "that: check for a leak or an offset."),
                     in, out);
  return (in + out) / 2;
}

static void
list_strokes (const GArray *strokes, const EntSamples *flow, double volume, EntItem *values)
{
  EntItem *table = ent_item_add_table (values, "strokes", _ ("Strokes"));

  for (guint i = 0; i < strokes->len; i++) {
    const EntStroke *stroke = &g_array_index (strokes, EntStroke, i);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, flow->times[stroke->first]);
    ent_item_add_number (row, "volume_l", _ ("Volume"), "L", 3, stroke->volume);
    ent_item_add_number (row, "error_percent", _ ("Error"), "%", 2,
                         100 * (fabs (stroke->volume) - volume) / volume);
    ent_item_add_number (row, "peak_flow_l_min", _ ("Peak flow"), "L/min", 0, stroke->peak_flow);
  }
}

/* Each stroke starts afresh from its stop, so an error shows at its end and does not build up. */
static double *
trace_volume (const GArray *strokes, const EntSamples *flow, double volume)
{
  double *volumes = g_new (double, flow->count);
  const double *values = flow->columns[0];

  for (gsize i = 0; i < flow->count; i++)
    volumes[i] = NAN;
  for (guint s = 0; s < strokes->len; s++) {
    const EntStroke *stroke = &g_array_index (strokes, EntStroke, s);
    double sum = stroke->volume > 0 ? 0 : volume;

    for (gsize i = stroke->first + 1; i <= stroke->last; i++) {
      sum += (values[i] + values[i - 1]) / 2 * (flow->times[i] - flow->times[i - 1]) / 60;
      volumes[i] = i < stroke->last ? sum : NAN;
    }
  }
  return volumes;
}

static void
plot (const GArray *strokes, const EntSamples *flow, double volume, EntResult *result)
{
  g_autofree double *volumes = trace_volume (strokes, flow, volume);
  EntChart *flows = ent_plot_time_course (result, _ ("Flow"), _ ("Flow (L/min)"));
  EntChart *filling = ent_plot_time_course (result, _ ("Volume"), _ ("Volume (L)"));
  EntChart *loop = ent_result_add_chart (result, ENT_CHART_XY, _ ("Flow-volume loop"));
  const double stops[] = { 0, volume };

  ent_chart_add_series (flows, ENT_SERIES_LINE, NULL, flow->times, flow->columns[0], flow->count);
  ent_chart_add_series (filling, ENT_SERIES_LINE, _ ("Measured"), flow->times, volumes,
                        flow->count);
  ent_chart_add_series (filling, ENT_SERIES_LEVEL, _ ("The syringe's stops"), stops, stops, 2);
  ent_chart_label_axes (loop, _ ("Volume (L)"), _ ("Flow (L/min)"));
  ent_chart_add_series (loop, ENT_SERIES_LINE, NULL, volumes, flow->columns[0], flow->count);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  double volume = ent_settings_number (job->options, "volume");
  g_auto (EntSamples) flow = { 0 };
  EntInput input = { 0 };
  double clips_at = NAN;
  guint counts[2] = { 0, 0 };
  guint n_cut = 0;

  if (!choose_input (job, result->recording, &input, error) ||
      !load_flow (input, result->span, &flow, &clips_at, error))
    return FALSE;

  g_autoptr (GArray) strokes = ent_find_strokes (&flow, &n_cut);
  drop_bad_strokes (strokes, clips_at, n_cut, result);
  judge (result, measure (strokes, ent_settings_integer (job->options, "strokes"), counts, result),
         input.stream, job->options);
  ent_item_add_number (result->values, "strokes_in", _ ("Strokes in"), NULL, 0, counts[0]);
  ent_item_add_number (result->values, "strokes_out", _ ("Strokes out"), NULL, 0, counts[1]);
  list_strokes (strokes, &flow, volume, result->values);
  plot (strokes, &flow, volume, result);
  return TRUE;
}

const EntAnalysis ent_syringe_analysis = {
  .id = "syringe",
  .title = N_ ("Syringe calibration"),
  .summary = N_ ("Checks a flow sensor against full strokes of a syringe"),
  .options = { options },
  .run = run,
};
