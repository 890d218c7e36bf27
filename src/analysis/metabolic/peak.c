/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "analysis/samples.h"
#include "core/facts.h"
#include "dsp/stats.h"

#define MAXIMAL_RER 1.10
#define PLATEAU_ML_MIN 150.0 /* in a minute */
#define PLATEAU_S 60.0
#define APPROACH_S 180.0
#define FINAL_S 120.0
#define HEART_RATE_REACH 2
#define LEAST_HEART_RATE_R 0.7 /* its correlation with time */
#define FEWEST_FOR_SLOPE 6

static EntLine
fit (const EntGasTest *test, EntGasColumn x, EntGasColumn y, EntSpan span, double (*scale) (double))
{
  EntLine line = { 0 };

  for (guint i = 0; i < test->breaths->rows->len; i++) {
    const double *of = ent_gas_row (test->breaths, i)->of;

    if (ent_span_holds (span, of[ENT_GAS_TIME]) && (!scale || of[x] > 0))
      ent_line_add (&line, scale ? scale (of[x]) : of[x], of[y]);
  }
  return line.count >= (ent_gas_is_coarse (test->breaths) ? 3 : FEWEST_FOR_SLOPE) ? line
                                                                                  : (EntLine){ 0 };
}

/* 1, 0 or NaN. The last minute's rise is taken from the line of the minutes before it to the mean
 * of the last half minute, which is far steadier than the slope of one minute's breaths. */
static double
find_plateau (const EntGasTest *test, double *rise)
{
  double end = test->exercise.end;
  double turn = end - PLATEAU_S;
  EntLine approach = fit (test, ENT_GAS_TIME, ENT_GAS_VO2,
                          (EntSpan){ fmax (turn - APPROACH_S, test->ramp.start), turn }, NULL);
  EntGasRow last = ent_gas_mean (test->breaths, (EntSpan){ end - PLATEAU_S / 2, end });

  *rise =
      60 * (last.of[ENT_GAS_VO2] - ent_line_at (&approach, turn)) / (last.of[ENT_GAS_TIME] - turn);
  if (test->not_a_ramp || test->breaths->vo2_is_estimate)
    *rise = NAN;
  if (isnan (*rise))
    return NAN;

  EntLine whole = fit (test, ENT_GAS_TIME, ENT_GAS_VO2, (EntSpan){ test->ramp.start, turn }, NULL);

  return *rise < fmin (PLATEAU_ML_MIN, 60 * ent_line_slope (&whole) / 2);
}

static double
highest (const EntGasTable *table, EntGasColumn column, EntSpan span)
{
  const EntGasRow *row = ent_gas_highest (table, column, span);

  return row ? row->of[column] : NAN;
}

/* A median of five, since straps give spikes. */
static double
peak_heart_rate (const EntGasTable *breaths)
{
  g_autoptr (GArray) rates = ent_gas_values (breaths, ENT_GAS_HEART_RATE, ENT_SPAN_ALL);

  if (rates->len == 0)
    return NAN;

  g_autofree double *steady = ent_moving_quantile (
      ent_numbers (rates), rates->len, ent_gas_is_coarse (breaths) ? 0 : HEART_RATE_REACH, 0.5);

  return ent_quantile (steady, rates->len, 1);
}

static void
check_heart_rate (const EntGasTest *test)
{
  EntLine line = fit (test, ENT_GAS_TIME, ENT_GAS_HEART_RATE, test->ramp, NULL);

  if (!test->not_a_ramp && line.count > 0 &&
      !(line.xy > LEAST_HEART_RATE_R * sqrt (line.xx * line.yy)))
    ent_result_warn (test->result, _ ("The heart rate does not rise steadily with the effort. "
                                      "Check it before you use it, the O₂ pulse or the zones."));
}

static void
add_criteria (EntGasTest *test, double rer, double plateau, double rise)
{
  EntResult *result = test->result;

  ent_item_add_flag (result->values, "plateau", _ ("VO₂ plateau"), plateau);
  ent_add_figure (result->values, "final_rise_ml_min", _ ("VO₂ rise in the last minute"), "mL/min",
                  0, rise);
  ent_item_add_flag (result->values, "rer_criterion", _ ("RER of 1.10 or more"),
                     isnan (rer) ? NAN : (double) (rer >= MAXIMAL_RER));
  ent_item_add_flag (result->values, "vo2max_reached", NULL, test->reached_vo2max)->show =
      ENT_SHOW_DATA;
  if (isnan (plateau) && !test->not_a_ramp && ent_gas_has (test->breaths, ENT_GAS_VE_VO2))
    ent_result_warn (result, _ ("A plateau cannot be judged: VO₂ is missing near the end."));
  if (isnan (rer) && ent_gas_has (test->breaths, ENT_GAS_RER))
    ent_result_warn (result, _ ("The peak RER cannot be determined: a gas is missing near the end "
                                "of the exercise."));

  g_autofree char *averaging = ent_averaging_describe (test->averaging);

  g_ptr_array_add (
      result->methods,
      g_strdup_printf (
          _ ("Peak VO₂ is the highest of the %s. No mean reaches across a gap or an excluded span, "
             "and at least half of it must be measured. There is a plateau if VO₂ rises in the "
             "last minute by less than 150 mL/min and by less than half its earlier rate. The peak "
             "is called VO₂max with a plateau and an RER of 1.10 or more in the last two minutes."),
          averaging));
}

