/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/ticks.h"

#include <math.h>

EntTicks
ent_ticks (double min, double max, guint most)
{
  static const double multiples[] = { 1, 2, 5, 10, 20 };
  const double slack = 1e-9;
  EntTicks ticks = { .first = min, .step = 1 };

  if (!(max > min) || !isfinite (max - min) || most == 0)
    return ticks;

  double decade = pow (10, floor (log10 ((max - min) / most)));
  for (gsize i = 0; i < G_N_ELEMENTS (multiples); i++) {
    ticks.step = multiples[i] * decade;
    ticks.first = ceil (min / ticks.step - slack) * ticks.step;
    ticks.count = (guint) fmax (0, floor ((max - ticks.first) / ticks.step + slack) + 1);
    if (ticks.count <= most)
      break;
  }
  ticks.decimals = (int) fmax (0, -floor (log10 (ticks.step) + slack));
  return ticks;
}
