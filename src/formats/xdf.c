/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The chunks of an XDF file, as Lab Streaming Layer records it. */

#include "formats/xdf.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "formats/merge.h"

#define MAGIC "XDF:"
#define BOUNDARY "\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4"

enum {
  FILE_HEADER = 1,
  STREAM_HEADER,
  SAMPLES,
  CLOCK_OFFSET,
  BOUNDARY_CHUNK,
  STREAM_FOOTER
};

/* Reading beyond the end gives zeros, and sets `failed`. */
typedef struct {
  const guint8 *at;
  const guint8 *end;
  gboolean failed;
} Bytes;

typedef struct {
  GPtrArray *streams; /* of EntXdfStream */
  EntRecording *recording;
  gsize n_channels;
  GError *error;
} Reader;

gboolean
ent_xdf_sniff (const guint8 *head, gsize size)
{
  return size >= strlen (MAGIC) && memcmp (head, MAGIC, strlen (MAGIC)) == 0;
}

static const guint8 *
take (Bytes *bytes, guint64 size)
{
  bytes->failed |= size > (guint64) (bytes->end - bytes->at);
  if (bytes->failed)
    return NULL;
  bytes->at += size;
  return bytes->at - size;
}

static guint64
take_unsigned (Bytes *bytes, guint size)
{
  const guint8 *from = take (bytes, size);
  guint64 value = 0;

  if (from)
    memcpy (&value, from, size);
  return GUINT64_FROM_LE (value);
}

static guint64
take_length (Bytes *bytes)
{
  guint size = take_unsigned (bytes, 1);

  bytes->failed |= size != 1 && size != 4 && size != 8;
  return take_unsigned (bytes, size);
}

static double
take_number (Bytes *bytes, EntXdfFormat format)
{
  static const guint sizes[] = { 1, 2, 4, 8, 4, 8 };
  guint64 bits = take_unsigned (bytes, sizes[format]);
  guint unused = 64 - 8 * sizes[format];
  float single = 0;
  double value = 0;

  if (format < ENT_XDF_FLOAT32)
    return (double) ((gint64) (bits << unused) >> unused);
  memcpy (&single, &(guint32){ bits }, sizeof single);
  memcpy (&value, &bits, sizeof value);
  value = format == ENT_XDF_FLOAT32 ? single : value;
  return isfinite (value) ? value : NAN;
}

static double
take_time (Bytes *bytes)
{
  double time = take_number (bytes, ENT_XDF_DOUBLE64);

  bytes->failed |= !ent_is_time (time);
  return time;
}

static char *
take_texts (Bytes *bytes, guint width)
{
  g_autoptr (GString) joined = g_string_new (NULL);

  for (guint c = 0; c < width && !bytes->failed; c++) {
    guint64 length = take_length (bytes);
    const char *text = (const char *) take (bytes, length);

    if (text && length > 0)
      g_string_append_len (g_string_append (joined, joined->len ? " " : ""), text, length);
  }
  return ent_printable (joined->str);
}

static gboolean
make_room (EntXdfStream *stream, GError **error)
{
  if (stream->count < stream->capacity)
    return TRUE;
  stream->capacity = stream->count * 3 / 2 + 16;
  return ent_import_reserve (&stream->times, stream->capacity, 1, error) &&
         (stream->format == ENT_XDF_STRING ||
          ent_import_reserve (&stream->rows, stream->capacity, stream->width, error));
}

static void
read_sample (EntXdfStream *stream, Bytes *bytes)
{
  guint stamp = take_unsigned (bytes, 1);
  double step = stream->rate > 0 ? 1 / stream->rate : 0;
  double time = stamp ? take_time (bytes) : stream->last_time + step;
  g_autofree char *text = NULL;

  if (stream->format == ENT_XDF_STRING)
    text = take_texts (bytes, stream->width);
  for (guint c = 0; !text && c < stream->width; c++)
    stream->rows[stream->count * stream->width + c] = take_number (bytes, stream->format);
  if (bytes->failed)
    return;
  if (text)
    g_ptr_array_add (stream->texts, g_steal_pointer (&text));
  /* After damage, samples with no stamp count back from the next one that has. */
  for (gsize i = stream->count; stamp && i > 0 && isnan (stream->times[i - 1]); i--)
    stream->times[i - 1] = time - (stream->count - i + 1) * step;
  stream->times[stream->count++] = stream->last_time = time;
}