void
ent_test_add_peak (EntGasTest *test)
{
  EntItem *values = test->result->values;
  const EntGasRow *peak = ent_gas_highest (test->averaged, ENT_GAS_VO2, ENT_SPAN_ALL);
  double end = test->not_a_ramp && peak ? peak->of[ENT_GAS_TIME] : test->exercise.end;
  EntSpan final = { end - FINAL_S, end };
  double rer = highest (test->averaged, ENT_GAS_RER, final);
  double rise = NAN;
  double plateau = find_plateau (test, &rise);

  test->peak = peak ? *peak : ent_gas_row_unknown (NAN);
  test->peak_heart_rate = peak_heart_rate (test->breaths);
  test->is_maximal = plateau == 1 || rer >= MAXIMAL_RER;
  test->reached_vo2max = plateau == 1 && rer >= MAXIMAL_RER;
  if (!peak && ent_gas_has (test->breaths, ENT_GAS_VO2))
    ent_result_warn (test->result, _ ("Peak VO₂ cannot be determined: no unbroken stretch of "
                                      "breaths is as long as the average. Choose a shorter one."));

  const char *name = ent_test_of_vo2 (test, test->reached_vo2max ? _ ("VO₂max") : _ ("VO₂peak"));
  const char *per_kg =
      ent_test_of_vo2 (test, test->reached_vo2max ? _ ("VO₂max per kg") : _ ("VO₂peak per kg"));
  double vo2 = test->peak.of[ENT_GAS_VO2];

  ent_item_add_number (values, "vo2_peak_ml_min", name, "mL/min", 0, vo2)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "vo2_peak_ml_kg_min", per_kg, "mL/kg/min", 1, vo2 / test->mass)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "rer_peak", _ ("Peak RER"), NULL, 2, rer)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "heart_rate_peak_per_min", _ ("Peak heart rate"), "1/min", 0,
                       test->peak_heart_rate)
      ->show = isnan (test->peak_heart_rate) ? ENT_SHOW_DATA : ENT_SHOW_HEADLINE;
  ent_add_figure (values, "vco2_peak_ml_min", _ ("Peak VCO₂"), "mL/min", 0,
                  highest (test->averaged, ENT_GAS_VCO2, ENT_SPAN_ALL));
  ent_add_figure (values, "ve_peak_l_min", _ ("Peak ventilation"), "L/min", 1,
                  highest (test->averaged, ENT_GAS_VE, ENT_SPAN_ALL));
  ent_add_figure (values, "o2_pulse_ml", ent_test_of_vo2 (test, _ ("O₂ pulse at the peak")),
                  _ ("mL/beat"), 1, test->peak.of[ENT_GAS_O2_PULSE]);
  add_criteria (test, rer, plateau, rise);
  check_heart_rate (test);
}

void
ent_test_add_efficiency (const EntGasTest *test)
{
  EntResult *result = test->result;
  EntSpan none = { NAN, NAN };
  EntSpan linear = { test->ramp.start,
                     fmin (test->ramp.end, test->thresholds[1].at.of[ENT_GAS_TIME]) };
  EntSpan rising = test->ramp;

  if (ent_item_find (result->values, "plateau")->number == 1)
    rising.end -= PLATEAU_S;
  if (test->not_a_ramp)
    linear = rising = none;

  EntLine ve = fit (test, ENT_GAS_VCO2, ENT_GAS_VE, linear, NULL);
  EntLine oues = fit (test, ENT_GAS_VE, ENT_GAS_VO2, rising, log10);

  ent_add_figure (result->values, "ve_vco2_slope", _ ("VE/VCO₂ slope"), NULL, 1,
                  1000 * ent_line_slope (&ve));
  ent_add_figure (result->values, "oues_ml_min", ent_test_of_vo2 (test, _ ("OUES")), "mL/min", 0,
                  ent_line_slope (&oues));
  if (test->not_a_ramp)
    return;
  ent_item_add_number (result->parameters, "ve_vco2_from_s", _ ("VE/VCO₂ slope from"), "s", 0,
                       linear.start);
  ent_item_add_number (result->parameters, "ve_vco2_to_s", _ ("VE/VCO₂ slope to"), "s", 0,
                       linear.end);
  if (ve.count == 0 && ent_gas_has (test->breaths, ENT_GAS_VE_VCO2))
    ent_result_warn (result, _ ("The VE/VCO₂ slope cannot be determined: too few breaths lie "
                                "between the first minute of exercise and VT2."));
  g_ptr_array_add (result->methods,
                   g_strdup (_ ("The VE/VCO₂ slope is fitted to the breaths from the second minute "
                                "of exercise to VT2, or to the end without one. OUES is the slope "
                                "of VO₂ on log₁₀ VE, without the first minute and any plateau.")));
}

