/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"
#include "analysis/result.h"

#define ENT_MAGNITUDE 'm'

/* One channel of a strip, and its columns as last reduced. */
typedef struct {
  EntStream *stream; /* either this or `live` */
  EntLive *live;
  guint channel;
  char axis; /* 'x', 'y', 'z', ENT_MAGNITUDE or 0 */
  guint color;
  float *low;
  float *high;
} EntCurve;

/* An event that was added or removed by hand. */
typedef struct {
  double time;
  gboolean added;
} EntCorrection;

/* What one row of a strip chart shows. */
typedef struct {
  char *title;
  char *unit;
  char *sensor;      /* what its curves have in common */
  char *source;      /* the stream's name, or NULL */
  char *problem;     /* why the samples could not be read, or NULL */
  GArray *curves;    /* of EntCurve */
  char *note;        /* how the display alters the signal, or NULL */
  const char *alert; /* what is wrong with the signal just now, or NULL */

  guint first_channel;
  char axes[4];      /* of the channels from there on, as in "xyz"; empty for a plain channel */
  double first_seen; /* the earliest time at which a live signal was drawn */

  const char *event_label; /* NULL without events */
  GArray *event_times;
  GArray *event_values; /* NULL puts the events on the curves */
  char *key;            /* the trace's, or NULL if its events cannot be edited */
  const char *event_key;
  GArray *corrections; /* of EntCorrection, or NULL */
  double threshold;    /* NaN for none */
  gboolean proposed;   /* the threshold is not in force: it is where tuning would start */
  gboolean tunable;    /* the threshold can be dragged */

  EntSpan span; /* what the columns cover */
  guint n_columns;
  double min; /* the vertical scale */
  double max;
  gboolean digital; /* the scale always spans 0 and 1 */
  gboolean fixed;   /* the scale does not follow the signal */
} EntStrip;

EntStrip *ent_strip_new (void);
EntStrip *ent_strip_ref (EntStrip *strip);
void ent_strip_unref (EntStrip *strip);

/* An empty array that owns the strips added to it. */
GPtrArray *ent_strips_new (void);

/* These add a strip for each channel. The axes of one sensor share a strip. */
void ent_strips_add_stream (GPtrArray *strips, EntStream *stream);
void ent_strips_add_live (GPtrArray *strips, EntLive *live);

/* Makes a live strip show one of its sensor's axes, ENT_MAGNITUDE, or with 0 all that it has.
 * `live` has the same channels as the one that the strip was made from. */
void ent_strip_show_live (EntStrip *strip, EntLive *live, char axis);

static inline guint
ent_strip_n_channels (const EntStrip *strip)
{
  return MAX (strlen (strip->axes), 1);
}

/* Shows a trace instead of what it showed. The columns are kept if the signal is the same. */
void ent_strip_show_trace (EntStrip *strip, const EntTrace *trace, guint color);

/* Takes from the edits those of its trace. */
void ent_strip_show_corrections (EntStrip *strip, const EntEdits *edits);

/* The sample nearest to a time; NaN in a gap, and outside the recorded stream. */
double ent_curve_value_at (const EntCurve *curve, double time);

static inline EntCurve *
ent_strip_curve (const EntStrip *strip, guint index)
{
  return &g_array_index (strip->curves, EntCurve, index);
}

/* When a column starts. */
static inline double
ent_strip_column_time (const EntStrip *strip, guint column)
{
  return strip->span.start + (strip->span.end - strip->span.start) * column / strip->n_columns;
}

/* Brings the columns up to date. A live strip keeps those that have only moved left. */
void ent_strips_reduce (EntStrip *const *strips, guint n_strips, EntSpan span, guint n_columns);

/* Fits the vertical scale to the columns and the threshold. */
void ent_strip_fit_scale (EntStrip *strip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntStrip, ent_strip_unref)
