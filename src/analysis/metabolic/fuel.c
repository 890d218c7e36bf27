/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/gas.h"
#include "analysis/metabolic/parts.h"
#include "analysis/samples.h"

#define FUEL_AVERAGE_S 60
#define FATMAX_ZONE 0.9
#define MOSTLY_MEASURED 0.95

void
ent_test_add_energy (const EntGasTest *test)
{
  const EntGasTable *breaths = test->breaths;
  EntResult *result = test->result;
  const char *formula = ent_settings_text (test->options, "energy");
  /* An estimated VO2 is known wherever VCO2 is. */
  EntGasColumn both = breaths->vo2_is_estimate ? ENT_GAS_VO2 : ENT_GAS_RER;
  EntGases litres = { 0, 0 };
  double minutes = 0;
  double all_minutes = 0;

  for (guint i = 0; i < breaths->rows->len; i++) {
    double length = ent_gas_duration (breaths, i, both) / 60;

    all_minutes += ent_gas_duration (breaths, i, ENT_GAS_TIME) / 60;
    if (length > 0) {
      minutes += length;
      litres.o2 += length * ent_gas_at (breaths, i, ENT_GAS_VO2) / 1000;
      litres.co2 += length * ent_gas_at (breaths, i, ENT_GAS_VCO2) / 1000;
    }
  }

  double lusk = minutes > 0 ? ent_energy_lusk (litres.o2, litres.co2) : NAN;
  double weir = minutes > 0 ? ent_energy_weir (litres.o2, litres.co2) : NAN;
  gboolean by_weir = g_str_equal (formula, "weir");
  double energy = by_weir ? weir : lusk;

  ent_item_add_number (result->values, "energy_kcal", ent_test_of_vo2 (test, _ ("Energy")), "kcal",
                       1, energy)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "energy_lusk_kcal", NULL, NULL, 1, lusk)->show =
      ENT_SHOW_DATA;
  ent_item_add_number (result->values, "energy_weir_kcal", NULL, NULL, 1, weir)->show =
      ENT_SHOW_DATA;
  ent_add_figure (result->values, "energy_kcal_min", ent_test_of_vo2 (test, _ ("Mean energy rate")),
                  "kcal/min", 2, energy / minutes);
  ent_item_add_number (result->values, "energy_measured_s", NULL, "s", 0, 60 * minutes)->show =
      ENT_SHOW_DATA;
  if (minutes == 0)
    return;
  if (minutes < MOSTLY_MEASURED * all_minutes)
    ent_result_warn (result, _ ("Energy covers only the %.0f s in which both gases are known."),
                     60 * minutes);
  ent_item_add_text (result->parameters, "energy", _ ("Energy formula"), formula);
  g_ptr_array_add (
      result->methods,
      g_strdup_printf (_ ("Energy is %s kcal, with the gases in litres. Each breath counts for the "
                          "time since the one before, and so for any that were lost or left out "
                          "within 15 s. Longer gaps and excluded spans do not count."),
                       by_weir ? "3.941 VO₂ + 1.106 VCO₂ (Weir)"
                               : "3.815 VO₂ + 1.232 VCO₂ (Lusk)"));
}

/* Unknown above an RER of 1, where CO2 also comes from buffering. */
static EntFuels
fuels_of (const EntGasRow *row, const EntFuelFormula *formula)
{
  double vo2 = row->of[ENT_GAS_VO2] / 1000;

  return row->of[ENT_GAS_RER] <= 1 ? ent_fuels (formula, vo2, vo2 * row->of[ENT_GAS_RER])
                                   : (EntFuels){ NAN, NAN };
}

static EntSpan
fatmax_zone (const EntGasTest *test, const EntGasTable *minutes, const double *fat, guint best)
{
  guint ends[2] = { best, best };

  for (int side = 0; side < 2; side++) {
    for (guint i = best; i < minutes->rows->len; i = side ? i + 1 : i - 1) {
      if (!(fat[i] >= FATMAX_ZONE * fat[best]) ||
          ent_gas_row (minutes, i)->run != ent_gas_row (minutes, best)->run ||
          !ent_span_holds (test->ramp, ent_gas_at (minutes, i, ENT_GAS_TIME)))
        break;
      ends[side] = i;
    }
  }
  return (EntSpan){ ent_gas_at (minutes, ends[0], ENT_GAS_TIME),
                    ent_gas_at (minutes, ends[1], ENT_GAS_TIME) };
}

