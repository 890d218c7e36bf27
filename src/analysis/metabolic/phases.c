/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "dsp/stats.h"

#define SETTLING_S 60.0
#define SHORTEST_RAMP_S 180.0
#define ONSET_SHARE 0.1 /* of the way from the lowest VO2 to the highest */
#define NEAR_PEAK 0.95
#define HALF_SMOOTHING_S 15.0
#define SUDDEN 1.5
#define PARTS 5
#define LEAST_PART_RISE 0.02 /* of the highest part */
#define LEAST_RISE 0.15
#define ONE_JUMP 0.85
#define LEAST_LOAD_RISE 0.05
#define SAME_LOAD 0.015
#define SHORTEST_STAGE_S 55.0
#define STEADY_S 120.0

EntSpan
ent_test_phase (const EntGasTest *test, const char *label)
{
  const GArray *trials = test->result->edits->trials;
  EntSpan phase = { NAN, NAN };

  for (guint i = 0; i < trials->len; i++) {
    const EntTrial *trial = &g_array_index (trials, EntTrial, i);
    EntSpan span = { fmax (trial->span.start, test->result->span.start),
                     fmin (trial->span.end, test->result->span.end) };

    if (g_ascii_strcasecmp (trial->label, label) == 0 && span.end > span.start)
      phase = (EntSpan){ fmin (phase.start, span.start), fmax (phase.end, span.end) };
  }
  return phase;
}

/* What best shows how hard the subject works. */
static EntGasColumn
effort (const EntGasTest *test)
{
  return ent_gas_has (test->smooth, ENT_GAS_VO2)    ? ENT_GAS_VO2
         : ent_gas_has (test->smooth, ENT_GAS_VCO2) ? ENT_GAS_VCO2
                                                    : ENT_GAS_VE;
}

/* In a ramp the effort lags the load, and has settled by the time that it is seen to rise. A sudden
 * start shows at once, as a first minute that is far steeper than the rest. */
static double
lag_of_onset (const EntGasTest *test, EntSpan span)
{
  EntGasColumn column = effort (test);
  double levels[3];

  for (guint i = 0; i < G_N_ELEMENTS (levels); i++) {
    double time = i < 2 ? span.start + i * SETTLING_S : span.end - HALF_SMOOTHING_S;

    levels[i] =
        ent_gas_mean (test->breaths, (EntSpan){ time - HALF_SMOOTHING_S, time + HALF_SMOOTHING_S })
            .of[column];
  }
  return (levels[1] - levels[0]) / SETTLING_S <
                 SUDDEN * (levels[2] - levels[0]) / (span.end - span.start)
             ? fmin (SETTLING_S, span.start - test->result->span.start)
             : 0;
}

/* From where the effort last leaves its lowest level to where it falls from its highest. */
static EntSpan
exercise_by_effort (const EntGasTest *test)
{
  const EntGasTable *smooth = test->smooth;
  EntGasColumn column = effort (test);
  const EntGasRow *peak = ent_gas_highest (smooth, column, ENT_SPAN_ALL);
  EntSpan span = test->result->span;

  if (!peak)
    return span;

  g_autoptr (GArray) before =
      ent_gas_values (smooth, column, (EntSpan){ -INFINITY, peak->of[ENT_GAS_TIME] });
  double lowest = ent_quantile (ent_numbers (before), before->len, 0);

  for (guint i = 0; i < smooth->rows->len; i++) {
    double time = ent_gas_at (smooth, i, ENT_GAS_TIME);
    double value = ent_gas_at (smooth, i, column);

    if (time < peak->of[ENT_GAS_TIME] && lowest < (1 - LEAST_RISE) * peak->of[column] &&
        value <= lowest + ONSET_SHARE * (peak->of[column] - lowest))
      span.start = time;
    if (value >= NEAR_PEAK * peak->of[column])
      span.end = i + 1 == smooth->rows->len ? fmin (time + HALF_SMOOTHING_S, test->result->span.end)
                                            : time;
  }
  span.start -= lag_of_onset (test, span);
  return span;
}

/* How a column's mean goes from each fifth of the ramp to the next. */
typedef struct {
  double share; /* the whole rise, over the highest mean */
  guint n_rises;
  double steepest; /* the share of the whole rise that two steps in a row make */
} Rise;

static Rise
rise_of (const EntGasTest *test, EntGasColumn column)
{
  double length = (test->ramp.end - test->ramp.start) / PARTS;
  double means[PARTS];
  guint count = 0;
  double top = NAN;
  Rise rise = { NAN };

  for (guint part = 0; part < PARTS; part++) {
    double start = test->ramp.start + part * length;

    means[count] = ent_gas_mean (test->breaths, (EntSpan){ start, start + length }).of[column];
    top = fmax (top, means[count]);
    count += !isnan (means[count]);
  }
  for (guint i = 1; i < count && top > 0; i++) {
    rise.share = (top - means[0]) / top;
    rise.n_rises += means[i] - means[i - 1] > LEAST_PART_RISE * top;
    if (i > 1 && count == PARTS)
      rise.steepest = fmax (rise.steepest, (means[i] - means[i - 2]) / (top - means[0]));
  }
  return rise;
}

static gboolean
load_is_constant (const EntGasTest *test)
{
  if (ent_test_load (test) == ENT_GAS_POWER)
    return rise_of (test, ENT_GAS_POWER).share < LEAST_LOAD_RISE;
  return rise_of (test, ENT_GAS_SPEED).share < LEAST_LOAD_RISE &&
         rise_of (test, ENT_GAS_GRADE).share < LEAST_LOAD_RISE;
}

