/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"

/* Traces and charts that several analyses share. */

/* Marks events on a trace of `values`. */
void ent_trace_add_events (EntTrace *trace, const EntSamples *samples, const double *values,
                           const double *times, gsize count);

/* At most `length` seconds of the result's span, around the middle one of a trace's events. */
EntSpan ent_excerpt_span (const EntResult *result, const EntTrace *trace, double length);

/* A wide chart of the traces in `span` with their events. They must share a unit. */
EntChart *ent_plot_traces (EntResult *result, const char *title, const EntTrace *const *traces,
                           guint n_traces, EntSpan span);

/* A wide chart over the result's span. */
EntChart *ent_plot_time_course (EntResult *result, const char *title, const char *y_label);

/* Adds nothing for fewer than a handful of values. */
void ent_plot_histogram (EntResult *result, const char *title, const char *x_label,
                         const char *y_label, const GArray *values);

/* Flow against volume for a few of the span's breaths. Adds nothing without volumes. */
void ent_plot_flow_volume (EntResult *result, const EntBreathing *breathing);
