/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/envelope.h"

#include <math.h>

#include "core/compare.h"

static double
slope_between (EntObservation a, EntObservation b)
{
  return (b.arrival - a.arrival) / (b.tick - a.tick);
}

void
ent_hull_add (GArray *hull, guint first, EntObservation point)
{
  const EntObservation *vertices = (const EntObservation *) hull->data;
  guint count = hull->len;

  while (count >= first + 2 && slope_between (vertices[count - 2], vertices[count - 1]) >=
                                   slope_between (vertices[count - 2], point))
    count--;
  g_array_set_size (hull, count);
  g_array_append_val (hull, point);
}

gsize
ent_observations_after (const EntObservation *points, gsize count, double tick)
{
  gsize low = 0;

  for (gsize high = count; low < high;) {
    gsize middle = low + (high - low) / 2;

    if (points[middle].tick <= tick)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

EntLine
ent_envelope_tangent (const EntObservation *points, gsize count, double tick)
{
  g_autoptr (GArray) hull = g_array_new (FALSE, FALSE, sizeof (EntObservation));

  g_assert (count >= 2);
  for (gsize i = 0; i < count; i++)
    ent_hull_add (hull, 0, points[i]);

  const EntObservation *vertices = (const EntObservation *) hull->data;
  gsize after = ent_observations_after (vertices, hull->len, tick);
  after = CLAMP (after, 1, hull->len - 1);
  return (EntLine){ vertices[after - 1], slope_between (vertices[after - 1], vertices[after]) };
}

EntLine
ent_envelope_support (const EntObservation *points, gsize count, double slope)
{
  EntLine line = { points[0], slope };

  for (gsize i = 1; i < count; i++)
    if (points[i].arrival < ent_line_at (line, points[i].tick))
      line.through = points[i];
  return line;
}

double *
ent_envelope_ceiling (const EntObservation *points, gsize count, double slope, double tolerance)
{
  double *ceiling = g_new (double, count);

  for (gsize i = count; i-- > 0;) {
    ceiling[i] = points[i].arrival - slope * points[i].tick;
    if (i + 1 < count)
      ceiling[i] = fmin (ceiling[i], ceiling[i + 1] +
                                         tolerance * slope * (points[i + 1].tick - points[i].tick));
  }
  return ceiling;
}

double
ent_quantile_in_place (GArray *numbers, double share)
{
  if (numbers->len == 0)
    return NAN;
  g_array_sort (numbers, ent_compare_doubles);
  return g_array_index (numbers, double, (guint) (share * (numbers->len - 1) + 0.5));
}