static void
shorten (EntXdfStream *stream, gsize count)
{
  stream->count = count;
  g_ptr_array_set_size (stream->texts, MIN (stream->texts->len, count));
}

/* Of a chunk that is cut off, the whole samples stay. Of a damaged one, none can be trusted. */
static void
read_samples (EntXdfStream *stream, Bytes *bytes, gboolean cut_off, GError **error)
{
  gsize before = stream->count;

  for (guint64 left = take_length (bytes); left > 0 && !bytes->failed; left--) {
    if (!make_room (stream, error))
      return;
    read_sample (stream, bytes);
  }
  bytes->failed |= bytes->at != bytes->end;
  if (bytes->failed && !cut_off)
    shorten (stream, before);
}

static void
add_stream (Reader *reader, guint32 id, const Bytes *xml)
{
  EntXdfStream *stream = ent_xdf_stream_new (id, (const char *) xml->at, xml->end - xml->at);

  g_ptr_array_add (reader->streams, stream);
  reader->n_channels += stream->width;
  if (ent_import_check_streams (reader->streams->len, &reader->error))
    ent_import_check_channels (reader->n_channels, &reader->error);
}

/* FALSE if it is damaged. */
static gboolean
read_chunk (Reader *reader, Bytes chunk, gboolean cut_off)
{
  guint tag = take_unsigned (&chunk, 2);
  EntXdfStream *stream = NULL;

  if (tag == FILE_HEADER && !reader->recording->start_time)
    reader->recording->start_time =
        ent_xdf_start_time ((const char *) chunk.at, chunk.end - chunk.at);
  if (tag <= FILE_HEADER || tag == BOUNDARY_CHUNK || tag > STREAM_FOOTER)
    return tag > 0 && tag <= G_MAXUINT8;

  guint32 id = take_unsigned (&chunk, 4);
  for (guint i = 0; i < reader->streams->len && !stream; i++)
    if (((EntXdfStream *) reader->streams->pdata[i])->id == id)
      stream = reader->streams->pdata[i];
  if (chunk.failed || (!stream && tag != STREAM_HEADER))
    return FALSE;

  if (!stream) {
    add_stream (reader, id, &chunk);
  } else if (tag == SAMPLES && stream->format != ENT_XDF_UNKNOWN) {
    read_samples (stream, &chunk, cut_off, &reader->error);
  } else if (tag == CLOCK_OFFSET) {
    EntXdfOffset offset = { .time = take_time (&chunk), .samples_before = stream->count };

    offset.value = take_time (&chunk);
    if (!chunk.failed)
      g_array_append_val (stream->offsets, offset);
  } else if (tag == STREAM_FOOTER) {
    stream->closed = TRUE;
  }
  return !chunk.failed;
}

static const guint8 *
after_next_boundary (const guint8 *from, const guint8 *end)
{
  const guint8 *found = memmem (from, end - from, BOUNDARY, strlen (BOUNDARY));

  return found ? found + strlen (BOUNDARY) : NULL;
}

static void
read_chunks (Reader *reader, const guint8 *start, const guint8 *end, GCancellable *cancellable)
{
  gsize first_damage = 0;
  const guint8 *at = start + strlen (MAGIC);

  while (at && at < end && !reader->error &&
         !g_cancellable_set_error_if_cancelled (cancellable, &reader->error)) {
    Bytes file = { at, end };
    guint64 length = take_length (&file);
    gboolean has_length = !file.failed;
    const guint8 *content = file.at;

    if (take (&file, length) && read_chunk (reader, (Bytes){ content, file.at }, FALSE)) {
      at = file.at;
      continue;
    }

    const guint8 *next = after_next_boundary (at, end);
    if (!next && has_length && file.failed)
      read_chunk (reader, (Bytes){ content, end }, TRUE);
    if (!next)
      ent_recording_warn (reader->recording,
                          _ ("The file is cut off or damaged after byte %zu. Every whole sample up "
                             "to there was read."),
                          (gsize) (at - start));
    else if (!first_damage)
      first_damage = at - start;
    for (guint i = 0; i < reader->streams->len; i++) {
      EntXdfStream *stream = reader->streams->pdata[i];

      stream->last_time = NAN;
      stream->closed |= !next; /* one warning is enough */
    }
    at = next;
  }
  if (first_damage)
    ent_recording_warn (reader->recording,
                        _ ("The file is damaged, first at byte %zu. Reading went on at the next "
                           "boundary, and the samples in between are lost."),
                        first_damage);
}

