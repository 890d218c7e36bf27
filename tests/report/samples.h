/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

#define SAMPLE_MARKUP "<b>x</b> &amp; =1+1"
#define SAMPLE_NON_LATIN "Дыхание Αναπνοή"

/* No values, on a recording with one stream that has a gap. */
EntResult *sample_blank (const char *path);

/* Every kind of item and chart, on a simulated recording. Its table has `n_rows`. */
EntResult *sample_typical (guint n_rows);

/* Markup, very long names, a very wide table and tables within a table. */
EntResult *sample_awkward (void);

/* A second axis, rules, shades, a band, logarithmic axes, a heat map and a grid of panels. */
EntResult *sample_advanced (void);

/* One series of `count` points: x counts from 0 and y is `shape` of it. */
void sample_add_series (EntChart *chart, EntSeriesStyle style, const char *label, gsize count,
                        double (*shape) (double));