/* Returns its row of `minutes`, or -1. */
static int
add_fatmax (const EntGasTest *test, const EntGasTable *minutes, const double *fat)
{
  static const EntGasColumn shown[] = { ENT_GAS_TIME,  ENT_GAS_VO2,   ENT_GAS_HEART_RATE,
                                        ENT_GAS_SPEED, ENT_GAS_POWER, ENT_GAS_N_COLUMNS };
  EntItem *values = test->result->values;
  const EntGasRow *row = NULL;
  guint best = 0;

  for (guint i = 0; !test->not_a_ramp && i < minutes->rows->len; i++) {
    if (ent_span_holds (test->ramp, ent_gas_at (minutes, i, ENT_GAS_TIME)) &&
        fat[i] > (row ? fat[best] : 0)) {
      row = ent_gas_row (minutes, i);
      best = i;
    }
  }
  if (!row) {
    ent_item_add_text (values, "fatmax", NULL, NULL)->show = ENT_SHOW_DATA;
    if (!test->not_a_ramp && ent_gas_has (minutes, ENT_GAS_RER))
      ent_result_warn (test->result,
                       _ ("There is no Fatmax: the RER is never below 1 during the exercise."));
    return -1;
  }

  EntItem *group = ent_item_add_group (values, "fatmax", _ ("Fatmax"));
  EntSpan zone = fatmax_zone (test, minutes, fat, best);

  ent_add_figure (group, "fat_g_min", _ ("Fat"), "g/min", 2, fat[best]);
  ent_test_add_columns (test, group, row, shown);
  ent_add_figure (group, "percent_of_peak", _ ("Of peak VO₂"), "%", 0,
                  100 * row->of[ENT_GAS_VO2] / test->peak.of[ENT_GAS_VO2]);
  ent_add_figure (group, "zone_start_s", _ ("Zone from"), "s", 0, zone.start);
  ent_add_figure (group, "zone_end_s", _ ("Zone to"), "s", 0, zone.end);
  return (int) best;
}

static void
plot_substrates (const EntGasTest *test, const EntGasTable *minutes, const double *carbohydrate,
                 const double *fat, int fatmax)
{
  EntChart *chart = ent_result_add_chart (test->result, ENT_CHART_XY, _ ("Substrates"));

  ent_test_frame (test, chart, _ ("Carbohydrate (g/min)"));
  chart->wide = TRUE;
  chart->caption = g_strdup (_ ("Means of 60 s. The lines stop where the RER is above 1."));
  chart->y2.label = g_strdup (_ ("Fat (g/min)"));
  chart->y.min = chart->y2.min = 0;
  ent_gas_plot_line (chart, minutes, carbohydrate, _ ("Carbohydrate"));
  ent_gas_plot_line (chart, minutes, fat, _ ("Fat"))->right = TRUE;
  if (fatmax >= 0)
    ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Fatmax"),
                          &ent_gas_row (minutes, fatmax)->of[ENT_GAS_TIME], &fat[fatmax], 1)
        ->right = TRUE;
}

void
ent_test_add_substrates (const EntGasTest *test)
{
  EntResult *result = test->result;
  const EntFuelFormula *formula =
      ent_fuel_formula (ent_settings_text (test->options, "substrates"));
  g_autoptr (EntGasTable) minutes =
      ent_gas_average (test->breaths, (EntAveraging){ ENT_AVERAGE_MOVING, FUEL_AVERAGE_S });
  g_autofree double *carbohydrate = g_new0 (double, minutes->rows->len + 1);
  g_autofree double *fat = g_new0 (double, minutes->rows->len + 1);
  EntLine means = { 0 };
  guint buffering_s = 0;

  for (guint i = 0; i < minutes->rows->len; i++) {
    EntFuels fuels = fuels_of (ent_gas_row (minutes, i), formula);

    carbohydrate[i] = fuels.carbohydrate;
    fat[i] = fuels.fat;
    ent_line_add (&means, fuels.carbohydrate, fuels.fat);
    buffering_s += ent_gas_at (minutes, i, ENT_GAS_RER) > 1;
  }
  ent_add_figure (result->values, "carbohydrate_g_min", _ ("Mean carbohydrate rate"), "g/min", 2,
                  means.count > 0 ? means.mean_x : NAN);
  ent_add_figure (result->values, "fat_g_min", _ ("Mean fat rate"), "g/min", 2,
                  means.count > 0 ? means.mean_y : NAN);

  int fatmax = add_fatmax (test, minutes, fat);

  if (buffering_s > 0)
    ent_result_warn (result,
                     _ ("The RER is above 1 for %u s. Carbohydrate and fat rates cannot be "
                        "determined there, and their means leave that time out."),
                     buffering_s);
  else if (means.count == 0 && ent_gas_has (test->breaths, ENT_GAS_RER))
    ent_result_warn (result, _ ("Carbohydrate and fat rates need an unbroken minute of breaths."));
  if (means.count == 0)
    return;
  plot_substrates (test, minutes, carbohydrate, fat, fatmax);
  ent_item_add_text (result->parameters, "substrates", _ ("Substrate formula"), formula->id);
  g_ptr_array_add (
      result->methods,
      g_strdup_printf (_ ("Carbohydrate and fat rates follow %s, from 60 s means and "
                          "without protein. Fatmax is the highest fat rate after the "
                          "first minute of exercise; its zone lies within 10 %% of it."),
                       formula->source));
}
