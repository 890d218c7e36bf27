/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/belt-measure.h"
#include "analysis/plots.h"
#include "analysis/table.h"
#include "core/error.h"
#include "dsp/stats.h"

#define EXCERPT_S 120.0

static const EntSettingSpec options[] = {
  { "breath", ENT_SETTING_TEXT, N_ ("Belt"),
    N_ ("The name or label of a belt's channel. Without it, every belt is listed.") },
  { "apnoea", ENT_SETTING_NUMBER, N_ ("Shortest apnoea"),
    N_ ("This long without a breath is an apnoea."), "s", "20", 1, 3600 },
  { "hysteresis", ENT_SETTING_NUMBER, N_ ("Hysteresis"),
    /* xgettext:no-c-format */
    N_ ("How far a breath must pass the median, in the channel's unit. Otherwise 0.41 mm, or 15 % "
        "of the range of a belt in other units."),
    NULL, NULL, 1e-9, 1e9 },
  { "invert", ENT_SETTING_FLAG, N_ ("Invert"), N_ ("Inspiration points downward in this channel."),
    .fallback = "false" },
  { NULL },
};

static double
mean_rate (const EntBeltMeasure *belt)
{
  return 60 / ent_mean (ent_numbers (belt->periods), belt->periods->len);
}

static void
add_figures (const EntBeltMeasure *belt, EntItem *group, EntShow lead)
{
  const double *periods = ent_numbers (belt->periods);
  guint count = belt->periods->len;

  ent_item_add_number (group, "rate_per_min", _ ("Rate"), _ ("breaths/min"), 1, mean_rate (belt))
      ->show = lead;
  ent_item_add_number (group, "rate_sd_per_min", _ ("Rate SD"), _ ("breaths/min"), 1,
                       ent_sample_sd (ent_numbers (belt->rates), count))
      ->show = lead;
  ent_item_add_number (group, "period_count", _ ("Periods"), NULL, 0, count)->show = lead;
  ent_item_add_number (group, "apnoea_count", _ ("Apnoeas"), NULL, 0,
                       belt->samples.stretches->len > 0 ? (double) belt->apnoeas->len : NAN)
      ->show = lead;
  ent_item_add_number (group, "period_mean_s", _ ("Mean period"), "s", 2,
                       ent_mean (periods, count));
  ent_item_add_number (group, "period_sd_s", _ ("Period SD"), "s", 2,
                       ent_sample_sd (periods, count));
  ent_item_add_series (group, "periods_s", periods, count)->show = ENT_SHOW_DATA;
}

static void
add_apnoeas (const EntBeltMeasure *belt, EntItem *table)
{
  for (guint i = 0; i < belt->apnoeas->len; i++) {
    EntSpan span = g_array_index (belt->apnoeas, EntSpan, i);
    EntSpan stretch = ent_samples_stretch_at (&belt->samples, span.start)->span;
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "channel", _ ("Belt"), belt->name);
    ent_item_add_number (row, "start_s", _ ("Start"), "s", 1, span.start);
    ent_item_add_number (row, "end_s", _ ("End"), "s", 1, span.end);
    ent_item_add_number (row, "duration_s", _ ("Length"), "s", 1, span.end - span.start);
    ent_item_add_flag (row, "cut_short", _ ("May be longer"),
                       span.start == stretch.start || span.end == stretch.end);
  }
}

static void
plot_rates (const EntBeltMeasure *belt, EntChart *chart)
{
  g_autoptr (GArray) ends = ent_numbers_new ();

  for (guint i = 0; i < belt->rhythm.periods->len; i++)
    ent_numbers_add (ends, g_array_index (belt->rhythm.periods, EntSpan, i).end);
  chart->y.min = 0;
  ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, ent_numbers (ends),
                        ent_numbers (belt->rates), ends->len);
  for (guint i = 0; i < belt->apnoeas->len; i++)
    ent_chart_add_shade (chart, g_array_index (belt->apnoeas, EntSpan, i).start,
                         g_array_index (belt->apnoeas, EntSpan, i).end, _ ("Apnoea"));
}

static void
plot_signal (const EntBeltMeasure *belt, EntResult *result)
{
  const EntSamples *samples = &belt->samples;
  g_autoptr (EntStream) stream =
      ent_samples_to_stream (samples, samples->columns[0], ent_channel_copy (belt->channel));
  g_autoptr (GArray) levels = ent_numbers_new ();
  double band[] = { belt->rhythm.level - belt->hysteresis, belt->rhythm.level + belt->hysteresis };

  for (guint i = 0; i < belt->rhythm.falls->len; i++)
    ent_numbers_add (levels, band[0]);

  /* It stays out of the result, whose traces have events that can be edited. */
  const EntTrace *trace = &(EntTrace){ .title = belt->name,
                                       .event_label = _ ("Falling edge"),
                                       .stream = stream,
                                       .times = belt->rhythm.falls,
                                       .values = levels,
                                       .threshold = NAN };
  EntSpan span = ent_excerpt_span (result, trace, EXCERPT_S);

  ent_chart_add_series (ent_plot_traces (result, _ ("Belt signal"), &trace, 1, span),
                        ENT_SERIES_LEVEL, _ ("Hysteresis"), (double[]){ span.start, span.start },
                        band, 2);
}

static char *
finding (const char *start, guint n_apnoeas)
{
  g_autofree char *apnoeas = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u apnoea was found.", "%u apnoeas were found.", n_apnoeas),
      n_apnoeas);

  return g_strjoin (" ", start, n_apnoeas > 0 ? apnoeas : _ ("No apnoea was found."),
                    _ ("For research only: Entrain is not a medical monitor."), NULL);
}

