/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "analysis/options.h"
#include "analysis/table.h"
#include "core/error.h"
#include "core/facts.h"

#define SMOOTHING_S 30
#define MOST_TIMES_LISTED 8

static const EntSettingSpec options[] = {
  { "mass", ENT_SETTING_NUMBER, N_ ("Body mass"),
    N_ ("For values per kg. It replaces the mass in the recording."), "kg", .min = 0.001,
    .max = 5000 },
  { "average", ENT_SETTING_TEXT, N_ ("Averaging"),
    N_ ("A moving mean (30s), bins (30s-bins) or a mean of breaths (15breaths), of any length."),
    .fallback = "30s" },
  { "no-clean", ENT_SETTING_FLAG, N_ ("Keep absurd breaths"),
    N_ ("Use every breath, however far it is from its neighbours."), .fallback = "false" },
  { "vt1", ENT_SETTING_NUMBER, N_ ("VT1"),
    N_ ("The time of the first ventilatory threshold. It replaces the fitted one."), "s" },
  { "vt2", ENT_SETTING_NUMBER, N_ ("VT2"),
    N_ ("The time of the second ventilatory threshold. It replaces the fitted one."), "s" },
  { "threshold-method", ENT_SETTING_CHOICE, N_ ("Threshold method"),
    N_ ("The method that counts. The other serves where this one finds nothing."),
    .fallback = "v-slope", .choices = "v-slope|equivalents" },
  { "recompute", ENT_SETTING_FLAG, N_ ("Recompute"),
    N_ ("Work out VO₂ and VCO₂ from a cart's gas fractions, in place of its own values."),
    .fallback = "false", .advanced = TRUE },
  { "energy", ENT_SETTING_CHOICE, N_ ("Energy formula"), N_ ("What turns the gases into kcal."),
    .fallback = "lusk", .choices = "lusk|weir", .advanced = TRUE },
  { "substrates", ENT_SETTING_CHOICE, N_ ("Substrate formula"),
    N_ ("What turns the gases into carbohydrate and fat rates."), .fallback = "frayn",
    .choices = "frayn|peronnet|jeukendrup-low|jeukendrup-high", .advanced = TRUE },
  { "hr-rest", ENT_SETTING_NUMBER, N_ ("Resting heart rate"),
    N_ ("For the zones. Otherwise it is the mean of the trial labelled “rest”."), "1/min", .min = 1,
    .max = 1000, .advanced = TRUE },
  { "hr-max", ENT_SETTING_NUMBER, N_ ("Maximum heart rate"),
    N_ ("For the zones. Otherwise it is the peak of a maximal test, or predicted from age."),
    "1/min", .min = 1, .max = 1000, .advanced = TRUE },
  { NULL },
};

static void
test_clear (EntGasTest *test)
{
  g_clear_pointer (&test->breaths, ent_gas_table_free);
  g_clear_pointer (&test->averaged, ent_gas_table_free);
  g_clear_pointer (&test->smooth, ent_gas_table_free);
  ent_test_clear_thresholds (test);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntGasTest, test_clear)

static gboolean
suits (const EntRecording *recording)
{
  return ent_exchange_has_cart (recording) || ent_exchange_has_mask (recording);
}

static gboolean
load (const EntJob *job, EntGasTest *test, GError **error)
{
  EntResult *result = test->result;
  EntExchange exchange = { 0 };

  if (!suits (result->recording) && !ent_settings_has (job->options, ENT_KIND_O2) &&
      !ent_settings_has (job->options, ENT_KIND_CO2))
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("There is no gas exchange here. It takes a metabolic cart's VO₂, VCO₂ or "
                        "ventilation, or airflow with O₂ or CO₂"));
  if (ent_exchange_has_cart (result->recording)
          ? ent_exchange_from_cart (ent_settings_flag (job->options, "recompute"), result,
                                    &exchange, error)
          : ent_exchange_from_mask (job, result, &exchange, error))
    test->breaths = ent_gas_table_build (&exchange, result, &test->speed_unit, error);
  g_clear_pointer (&exchange.breaths, g_array_unref);
  return test->breaths != NULL;
}

