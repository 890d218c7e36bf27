/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/breath-spectrum.h"
#include "analysis/chest/volume.h"
#include "analysis/envelope.h"
#include "analysis/options.h"
#include "analysis/plots.h"
#include "analysis/table.h"
#include "core/text.h"
#include "dsp/stats.h"

#define EXCERPT_BREATHS 10
#define PLAIN_EXCERPT_S 30.0
#define HEADROOM 1.2
#define FEWEST_TO_JUDGE 5
#define IMBALANCE 0.15 /* warm, wet air explains a difference of about 10 % */
#define IRREGULAR_PERCENT 40.0

/* The breaths in the span. */
typedef struct {
  const EntBreathing *breathing;
  const EntBreath *breaths;
  gsize count;
  EntEnvelope pressure;
  const char *pressure_unit; /* NULL without a pressure channel */
} Selection;

#define COLUMN(selection, field) column (selection, G_STRUCT_OFFSET (EntBreath, field))
#define MEAN(selection, field) column_mean (selection, G_STRUCT_OFFSET (EntBreath, field))

static GArray *
column (const Selection *selection, glong offset)
{
  GArray *numbers = ent_numbers_new ();

  for (gsize i = 0; i < selection->count; i++)
    ent_numbers_add (numbers, G_STRUCT_MEMBER (double, &selection->breaths[i], offset));
  return numbers;
}

static double
column_mean (const Selection *selection, glong offset)
{
  g_autoptr (GArray) numbers = column (selection, offset);

  return ent_mean (ent_numbers (numbers), numbers->len);
}

static GArray *
durations_of (const Selection *selection)
{
  GArray *durations = ent_numbers_new ();

  for (gsize i = 0; i < selection->count; i++)
    ent_numbers_add (durations, selection->breaths[i].end - selection->breaths[i].start);
  return durations;
}

static void
add_timing (const Selection *selection, double rate, EntResult *result)
{
  EntItem *values = result->values;
  g_autoptr (GArray) durations = durations_of (selection);
  double variation = ent_sample_sd (ent_numbers (durations), durations->len) * rate / 60 * 100;
  EntShow show =
      ent_breathing_gives_litres (selection->breathing) ? ENT_SHOW_NORMAL : ENT_SHOW_HEADLINE;

  ent_item_add_number (values, "breath_count", _ ("Breaths"), NULL, 0, (double) selection->count)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "rate_per_min", _ ("Breathing rate"), _ ("breaths/min"), 1, rate)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "inspiratory_time_s", _ ("Inspiratory time"), "s", 2,
                       MEAN (selection, peak) - MEAN (selection, start))
      ->show = show;
  ent_item_add_number (values, "expiratory_time_s", _ ("Expiratory time"), "s", 2,
                       MEAN (selection, end) - MEAN (selection, peak))
      ->show = show;
  ent_item_add_number (values, "breath_time_cv_percent", _ ("Breath time variation"), "%", 1,
                       variation);
  if (selection->count == 1)
    ent_result_warn (result, _ ("Breath time variation cannot be determined from one breath."));
  if (selection->count >= FEWEST_TO_JUDGE && variation > IRREGULAR_PERCENT)
    ent_result_warn (result,
                     _ ("The breaths are very uneven. Check that the signal shows breathing "
                        "and not movement."));
}

/* A column that is unknown throughout stays in JSON, and is spared from people. */
static void
add_measure (EntItem *group, const Selection *selection, const char *key, const char *label,
             const char *unit, EntShow show, double number)
{
  ent_item_add_number (group, key, label, unit, g_str_equal (unit, "L") ? 3 : 1, number)->show =
      ent_breathing_gives_litres (selection->breathing) ? show : ENT_SHOW_DATA;
}

