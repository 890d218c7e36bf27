/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A low-pass filter cannot part the two waves, as the step rate may be only 1.5 times the breath's
 * second harmonic. So both are fitted at once, by least squares. Each breath has terms of its own:
 * a level, its harmonics below the step rate, and two for the corners at its reversals: a half sine
 * over inspiration bends both alike, and the other term bends them apart. All breaths share the
 * harmonics of the step. */

#include "analysis/step-flow.h"

#include "core/parallel.h"
#include "dsp/resample.h"
#include "dsp/turn.h"

#define BREATH_HARMONICS 5
#define STEP_HARMONICS 6
#define SHAPE_HARMONICS 12
#define MOST_OWN (3 + 2 * BREATH_HARMONICS)
#define MOST_SHARED (2 * STEP_HARMONICS + 2 * SHAPE_HARMONICS)
#define CLEARANCE 0.75    /* harmonics of the breath between its own terms and the step rate */
#define HIGHEST_SHARE 0.4 /* of the sample rate */
#define ENOUGH_RATE_HZ 60.0
#define ENOUGH_BREATHS 200 /* to fit the shared terms */
#define PASSES 4
#define BATCH 100 /* breaths that are worked on side by side, and then added up in order */
#define REVERSAL_REACH 0.05 /* of a breath */
#define NEGLIGIBLE 1e-6

typedef struct {
  const EntSamples *flow;
  gsize skip;     /* every so many samples are used */
  guint n_step;   /* the shared terms that are the step's */
  guint n_shared; /* the others are the usual shape of a breath, if that can be measured */
  double weights[MOST_SHARED];
} Model;

/* One breath's samples. Columns of `count` values lie one after the other. */
typedef struct {
  gsize count;
  double *steps;  /* the running count of steps */
  double *phases; /* in the breath */
  double *flow;
  double *misfit;
  double *shared;
  double *own; /* orthonormal */
  guint n_own;
} Piece;

