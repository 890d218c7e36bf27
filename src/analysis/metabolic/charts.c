/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "analysis/samples.h"
#include "dsp/stats.h"

#define RATE_BIN_S 20
#define POINT_BIN_S 10
#define NONE ENT_GAS_N_COLUMNS
#define LOAD (NONE + 1)

typedef struct {
  const char *title;
  EntGasColumn x;
  EntGasColumn y[2];
  guint right;         /* a column, NONE or LOAD */
  const char *y_label; /* for two columns */
} Panel;

/* In Wasserman's traditional order. */
static const Panel nine[] = {
  { N_ ("Ventilation"), ENT_GAS_TIME, { ENT_GAS_VE, NONE }, NONE },
  { N_ ("Heart rate, O₂ pulse"), ENT_GAS_TIME, { ENT_GAS_HEART_RATE, NONE }, ENT_GAS_O2_PULSE },
  { N_ ("Gas exchange"), ENT_GAS_TIME, { ENT_GAS_VO2, ENT_GAS_VCO2 }, LOAD, "mL/min" },
  { N_ ("VE on VCO₂"), ENT_GAS_VCO2, { ENT_GAS_VE, NONE }, NONE },
  { N_ ("V-slope"), ENT_GAS_VO2, { ENT_GAS_VCO2, NONE }, ENT_GAS_HEART_RATE },
  { N_ ("Equivalents"), ENT_GAS_TIME, { ENT_GAS_VE_VO2, ENT_GAS_VE_VCO2 }, NONE, "L/L" },
  { N_ ("Tidal volume on VE"), ENT_GAS_VE, { ENT_GAS_VT, NONE }, NONE },
  { N_ ("RER"), ENT_GAS_TIME, { ENT_GAS_RER, NONE }, NONE },
  { N_ ("End-tidal pressures"), ENT_GAS_TIME, { ENT_GAS_PETO2, NONE }, ENT_GAS_PETCO2 },
};

static void
add_rules (const EntGasTest *test, EntChart *chart, EntGasColumn x)
{
  const EntThreshold *vt = test->thresholds;

  ent_chart_add_rule (chart, vt[0].at.of[x], "VT1", x == ENT_GAS_TIME ? "vt1" : NULL);
  ent_chart_add_rule (chart, vt[1].at.of[x], "VT2", x == ENT_GAS_TIME ? "vt2" : NULL);
}

void
ent_test_frame (const EntGasTest *test, EntChart *chart, const char *y_label)
{
  EntSpan span = test->result->span;

  ent_chart_label_axes (chart, _ ("Time (s)"), y_label);
  chart->x.min = span.start;
  chart->x.max = span.end;
  if (!test->not_a_ramp || !isnan (ent_test_phase (test, "exercise").start))
    ent_chart_add_shade (chart, test->exercise.start, test->exercise.end, NULL);
  add_rules (test, chart, ENT_GAS_TIME);
}

GArray *
ent_gas_break_at_gaps (const EntGasTable *table, const double *values)
{
  GArray *broken = ent_numbers_new ();

  for (guint i = 0; i < table->rows->len; i++) {
    if (i > 0 && ent_gas_row (table, i)->run != ent_gas_row (table, i - 1)->run)
      ent_numbers_add (broken, NAN);
    ent_numbers_add (broken, values[i]);
  }
  return broken;
}

EntSeries *
ent_gas_plot_line (EntChart *chart, const EntGasTable *table, const double *values,
                   const char *label)
{
  g_autofree double *times = ent_gas_column (table, ENT_GAS_TIME, ENT_SPAN_ALL);
  g_autoptr (GArray) x = ent_gas_break_at_gaps (table, times);
  g_autoptr (GArray) y = ent_gas_break_at_gaps (table, values);

  return ent_chart_add_series (chart, ENT_SERIES_LINE, label, ent_numbers (x), ent_numbers (y),
                               x->len);
}

