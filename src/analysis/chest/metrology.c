/* SPDX-License-Identifier: GPL-3.0-or-later */

/* How truly a chest simulator does what it is set to. */

#include <glib/gi18n-lib.h>

#include "analysis/chest/rig.h"
#include "analysis/chest/volume.h"
#include "analysis/plots.h"
#include "analysis/table.h"
#include "core/error.h"
#include "core/facts.h"
#include "core/units.h"
#include "dsp/stats.h"

#define LEAST_STROKE_MM 0.2
#define NOTABLE_ESTIMATE 0.001 /* of the stroke */
#define EXCERPT_CYCLES 4

static const EntSettingSpec options[] = {
  { "set-stroke", ENT_SETTING_NUMBER, N_ ("Set stroke"),
    N_ ("What the simulator was set to, if the session does not say."), "mm", .min = 0.01,
    .max = 1000 },
  { "set-rate", ENT_SETTING_NUMBER, N_ ("Set rate"),
    N_ ("What the simulator was set to, if the session does not say."), "breaths/min", .min = 0.1,
    .max = 1000 },
  { "motion", ENT_SETTING_CHOICE, N_ ("Motion"), N_ ("Whether the panels breathe or jump."),
    .choices = "breathing|step", .advanced = TRUE },
  { "panel-area", ENT_SETTING_NUMBER, N_ ("Area that moves"),
    N_ ("Of all moving panels, if the session has no swept volume."), "mm²", .min = 1, .max = 1e8,
    .advanced = TRUE },
  { "measured", ENT_SETTING_TEXT, N_ ("Measured volume"),
    N_ ("The channel to compare with the swept volume, in place of the markers."),
    .advanced = TRUE },
  { NULL },
};

/* Of a panel's cycles. */
enum {
  CYCLES,
  STROKE,
  STROKE_SD,
  SEEN,
  PRECISION,
  PERIOD,
  PERIOD_SD,
  N_MEASURES
};

static void
rig_clear (EntRig *rig)
{
  g_free (rig->device);
  g_ptr_array_unref (rig->panels);
  g_array_unref (rig->cycles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntRig, rig_clear)

/* Lengths with no axis in their names. */
static GArray *
find_panels (const EntRecording *recording, const char *kind)
{
  GArray *inputs = ent_inputs_of_kind (recording, kind);

  for (guint i = inputs->len; i-- > 0;) {
    const EntChannel *channel = ent_input_channel (g_array_index (inputs, EntInput, i));
    char axis = 0;

    g_free (ent_channel_sensor (channel, &axis));
    if (axis || isnan (ent_unit_factor (channel->unit, "mm")))
      g_array_remove_index (inputs, i);
  }
  return inputs;
}

static gboolean
has_panels (const EntRecording *recording)
{
  g_autoptr (GArray) panels = find_panels (recording, ENT_KIND_POSITION);

  return panels->len > 0;
}

static gboolean
load_panels (EntRig *rig, EntResult *result, GError **error)
{
  g_autoptr (GArray) inputs = find_panels (
      result->recording, has_panels (result->recording) ? ENT_KIND_POSITION : ENT_KIND_OTHER);

  if (inputs->len == 0)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("No channel holds the position of a panel. Open a session of the chest "
                        "simulator, or a table with a column such as position_mm."));

  const EntStream *stream = g_array_index (inputs, EntInput, 0).stream;
  rig->device = ent_stream_device (stream);
  for (guint i = 0; i < inputs->len; i++) {
    EntInput input = g_array_index (inputs, EntInput, i);

    if (input.stream != stream) {
      ent_result_warn (result, _ ("Several streams hold positions. Those of “%s” were used."),
                       stream->name);
      continue;
    }

    g_autoptr (EntTravel) panel = ent_travel_load (input, "mm", LEAST_STROKE_MM, result, error);
    if (!panel)
      return FALSE;
    if (panel->excursions->len > 0)
      g_ptr_array_add (rig->panels, g_steal_pointer (&panel));
  }
  return TRUE;
}

/* The option wins over what the device was set to. */
static double
set_value (const EntSettings *given, const char *option, GVariantDict *facts, const char *key)
{
  return ent_settings_has (given, option) ? ent_settings_number (given, option)
                                          : ent_facts_number (facts, key);
}