/* Four sums, as one would wait for each addition. */
static double
dot (const double *a, const double *b, gsize count)
{
  double sums[4] = { 0 };
  gsize i = 0;

  for (; i + 4 <= count; i += 4)
#pragma GCC unroll 4
    for (gsize k = 0; k < 4; k++)
      sums[k] += a[i + k] * b[i + k];
  for (; i < count; i++)
    sums[0] += a[i] * b[i];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static void
subtract (double *x, double weight, const double *column, gsize count)
{
#pragma GCC unroll 4
  for (gsize i = 0; i < count; i++)
    x[i] -= weight * column[i];
}

/* Takes out of `x` all that the breath's own terms can explain. */
static void
remove_own (const Piece *piece, guint n_terms, double *x)
{
  for (guint t = 0; t < n_terms; t++) {
    const double *term = piece->own + t * piece->count;

    subtract (x, dot (x, term, piece->count), term, piece->count);
  }
}

static void
orthonormalise (const Piece *piece)
{
  for (guint t = 0; t < piece->n_own; t++) {
    double *term = piece->own + t * piece->count;

    remove_own (piece, t, term);

    double length = sqrt (dot (term, term, piece->count));

    for (gsize i = 0; i < piece->count; i++)
      term[i] = length > NEGLIGIBLE ? term[i] / length : 0;
  }
}

/* Cosines and sines of the first multiples of a phase, `spacing` apart. */
static void
set_harmonics (double *terms, gsize spacing, guint n_terms, double phase)
{
  if (n_terms == 0)
    return;

  EntTurn turn = ent_turn (phase);
  EntTurn z = turn;

  for (guint t = 0; t < n_terms; t += 2, z = ent_turn_add (z, turn)) {
    terms[t * spacing] = z.cos;
    terms[(t + 1) * spacing] = z.sin;
  }
}

/* A wave that is smooth but for a corner at the phase 0. */
static double
corner (double phase)
{
  phase -= floor (phase);
  return phase * (1 - phase);
}

static double
steps_at (const EntPacedBreath *breath, double time, gsize *cursor)
{
  return 2 * ent_bout_strides_from (breath->bout, time, cursor);
}

static Piece
cut_piece (const Model *model, const EntPacedBreath *breath)
{
  const EntSamples *flow = model->flow;
  gsize first = ent_count_below (flow->times, flow->count, breath->start);
  gsize end = MAX (first, ent_count_below (flow->times, flow->count, breath->end));
  gsize count = (end - first + model->skip - 1) / model->skip;
  double *memory = g_new (double, 1 + count * (4 + model->n_shared + MOST_OWN));
  double harmonics = floor (2 * ent_strides_in (breath) - CLEARANCE);
  double duration = breath->end - breath->start;
  double turn = (breath->peak - breath->start) / duration;
  Piece piece = { count,
                  memory,
                  memory + count,
                  memory + 2 * count,
                  memory + 3 * count,
                  memory + 4 * count,
                  memory + (4 + model->n_shared) * count,
                  3 + 2 * (guint) CLAMP (harmonics, 1, BREATH_HARMONICS) };

  for (gsize i = 0, cursor = 0; i < count; i++) {
    double time = flow->times[first + i * model->skip];
    double phase = (time - breath->start) / duration;

    piece.steps[i] = steps_at (breath, time, &cursor);
    piece.phases[i] = phase;
    piece.flow[i] = flow->columns[0][first + i * model->skip];
    piece.own[i] = 1;
    piece.own[count + i] = phase < turn ? ent_turn (phase / turn / 2).sin : 0;
    piece.own[2 * count + i] = corner (phase) - corner (phase - turn);
    set_harmonics (piece.own + 3 * count + i, count, piece.n_own - 3, phase);
    set_harmonics (piece.shared + i, count, model->n_step, piece.steps[i]);
    set_harmonics (piece.shared + model->n_step * count + i, count, model->n_shared - model->n_step,
                   phase);
  }
  orthonormalise (&piece);
  return piece;
}

/* Gauss-Jordan on normal equations, whose last column is the right-hand side. A term that nothing
 * determines gets no weight. */
static void
solve (double rows[][MOST_SHARED + 1], guint count, double *weights)
{
  for (guint p = 0; p < count; p++)
    for (guint r = 0; r < count && rows[p][p] > NEGLIGIBLE; r++)
      if (r != p)
        subtract (rows[r], rows[r][p] / rows[p][p], rows[p], count + 1);
  for (guint p = 0; p < count; p++)
    weights[p] = rows[p][p] > NEGLIGIBLE ? rows[p][count] / rows[p][p] : 0;
}

/* Work on breaths spread evenly over all of them. */
typedef struct {
  const Model *model;
  const GArray *breaths;
  gsize n_used;
  void (*prepare) (const Model *model, Piece *piece);
  gsize first; /* of this batch */
  Piece pieces[BATCH];
} Survey;

static gboolean
prepare_piece (gsize index, guint worker, gpointer data, GError **error)
{
  Survey *survey = data;
  gsize breath = (survey->first + index) * survey->breaths->len / survey->n_used;

  survey->pieces[index] =
      cut_piece (survey->model, &g_array_index (survey->breaths, EntPacedBreath, breath));
  survey->prepare (survey->model, &survey->pieces[index]);
  return TRUE;
}

static void
run_survey (Survey *survey, void (*add) (const Model *, const Piece *, gpointer), gpointer sums)
{
  for (; survey->first < survey->n_used; survey->first += BATCH) {
    gsize count = MIN (BATCH, survey->n_used - survey->first);

    ent_parallel_for (count, prepare_piece, survey, NULL);
    for (gsize i = 0; i < count; i++) {
      add (survey->model, &survey->pieces[i], sums);
      g_free (survey->pieces[i].steps);
    }
  }
}

static void
isolate_shared (const Model *model, Piece *piece)
{
  for (guint t = 0; t < model->n_shared; t++)
    remove_own (piece, piece->n_own, piece->shared + t * piece->count);
}

static void
add_to_equations (const Model *model, const Piece *piece, gpointer sums)
{
  double (*rows)[MOST_SHARED + 1] = sums;

  for (guint t = 0; t < model->n_shared; t++) {
    const double *term = piece->shared + t * piece->count;

    for (guint u = 0; u <= t; u++)
      rows[u][t] = rows[t][u] += dot (term, piece->shared + u * piece->count, piece->count);
    rows[t][model->n_shared] += dot (term, piece->flow, piece->count);
  }
}

static void
fit_shared (Model *model, const GArray *breaths)
{
  double rows[MOST_SHARED][MOST_SHARED + 1] = { { 0 } };

  run_survey (&(Survey){ model, breaths, MIN (breaths->len, ENOUGH_BREATHS), isolate_shared },
              add_to_equations, rows);
  solve (rows, model->n_shared, model->weights);
}

/* Where the flow crosses zero near a time once the step wave is gone, from a line that bends there.
 */
static double
retime (const Model *model, const EntPacedBreath *breath, double time)
{
  const EntSamples *flow = model->flow;
  const EntStretch *stretch = ent_samples_stretch_at (flow, time);
  double reach = fmax (REVERSAL_REACH * (breath->end - breath->start), 2.5 / flow->rate);
  double rows[3][MOST_SHARED + 1] = { { 0 } };
  double line[3];
  gsize cursor = 0;

  if (!stretch || time - reach < stretch->span.start || time + reach > stretch->span.end)
    return time;
  for (gsize i = ent_count_below (flow->times, flow->count, time - reach);
       flow->times[i] < time + reach; i++) {
    double terms[MOST_SHARED] = { 0 };

    set_harmonics (terms, 1, model->n_step, steps_at (breath, flow->times[i], &cursor));

    double point[] = { 1, (flow->times[i] - time) / reach, fabs (flow->times[i] - time) / reach,
                       flow->columns[0][i] - dot (terms, model->weights, model->n_step) };

    for (guint r = 0; r < 3; r++)
      subtract (rows[r], -point[r], point, 4);
  }
  solve (rows, 3, line);
  return fabs (line[0]) < fabs (line[1]) ? time - reach * line[0] / line[1] : time;
}

typedef struct {
  const Model *model;
  EntPacedBreath *breaths;
} Retiming;

static gboolean
retime_breath (gsize index, guint worker, gpointer data, GError **error)
{
  const Model *model = ((const Retiming *) data)->model;
  EntPacedBreath *breath = ((const Retiming *) data)->breaths + index;

  *breath =
      (EntPacedBreath){ breath->bout, retime (model, breath, breath->start),
                        retime (model, breath, breath->peak), retime (model, breath, breath->end) };
  return TRUE;
}

static void
add_by_phase (EntProfile *profile, const double *cycles, const double *values, gsize count)
{
  for (gsize i = 0; i < count; i++) {
    double phase = cycles[i] - floor (cycles[i]);

    ent_profile_add (profile, (guint) round (phase * ENT_PROFILE_POINTS) % ENT_PROFILE_POINTS,
                     values[i]);
  }
}

/* Leaves the step-driven flow in `flow`. */
static void
separate_waves (const Model *model, Piece *piece)
{
  for (guint t = 0; t < model->n_shared; t++)
    subtract (piece->flow, model->weights[t], piece->shared + t * piece->count, piece->count);
  remove_own (piece, piece->n_own, piece->flow);
  memcpy (piece->misfit, piece->flow, piece->count * sizeof (double));
  for (guint t = 0; t < model->n_step; t++)
    subtract (piece->flow, -model->weights[t], piece->shared + t * piece->count, piece->count);
}

static void
add_to_averages (const Model *model, const Piece *piece, gpointer sums)
{
  EntStepFlow *averages = sums;

  add_by_phase (&averages->misfit, piece->phases, piece->misfit, piece->count);
  add_by_phase (&averages->flow, piece->steps, piece->flow, piece->count);
}

EntStepFlow
ent_average_step_flow (const EntSamples *flow, const GArray *breaths, gboolean locked)
{
  Model model = { flow, (gsize) fmax (1, flow->rate / ENOUGH_RATE_HZ) };
  g_autoptr (GArray) timed = g_array_copy ((GArray *) breaths);
  EntPacedBreath *paced = (EntPacedBreath *) timed->data;
  EntStepFlow averages = { 0 };
  double step_rate = 0;

  for (guint b = 0; b < timed->len; b++)
    step_rate += 2 * ent_strides_in (&paced[b]) / (paced[b].end - paced[b].start) / timed->len;

  double harmonics = floor (HIGHEST_SHARE * flow->rate / (double) model.skip / step_rate);

  model.n_step = 2 * (guint) fmax (1, fmin (harmonics, STEP_HARMONICS));
  model.n_shared = model.n_step + (locked ? 0 : 2 * SHAPE_HARMONICS);
  fit_shared (&model, timed);
  for (guint pass = 1; pass < PASSES; pass++) {
    ent_parallel_for (timed->len, retime_breath, &(Retiming){ &model, paced }, NULL);
    fit_shared (&model, timed);
  }
  run_survey (&(Survey){ &model, timed, timed->len, separate_waves }, add_to_averages, &averages);
  return averages;
}
