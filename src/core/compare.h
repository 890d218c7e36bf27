/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* For qsort() and g_array_sort(), on doubles that are not NaN. */
static inline int
ent_compare_doubles (const void *a, const void *b)
{
  double left = *(const double *) a;
  double right = *(const double *) b;

  return (left > right) - (left < right);
}
