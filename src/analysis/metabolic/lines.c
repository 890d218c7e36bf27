/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/metabolic/lines.h"

#include <float.h>
#include <math.h>

#include "dsp/stats.h"

#define PLACES 400
#define BEND_PARAMETERS 4

static void
add_weighted (EntLine *line, double x, double y, double weight)
{
  if (isnan (x) || isnan (y) || !(weight > 0))
    return;

  double dx = x - line->mean_x;
  double dy = y - line->mean_y;

  line->count += weight;
  line->mean_x += dx * (weight / line->count);
  line->mean_y += dy * (weight / line->count);
  line->xx += weight * dx * (x - line->mean_x);
  line->xy += weight * dx * (y - line->mean_y);
  line->yy += weight * dy * (y - line->mean_y);
}

void
ent_line_add (EntLine *line, double x, double y)
{
  add_weighted (line, x, y, 1);
}

double
ent_line_slope (const EntLine *line)
{
  return line->xx > 0 ? line->xy / line->xx : NAN;
}

double
ent_line_at (const EntLine *line, double x)
{
  if (line->count == 0)
    return NAN;
  return line->mean_y + (line->xx > 0 ? ent_line_slope (line) * (x - line->mean_x) : 0);
}

/* Regresses y on x and on how far x lies beyond the bend. Returns the share of one line's residual
 * squares that is left. */
static double
bend_at (const EntPoints *points, const EntLine *one, EntBend *bend)
{
  EntLine beyond_on_x = { 0 };
  EntLine y_on_beyond = { 0 };

  for (gsize i = 0; i < points->count; i++) {
    double beyond = fmax (points->x[i] - bend->x, 0);

    add_weighted (&beyond_on_x, points->x[i], beyond, points->weights[i]);
    add_weighted (&y_on_beyond, beyond, points->y[i], points->weights[i]);
  }

  double shared = ent_line_slope (&beyond_on_x);
  double own = beyond_on_x.yy - shared * beyond_on_x.xy;
  double rise = own > 0 ? (y_on_beyond.xy - shared * one->xy) / own : 0;
  double residual = one->yy - ent_line_slope (one) * one->xy;

  bend->slope_below = ent_line_slope (one) - rise * shared;
  bend->slope_above = bend->slope_below + rise;
  bend->y = one->mean_y + bend->slope_below * (bend->x - one->mean_x) - rise * beyond_on_x.mean_y;
  return residual > 0 ? fmax (1 - rise * rise * own / residual, DBL_EPSILON) : 1;
}

EntBend
ent_bend_fit (const EntPoints *points, gsize margin)
{
  EntBend bend = { NAN, NAN, NAN, NAN, NAN, NAN, NAN };
  gsize count = points->count;
  EntLine one = { 0 };

  if (count <= MAX (2 * margin, BEND_PARAMETERS))
    return bend;
  for (gsize i = 0; i < count; i++)
    add_weighted (&one, points->x[i], points->y[i], points->weights[i]);

  double share = (double) margin / (double) (count - 1);
  double low = ent_quantile (points->x, count, share);
  double step = (ent_quantile (points->x, count, 1 - share) - low) / PLACES;
  double power = (double) (count - BEND_PARAMETERS) / 2;
  double left[PLACES + 1];
  double least = 1;
  EntLine places = { 0 };

  for (guint i = 0; i <= PLACES; i++) {
    left[i] = bend_at (points, &one, &(EntBend){ low + i * step });
    least = fmin (least, left[i]);
  }

  /* The best place alone jumps with the noise; the mean by likelihood does not. */
  for (guint i = 0; i <= PLACES; i++)
    add_weighted (&places, low + i * step, 0, pow (least / left[i], power));
  bend.x = places.mean_x;
  bend_at (points, &one, &bend);

  /* With 2 degrees of freedom above, the tail of F has this closed form. */
  bend.p_value = pow (least, power);
  bend.first_x = ent_quantile (points->x, count, 0);
  bend.last_x = ent_quantile (points->x, count, 1);
  return bend;
}