static void
read_settings (EntRig *rig, const EntSettings *given, EntResult *result)
{
  g_autoptr (GVariant) stored =
      g_variant_dict_lookup_value (result->recording->devices, rig->device, G_VARIANT_TYPE_VARDICT);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (stored);
  g_autofree char *recorded = ent_facts_text (facts, "motion");
  const char *motion =
      ent_settings_has (given, "motion") ? ent_settings_text (given, "motion") : recorded;

  rig->set_stroke = set_value (given, "set-stroke", facts, "stroke");
  rig->set_period = 60 / set_value (given, "set-rate", facts, "rate");
  rig->steps = motion ? g_str_equal (motion, "step")
                      : rig->panels->len > 0 && ent_travel_looks_like_steps (rig->panels->pdata[0]);
  if (!motion)
    ent_result_warn (result,
                     _ ("The motion was taken for “%s” by its shape. Choose with --motion."),
                     rig->steps ? "step" : "breathing");
  if (isnan (rig->set_stroke + rig->set_period))
    ent_result_warn (result,
                     _ ("Errors cannot be determined without the set values. Give them with "
                        "--set-stroke and --set-rate."));
  ent_item_add_keyword (result->parameters, "motion", _ ("Motion"),
                        rig->steps ? "step" : "breathing");
  ent_item_add_number (result->parameters, "set_stroke_mm", _ ("Set stroke"), "mm", 3,
                       rig->set_stroke);
  ent_item_add_number (result->parameters, "set_period_s", _ ("Set period"), "s", 3,
                       rig->set_period);
}

static void
measure (const EntCycles *cycles, double measures[N_MEASURES])
{
  guint count = cycles->strokes->len;

  measures[CYCLES] = count;
  measures[STROKE] = ent_mean (ent_numbers (cycles->strokes), count);
  measures[STROKE_SD] = ent_sample_sd (ent_numbers (cycles->strokes), count);
  measures[SEEN] = ent_mean (ent_numbers (cycles->seen), count);
  measures[PRECISION] = ent_precision_error (cycles->strokes);
  measures[PERIOD] = ent_mean (ent_numbers (cycles->periods), count);
  measures[PERIOD_SD] = ent_sample_sd (ent_numbers (cycles->periods), count);
}

/* `lead` is how the main figures show, and `detail` how those show that a table has no room for. */
static void
add_measures (EntItem *group, const EntRig *rig, const double *measures, EntShow lead,
              EntShow detail)
{
  ent_item_add_number (group, "cycles", _ ("Cycles"), NULL, 0, measures[CYCLES]);
  ent_item_add_number (group, "stroke_mm", _ ("Stroke"), "mm", 3, measures[STROKE])->show = lead;
  ent_item_add_number (group, "stroke_sd_mm", _ ("Stroke SD"), "mm", 3, measures[STROKE_SD]);
  ent_item_add_number (group, "stroke_sampled_mm", _ ("Stroke in the samples alone"), "mm", 3,
                       measures[SEEN])
      ->show = detail;
  ent_item_add_number (group, "stroke_error_percent", _ ("Stroke error"), "%", 2,
                       100 * (measures[STROKE] / rig->set_stroke - 1));
  ent_item_add_number (group, "precision_error_percent", _ ("Precision error"), "%", 2,
                       measures[PRECISION])
      ->show = lead;
  ent_item_add_number (group, "period_s", _ ("Period"), "s", 3, measures[PERIOD])->show = lead;
  ent_item_add_number (group, "period_sd_s", _ ("Period SD"), "s", 3, measures[PERIOD_SD])->show =
      detail;
  ent_item_add_number (group, "period_error_percent", _ ("Period error"), "%", 2,
                       100 * (measures[PERIOD] / rig->set_period - 1))
      ->show = detail;
}

static void
warn_of_cycles (const EntRig *rig, const double *means, EntResult *result)
{
  if (rig->panels->len == 0)
    ent_result_warn (result,
                     _ ("No panel moves, so nothing can be determined. Was the simulator armed?"));
  else if (isnan (means[PRECISION]))
    ent_result_warn (result,
                     _ ("Stroke and period need one whole cycle of each panel that moves, and "
                        "their spread needs two."));
  if (means[STROKE] - means[SEEN] > NOTABLE_ESTIMATE * means[STROKE])
    ent_result_warn (
        result,
        _ ("The ends of the stroke fall between samples, so %.3f mm of it is an estimate. "
           "The samples alone show %.3f mm."),
        means[STROKE] - means[SEEN], means[SEEN]);
  for (guint p = 0; p < rig->panels->len; p++)
    if (ent_rig_cycles (rig, p)->n_interrupted > 0)
      ent_result_warn (result,
                       _ ("Cycles that took over one and a half times as long as usual count "
                          "as interrupted, and were left out."));
}

