/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"
#include "analysis/result.h"

/* One channel of a strip, and its columns as last reduced. */
typedef struct {
  EntStream *stream; /* either this or `live` */
  EntLive *live;
  guint channel;
  char axis; /* 'x', 'y', 'z' or 0 */
  guint color;
  float *low;
  float *high;
} EntCurve;

/* What one row of a strip chart shows. */
typedef struct {
  char *title;
  char *unit;
  char *sensor;   /* what its curves have in common */
  char *source;   /* the stream's name, or NULL */
  char *problem;  /* why the samples could not be read, or NULL */
  GArray *curves; /* of EntCurve */

  const char *event_label; /* NULL without events */
  GArray *event_times;
  GArray *event_values;
  double threshold;  /* NaN for none */
  gboolean proposed; /* the threshold is not in force: it is where tuning would start */
  gboolean tunable;  /* the threshold can be dragged */

  EntSpan span; /* what the columns cover */
  guint n_columns;
  double min; /* the vertical scale */
  double max;
} EntStrip;

EntStrip *ent_strip_new (void);
EntStrip *ent_strip_ref (EntStrip *strip);
void ent_strip_unref (EntStrip *strip);

/* An empty array that owns the strips added to it. */
GPtrArray *ent_strips_new (void);

/* These add a strip for each channel. The axes of one sensor share a strip. */
void ent_strips_add_stream (GPtrArray *strips, EntStream *stream);
void ent_strips_add_live (GPtrArray *strips, EntLive *live);

/* Shows a trace instead of what it showed. The columns are kept if the signal is the same. */
void ent_strip_show_trace (EntStrip *strip, const EntTrace *trace, guint color);

static inline EntCurve *
ent_strip_curve (const EntStrip *strip, guint index)
{
  return &g_array_index (strip->curves, EntCurve, index);
}

/* Brings the columns up to date. */
void ent_strip_reduce (EntStrip *strip, EntSpan span, guint n_columns);

/* Fits the vertical scale to the columns and the threshold. */
void ent_strip_fit_scale (EntStrip *strip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntStrip, ent_strip_unref)
