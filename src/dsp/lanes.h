/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/parallel.h"

/* Vector code gives each signal a lane, and does to it exactly what the plain code does. So the
 * results are the same to the last bit, on any processor. */

#define ENT_LANES 4 /* code that fills a vector names each lane */

typedef double EntLanes __attribute__ ((vector_size (ENT_LANES * sizeof (double))));

/* A function marked ENT_IN_LANES may be called only if ent_can_use_lanes(). */
#ifdef __x86_64__
#define ENT_IN_LANES __attribute__ ((target ("avx2")))
#define ENT_PROCESSOR_HAS_LANES __builtin_cpu_supports ("avx2")
#else
#define ENT_IN_LANES
#define ENT_PROCESSOR_HAS_LANES TRUE
#endif

static inline gboolean
ent_can_use_lanes (void)
{
  return ENT_PROCESSOR_HAS_LANES && !ent_runs_plain ();
}