static void
add_volumes (const Selection *selection, double rate, EntResult *result)
{
  const EntBreathing *breathing = selection->breathing;
  EntItem *values = result->values;
  double inspired = MEAN (selection, inspired);
  double expired = MEAN (selection, expired);

  add_measure (values, selection, "tidal_l", _ ("Tidal volume"), "L", ENT_SHOW_HEADLINE,
               (inspired + expired) / 2);
  add_measure (values, selection, "ventilation_l_min", _ ("Ventilation"), "L/min",
               ENT_SHOW_HEADLINE, expired * rate);
  add_measure (values, selection, "peak_inspiratory_l_min", _ ("Peak inspiratory flow"), "L/min",
               ENT_SHOW_NORMAL, MEAN (selection, peak_inspiratory));
  add_measure (values, selection, "peak_expiratory_l_min", _ ("Peak expiratory flow"), "L/min",
               ENT_SHOW_NORMAL, MEAN (selection, peak_expiratory));

  if (breathing->is_volume)
    return;
  if (!breathing->has_volumes) {
    ent_result_warn (
        result,
        breathing->source.is_flow
            ? _ ("Volumes and flows cannot be determined: “%s” has no known unit of flow.")
            : _ ("Volumes and flows cannot be determined: “%s” is a belt, not a flow "
                 "sensor."),
        breathing->name);
    return;
  }
  ent_item_add_keyword (result->parameters, "integration", _ ("Integration"),
                        breathing->integration == ENT_SIMPSON ? "simpson" : "trapezoid");
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Volumes are integrated within each breath, so that drift cannot build "
                   "up. Tidal volume is the mean of the inspired and the expired volume, "
                   "and ventilation is the expired volume per minute.")));
  if (selection->count >= FEWEST_TO_JUDGE &&
      fabs (inspired - expired) > IMBALANCE * fmax (inspired, expired))
    ent_result_warn (result,
                     _ ("On average %.2f L goes in and %.2f L comes out. Check the sensor's zero, "
                        "and look for a leak."),
                     inspired, expired);
}

static gboolean
find_pressure (const EntJob *job, Selection *selection, EntResult *result, GError **error)
{
  g_autoptr (GArray) inputs = ent_body_pressures (result->recording);

  if (inputs->len == 0)
    return TRUE;

  EntInput input = g_array_index (inputs, EntInput, 0);
  g_autofree char *name = ent_input_name (result->recording, input);
  g_autofree char *shown = ent_printable (name);

  if (inputs->len > 1)
    ent_result_warn (result, _ ("Of several pressure channels, the swing is that of “%s”."), shown);
  ent_item_add_text (result->parameters, "pressure", _ ("Pressure channel"), name);
  selection->pressure_unit = g_intern_string (ent_input_channel (input)->unit);
  return ent_envelope_fetch (job, input, &selection->pressure, error);
}

static double
swing_of (const Selection *selection, const EntBreath *breath)
{
  return ent_envelope_swing (&selection->pressure, (EntSpan){ breath->start, breath->end });
}

static void
add_pressure (const Selection *selection, EntResult *result)
{
  g_autoptr (GArray) swings = ent_numbers_new ();

  for (gsize i = 0; i < selection->count; i++) {
    double swing = swing_of (selection, &selection->breaths[i]);

    if (!isnan (swing))
      ent_numbers_add (swings, swing);
  }
  if (swings->len < selection->count)
    ent_result_warn (result, _ ("The pressure swing cannot be determined where the pressure is "
                                "missing for part of a breath."));
  ent_item_add_number (result->values, "pressure_swing", _ ("Pressure swing"),
                       selection->pressure_unit, 1, ent_mean (ent_numbers (swings), swings->len));
  ent_item_add_text (result->values, "pressure_unit", NULL, selection->pressure_unit)->show =
      ENT_SHOW_DATA;
  g_ptr_array_add (result->methods, g_strdup (_ ("The pressure swing of a breath is its highest "
                                                 "less its lowest pressure, in 20 ms means.")));
}

static void
add_table (const Selection *selection, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "breaths", _ ("Breaths"));

  for (gsize i = 0; i < selection->count; i++) {
    const EntBreath *breath = &selection->breaths[i];
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, breath->start);
    ent_item_add_number (row, "peak_s", _ ("Peak"), "s", 2, breath->peak)->show = ENT_SHOW_DATA;
    ent_item_add_number (row, "end_s", _ ("End"), "s", 2, breath->end)->show = ENT_SHOW_DATA;
    ent_item_add_number (row, "inspiratory_time_s", _ ("Time in"), "s", 2,
                         breath->peak - breath->start);
    ent_item_add_number (row, "expiratory_time_s", _ ("Time out"), "s", 2,
                         breath->end - breath->peak);
    add_measure (row, selection, "inspired_l", _ ("Inspired"), "L", ENT_SHOW_NORMAL,
                 breath->inspired);
    add_measure (row, selection, "expired_l", _ ("Expired"), "L", ENT_SHOW_NORMAL, breath->expired);
    add_measure (row, selection, "peak_inspiratory_l_min", _ ("Peak in"), "L/min", ENT_SHOW_NORMAL,
                 breath->peak_inspiratory);
    add_measure (row, selection, "peak_expiratory_l_min", _ ("Peak out"), "L/min", ENT_SHOW_NORMAL,
                 breath->peak_expiratory);
    if (selection->pressure_unit)
      ent_item_add_number (row, "pressure_swing", _ ("Pressure swing"), selection->pressure_unit, 1,
                           swing_of (selection, breath));
    ent_item_add_flag (row, "clipped", _ ("Clipped"), breath->clipped);
  }
}

