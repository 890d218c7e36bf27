/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "analysis/samples.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define POINT_S 10.0
#define FEWEST_POINTS 10
#define MARGIN_SHARE 0.1
#define ALPHA 0.05
#define LEAST_LOWER_SLOPE 0.6
#define LEAST_SLOPE_RISE 0.1
#define LEAST_VE_SLOPE_RATIO 1.15
#define LEAST_EQUIVALENT_RISE 0.05
#define DISAGREEMENT 0.1

static const char *const keys[] = { "vt1", "vt2" };
static const char *const names[] = { "VT1", "VT2" };
static const char *const method_keys[] = { "v-slope", "equivalents" };

/* What bends at each threshold, by each method. */
static const struct {
  EntGasColumn x;
  EntGasColumn y;
} pairs[2][ENT_N_THRESHOLD_METHODS] = {
  { { ENT_GAS_VO2, ENT_GAS_VCO2 }, { ENT_GAS_TIME, ENT_GAS_VE_VO2 } },
  { { ENT_GAS_VCO2, ENT_GAS_VE }, { ENT_GAS_TIME, ENT_GAS_VE_VCO2 } },
};

/* A deep or a shallow breath moves both gases and ventilation alike, and would smear the bend along
 * the line. So each point is put at the trend of x, and keeps its own ratio of y to x. It
 * weighs by its breaths, and less where x is high, as the scatter grows with it. */
static void
gather (const EntGasTest *test, EntSpan span, EntThresholdFit *fit, GArray *times, GArray *weights)
{
  const EntGasTable *breaths = test->breaths;
  EntGasColumn x = fit->across;
  EntGasColumn y = fit->up;

  for (guint i = ent_gas_find (breaths, span.start); i < breaths->rows->len;) {
    const EntGasRow *first = ent_gas_row (breaths, i);
    double start = first->of[ENT_GAS_TIME];
    EntLine pair = { 0 };
    EntLine when = { 0 };

    if (start > span.end)
      break;
    do {
      const double *of = ent_gas_row (breaths, i++)->of;

      ent_line_add (&pair, of[x], of[y]);
      ent_line_add (&when, of[ENT_GAS_TIME], of[x] + of[y]);
    } while (i < breaths->rows->len && ent_gas_row (breaths, i)->run == first->run &&
             ent_gas_at (breaths, i, ENT_GAS_TIME) < fmin (start + POINT_S, span.end));
    if (pair.count == 0)
      continue;

    double place = ent_gas_trend (breaths, when.mean_x, test->exercise).of[x];
    double height = x == ENT_GAS_TIME ? pair.mean_y : pair.mean_y * place / pair.mean_x;

    if (isfinite (height)) {
      ent_numbers_add (times, when.mean_x);
      ent_numbers_add (fit->x, place);
      ent_numbers_add (fit->y, height);
      ent_numbers_add (weights, x == ENT_GAS_TIME ? pair.count : pair.count / place);
    }
  }
}

static const char *
judge (const EntBend *bend, guint which, EntThresholdMethod method)
{
  if (!(bend->p_value < ALPHA))
    return _ ("two lines fit no better than one");
  if (method == ENT_BY_EQUIVALENTS)
    return bend->slope_above > bend->slope_below &&
                   bend->slope_above * (bend->last_x - bend->x) > LEAST_EQUIVALENT_RISE * bend->y
               ? NULL
               : _ ("the ventilatory equivalent does not turn upward");
  if (which == 1)
    return bend->slope_below > 0 && bend->slope_above >= LEAST_VE_SLOPE_RATIO * bend->slope_below
               ? NULL
               : _ ("the slope of VE on VCO₂ rises by less than 15 %");
  if (bend->slope_below <= LEAST_LOWER_SLOPE)
    return _ ("the lower slope of VCO₂ on VO₂ is not above 0.6");
  return bend->slope_above - bend->slope_below > LEAST_SLOPE_RISE
             ? NULL
             : _ ("the slope of VCO₂ on VO₂ rises by less than 0.1");
}

static const char *
obstacle (const EntGasTest *test, guint which, EntThresholdMethod method)
{
  if (test->breaths->vo2_is_estimate && (which == 0 || method == ENT_BY_V_SLOPE))
    return _ ("VO₂ is only an estimate");
  if (!ent_gas_has (test->breaths, pairs[which][method].x) ||
      !ent_gas_has (test->breaths, pairs[which][method].y))
    return _ ("a gas or the ventilation is missing");
  return test->not_a_ramp;
}