static double
maximum_heart_rate (const EntGasTest *test, const char **source)
{
  double age = ent_facts_number (test->result->recording->subject, "age_years");
  g_autofree char *species = ent_facts_text (test->result->recording->subject, "species");
  gboolean human = !species || !*species || g_ascii_strcasecmp (species, "human") == 0;

  *source = _ ("as given");
  if (ent_settings_has (test->options, "hr-max"))
    return ent_settings_number (test->options, "hr-max");
  *source = _ ("208 − 0.7 × age, as the test was not maximal");
  if (!test->is_maximal && human && age > 0 && 208 - 0.7 * age > test->peak_heart_rate)
    return 208 - 0.7 * age;
  *source = test->is_maximal ? _ ("the test's peak")
                             : _ ("the test's peak, which may be short of the true maximum");
  return test->peak_heart_rate;
}

static double
time_between (const EntGasTable *breaths, double low, double high)
{
  double seconds = 0;

  for (guint i = 0; i < breaths->rows->len; i++)
    if (ent_gas_at (breaths, i, ENT_GAS_HEART_RATE) >= low &&
        ent_gas_at (breaths, i, ENT_GAS_HEART_RATE) < high)
      seconds += ent_gas_duration (breaths, i, ENT_GAS_HEART_RATE);
  return seconds;
}

void
ent_test_add_zones (const EntGasTest *test)
{
  static const char *const names[] = { N_ ("Very light"), N_ ("Recovery"), N_ ("Aerobic"),
                                       N_ ("Anaerobic"), N_ ("Red line") };
  EntResult *result = test->result;
  EntItem *table = ent_item_add_table (result->values, "heart_rate_zones", _ ("Heart-rate zones"));
  const char *source = NULL;
  double top = maximum_heart_rate (test, &source);
  double rest = ent_settings_number (test->options, "hr-rest");

  if (isnan (test->peak_heart_rate))
    return;
  if (isnan (rest))
    rest = ent_gas_mean (test->breaths, ent_test_phase (test, "rest")).of[ENT_GAS_HEART_RATE];
  if (rest >= top) {
    ent_result_warn (result, _ ("There are no heart-rate zones: the resting rate is not below the "
                                "maximum."));
    return;
  }

  double base = isnan (rest) ? 0 : rest;

  for (guint z = 0; z < G_N_ELEMENTS (names); z++) {
    guint percent = 50 + 10 * z;
    double low = base + (top - base) * percent / 100;
    double high = base + (top - base) * (percent + 10) / 100;
    g_autofree char *name = g_strdup_printf ("%s, %u–%u %%", _ (names[z]), percent, percent + 10);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "zone", _ ("Zone"), name);
    ent_item_add_number (row, "from_per_min", _ ("From"), "1/min", 0, low);
    ent_item_add_number (row, "to_per_min", _ ("To"), "1/min", 0, high);
    ent_item_add_number (row, "duration_s", _ ("Time in it"), "s", 0,
                         time_between (test->breaths, low, percent < 90 ? high : INFINITY));
  }
  ent_add_figure (result->parameters, "hr_max_per_min", _ ("Maximum heart rate"), "1/min", 0, top);
  ent_add_figure (result->parameters, "hr_rest_per_min", _ ("Resting heart rate"), "1/min", 0,
                  rest);
  g_ptr_array_add (result->methods,
                   g_strdup_printf (isnan (rest) ? _ ("With no resting rate, heart-rate zones are "
                                                      "shares of the maximum (%s).")
                                                 : _ ("Heart-rate zones are shares of the reserve "
                                                      "from rest to the maximum (%s), after "
                                                      "Karvonen."),
                                    source));
}