/* Returns the earliest time. */
static double
settle_times (EntXdfStream *stream, GArray *gaps, EntRecording *recording)
{
  double earliest = NAN;

  while (stream->count > 0 && isnan (stream->times[stream->count - 1]))
    shorten (stream, stream->count - 1);
  if (stream->format == ENT_XDF_UNKNOWN)
    ent_recording_warn (recording, _ ("The header of the stream “%s” is damaged. It was left out."),
                        stream->name);
  else if (!stream->closed)
    ent_recording_warn (recording, _ ("The stream “%s” has no footer. The file may be cut off."),
                        stream->name);
  else if (stream->count == 0)
    ent_recording_warn (recording, _ ("The stream “%s” is empty."), stream->name);
  ent_xdf_synchronise (stream, recording);
  if (stream->format != ENT_XDF_STRING)
    ent_xdf_smooth (stream, gaps, recording);
  for (gsize i = 0; i < stream->count; i++)
    earliest = fmin (earliest, stream->times[i]);
  return earliest;
}

static void
hand_over (EntXdfStream *from, const GArray *gaps, double origin, const EntImport *import,
           EntRecording *recording)
{
  for (gsize i = 0; i < from->count; i++)
    from->times[i] -= origin;
  for (guint i = 0; i < from->texts->len; i++)
    ent_marks_add (recording->markers, (EntSpan){ from->times[i], from->times[i] },
                   from->texts->pdata[i]);
  if (from->format >= ENT_XDF_STRING)
    return;

  EntStream *stream = ent_import_add_named_stream (
      import, recording, from->name, "xdf", g_steal_pointer (&from->channels), from->count,
      g_steal_pointer (&from->times), g_steal_pointer (&from->rows));
  stream->nominal_rate = from->rate > 0 ? from->rate : NAN;
  if (!isnan (origin))
    g_variant_dict_insert (stream->attributes, "xdf_origin_s", "d", origin);
  for (guint i = 0; i < gaps->len; i++) {
    EntSpan gap = g_array_index (gaps, EntSpan, i);

    g_array_append_vals (stream->gaps, &(EntSpan){ gap.start - origin, gap.end - origin }, 1);
  }
}

EntRecording *
ent_xdf_import (const EntImport *import, GError **error)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (import->path, FALSE, error);
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GPtrArray) streams =
      g_ptr_array_new_with_free_func ((GDestroyNotify) ent_xdf_stream_free);
  g_autoptr (GPtrArray) gaps = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  Reader reader = { streams, recording };
  double origin = NAN;

  if (!file)
    return NULL;

  const guint8 *start = (const guint8 *) g_mapped_file_get_contents (file);
  read_chunks (&reader, start, start + g_mapped_file_get_length (file), import->cancellable);
  g_clear_pointer (&file, g_mapped_file_unref);
  if (reader.error) {
    g_propagate_error (error, reader.error);
    return NULL;
  }
  for (guint i = 0; i < streams->len; i++) {
    g_ptr_array_add (gaps, g_array_new (FALSE, FALSE, sizeof (EntSpan)));
    origin = fmin (origin, settle_times (streams->pdata[i], gaps->pdata[i], recording));
  }
  for (guint i = 0; i < streams->len; i++)
    hand_over (streams->pdata[i], gaps->pdata[i], origin, import, recording);
  g_array_sort (recording->markers, ent_marks_compare);
  if (recording->streams->len > 0)
    return g_steal_pointer (&recording);
  ent_fail (error, ENT_ERROR_FORMAT,
            _ ("This XDF file has no stream of numbers. It is cut off, or holds only markers."));
  return NULL;
}
