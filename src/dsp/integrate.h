/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

typedef enum {
  ENT_TRAPEZOID,
  ENT_SIMPSON, /* an interval left over at the end takes the parabola of the last three samples */
} EntIntegration;

/* The integral of y from the time `from` to `to`, which may lie between samples. `times` rise, and
 * need not be even. */
double ent_integrate (EntIntegration rule, const double *times, const double *y, gsize count,
                      double from, double to);