double *
ent_gas_column (const EntGasTable *table, EntGasColumn column, EntSpan span)
{
  double *values = g_new (double, table->rows->len + 1);

  for (guint i = 0; i < table->rows->len; i++)
    values[i] = ent_span_holds (span, ent_gas_at (table, i, ENT_GAS_TIME))
                    ? ent_gas_at (table, i, column)
                    : NAN;
  return values;
}

/* A line of the averages over time; against anything else, points of the exercise. */
static void
plot_column (const EntGasTest *test, const EntGasTable *points, EntChart *chart, EntGasColumn x,
             guint y, gboolean right)
{
  const EntGasTable *table = x == ENT_GAS_TIME ? test->averaged : points;
  EntSpan span = x == ENT_GAS_TIME || test->not_a_ramp ? ENT_SPAN_ALL : test->exercise;

  /* An estimate would only draw its assumed RER. */
  if (table->vo2_is_estimate && x == ENT_GAS_VO2 && y == ENT_GAS_VCO2)
    return;
  if (y == NONE || !ent_gas_has (table, y) || !ent_gas_has (table, x))
    return;

  g_autofree double *across = ent_gas_column (table, x, span);
  g_autofree double *up = ent_gas_column (table, y, span);
  const char *label = ent_test_label (test, y);
  EntSeries *series = x == ENT_GAS_TIME ? ent_gas_plot_line (chart, table, up, label)
                                        : ent_chart_add_series (chart, ENT_SERIES_POINTS, label,
                                                                across, up, table->rows->len);

  series->right = right;
  if (right)
    chart->y2.label = g_strdup (ent_test_axis (test, y));
}

static void
draw_panel (const EntGasTest *test, const EntGasTable *points, const Panel *panel, EntChart *chart)
{
  const char *y_label = panel->y_label ? panel->y_label : ent_test_axis (test, panel->y[0]);

  if (panel->x == ENT_GAS_TIME) {
    ent_test_frame (test, chart, y_label);
  } else {
    ent_chart_label_axes (chart, ent_test_axis (test, panel->x), y_label);
    add_rules (test, chart, panel->x);
  }
  plot_column (test, points, chart, panel->x, panel->y[0], FALSE);
  plot_column (test, points, chart, panel->x, panel->y[1], FALSE);
  plot_column (test, points, chart, panel->x,
               panel->right == LOAD ? ent_test_load (test) : panel->right, TRUE);
  if (chart->series->len == 1)
    g_clear_pointer (&((EntSeries *) chart->series->pdata[0])->label, g_free);
}

static void
plot_fit (const EntGasTest *test, EntChart *grid, guint which, EntThresholdMethod method)
{
  static const char *const titles[2][ENT_N_THRESHOLD_METHODS] = {
    { N_ ("VT1 by V-slope"), N_ ("VT1 by VE/VO₂") },
    { N_ ("VT2 by VE on VCO₂"), N_ ("VT2 by VE/VCO₂") },
  };
  const EntThresholdFit *fit = &test->thresholds[which].fits[method];
  const EntBend *bend = &fit->bend;
  const char *title = _ (titles[which][method]);
  g_autofree char *refused = g_strdup_printf (_ ("%s: indeterminate"), title);
  EntChart *chart = ent_chart_add_panel (grid, ENT_CHART_XY, fit->refusal ? refused : title);
  const double x[] = { bend->first_x, bend->x, bend->last_x };
  const double y[] = { bend->y + bend->slope_below * (bend->first_x - bend->x), bend->y,
                       bend->y + bend->slope_above * (bend->last_x - bend->x) };
  const char *option = which == 0 ? "vt1" : "vt2";

  ent_chart_label_axes (chart, ent_test_axis (test, fit->across), ent_test_axis (test, fit->up));
  ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, ent_numbers (fit->x), ent_numbers (fit->y),
                        fit->x->len);
  if (!isnan (bend->x))
    ent_chart_add_series (chart, ENT_SERIES_LINE, NULL, x, y, G_N_ELEMENTS (x));
  ent_chart_add_rule (chart, test->thresholds[which].at.of[fit->across], which == 0 ? "VT1" : "VT2",
                      fit->across == ENT_GAS_TIME ? option : NULL);
}

