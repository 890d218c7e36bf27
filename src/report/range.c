/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/range.h"

#include <math.h>

#define FARTHEST 1000 /* plot sizes off the edge: within Cairo's fixed-point range */

gboolean
ent_range_admits (EntRange range, double value)
{
  return isfinite (value) && (value > 0 || !range.logarithmic);
}

static double
straighten (EntRange range, double value)
{
  return range.logarithmic ? log (value < 0 ? 0 : value) : value;
}

double
ent_range_fraction (EntRange range, double value)
{
  double min = straighten (range, range.min);
  double fraction = (straighten (range, value) - min) / (straighten (range, range.max) - min);

  return CLAMP (fraction, -FARTHEST, FARTHEST);
}

double
ent_range_value (EntRange range, double fraction)
{
  double min = straighten (range, range.min);
  double value = min + fraction * (straighten (range, range.max) - min);

  return range.logarithmic ? exp (value) : value;
}
