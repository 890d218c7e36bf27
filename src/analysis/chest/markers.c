/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/chest/markers.h"

#include <glib/gi18n-lib.h>

#include "analysis/chest/vector.h"
#include "analysis/workspace.h"
#include "core/error.h"
#include "core/text.h"
#include "core/units.h"

/* Some systems write 0, 0, 0 for a marker that they have lost. It then jumps further than this. */
#define JUMP_MM 50.0
#define ROUNDING_S 1e-6

typedef struct {
  char *name;
  int channels[3];
} Triple;

static void
triple_clear (gpointer triple)
{
  g_free (((Triple *) triple)->name);
}

static Triple *
triple_named (GArray *triples, const char *name)
{
  for (guint i = triples->len; i-- > 0;)
    if (g_str_equal (g_array_index (triples, Triple, i).name, name))
      return &g_array_index (triples, Triple, i);

  Triple added = { g_strdup (name), { -1, -1, -1 } };
  g_array_append_val (triples, added);
  return &g_array_index (triples, Triple, triples->len - 1);
}

/* Says in `warnings`, unless that is NULL, which markers lack an axis. */
static GArray *
find_triples (const EntStream *stream, GPtrArray *warnings)
{
  GArray *triples = g_array_new (FALSE, FALSE, sizeof (Triple));

  g_array_set_clear_func (triples, triple_clear);
  for (guint c = 0; c < stream->channels->len && stream->n_samples > 0; c++) {
    const EntChannel *channel = ent_stream_channel (stream, c);
    char axis = 0;
    g_autofree char *name =
        isnan (ent_unit_factor (channel->unit, "mm")) ? NULL : ent_channel_sensor (channel, &axis);

    if (axis)
      triple_named (triples, name)->channels[axis - 'x'] = (int) c;
  }
  for (guint i = triples->len; i-- > 0;) {
    const int *channels = g_array_index (triples, Triple, i).channels;

    if (channels[0] >= 0 && channels[1] >= 0 && channels[2] >= 0)
      continue;
    if (warnings)
      g_ptr_array_add (warnings,
                       g_strdup_printf (_ ("The marker “%s” lacks X, Y or Z, and was left out."),
                                        g_array_index (triples, Triple, i).name));
    g_array_remove_index (triples, i);
  }
  return triples;
}

/* The stream with the most markers, or NULL. `n_streams` counts those that have enough. */
static const EntStream *
find_stream (const EntRecording *recording, guint *n_streams)
{
  const EntStream *best = NULL;
  guint most = ENT_FEWEST_MARKERS - 1;

  *n_streams = 0;
  for (guint s = 0; s < recording->streams->len; s++) {
    g_autoptr (GArray) triples = find_triples (ent_recording_stream (recording, s), NULL);

    *n_streams += triples->len >= ENT_FEWEST_MARKERS;
    if (triples->len > most) {
      best = ent_recording_stream (recording, s);
      most = triples->len;
    }
  }
  return best;
}

gboolean
ent_has_markers (const EntRecording *recording)
{
  guint n_streams = 0;

  return find_stream (recording, &n_streams) != NULL;
}

static void
markers_free (gpointer data)
{
  EntMarkers *markers = data;

  g_ptr_array_unref (markers->names);
  ent_stream_unref (markers->stream);
  g_array_unref (markers->gaps);
  g_ptr_array_unref (markers->warnings);
  g_free (markers);
}

typedef struct {
  const GArray *triples;
  double *factors; /* to mm, for each channel of the source */
  guint width;
  double *times;
  double *rows;
  gsize done;
} Reading;

static gboolean
copy_block (const double *times, const double *rows, gsize count, gpointer data, GError **error)
{
  Reading *reading = data;

  for (gsize i = 0; i < count; i++, reading->done++) {
    reading->times[reading->done] = times[i];
    for (guint m = 0; m < reading->triples->len; m++) {
      const int *channels = g_array_index (reading->triples, Triple, m).channels;
      double *point = reading->rows + 3 * (reading->done * reading->triples->len + m);

      for (guint a = 0; a < 3; a++)
        point[a] = rows[i * reading->width + channels[a]] * reading->factors[channels[a]];
      if (!isfinite (point[0] + point[1] + point[2]))
        point[0] = point[1] = point[2] = NAN;
    }
  }
  return TRUE;
}

static double
distance_from_zero (const double *point)
{
  return ent_length ((EntVector){ point[0], point[1], point[2] });
}

/* `track` is a marker's first position, and `stride` leads to the next. */
static void
drop_zeros (double *track, gsize stride, gsize n_frames)
{
  double nearest = INFINITY;

  for (gsize f = 0; f < n_frames; f++)
    if (distance_from_zero (track + f * stride) > 0)
      nearest = fmin (nearest, distance_from_zero (track + f * stride));
  for (gsize f = 0; f < n_frames && nearest > JUMP_MM && isfinite (nearest); f++) {
    double *point = track + f * stride;

    if (distance_from_zero (point) == 0)
      point[0] = point[1] = point[2] = NAN;
  }
}