static void
plot_fits (const EntGasTest *test)
{
  if (test->thresholds[0].fits[ENT_BY_V_SLOPE].x->len == 0 &&
      test->thresholds[1].fits[ENT_BY_EQUIVALENTS].x->len == 0)
    return;

  EntChart *grid = ent_result_add_chart (test->result, ENT_CHART_GRID, _ ("Threshold fits"));

  grid->abreast = 2;
  grid->caption = g_strdup (_ ("Each method's two lines, and the threshold that is in force."));
  for (guint which = 0; which < 2; which++)
    for (guint method = 0; method < ENT_N_THRESHOLD_METHODS; method++)
      if (test->thresholds[which].fits[method].x->len > 0)
        plot_fit (test, grid, which, method);
}

static void
plot_overview (const EntGasTest *test, const char *averaging)
{
  EntChart *chart = ent_result_add_chart (test->result, ENT_CHART_XY, _ ("Course of the test"));

  draw_panel (test, test->averaged, &nine[2], chart);
  chart->wide = TRUE;
  chart->y.min = 0;
  chart->caption = g_strdup_printf (
      chart->shades->len > 0 ? _ ("In %s. The exercise is shaded.") : _ ("In %s."), averaging);
}

void
ent_test_plot (const EntGasTest *test)
{
  if (test->averaged->rows->len == 0)
    return;

  g_autofree char *averaging = ent_averaging_describe (test->averaging);
  g_autoptr (EntGasTable) bins =
      ent_gas_average (test->breaths, (EntAveraging){ ENT_AVERAGE_BINS, POINT_BIN_S });

  plot_overview (test, averaging);

  EntChart *grid = ent_result_add_chart (test->result, ENT_CHART_GRID, _ ("Nine panels"));

  grid->caption =
      g_strdup_printf (_ ("After Wasserman. Lines are %s; points are means of 10 s."), averaging);
  for (gsize i = 0; i < G_N_ELEMENTS (nine); i++) {
    g_autofree char *title = g_strdup_printf ("%zu  %s", i + 1, _ (nine[i].title));

    draw_panel (test, ent_gas_is_coarse (test->breaths) ? test->breaths : bins, &nine[i],
                ent_chart_add_panel (grid, ENT_CHART_XY, title));
  }
  plot_fits (test);
}

void
ent_test_add_breathing_rate (const EntGasTest *test)
{
  EntItem *table =
      ent_item_add_table (test->result->values, "breathing_rates", _ ("Breathing rate every 20 s"));
  g_autoptr (EntGasTable) bins =
      ent_gas_average (test->breaths, (EntAveraging){ ENT_AVERAGE_BINS, RATE_BIN_S });
  g_autofree double *rates = ent_gas_column (bins, ENT_GAS_RATE, ENT_SPAN_ALL);
  g_autofree double *middles = ent_gas_column (bins, ENT_GAS_TIME, ENT_SPAN_ALL);

  table->show = ENT_SHOW_DATA;
  if (!ent_gas_has (bins, ENT_GAS_RATE))
    return;
  for (guint i = 0; i < bins->rows->len; i++) {
    EntItem *row = ent_item_add_row (table);

    middles[i] = floor (middles[i]);
    ent_item_add_number (row, "start_s", _ ("Start"), "s", 0, middles[i] - RATE_BIN_S / 2.0);
    ent_item_add_number (row, "end_s", _ ("End"), "s", 0, middles[i] + RATE_BIN_S / 2.0);
    ent_item_add_number (row, "rate_per_min", _ ("Breathing rate"), "1/min", 1, rates[i]);
  }

  EntChart *chart = ent_result_add_chart (test->result, ENT_CHART_XY, table->label);

  ent_test_frame (test, chart, _ ("Breaths a minute"));
  chart->wide = TRUE;
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, middles, rates, bins->rows->len);
}
