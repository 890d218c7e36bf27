/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <math.h>

typedef struct {
  double x, y, z;
} EntVector;

static inline EntVector
ent_vector_between (const double from[3], const double to[3])
{
  return (EntVector){ to[0] - from[0], to[1] - from[1], to[2] - from[2] };
}

static inline double
ent_dot (EntVector a, EntVector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline EntVector
ent_cross (EntVector a, EntVector b)
{
  return (EntVector){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x };
}

static inline double
ent_length (EntVector vector)
{
  return sqrt (ent_dot (vector, vector));
}
