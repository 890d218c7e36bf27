/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "cases.h"
#include "dsp/peaks.h"

#define MOST 120
#define N_CASES 1500

/* Whole numbers, so that there are plateaus and ties, and so that sums are exact. */
typedef struct {
  int count;
  double x[2 * MOST];
  EntPeakRules rules;
} Case;

static Case
make_case (GRand *random, GString *story)
{
  int range = g_rand_int_range (random, 1, 30);
  gboolean wanders = g_rand_boolean (random);
  Case made = { g_rand_int_range (random, 0, MOST) };

  made.rules.height = g_rand_boolean (random) ? NAN : g_rand_int_range (random, -range, range);
  made.rules.distance = g_rand_int_range (random, 0, 50) / 2.0;
  made.rules.prominence = g_rand_boolean (random) ? 0 : g_rand_int_range (random, 0, 2 * range);
  g_string_printf (story, "height %g, distance %g, prominence %g, x", made.rules.height,
                   made.rules.distance, made.rules.prominence);
  for (int i = 0; i < made.count; i++) {
    made.x[i] =
        (wanders && i > 0 ? made.x[i - 1] : 0) + g_rand_int_range (random, -range, range + 1);
    g_string_append_printf (story, " %d", (int) made.x[i]);
  }
  return made;
}

typedef struct {
  gboolean at[2 * MOST];
} Peaks;

static Peaks
find (const Case *c, guint *count)
{
  g_autoptr (GArray) found = ent_find_peaks (c->x, c->count, &c->rules);
  Peaks peaks = { 0 };

  for (guint i = 0; i < found->len; i++)
    peaks.at[g_array_index (found, gsize, i)] = TRUE;
  if (count)
    *count = found->len;
  return peaks;
}

static gboolean
finds (const Case *c, const Peaks *expected)
{
  Peaks found = find (c, NULL);

  return memcmp (&found, expected, sizeof found) == 0;
}

static gboolean
is_summit (const Case *c, int i)
{
  int first = i;
  int last = i;

  while (first > 0 && c->x[first - 1] == c->x[i])
    first--;
  while (last + 1 < c->count && c->x[last + 1] == c->x[i])
    last++;
  return i == (first + last) / 2 && first > 0 && c->x[first - 1] < c->x[i] && last + 1 < c->count &&
         c->x[last + 1] < c->x[i];
}

static double
lowest_before_higher (const Case *c, int peak, int step)
{
  double lowest = c->x[peak];

  for (int i = peak; i >= 0 && i < c->count && c->x[i] <= c->x[peak]; i += step)
    lowest = fmin (lowest, c->x[i]);
  return lowest;
}

static void
drop_close_slowly (const Case *c, Peaks *peaks)
{
  Peaks done = { 0 };

  for (;;) {
    int best = -1;

    for (int i = 0; i < c->count; i++)
      if (peaks->at[i] && !done.at[i] && (best < 0 || c->x[i] >= c->x[best]))
        best = i;
    if (best < 0)
      return;
    done.at[best] = TRUE;
    for (int i = 0; i < c->count; i++)
      if (i != best &&
          ABS (i - best) < (c->rules.distances ? c->rules.distances[best] : c->rules.distance))
        peaks->at[i] = FALSE;
  }
}

static gboolean
follow_the_definition (GRand *random, GString *story)
{
  Case c = make_case (random, story);
  double distances[MOST];
  Peaks expected = { 0 };

  if (g_rand_boolean (random)) {
    c.rules.distances = distances;
    g_string_append (story, ", distances");
  }
  for (int i = 0; c.rules.distances && i < c.count; i++) {
    distances[i] = c.rules.distance + g_rand_int_range (random, 0, 8);
    g_string_append_printf (story, " %g", distances[i]);
  }

  for (int i = 0; i < c.count; i++)
    expected.at[i] = is_summit (&c, i) && !(c.x[i] < c.rules.height);
  drop_close_slowly (&c, &expected);
  for (int i = 0; i < c.count; i++)
    if (c.x[i] - fmax (lowest_before_higher (&c, i, -1), lowest_before_higher (&c, i, 1)) <
        c.rules.prominence)
      expected.at[i] = FALSE;
  return finds (&c, &expected);
}

static gboolean
a_threshold_only_takes_the_lower (GRand *random, GString *story)
{
  Case c = make_case (random, story);
  Peaks expected = find (&c, NULL);

  c.rules.height = fmax (c.rules.height, g_rand_int_range (random, -10, 20));
  g_string_append_printf (story, ", then height %g", c.rules.height);
  for (int i = 0; i < c.count; i++)
    expected.at[i] &= c.x[i] >= c.rules.height;
  return finds (&c, &expected);
}

static gboolean
a_wider_radius_finds_no_more (GRand *random, GString *story)
{
  Case c = make_case (random, story);
  guint before = 0;
  guint after = 0;

  c.rules.prominence = 0;
  find (&c, &before);
  c.rules.distance += g_rand_int_range (random, 1, 10);
  g_string_append_printf (story, ", without prominence, then distance %g", c.rules.distance);
  find (&c, &after);
  return after <= before;
}

static gboolean
follow_a_shift_and_a_scale (GRand *random, GString *story)
{
  Case c = make_case (random, story);
  int delay = g_rand_int_range (random, 0, MOST);
  int gain = g_rand_int_range (random, 1, 1000);
  int offset = g_rand_int_range (random, -1000, 1000);
  Case moved = { c.count + delay, .rules = { gain * c.rules.height + offset, c.rules.distance, NULL,
                                             gain * c.rules.prominence } };
  Peaks original = find (&c, NULL);
  Peaks expected = { 0 };

  g_string_append_printf (story, ", delay %d, gain %d, offset %d", delay, gain, offset);
  for (int i = 0; i < moved.count; i++) {
    moved.x[i] = gain * c.x[MAX (i - delay, 0)] + offset;
    expected.at[i] = i >= delay && original.at[i - delay];
  }
  return finds (&moved, &expected);
}

void
add_peak_properties (void)
{
  add_property ("/peaks/definition", follow_the_definition, N_CASES);
  add_property ("/peaks/threshold", a_threshold_only_takes_the_lower, N_CASES);
  add_property ("/peaks/radius", a_wider_radius_finds_no_more, N_CASES);
  add_property ("/peaks/shift-and-scale", follow_a_shift_and_a_scale, N_CASES);
}