static const char *
why_not_a_ramp (const EntGasTest *test)
{
  Rise rise = rise_of (test, effort (test));

  if (test->ramp.end - test->ramp.start < SHORTEST_RAMP_S)
    return _ ("the effort does not rise for four minutes");
  if (load_is_constant (test))
    return _ ("the load is constant");
  if (!(rise.share >= LEAST_RISE) || rise.n_rises < PARTS - 2 || rise.steepest > ONE_JUMP)
    return _ ("the effort does not rise steadily, as it does in an incremental test");
  return NULL;
}

void
ent_test_add_exercise (EntGasTest *test)
{
  EntItem *parameters = test->result->parameters;
  EntSpan marked = ent_test_phase (test, "exercise");
  EntSpan found = exercise_by_effort (test);

  /* Some carts are never told that the exercise is over. */
  test->exercise = isnan (marked.start) ? found : marked;
  if (isnan (ent_test_phase (test, "recovery").start) && found.end > marked.start &&
      found.end + SETTLING_S / 2 < marked.end)
    test->exercise.end = found.end;
  test->ramp = (EntSpan){ test->exercise.start + SETTLING_S, test->exercise.end };
  test->not_a_ramp = why_not_a_ramp (test);
  if (test->not_a_ramp)
    test->exercise = isnan (marked.start) ? test->result->span : marked;

  ent_item_add_flag (test->result->values, "incremental", _ ("Incremental test"), !test->not_a_ramp)
      ->show = ENT_SHOW_DATA;
  ent_item_add_number (parameters, "exercise_start_s", _ ("Exercise from"), "s", 0,
                       test->exercise.start);
  ent_item_add_number (parameters, "exercise_end_s", _ ("Exercise to"), "s", 0, test->exercise.end);
  if (isnan (marked.start) && !test->not_a_ramp)
    g_ptr_array_add (test->result->methods,
                     g_strdup (_ ("No trial is labelled “exercise”, so the exercise is taken from "
                                  "where the effort leaves its lowest level to where it falls from "
                                  "its peak.")));
}

static void
add_stage (const EntGasTest *test, EntItem *table, const char *label, EntSpan span)
{
  static const EntGasColumn shown[] = {
    ENT_GAS_SPEED, ENT_GAS_POWER, ENT_GAS_VO2,        ENT_GAS_VCO2,
    ENT_GAS_RER,   ENT_GAS_VE,    ENT_GAS_HEART_RATE, ENT_GAS_N_COLUMNS,
  };
  EntGasRow mean =
      ent_gas_mean (test->breaths, (EntSpan){ fmax (span.start, span.end - STEADY_S), span.end });
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "label", _ ("Stage"), label);
  ent_item_add_number (row, "start_s", _ ("Start"), "s", 0, span.start);
  ent_item_add_number (row, "end_s", _ ("End"), "s", 0, span.end);
  ent_test_add_columns (test, row, &mean, shown);
}

static gboolean
same_load (const EntGasRow *a, const EntGasRow *b)
{
  for (guint c = ENT_GAS_SPEED; c <= ENT_GAS_POWER; c++)
    if (fabs (a->of[c] - b->of[c]) > SAME_LOAD * fabs (a->of[c]))
      return FALSE;
  return TRUE;
}

/* Adds the steps of constant load in a span, if they fill most of it. */
static gboolean
add_steps (const EntGasTest *test, EntItem *table, EntSpan span)
{
  const EntGasTable *breaths = test->breaths;
  EntGasColumn load = ent_test_load (test);
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  guint stop = ent_gas_find (breaths, nextafter (span.end, INFINITY));
  double covered = 0;

  for (guint first = ent_gas_find (breaths, span.start), last; first < stop; first = last + 1) {
    const EntGasRow *row = ent_gas_row (breaths, first);

    for (last = first; !isnan (row->of[load]) && last + 1 < stop &&
                       same_load (row, ent_gas_row (breaths, last + 1));)
      last++;

    EntSpan step = { row->of[ENT_GAS_TIME], ent_gas_at (breaths, last, ENT_GAS_TIME) };

    if (step.end - step.start + breaths->usual_step >= SHORTEST_STAGE_S && last > first) {
      g_array_append_val (steps, step);
      covered += step.end - step.start;
    }
  }
  if (steps->len < 2 || covered < (span.end - span.start) / 2)
    return FALSE;
  for (guint i = 0; i < steps->len; i++) {
    g_autofree char *label = g_strdup_printf (_ ("step %u"), i + 1);

    add_stage (test, table, label, g_array_index (steps, EntSpan, i));
  }
  return TRUE;
}

void
ent_test_add_stages (const EntGasTest *test)
{
  EntResult *result = test->result;
  EntItem *table = ent_item_add_table (result->values, "stages", _ ("Stage means"));

  for (guint i = 0; i < result->edits->trials->len; i++) {
    const EntTrial *trial = &g_array_index (result->edits->trials, EntTrial, i);
    EntSpan span = { fmax (trial->span.start, result->span.start),
                     fmin (trial->span.end, result->span.end) };

    if (span.end > span.start &&
        (g_ascii_strcasecmp (trial->label, "exercise") != 0 || !add_steps (test, table, span)))
      add_stage (test, table, trial->label, span);
  }
  if (table->children->len > 0 || add_steps (test, table, result->span))
    g_ptr_array_add (result->methods,
                     g_strdup (_ ("A stage is a trial, or a minute or more of constant load. Its "
                                  "means are those of the breaths in its last 120 s.")));
}
