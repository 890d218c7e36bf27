/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/stream-adjust.h"

typedef struct {
  EntStream *stream;
  double shift;
  double *factors;
} View;

static gboolean
view_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  const View *view = data;

  if (!ent_stream_read_times (view->stream, first, count, times, error))
    return FALSE;
  for (gsize i = 0; i < count; i++)
    times[i] += view->shift;
  return TRUE;
}

static gboolean
view_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                  double *rows, GError **error)
{
  const View *view = data;
  const EntStream *stream = view->stream;

  if (!stream->source->read_values (stream->source_data, first, count, first_channel, n_channels,
                                    rows, error))
    return FALSE;
  for (gsize i = 0; view->factors && i < count * n_channels; i++)
    rows[i] *= view->factors[first_channel + i % n_channels];
  return TRUE;
}

static void
view_free (gpointer data)
{
  View *view = data;

  ent_stream_unref (view->stream);
  g_free (view->factors);
  g_free (view);
}

static GPtrArray *
scale_channels (const EntStream *stream, const double *factors)
{
  GPtrArray *channels = ent_channel_array_new ();

  for (guint c = 0; c < stream->channels->len; c++) {
    const EntChannel *original = ent_stream_channel (stream, c);
    EntChannel *channel = ent_channel_copy (original);
    double factor = factors[c];

    channel->low = factor * (factor < 0 ? original->high : original->low);
    channel->high = factor * (factor < 0 ? original->low : original->high);
    g_ptr_array_add (channels, channel);
  }
  return channels;
}

static EntSpan
shift_span (EntSpan span, double shift)
{
  return (EntSpan){ span.start + shift, span.end + shift };
}

EntStream *
ent_stream_adjust (EntStream *stream, double shift, const double *factors)
{
  static const EntStreamSource source = { view_read_times, view_read_values, view_free };

  if (shift == 0 && !factors)
    return ent_stream_ref (stream);

  EntStream *adjusted = ent_stream_new (stream->name, stream->module,
                                        factors ? scale_channels (stream, factors)
                                                : g_ptr_array_ref (stream->channels));
  View view = { ent_stream_ref (stream), shift,
                g_memdup2 (factors, stream->channels->len * sizeof (double)) };

  adjusted->n_samples = stream->n_samples;
  adjusted->span = shift_span (stream->span, shift);
  adjusted->nominal_rate = stream->nominal_rate;
  adjusted->source = &source;
  adjusted->source_data = g_memdup2 (&view, sizeof view);
  g_variant_dict_unref (adjusted->attributes);
  adjusted->attributes = g_variant_dict_ref (stream->attributes);
  for (guint i = 0; i < stream->gaps->len; i++) {
    EntSpan gap = shift_span (g_array_index (stream->gaps, EntSpan, i), shift);

    g_array_append_val (adjusted->gaps, gap);
  }
  for (guint i = 0; !factors && i < stream->levels->len; i++)
    g_ptr_array_add (adjusted->levels, ent_stream_adjust (stream->levels->pdata[i], shift, NULL));
  return adjusted;
}
