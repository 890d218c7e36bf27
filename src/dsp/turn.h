/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <math.h>

/* A point of the unit circle. */
typedef struct {
  double cos;
  double sin;
} EntTurn;

static inline EntTurn
ent_turn_add (EntTurn a, EntTurn b)
{
  return (EntTurn){ a.cos * b.cos - a.sin * b.sin, a.cos * b.sin + a.sin * b.cos };
}

/* The cosine and sine of a phase in cycles. Whole quarters come off a phase exactly, which leaves
 * Taylor's series and no branches. That takes a fraction of the time of sincos(). */
static inline EntTurn
ent_turn (double phase)
{
  static const EntTurn quarter_turns[] = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } };
  EntTurn rest = { 1, 1 };

  if (!(fabs (phase) < 1e15))
    return (EntTurn){ NAN, NAN };

  gint64 quarters = (gint64) (4 * phase + copysign (0.5, phase));
  double angle = (4 * phase - (double) quarters) * G_PI_2;

#pragma GCC unroll 8
  for (int n = 16; n > 0; n -= 2) {
    rest.cos = 1 - angle * angle * (1.0 / (n * (n - 1))) * rest.cos;
    rest.sin = 1 - angle * angle * (1.0 / (n * (n + 1))) * rest.sin;
  }
  rest.sin *= angle;
  return ent_turn_add (quarter_turns[(guint64) quarters % 4], rest);
}
