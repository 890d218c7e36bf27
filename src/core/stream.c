/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/stream.h"

#include <string.h>

#define BLOCK_VALUES 65536

typedef struct {
  double *times;
  double *rows;
  guint width;
} Memory;

EntStream *
ent_stream_new (const char *name, const char *module, GPtrArray *channels)
{
  EntStream *stream = g_atomic_rc_box_new0 (EntStream);

  stream->name = g_strdup (name);
  stream->module = g_strdup (module);
  stream->channels = channels;
  stream->span = (EntSpan){ NAN, NAN };
  stream->nominal_rate = NAN;
  stream->gaps = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  stream->attributes = g_variant_dict_new (NULL);
  stream->levels = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_stream_unref);
  return stream;
}

EntStream *
ent_stream_ref (EntStream *stream)
{
  return g_atomic_rc_box_acquire (stream);
}

static void
stream_clear (gpointer data)
{
  EntStream *stream = data;

  g_free (stream->name);
  g_free (stream->module);
  g_ptr_array_unref (stream->channels);
  g_array_unref (stream->gaps);
  g_variant_dict_unref (stream->attributes);
  g_ptr_array_unref (stream->levels);
  if (stream->source)
    stream->source->free (stream->source_data);
}

void
ent_stream_unref (EntStream *stream)
{
  g_atomic_rc_box_release_full (stream, stream_clear);
}

static gboolean
memory_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  const Memory *memory = data;

  memcpy (times, memory->times + first, count * sizeof (double));
  return TRUE;
}

static gboolean
memory_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                    double *rows, GError **error)
{
  const Memory *memory = data;

  for (gsize i = 0; i < count; i++)
    for (guint c = 0; c < n_channels; c++)
      rows[i * n_channels + c] = memory->rows[(first + i) * memory->width + first_channel + c];
  return TRUE;
}

static void
memory_free (gpointer data)
{
  Memory *memory = data;

  g_free (memory->times);
  g_free (memory->rows);
  g_free (memory);
}

void
ent_stream_take_samples (EntStream *stream, gsize n_samples, double *times, double *rows)
{
  static const EntStreamSource source = { memory_read_times, memory_read_values, memory_free };
  Memory *memory = g_new (Memory, 1);

  *memory = (Memory){ times, rows, stream->channels->len };
  ent_stream_set_source (stream, n_samples, &source, memory, NULL);
}

gboolean
ent_stream_set_source (EntStream *stream, gsize n_samples, const EntStreamSource *source,
                       gpointer data, GError **error)
{
  g_return_val_if_fail (stream->source == NULL, FALSE);

  stream->source = source;
  stream->source_data = data;
  stream->n_samples = n_samples;
  return n_samples == 0 ||
         (ent_stream_read_times (stream, 0, 1, &stream->span.start, error) &&
          ent_stream_read_times (stream, n_samples - 1, 1, &stream->span.end, error));
}

gboolean
ent_stream_read_times (const EntStream *stream, gsize first, gsize count, double *times,
                       GError **error)
{
  g_return_val_if_fail (first + count <= stream->n_samples, FALSE);

  return count == 0 || stream->source->read_times (stream->source_data, first, count, times, error);
}

static gboolean
read_values (const EntStream *stream, gsize first, gsize count, guint first_channel,
             guint n_channels, double *rows, GError **error)
{
  g_return_val_if_fail (first + count <= stream->n_samples, FALSE);
  g_return_val_if_fail (first_channel + n_channels <= stream->channels->len, FALSE);

  return count == 0 || stream->source->read_values (stream->source_data, first, count,
                                                    first_channel, n_channels, rows, error);
}

gboolean
ent_stream_read_rows (const EntStream *stream, gsize first, gsize count, double *rows,
                      GError **error)
{
  return read_values (stream, first, count, 0, stream->channels->len, rows, error);
}

gboolean
ent_stream_read_channel (const EntStream *stream, guint channel, gsize first, gsize count,
                         double *values, GError **error)
{
  return read_values (stream, first, count, channel, 1, values, error);
}

gboolean
ent_stream_visit (const EntStream *stream, EntSpan span, EntBlockVisitor visit, gpointer user_data,
                  GError **error)
{
  gsize block = BLOCK_VALUES / (stream->channels->len + 1) + 1;
  g_autofree double *times = g_new (double, block);
  g_autofree double *rows = g_new (double, block * stream->channels->len);
  gsize first = 0;
  gsize total = 0;

  if (!ent_stream_locate (stream, span, &first, &total, error))
    return FALSE;
  for (gsize end = first + total; first < end; first += block) {
    gsize count = MIN (block, end - first);

    if (!ent_stream_read_times (stream, first, count, times, error) ||
        !ent_stream_read_rows (stream, first, count, rows, error) ||
        !visit (times, rows, count, user_data, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
count_samples_before (const EntStream *stream, double time, gsize *count, GError **error)
{
  gsize low = time > stream->span.end ? stream->n_samples : 0;
  gsize high = time <= stream->span.start ? 0 : stream->n_samples;

  while (low < high) {
    gsize middle = low + (high - low) / 2;
    double found = 0;

    if (!ent_stream_read_times (stream, middle, 1, &found, error))
      return FALSE;
    if (found < time)
      low = middle + 1;
    else
      high = middle;
  }
  *count = low;
  return TRUE;
}

gboolean
ent_stream_locate (const EntStream *stream, EntSpan span, gsize *first, gsize *count,
                   GError **error)
{
  gsize end = 0;

  if (!count_samples_before (stream, span.start, first, error) ||
      !count_samples_before (stream, nextafter (span.end, INFINITY), &end, error))
    return FALSE;
  *count = end > *first ? end - *first : 0;
  return TRUE;
}

static double
lost_time_within (const EntStream *stream, EntSpan span)
{
  double lost = 0;

  for (guint i = 0; i < stream->gaps->len; i++) {
    EntSpan gap = g_array_index (stream->gaps, EntSpan, i);

    lost += fmax (0, fmin (gap.end, span.end) - fmax (gap.start, span.start));
  }
  return lost;
}

double
ent_stream_rate (const EntStream *stream)
{
  double covered = stream->span.end - stream->span.start - lost_time_within (stream, stream->span);

  if (stream->n_samples < 2 || !(covered > 0))
    return stream->nominal_rate;
  return (double) (stream->n_samples - 1) / covered;
}

double
ent_stream_lost_time (const EntStream *stream)
{
  return lost_time_within (stream, ENT_SPAN_ALL);
}