static void
add_charts (const Selection *selection, const EntTrace *trace, const EntItem *spectral, double rate,
            EntResult *result)
{
  double excerpt = isnan (rate) ? PLAIN_EXCERPT_S : ceil (EXCERPT_BREATHS * 60 / rate);
  g_autoptr (GArray) starts = COLUMN (selection, start);
  g_autoptr (GArray) inspired = COLUMN (selection, inspired);
  g_autoptr (GArray) expired = COLUMN (selection, expired);
  g_autoptr (GArray) durations = durations_of (selection);
  g_autoptr (GArray) rates = ent_numbers_new ();

  ent_plot_traces (result, _ ("Breathing"), &trace, 1, ent_excerpt_span (result, trace, excerpt));
  if (selection->count == 0)
    return;
  for (guint i = 0; i < durations->len; i++)
    ent_numbers_add (rates, 60 / ent_numbers (durations)[i]);

  EntChart *course = ent_plot_time_course (result, _ ("Breathing rate"), _ ("Breaths a minute"));

  ent_chart_add_series (course, ENT_SERIES_POINTS, _ ("Breath"), ent_numbers (starts),
                        ent_numbers (rates), rates->len);
  ent_plot_spectral_rates (course, spectral);
  if (ent_breathing_gives_litres (selection->breathing)) {
    EntChart *chart = ent_plot_time_course (result, _ ("Volume of each breath"), _ ("Volume (L)"));

    chart->y.min = 0;
    chart->y.max = HEADROOM * fmax (ent_quantile (ent_numbers (inspired), inspired->len, 1),
                                    ent_quantile (ent_numbers (expired), expired->len, 1));
    ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Inspired"), ent_numbers (starts),
                          ent_numbers (inspired), starts->len);
    ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Expired"), ent_numbers (starts),
                          ent_numbers (expired), starts->len);
    ent_plot_flow_volume (result, selection->breathing);
  }
  ent_plot_histogram (result, _ ("Spread of breath times"), _ ("Breath time (s)"), _ ("Breaths"),
                      durations);
}

static char *
finding (const Selection *selection, double rate)
{
  guint count = selection->count;

  if (count == 0)
    return g_strdup (_ ("No complete breath was found."));
  if (!ent_breathing_gives_litres (selection->breathing))
    return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u breath at %.1f a minute.",
                                         "%u breaths at %.1f a minute.", count),
                            count, rate);
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u breath at %.1f a minute, with a ventilation of %.1f L/min.",
                   "%u breaths at %.1f a minute, with a ventilation of %.1f L/min.", count),
      count, rate, MEAN (selection, expired) * rate);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  Selection selection = { ent_breathing_find (job, result, error) };

  if (!selection.breathing || !find_pressure (job, &selection, result, error))
    return FALSE;
  selection.breaths = ent_breaths_within (selection.breathing, result->span, &selection.count);

  const EntTrace *trace = ent_breathing_describe (selection.breathing, result);
  double rate = ent_breath_rate (selection.breaths, selection.count);

  result->finding = finding (&selection, rate);
  add_timing (&selection, rate, result);
  add_volumes (&selection, rate, result);
  if (selection.pressure_unit)
    add_pressure (&selection, result);
  add_table (&selection, result);
  add_charts (&selection, trace, ent_add_spectral_rates (selection.breathing, result), rate,
              result);
  return TRUE;
}

const EntAnalysis ent_breaths_analysis = {
  .id = "breaths",
  .title = N_ ("Breaths"),
  .summary = N_ ("Breath times, volumes and ventilation from airflow, a belt or a volume"),
  .options = { ent_breath_options, ent_chest_options },
  .run = run,
  .suits = ent_has_breathing,
};