static void
fill_gaps (EntMarkers *markers, guint marker, double *track, double longest)
{
  gsize stride = 3 * (gsize) markers->names->len;
  const double *times = markers->times;

  drop_zeros (track, stride, markers->n_frames);
  for (gsize first = 0, end = 0; first < markers->n_frames; first = end + 1) {
    for (end = first; end < markers->n_frames && isnan (track[end * stride]);)
      end++;
    if (end == first)
      continue;

    EntMarkerGap gap = { marker, { times[first], times[end - 1] }, end - first };
    double across = first > 0 && end < markers->n_frames ? times[end] - times[first - 1] : NAN;

    gap.filled =
        across * (double) gap.n_frames / (double) (gap.n_frames + 1) <= longest + ROUNDING_S;
    for (gsize f = first; gap.filled && f < end; f++) {
      double share = (times[f] - times[first - 1]) / across;

      for (guint a = 0; a < 3; a++)
        track[f * stride + a] =
            (1 - share) * track[(first - 1) * stride + a] + share * track[end * stride + a];
    }
    g_array_append_val (markers->gaps, gap);
  }
}

static EntMarkers *
markers_new (const EntStream *source, const GArray *triples)
{
  EntMarkers *markers = g_new0 (EntMarkers, 1);

  markers->names = g_ptr_array_new_with_free_func (g_free);
  markers->stream = ent_stream_new (source->name, "analysis", ent_channel_array_new ());
  markers->n_frames = source->n_samples;
  markers->gaps = g_array_new (FALSE, FALSE, sizeof (EntMarkerGap));
  markers->stream->nominal_rate = source->nominal_rate;
  g_array_append_vals (markers->stream->gaps, source->gaps->data, source->gaps->len);
  for (guint m = 0; m < triples->len; m++) {
    const char *name = g_array_index (triples, Triple, m).name;

    g_ptr_array_add (markers->names, ent_printable (name));
    for (guint a = 0; a < 3; a++)
      g_ptr_array_add (markers->stream->channels, ent_channel_new (name, "mm", ENT_KIND_POSITION));
  }
  return markers;
}

static gpointer
load (const EntJob *job, gconstpointer input, GError **error)
{
  guint n_streams = 0;
  const EntStream *source = find_stream (ent_workspace_recording (job->workspace), &n_streams);

  if (!source) {
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("The recording has fewer than %d markers. A marker is three channels in a unit "
                 "of length, such as M01_X_mm, M01_Y_mm and M01_Z_mm. If they state no unit, give "
                 "it with --unit \"*=mm\"."),
              ENT_FEWEST_MARKERS);
    return NULL;
  }

  GPtrArray *warnings = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) triples = find_triples (source, warnings);
  g_autofree double *factors = g_new (double, source->channels->len);
  EntMarkers *markers = markers_new (source, triples);
  Reading reading = { triples, factors, source->channels->len, g_new (double, source->n_samples),
                      g_new (double, 3 * source->n_samples * triples->len) };

  for (guint c = 0; c < source->channels->len; c++)
    factors[c] = ent_unit_factor (ent_stream_channel (source, c)->unit, "mm");

  gboolean read = ent_stream_visit (source, ENT_SPAN_ALL, copy_block, &reading, error);
  markers->warnings = warnings;
  markers->times = reading.times;
  markers->rows = reading.rows;
  for (gsize m = 0; read && m < triples->len; m++)
    fill_gaps (markers, m, reading.rows + 3 * m, ent_settings_number (job->options, "fill"));
  ent_stream_take_samples (markers->stream, reading.done, reading.times, reading.rows);
  if (n_streams > 1)
    g_ptr_array_add (markers->warnings,
                     g_strdup_printf (_ ("Several streams hold markers. Those of “%s” were used."),
                                      source->name));
  if (!read)
    g_clear_pointer (&markers, markers_free);
  return markers;
}

const EntMarkers *
ent_markers_fetch (const EntJob *job, GError **error)
{
  g_autofree char *key = g_strdup_printf ("markers %a", ent_settings_number (job->options, "fill"));

  return ent_workspace_fetch (job, key, load, NULL, markers_free, error);
}

void
ent_marker_mean (const EntMarkers *markers, guint marker, double mean[3])
{
  double seen = 0;

  mean[0] = mean[1] = mean[2] = 0;
  for (gsize f = 0; f < markers->n_frames; f++) {
    const double *point = ent_marker_at (markers, marker, f);

    for (guint a = 0; a < 3 && !isnan (point[0]); a++)
      mean[a] += point[a];
    seen += !isnan (point[0]);
  }
  for (guint a = 0; a < 3; a++)
    mean[a] = seen > 0 ? mean[a] / seen : NAN;
}