static EntThresholdFit
search (const EntGasTest *test, guint which, EntThresholdMethod method, EntSpan span)
{
  EntThresholdFit fit = { pairs[which][method].x,
                          pairs[which][method].y,
                          ent_numbers_new (),
                          ent_numbers_new (),
                          { NAN },
                          NAN,
                          obstacle (test, which, method) };
  g_autoptr (GArray) times = ent_numbers_new ();
  g_autoptr (GArray) weights = ent_numbers_new ();

  if (fit.refusal)
    return fit;
  gather (test, span, &fit, times, weights);
  if (times->len < FEWEST_POINTS) {
    fit.refusal = _ ("there are too few breaths to fit");
    return fit;
  }
  fit.bend = ent_bend_fit (
      &(EntPoints){ ent_numbers (fit.x), ent_numbers (fit.y), ent_numbers (weights), times->len },
      MAX (2, (gsize) (MARGIN_SHARE * times->len)));
  fit.refusal = judge (&fit.bend, which, method);
  if (fit.refusal)
    return fit;

  /* Sorting gives the bend one time even where the trend wavers. */
  g_autoptr (GArray) rising = g_array_copy (fit.x);

  ent_numbers_sort (rising);
  fit.time = ent_interpolate (ent_numbers (rising), ent_numbers (times), times->len, fit.bend.x);
  if (isnan (ent_gas_trend (test->breaths, fit.time, test->exercise).of[fit.up])) {
    fit.time = NAN;
    fit.refusal = _ ("it falls where breaths are missing");
  }
  return fit;
}

/* The load is that of the moment: a trend would blur its steps. */
static EntGasRow
state_at (const EntGasTest *test, double time)
{
  if (isnan (time))
    return ent_gas_row_unknown (NAN);

  EntGasRow state = ent_gas_trend (
      test->breaths, time, ent_span_holds (test->exercise, time) ? test->exercise : ENT_SPAN_ALL);

  for (guint c = ENT_GAS_SPEED; c <= ENT_GAS_POWER; c++) {
    double reach = fmax (POINT_S / 2, test->breaths->usual_step);
    g_autoptr (GArray) near =
        ent_gas_values (test->breaths, c, (EntSpan){ time - reach, time + reach });

    state.of[c] = ent_median (ent_numbers (near), near->len);
  }
  return state;
}

static void
add_state (const EntGasTest *test, EntItem *group, const EntGasRow *state)
{
  static const EntGasColumn shown[] = {
    ENT_GAS_TIME, ENT_GAS_HEART_RATE, ENT_GAS_SPEED,     ENT_GAS_POWER,
    ENT_GAS_RER,  ENT_GAS_VO2,        ENT_GAS_N_COLUMNS,
  };
  double vo2 = state->of[ENT_GAS_VO2];

  ent_test_add_columns (test, group, state, shown);
  ent_item_add_number (group, "vo2_ml_kg_min", ent_test_of_vo2 (test, _ ("Per kg")), "mL/kg/min", 1,
                       vo2 / test->mass)
      ->show = isnan (test->mass) ? ENT_SHOW_DATA : ENT_SHOW_NORMAL;
  ent_item_add_number (group, "percent_of_peak", _ ("Of peak"), "%", 0,
                       100 * vo2 / test->peak.of[ENT_GAS_VO2]);
}

static void
add_fits (const EntGasTest *test, guint which, EntItem *table)
{
  for (guint method = 0; method < ENT_N_THRESHOLD_METHODS; method++) {
    const EntThresholdFit *fit = &test->thresholds[which].fits[method];
    gboolean fitted = !isnan (fit->bend.x);
    double scale = method == ENT_BY_EQUIVALENTS ? 60 : which == 1 ? 1000 : 1;
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "threshold", _ ("Threshold"), names[which]);
    ent_item_add_keyword (row, "method", _ ("Method"), method_keys[method]);
    ent_item_add_number (row, "time_s", _ ("Time"), "s", 0, fit->time);
    ent_item_add_number (row, "vo2_ml_min", ent_test_label (test, ENT_GAS_VO2), "mL/min", 0,
                         state_at (test, fit->time).of[ENT_GAS_VO2]);
    ent_item_add_number (row, "slope_below", _ ("Slope below"), NULL, 2,
                         fitted ? scale * fit->bend.slope_below : NAN);
    ent_item_add_number (row, "slope_above", _ ("Slope above"), NULL, 2,
                         fitted ? scale * fit->bend.slope_above : NAN);
    ent_item_add_number (row, "p_value", "p", NULL, 3, fitted ? fit->bend.p_value : NAN);
    ent_item_add_text (row, "indeterminate", NULL, fit->refusal)->show = ENT_SHOW_DATA;
  }
}

static EntThresholdMethod
preferred_method (const EntGasTest *test)
{
  return g_str_equal (ent_settings_text (test->options, "threshold-method"), "equivalents")
             ? ENT_BY_EQUIVALENTS
             : ENT_BY_V_SLOPE;
}

