/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/chest/rig.h"
#include "dsp/stats.h"

/* Shares of a step. */
#define ONSET 0.02
#define RISE_FROM 0.1
#define RISE_TO 0.9
#define SETTLED 0.05

#define FEWEST_IN_RISE 3.0 /* samples, on average */
#define FEWEST_AT_REST 4
#define MOST_DRAWN 20
#define DRAWN_BEFORE 0.5 /* of the time that a step takes */
#define DRAWN_AFTER 2.5

/* Means over the steps, in seconds and per cent of a step. NaN if unknown. */
typedef struct {
  guint count;
  gboolean resolved; /* enough samples fall within a step */
  double rise;
  double rise_at_most;
  double settling;
  double overshoot;
  double undershoot;
} Response;

/* One step, as going from 0 to 1. */
typedef struct {
  const EntTravel *travel;
  double from;
  double size;
  gsize first;  /* of the rest before it */
  gsize middle; /* the first sample past half way */
  gsize end;    /* before the next step begins */
} Step;

static double
share_at (const Step *step, gsize index)
{
  return (step->travel->values[index] - step->from) / step->size;
}

/* When it passes a share, between a sample and the next. */
static double
crossing (const Step *step, gsize index, double share)
{
  const double *t = step->travel->times + index;
  double here = share_at (step, index);

  return t[0] + (t[1] - t[0]) * (share - here) / (share_at (step, index + 1) - here);
}

static gsize
last_below (const Step *step, double share)
{
  gsize i = step->middle;

  while (i > step->first && share_at (step, i) > share)
    i--;
  return i;
}

static gsize
first_above (const Step *step, double share)
{
  gsize i = last_below (step, RISE_FROM);

  while (i + 1 < step->end && share_at (step, i) < share)
    i++;
  return i;
}

/* NaN if it has not settled by the end. */
static double
settled_at (const Step *step)
{
  gsize i = step->end - 1;

  while (i > step->first && fabs (share_at (step, i) - 1) <= SETTLED)
    i--;
  return i + 1 == step->end ? NAN
                            : crossing (step, i, 1 + copysign (SETTLED, share_at (step, i) - 1));
}

static void
add_swings (const Step *step, Response *sums)
{
  double over = 0;
  double under = 0;
  gboolean arrived = FALSE;

  for (gsize i = step->middle; i < step->end; i++) {
    arrived |= share_at (step, i) >= 1;
    over = fmax (over, share_at (step, i) - 1);
    under = arrived ? fmax (under, 1 - share_at (step, i)) : 0;
  }
  sums->overshoot += 100 * over;
  sums->undershoot += 100 * under;
}

static void
draw (const Step *step, double onset, GArray *x, GArray *y)
{
  for (gsize i = step->first; i < step->end; i++) {
    ent_numbers_add (x, step->travel->times[i] - onset);
    ent_numbers_add (y, 100 * share_at (step, i));
  }
}

/* FALSE unless it rests before and after. */
static gboolean
find_step (const EntTravel *travel, const EntExcursion *before, Step *step)
{
  const EntExcursion *after = before + 1;

  if (!before->ended || after->end - after->first < FEWEST_AT_REST)
    return FALSE;

  double from = ent_travel_level (travel, before);
  gsize count = after->end - after->first;

  *step = (Step){ travel,        from,         ent_travel_level (travel, after) - from,
                  before->first, after->first, after->end };
  /* Back to before it sets off again. */
  while (after->ended && step->end > after->first + count / 2 &&
         share_at (step, step->end - 1) < share_at (step, step->end - 2))
    step->end--;
  return share_at (step, last_below (step, ONSET)) <= ONSET &&
         share_at (step, first_above (step, RISE_TO)) >= RISE_TO;
}

