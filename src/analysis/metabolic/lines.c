/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/metabolic/lines.h"

#include <math.h>

#include "dsp/stats.h"

#define PLACES 400
#define BEND_PARAMETERS 4

void
ent_line_add (EntLine *line, double x, double y)
{
  if (isnan (x) || isnan (y))
    return;

  double dx = x - line->mean_x;
  double dy = y - line->mean_y;

  line->count++;
  line->mean_x += dx / line->count;
  line->mean_y += dy / line->count;
  line->xx += dx * (x - line->mean_x);
  line->xy += dx * (y - line->mean_y);
  line->yy += dy * (y - line->mean_y);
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

/* Regresses y on x and on how far x lies beyond the bend. Returns the squares that this explains
 * and one line does not. */
static double
bend_at (const double *x, const double *y, gsize count, const EntLine *one, EntBend *bend)
{
  EntLine beyond_on_x = { 0 };
  EntLine y_on_beyond = { 0 };

  for (gsize i = 0; i < count; i++) {
    ent_line_add (&beyond_on_x, x[i], fmax (x[i] - bend->x, 0));
    ent_line_add (&y_on_beyond, fmax (x[i] - bend->x, 0), y[i]);
  }

  double shared = ent_line_slope (&beyond_on_x);
  double own = beyond_on_x.yy - shared * beyond_on_x.xy;
  double rise = own > 0 ? (y_on_beyond.xy - shared * one->xy) / own : NAN;

  bend->slope_below = ent_line_slope (one) - rise * shared;
  bend->slope_above = bend->slope_below + rise;
  bend->y = one->mean_y + bend->slope_below * (bend->x - one->mean_x) - rise * beyond_on_x.mean_y;
  return rise * rise * own;
}

EntBend
ent_bend_fit (const double *x, const double *y, gsize count, gsize margin)
{
  EntBend best = { NAN, NAN, NAN, NAN, NAN, NAN, NAN };
  EntLine one = { 0 };
  double most = 0;

  if (count <= MAX (2 * margin, BEND_PARAMETERS))
    return best;
  for (gsize i = 0; i < count; i++)
    ent_line_add (&one, x[i], y[i]);

  double share = (double) margin / (double) (count - 1);
  double low = ent_quantile (x, count, share);
  double high = ent_quantile (x, count, 1 - share);

  for (guint place = 0; place <= PLACES; place++) {
    EntBend bend = { low + (high - low) * place / PLACES };
    double explained = bend_at (x, y, count, &one, &bend);

    if (explained > most) {
      most = explained;
      best = bend;
    }
  }

  /* With 2 degrees of freedom above, the tail of F has this closed form. */
  double left = one.yy - ent_line_slope (&one) * one.xy;

  best.p_value = pow (fmax (1 - most / left, 0), (double) (count - BEND_PARAMETERS) / 2);
  best.first_x = ent_quantile (x, count, 0);
  best.last_x = ent_quantile (x, count, 1);
  return best;
}