static gboolean
report_one (EntInput input, const EntJob *job, EntResult *result, GError **error)
{
  g_auto (EntBeltMeasure) belt = { 0 };

  if (!ent_belt_measure (&belt, input, job, result, error) ||
      !ent_samples_narrow_span (&belt.samples, belt.name, result, error))
    return FALSE;

  g_autofree char *rate = g_strdup_printf (_ ("%.1f breaths a minute."), mean_rate (&belt));
  const char *unit = g_intern_string (belt.channel->unit);

  result->finding = finding (belt.periods->len > 0 ? rate : _ ("No complete period was found."),
                             belt.apnoeas->len);
  ent_item_add_text (result->parameters, "breath", _ ("Belt"), belt.name);
  ent_item_add_number (result->parameters, "median", _ ("Median"), unit, 2, belt.rhythm.level);
  ent_item_add_number (result->parameters, "hysteresis", _ ("Hysteresis"), unit, 2,
                       belt.hysteresis);
  add_figures (&belt, result->values, ENT_SHOW_HEADLINE);
  add_apnoeas (&belt, ent_item_add_table (result->values, "apnoeas", _ ("Apnoeas")));
  plot_signal (&belt, result);
  plot_rates (&belt, ent_plot_time_course (result, _ ("Breathing rate"), _ ("Breaths a minute")));
  ent_plot_histogram (result, _ ("Spread of periods"), _ ("Period (s)"), _ ("Periods"),
                      belt.periods);
  return TRUE;
}

static void
add_panel (const EntBeltMeasure *belt, EntChart *grid, EntSpan span)
{
  EntChart *panel = ent_chart_add_panel (grid, ENT_CHART_XY,
                                         *belt->channel->label ? belt->channel->label : belt->name);

  panel->x.min = span.start;
  panel->x.max = span.end;
  ent_chart_label_axes (panel, _ ("Time (s)"), _ ("Breaths a minute"));
  plot_rates (belt, panel);
}

static gboolean
report_all (const GArray *inputs, const EntJob *job, EntResult *result, GError **error)
{
  EntItem *belts = ent_item_add_table (result->values, "belts", _ ("Belts"));
  EntItem *apnoeas = ent_item_add_table (result->values, "apnoeas", _ ("Apnoeas"));
  EntChart *grid = ent_result_add_chart (result, ENT_CHART_GRID, _ ("Breathing rates"));
  g_autofree char *count = g_strdup_printf (_ ("%u belts."), inputs->len);

  ent_result_warn (result, _ ("There are several belts, so each has its own rate. Choose one with "
                              "--breath to see it in full."));
  ent_item_add_number (result->values, "rate_per_min", NULL, NULL, 0, NAN)->show = ENT_SHOW_DATA;
  ent_item_add_number (result->values, "rate_sd_per_min", NULL, NULL, 0, NAN)->show = ENT_SHOW_DATA;
  ent_item_add_series (result->values, "periods_s", NULL, 0)->show = ENT_SHOW_DATA;
  for (guint i = 0; i < inputs->len; i++) {
    g_auto (EntBeltMeasure) belt = { 0 };
    EntItem *row = ent_item_add_row (belts);

    if (!ent_job_advance (job, (double) i / inputs->len, error) ||
        !ent_belt_measure (&belt, g_array_index (inputs, EntInput, i), job, result, error))
      return FALSE;
    ent_item_add_text (row, "channel", _ ("Belt"), belt.name);
    ent_item_add_text (row, "label", _ ("Label"), belt.channel->label);
    add_figures (&belt, row, ENT_SHOW_NORMAL);
    ent_item_add_number (row, "hysteresis", _ ("Hysteresis"), NULL, 2, belt.hysteresis);
    add_apnoeas (&belt, apnoeas);
    add_panel (&belt, grid, result->span);
  }
  result->finding = finding (count, apnoeas->children->len);
  return TRUE;
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  const char *name = ent_settings_text (job->options, "breath");
  g_autoptr (GArray) belts = ent_inputs_of_kind (result->recording, ENT_KIND_BELT);
  EntInput input;

  ent_item_add_number (result->parameters, "apnoea_s", _ ("Shortest apnoea"), "s", 1,
                       ent_settings_number (job->options, "apnoea"));
  ent_item_add_flag (result->parameters, "invert", _ ("Inverted"),
                     ent_settings_flag (job->options, "invert"));
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("The signal is squared with hysteresis about its median. A period runs from one "
                   "falling edge to the next. The rate is 60 over the mean period, and its "
                   "deviation is the sample SD of the single rates. An apnoea is a time without an "
                   "edge of either kind; the period around it counts like any other. Neither "
                   "reaches across a gap or an excluded span.")));
  if (name)
    return ent_input_find (result->recording, name, &input, error) &&
           report_one (input, job, result, error);
  if (belts->len == 1)
    return report_one (g_array_index (belts, EntInput, 0), job, result, error);
  if (belts->len > 1)
    return report_all (belts, job, result, error);

  g_autoptr (GArray) all = ent_inputs_of_kind (result->recording, NULL);
  g_autofree char *list = ent_inputs_list (result->recording, (EntInput *) all->data, all->len);

  return ent_fail (error, ENT_ERROR_INPUT,
                   _ ("No channel is known to be a belt. Name one with --breath. The channels "
                      "are: %s"),
                   list);
}

static gboolean
has_belt (const EntRecording *recording)
{
  g_autoptr (GArray) belts = ent_inputs_of_kind (recording, ENT_KIND_BELT);

  return belts->len > 0;
}

const EntAnalysis ent_belt_analysis = {
  .id = "belt",
  .title = N_ ("Belt rhythm"),
  .summary = N_ ("Periods, rate and apnoeas of one or many chest belts"),
  .options = { options },
  .run = run,
  .suits = has_belt,
};