static void
report_removed (const EntItem *removed, EntResult *result)
{
  guint count = removed->children->len;
  g_autoptr (GString) times = g_string_new (NULL);

  for (guint i = 0; i < MIN (count, MOST_TIMES_LISTED); i++)
    g_string_append_printf (times, i > 0 ? ", %.0f" : "%.0f",
                            ent_item_find (removed->children->pdata[i], "time_s")->number);
  if (count > MOST_TIMES_LISTED)
    g_string_append (times, ", …");
  if (count > 0)
    ent_result_warn (result,
                     g_dngettext (GETTEXT_PACKAGE, "Cleaning left out %u absurd breath, at %s s.",
                                  "Cleaning left out %u absurd breaths, at %s s.", count),
                     count, times->str);
  g_ptr_array_add (
      result->methods,
      g_strdup (
          /* xgettext:no-c-format */
          _ ("A breath is left out if its VO₂, VCO₂ or VE is not above 0, or differs from the "
             "median of the 11 breaths around it by over 50 % and over 4 robust standard "
             "deviations, or if its RER is outside 0.4 to 2.5.")));
}

static void
warn_of_gaps (const EntGasTest *test)
{
  const EntGasTable *breaths = test->breaths;
  double seconds = 0;
  guint count = 0;

  for (guint i = 1; i < breaths->rows->len; i++) {
    EntSpan step = { ent_gas_at (breaths, i - 1, ENT_GAS_TIME),
                     ent_gas_at (breaths, i, ENT_GAS_TIME) };

    if (ent_gas_row (breaths, i)->run != ent_gas_row (breaths, i - 1)->run &&
        !ent_edits_touch_excluded (test->result->edits, step)) {
      seconds += step.end - step.start;
      count++;
    }
  }
  if (count > 0)
    ent_result_warn (test->result,
                     g_dngettext (GETTEXT_PACKAGE,
                                  "The breaths have %u gap of %.0f s. No mean reaches across it.",
                                  "The breaths have %u gaps, %.0f s in all. No mean reaches across "
                                  "them.",
                                  count),
                     count, seconds);
}

static void
warn_of_lacks (const EntGasTest *test)
{
  static const struct {
    EntGasColumn column;
    const char *warning;
  } lacks[] = {
    { ENT_GAS_VO2, N_ ("There is no VO₂, and so no peak VO₂, RER, VT1, OUES, energy or "
                       "substrates.") },
    { ENT_GAS_VCO2, N_ ("There is no VCO₂, and so no RER, VE/VCO₂ slope, V-slope, energy or "
                        "substrates.") },
    { ENT_GAS_VE, N_ ("There is no ventilation, and so no VT2, equivalents, VE/VCO₂ slope or "
                      "OUES.") },
    { ENT_GAS_HEART_RATE, N_ ("There is no heart rate, and so no O₂ pulse or heart-rate zones.") },
  };
  EntResult *result = test->result;

  for (gsize i = 0; i < G_N_ELEMENTS (lacks); i++)
    if (!ent_gas_has (test->breaths, lacks[i].column))
      ent_result_warn (result, "%s", _ (lacks[i].warning));
  if (isnan (test->mass))
    ent_result_warn (result, _ ("The body mass is unknown, so there are no values per kg. Give it "
                                "with --mass KG."));
  if (test->breaths->vo2_is_estimate)
    ent_result_warn (result, _ ("An estimated VO₂ gives no RER, plateau, V-slope or substrates."));
  if (test->not_a_ramp)
    ent_result_warn (
        result,
        _ ("There are no thresholds, plateau, VE/VCO₂ slope, OUES or Fatmax to determine: %s."),
        test->not_a_ramp);
  if (ent_gas_is_coarse (test->breaths) && (test->averaging.method == ENT_AVERAGE_BREATHS ||
                                            test->averaging.length < test->breaths->usual_step - 1))
    ent_result_warn (result,
                     _ ("The file holds means of about %.0f s and not breaths, so the averaging "
                        "is longer than was asked for."),
                     test->breaths->usual_step);
}

static void
add_basics (const EntGasTest *test, guint n_removed)
{
  EntItem *values = test->result->values;
  EntItem *parameters = test->result->parameters;

  ent_add_figure (values, "breath_count",
                  ent_gas_is_coarse (test->breaths) ? _ ("Intervals") : _ ("Breaths"), NULL, 0,
                  test->breaths->rows->len);
  ent_add_figure (values, "removed_count", _ ("Left out as absurd"), NULL, 0, n_removed);
  ent_item_add_flag (values, "vo2_is_estimate", NULL, test->breaths->vo2_is_estimate)->show =
      ENT_SHOW_DATA;
  ent_item_add_text (values, "speed_unit", NULL, test->speed_unit)->show = ENT_SHOW_DATA;
  ent_item_add_text (parameters, "average", _ ("Averaging"),
                     ent_settings_text (test->options, "average"));
  ent_item_add_flag (parameters, "clean", _ ("Cleaning"),
                     !ent_settings_flag (test->options, "no-clean"));
  ent_add_figure (parameters, "mass_kg", _ ("Body mass"), "kg", 1, test->mass);
}