static void
warn_of_fits (const EntGasTest *test, guint which)
{
  EntThresholdMethod first = preferred_method (test);
  const EntThresholdFit *fits = test->thresholds[which].fits;
  double by_slope = state_at (test, fits[ENT_BY_V_SLOPE].time).of[ENT_GAS_VO2];
  double by_equivalents = state_at (test, fits[ENT_BY_EQUIVALENTS].time).of[ENT_GAS_VO2];

  if (fits[first].refusal && !fits[!first].refusal)
    ent_result_warn (test->result, _ ("%s rests on one method, “%s”. By the other, %s."),
                     names[which], method_keys[!first], fits[first].refusal);
  else if (fits[first].refusal)
    ent_result_warn (test->result, _ ("%s is indeterminate: %s."), names[which],
                     fits[first].refusal);
  else if (fabs (by_equivalents / by_slope - 1) > DISAGREEMENT)
    ent_result_warn (test->result,
                     _ ("The methods disagree on %s: %.0f mL/min by V-slope, %.0f by the "
                        "equivalents. Look at the fits, and move it if need be."),
                     names[which], by_slope, by_equivalents);
}

/* Returns the method that it rests on, or NULL. */
static const char *
settle (EntGasTest *test, guint which, EntSpan span)
{
  EntThreshold *threshold = &test->thresholds[which];
  EntThresholdMethod method = preferred_method (test);

  for (guint m = 0; m < ENT_N_THRESHOLD_METHODS; m++)
    threshold->fits[m] = search (test, which, m, span);
  threshold->by_hand = ent_settings_has (test->options, keys[which]);
  if (threshold->by_hand) {
    threshold->at = state_at (test, ent_settings_number (test->options, keys[which]));
    ent_item_add_number (test->result->parameters, which == 0 ? "vt1_s" : "vt2_s",
                         which == 0 ? _ ("VT1, set by hand") : _ ("VT2, set by hand"), "s", 0,
                         threshold->at.of[ENT_GAS_TIME]);
    if (isnan (threshold->at.of[ENT_GAS_VO2]))
      ent_result_warn (test->result, _ ("%s was set by hand to %.0f s, where there is no VO₂."),
                       names[which], threshold->at.of[ENT_GAS_TIME]);
    return "manual";
  }
  method = threshold->fits[method].refusal ? !method : method;
  threshold->at = state_at (test, threshold->fits[method].time);
  return threshold->fits[method].refusal ? NULL : method_keys[method];
}

static void
add_point (const EntGasTest *test, EntItem *table, const char *name, gboolean by_hand,
           const EntGasRow *state)
{
  g_autofree char *marked = g_strdup_printf (_ ("%s, set by hand"), name);
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "point", _ ("Point"), by_hand ? marked : name);
  add_state (test, row, state);
}

static void
add_threshold (const EntGasTest *test, guint which, const char *method)
{
  EntItem *item = method ? ent_item_add_group (test->result->values, keys[which], names[which])
                         : ent_item_add_text (test->result->values, keys[which], NULL, NULL);

  item->show = ENT_SHOW_DATA;
  if (method) {
    add_state (test, item, &test->thresholds[which].at);
    ent_item_add_keyword (item, "method", _ ("Method"), method);
  }
}

void
ent_test_add_thresholds (EntGasTest *test)
{
  EntResult *result = test->result;
  const EntThreshold *vt = test->thresholds;
  const char *methods[2];

  methods[1] = settle (test, 1, test->ramp);
  methods[0] = settle (
      test, 0, (EntSpan){ test->ramp.start, fmin (test->ramp.end, vt[1].at.of[ENT_GAS_TIME]) });
  if (vt[0].at.of[ENT_GAS_TIME] >= vt[1].at.of[ENT_GAS_TIME])
    ent_result_warn (result, _ ("VT1 is not before VT2. Move one of them."));

  EntItem *points = ent_item_add_table (result->values, "points", _ ("Thresholds and peak"));
  EntItem *fits = ent_item_add_table (result->values, "threshold_fits", _ ("Threshold fits"));

  for (guint which = 0; which < 2; which++) {
    if (!vt[which].by_hand && !test->not_a_ramp)
      warn_of_fits (test, which);
    add_threshold (test, which, methods[which]);
    add_point (test, points, names[which], vt[which].by_hand, &vt[which].at);
    add_fits (test, which, fits);
  }
  add_point (test, points, _ ("Peak"), FALSE, &test->peak);
  if (test->not_a_ramp) {
    fits->show = ENT_SHOW_DATA;
    return;
  }
  ent_item_add_keyword (result->parameters, "threshold_method", _ ("Threshold method"),
                        ent_settings_text (test->options, "threshold-method"));
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Thresholds are the bends of two joined lines through 10 s means, without the "
                   "first minute of exercise and without recovery. VT2 is sought first, and VT1 "
                   "below it. V-slope fits VE on VCO₂ for VT2 and VCO₂ on VO₂ for VT1; the "
                   "equivalents are VE/VCO₂ and VE/VO₂ over time. A bend must pass an F test at "
                   "0.05 and be steep enough. Values at a threshold are read from a line through "
                   "the breaths within 45 s of it.")));
}

void
ent_test_clear_thresholds (EntGasTest *test)
{
  for (guint which = 0; which < 2; which++) {
    for (guint m = 0; m < ENT_N_THRESHOLD_METHODS; m++) {
      g_clear_pointer (&test->thresholds[which].fits[m].x, g_array_unref);
      g_clear_pointer (&test->thresholds[which].fits[m].y, g_array_unref);
    }
  }
}