static void
add_strokes (const EntRig *rig, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "panels", _ ("Panels"));
  double means[N_MEASURES] = { 0 };

  for (guint p = 0; p < rig->panels->len; p++) {
    EntItem *row = ent_item_add_row (table);
    double measures[N_MEASURES];

    measure (ent_rig_cycles (rig, p), measures);
    ent_item_add_text (row, "name", _ ("Panel"), ((EntTravel *) rig->panels->pdata[p])->name);
    add_measures (row, rig, measures, ENT_SHOW_NORMAL, ENT_SHOW_DATA);
    for (guint m = 0; m < N_MEASURES; m++)
      means[m] += measures[m];
  }
  for (guint m = 0; m < N_MEASURES; m++)
    means[m] = rig->panels->len > 0 ? means[m] / rig->panels->len : NAN;
  add_measures (result->values, rig, means, ENT_SHOW_HEADLINE, ENT_SHOW_NORMAL);
  warn_of_cycles (rig, means, result);
  result->finding =
      isnan (means[STROKE])
          ? g_strdup (_ ("No whole cycle was found."))
          : g_strdup_printf (_ ("The panels move %.3f mm out and back, every %.3f s."),
                             means[STROKE], means[PERIOD]);
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("A cycle runs from one outward pass through the middle of the stroke to the next. "
             "In breathing, each end of the stroke is the vertex of a parabola through three "
             "samples at their own times; in steps, it is the level at rest. Precision error is "
             "t × SD / √n / stroke, with Student’s t at 95 %. The leading figures are means over "
             "the panels that move.")));
}

static void
add_charts (const EntRig *rig, EntResult *result)
{
  const EntTravel *panel = rig->panels->pdata[0];
  const EntCycles *first = ent_rig_cycles (rig, 0);
  EntChart *chart = ent_plot_time_course (result, _ ("Position"), _ ("Position (mm)"));

  ent_chart_add_series (chart, ENT_SERIES_POINTS, panel->name, panel->times, panel->values,
                        panel->count);
  chart->caption = g_strdup_printf (_ ("Each point is a sample of “%s”."), panel->name);
  if (first->starts->len == 0)
    return;
  if (first->starts->len > EXCERPT_CYCLES) {
    chart->x.min = ent_numbers (first->starts)[0];
    chart->x.max = ent_numbers (first->starts)[EXCERPT_CYCLES];
  }

  chart = ent_plot_time_course (result, _ ("Stroke of each cycle"), _ ("Stroke (mm)"));
  for (guint p = 0; p < rig->panels->len; p++) {
    const EntCycles *cycles = ent_rig_cycles (rig, p);

    ent_chart_add_series (chart, ENT_SERIES_POINTS, ((EntTravel *) rig->panels->pdata[p])->name,
                          ent_numbers (cycles->starts), ent_numbers (cycles->strokes),
                          cycles->strokes->len);
  }
  if (!isnan (rig->set_stroke))
    ent_chart_add_series (chart, ENT_SERIES_LEVEL, _ ("Set stroke"), &result->span.start,
                          &rig->set_stroke, 1);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  g_auto (EntRig) rig = { NULL, g_ptr_array_new_with_free_func ((GDestroyNotify) ent_travel_free),
                          g_array_new (FALSE, FALSE, sizeof (EntCycles)) };

  g_array_set_clear_func (rig.cycles, (GDestroyNotify) ent_cycles_clear);
  if (!load_panels (&rig, result, error))
    return FALSE;
  read_settings (&rig, job->options, result);
  for (guint p = 0; p < rig.panels->len; p++) {
    EntCycles cycles = ent_travel_cycles (rig.panels->pdata[p], rig.steps);

    g_array_append_val (rig.cycles, cycles);
  }

  add_strokes (&rig, result);
  if (rig.panels->len > 0)
    add_charts (&rig, result);
  ent_rig_add_steps (&rig, result);
  return ent_rig_add_volumes (&rig, job, result, error);
}

const EntAnalysis ent_metrology_analysis = {
  .id = "metrology",
  .title = N_ ("Simulator metrology"),
  .summary = N_ ("Stroke, period, step response and swept volume of a chest simulator"),
  .options = { options, ent_chest_options },
  .run = run,
  .suits = has_panels,
};