static void
add_rows (const EntGasTest *test, const EntGasTable *rows, const char *key, const char *label)
{
  EntItem *table = ent_item_add_table (test->result->values, key, label);

  table->show = ENT_SHOW_DATA;
  for (guint i = 0; i < rows->rows->len; i++)
    ent_test_add_columns (test, ent_item_add_row (table), ent_gas_row (rows, i), NULL);
}

static void
describe_threshold (GString *text, const EntThreshold *threshold, guint number, double peak)
{
  double percent = 100 * threshold->at.of[ENT_GAS_VO2] / peak;
  double heart_rate = threshold->at.of[ENT_GAS_HEART_RATE];
  g_autofree char *where =
      isnan (heart_rate)
          ? g_strdup_printf (_ ("%.0f %% of it"), percent)
          : g_strdup_printf (_ ("%.0f %% of it and a heart rate of %.0f"), percent, heart_rate);

  g_string_append_c (text, ' ');
  if (isnan (percent))
    g_string_append_printf (text, _ ("VT%u is indeterminate."), number);
  else
    g_string_append_printf (
        text, threshold->by_hand ? _ ("VT%u was set by hand, at %s.") : _ ("VT%u is at %s."),
        number, where);
}

static char *
finding (const EntGasTest *test)
{
  double peak = test->peak.of[ENT_GAS_VO2];

  if (isnan (peak))
    return g_strdup (_ ("Peak VO₂ cannot be determined."));

  g_autofree char *averaging = ent_averaging_describe (test->averaging);
  GString *text = g_string_new (NULL);

  g_string_printf (text, _ ("%s is %.0f mL/min, in %s."),
                   test->breaths->vo2_is_estimate ? _ ("The estimated VO₂peak")
                   : test->reached_vo2max         ? _ ("VO₂max")
                                                  : _ ("VO₂peak"),
                   peak, averaging);
  if (test->not_a_ramp && !test->thresholds[0].by_hand && !test->thresholds[1].by_hand) {
    g_string_append_printf (text, " %s", _ ("The test is not incremental, and has no thresholds."));
  } else {
    describe_threshold (text, &test->thresholds[0], 1, peak);
    describe_threshold (text, &test->thresholds[1], 2, peak);
  }
  return g_string_free (text, FALSE);
}

/* The table of removed breaths is made first, and belongs after the others. */
static void
move_to_end (EntItem *group, EntItem *item)
{
  guint index = 0;

  if (g_ptr_array_find (group->children, item, &index))
    g_ptr_array_add (group->children, g_ptr_array_steal_index (group->children, index));
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  g_auto (EntGasTest) test = { job->options, result };

  if (!ent_averaging_parse (ent_settings_text (job->options, "average"), &test.averaging, error) ||
      !load (job, &test, error))
    return FALSE;
  test.mass = ent_settings_has (job->options, "mass")
                  ? ent_settings_number (job->options, "mass")
                  : ent_facts_number (result->recording->subject, "mass_kg");
  test.mass = test.mass > 0 ? test.mass : NAN;

  EntItem *removed = ent_item_add_table (result->values, "removed_breaths", _ ("Breaths left out"));

  if (!ent_settings_flag (job->options, "no-clean")) {
    ent_gas_clean (test.breaths, removed);
    report_removed (removed, result);
  }
  test.averaged = ent_gas_average (test.breaths, test.averaging);
  test.smooth = ent_gas_average (test.breaths, (EntAveraging){ ENT_AVERAGE_MOVING, SMOOTHING_S });

  if (!ent_job_advance (job, 0.8, error))
    return FALSE;
  ent_test_add_exercise (&test);
  warn_of_gaps (&test);
  warn_of_lacks (&test);
  ent_test_add_peak (&test);
  ent_test_add_thresholds (&test);
  ent_test_add_efficiency (&test);
  ent_test_add_energy (&test);
  ent_test_plot (&test);
  ent_test_add_substrates (&test);
  ent_test_add_breathing_rate (&test);
  ent_test_add_zones (&test);
  ent_test_add_stages (&test);
  add_basics (&test, removed->children->len);
  move_to_end (result->values, removed);
  add_rows (&test, test.breaths, "breaths", _ ("Breaths"));
  ent_test_add_curves (&test);
  result->finding = finding (&test);
  return TRUE;
}

const EntAnalysis ent_metabolic_analysis = {
  .id = "metabolic",
  .title = N_ ("Metabolic"),
  .summary = N_ ("Peak VO₂, thresholds, energy and substrates from a mask or a metabolic cart"),
  .options = { options, ent_mask_options, ent_breath_options },
  .run = run,
  .suits = suits,
  .combine = ent_metabolic_combine,
};