/* Also draws the steps over each other, unless `chart` is NULL. */
static Response
measure_steps (const EntTravel *travel, EntChart *chart)
{
  g_autoptr (GArray) x = ent_numbers_new ();
  g_autoptr (GArray) y = ent_numbers_new ();
  Response sums = { 0 };
  double in_rise = 0;
  Step step;

  for (guint e = 0; e < travel->excursions->len; e++) {
    if (!find_step (travel, ent_travel_excursion (travel, e), &step))
      continue;

    gsize low = last_below (&step, RISE_FROM);
    gsize high = first_above (&step, RISE_TO);
    double onset = crossing (&step, last_below (&step, ONSET), ONSET);

    in_rise += (double) (high - low - 1);
    sums.rise += crossing (&step, high - 1, RISE_TO) - crossing (&step, low, RISE_FROM);
    sums.rise_at_most += travel->times[high] - travel->times[low];
    sums.settling += settled_at (&step) - onset;
    add_swings (&step, &sums);
    if (sums.count++ < MOST_DRAWN)
      draw (&step, onset, x, y);
  }

  gboolean resolved = sums.count > 0 && in_rise >= FEWEST_IN_RISE * sums.count;
  double count = resolved ? (double) sums.count : NAN;
  Response means = { sums.count,
                     resolved,
                     sums.rise / count,
                     sums.count > 0 ? sums.rise_at_most / sums.count : NAN,
                     sums.settling / count,
                     sums.overshoot / count,
                     sums.undershoot / count };

  if (chart) {
    chart->x.min = -DRAWN_BEFORE * fmax (means.settling, means.rise_at_most);
    chart->x.max = DRAWN_AFTER * fmax (means.settling, means.rise_at_most);
    ent_chart_label_axes (chart, _ ("Time since the step began (s)"), _ ("Share of the step (%)"));
    ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, ent_numbers (x), ent_numbers (y), x->len);
    ent_chart_add_series (chart, ENT_SERIES_LEVEL, _ ("Settled, ±5 %"), (double[]){ 0, 0 },
                          (double[]){ 100 * (1 - SETTLED), 100 * (1 + SETTLED) }, 2);
  }
  return means;
}

static void
add_response (EntItem *group, const Response *response)
{
  ent_item_add_number (group, "steps", C_ ("jumps of a drive", "Steps"), NULL, 0, response->count);
  ent_item_add_number (group, "rise_time_s", _ ("Rise time"), "s", 3, response->rise);
  ent_item_add_number (group, "rise_time_at_most_s", _ ("Rise at most"), "s", 3,
                       response->rise_at_most);
  ent_item_add_number (group, "settling_time_s", _ ("Settling time"), "s", 3, response->settling);
  ent_item_add_number (group, "overshoot_percent", _ ("Overshoot"), "%", 1, response->overshoot);
  ent_item_add_number (group, "undershoot_percent", _ ("Undershoot"), "%", 1, response->undershoot);
}

void
ent_rig_add_steps (const EntRig *rig, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "step_response", _ ("Step response"));

  table->show = rig->steps ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  for (guint p = 0; rig->steps && p < rig->panels->len; p++) {
    const EntTravel *panel = rig->panels->pdata[p];
    EntChart *chart =
        p == 0 ? ent_result_add_chart (result, ENT_CHART_XY, _ ("Step response")) : NULL;
    Response response = measure_steps (panel, chart);
    EntItem *row = ent_item_add_row (table);

    if (chart) {
      chart->wide = TRUE;
      chart->caption =
          g_strdup_printf (_ ("The steps of “%s”, out and in, over each other."), panel->name);
    }
    ent_item_add_text (row, "name", _ ("Panel"), panel->name);
    add_response (row, &response);
    if (response.count == 0)
      ent_result_warn (result, _ ("“%s” makes no whole step from rest to rest."), panel->name);
    else if (!response.resolved)
      ent_result_warn (result,
                       _ ("The step response cannot be determined where the sampling is too "
                          "slow: fewer than three samples fall within the rise. Sample faster "
                          "(raise “baud”), or slow the step."));
    else if (isnan (response.settling))
      ent_result_warn (result, _ ("“%s” does not settle after every step."), panel->name);
  }
  if (rig->steps)
    g_ptr_array_add (
        result->methods,
        /* xgettext:no-c-format */
        g_strdup (_ ("Rise time is from 10 to 90 % of a step. Settling time is from 2 % "
                     "until it stays within ±5 % of its end. Overshoot is how far it goes "
                     "past its end, and undershoot how far it then falls back short of it. "
                     "Each is a mean over the steps out and in.")));
}
