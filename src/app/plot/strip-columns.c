/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/strip.h"
#include "core/text.h"
#include "session/pyramid.h"

/* Keeps the strips' columns up to date, and their scales fitted to them. */

/* Room above and below the signal, as a share of its range. A live signal gets more, and keeps its
 * scale until it fills less than LIVE_LEAST_FILL of it, so that the axis rarely jumps. */
#define MARGIN 0.08
#define LIVE_MARGIN 0.15
#define LIVE_LEAST_FILL 0.45
/* The share of a column by which two spans may be out of step, through rounding alone. */
#define COLUMN_SLACK 1e-3

static void
note_first_sample (EntStrip *strip, const EntCurve *curve)
{
  guint column = 0;

  while (column < strip->n_columns && isnan (curve->low[column]))
    column++;
  if (column < strip->n_columns)
    strip->first_seen = fmin (strip->first_seen, ent_strip_column_time (strip, column + 1));
}

/* By how many whole columns the signal moves left. All of them, if none can be kept. */
static guint
find_shift (const EntStrip *strip, EntSpan span, guint n_columns)
{
  double column = (span.end - span.start) / n_columns;
  double shift = round ((span.start - strip->span.start) / column);

  if (strip->n_columns == n_columns && shift >= 0 && shift < n_columns &&
      fabs ((span.start - strip->span.start) / column - shift) < COLUMN_SLACK &&
      fabs ((span.end - strip->span.end) / column - shift) < COLUMN_SLACK)
    return (guint) shift;
  return n_columns;
}

/* Samples only ever come after the newest, so the columns before the last full one are final. */
static void
scroll_curve (EntStrip *strip, EntCurve *curve, guint shift)
{
  guint kept = strip->n_columns - shift;

  while (kept > 0 && isnan (curve->low[shift + kept - 1]))
    kept--;
  kept -= kept > 0;
  memmove (curve->low, curve->low + shift, kept * sizeof (float));
  memmove (curve->high, curve->high + shift, kept * sizeof (float));
  ent_live_columns (curve->live, curve->channel,
                    curve->axis == ENT_MAGNITUDE ? ent_strip_n_channels (strip) : 1,
                    (EntSpan){ ent_strip_column_time (strip, kept), strip->span.end },
                    strip->n_columns - kept, curve->low + kept, curve->high + kept);
  note_first_sample (strip, curve);
}

/* Curves of one stream that follow each other, and so are read together. */
typedef struct {
  const EntStream *stream;
  GArray *curves;    /* of EntChannelColumns */
  GPtrArray *strips; /* the one of each */
} Batch;

static void
read_batch (Batch *batch)
{
  const EntStrip *first = batch->strips->len > 0 ? batch->strips->pdata[0] : NULL;
  g_autoptr (GError) error = NULL;

  if (first)
    ent_stream_reduce (batch->stream, first->span, first->n_columns,
                       (EntChannelColumns *) batch->curves->data, batch->curves->len, &error);
  for (guint i = 0; error && i < batch->strips->len; i++) {
    EntStrip *strip = batch->strips->pdata[i];

    g_free (strip->problem);
    strip->problem = ent_printable (error->message);
  }
  g_array_set_size (batch->curves, 0);
  g_ptr_array_set_size (batch->strips, 0);
}

static void
add_to_batch (Batch *batch, EntStrip *strip, const EntCurve *curve)
{
  EntChannelColumns columns = { curve->channel, curve->low, curve->high };

  if (curve->stream != batch->stream)
    read_batch (batch);
  batch->stream = curve->stream;
  g_array_append_val (batch->curves, columns);
  g_ptr_array_add (batch->strips, strip);
}

static void
reduce_strip (EntStrip *strip, EntSpan span, guint n_columns, Batch *batch)
{
  guint shift = find_shift (strip, span, n_columns);

  strip->span = span;
  strip->n_columns = n_columns;
  g_clear_pointer (&strip->problem, g_free);
  for (guint i = 0; i < strip->curves->len; i++) {
    EntCurve *curve = ent_strip_curve (strip, i);

    curve->low = g_renew (float, curve->low, n_columns);
    curve->high = g_renew (float, curve->high, n_columns);
    if (curve->live)
      scroll_curve (strip, curve, shift);
    else
      add_to_batch (batch, strip, curve);
  }
}

void
ent_strips_reduce (EntStrip *const *strips, guint n_strips, EntSpan span, guint n_columns)
{
  g_autoptr (GArray) curves = g_array_new (FALSE, FALSE, sizeof (EntChannelColumns));
  g_autoptr (GPtrArray) owners = g_ptr_array_new ();
  Batch batch = { NULL, curves, owners };

  for (guint i = 0; i < n_strips && n_columns > 0; i++)
    if (strips[i]->n_columns != n_columns || strips[i]->span.start != span.start ||
        strips[i]->span.end != span.end)
      reduce_strip (strips[i], span, n_columns, &batch);
  read_batch (&batch);
}

static void
find_extent (const EntStrip *strip, double *low, double *high)
{
  float lowest = INFINITY;
  float highest = -INFINITY;

  for (guint i = 0; i < strip->curves->len; i++) {
    const EntCurve *curve = ent_strip_curve (strip, i);

    for (guint column = 0; column < strip->n_columns; column++) {
      lowest = MIN (curve->low[column], lowest);
      highest = MAX (curve->high[column], highest);
    }
  }
  *low = lowest;
  *high = highest;
}

void
ent_strip_fit_scale (EntStrip *strip)
{
  gboolean live = ent_strip_curve (strip, 0)->live != NULL;
  double low = 0;
  double high = 0;

  find_extent (strip, &low, &high);
  if (strip->fixed || !isfinite (high - low))
    return;
  if (strip->digital) {
    low = fmin (low, 0);
    high = fmax (high, 1);
  }
  low = fmin (low, strip->threshold);
  high = fmax (high, strip->threshold);
  if (live && low >= strip->min && high <= strip->max &&
      high - low >= LIVE_LEAST_FILL * (strip->max - strip->min))
    return;

  double margin =
      high > low ? (live ? LIVE_MARGIN : MARGIN) * (high - low) : fmax (1, MARGIN * fabs (high));
  strip->min = low - margin;
  strip->max = high + margin;
}
