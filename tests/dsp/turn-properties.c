/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <float.h>

#include "cases.h"
#include "dsp/turn.h"

static gboolean
is_that_of_the_library (GRand *random, GString *story)
{
  double eighths = g_rand_int_range (random, -80000, 80000) / 8.0;
  double phase = g_rand_boolean (random) ? eighths : eighths * g_rand_double (random);
  double angle = 2 * G_PI * remainder (phase, 1);
  EntTurn turn = ent_turn (phase);

  g_string_printf (story, "phase %.17g gives %.17g, %.17g", phase, turn.cos, turn.sin);
  return hypot (turn.cos - cos (angle), turn.sin - sin (angle)) < 3 * DBL_EPSILON;
}

void
add_turn_properties (void)
{
  add_property ("/turn/library", is_that_of_the_library, 5000);
}
