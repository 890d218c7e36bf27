/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/error.h"
#include "core/files.h"
#include "core/sandbox.h"
#include "session/format.h"
#include "session/h5.h"
#include "session/metadata.h"
#include "session/reducer.h"
#include "session/table-writer.h"

/* Tables of a page or more start on one. */
#define ALIGNMENT 4096

typedef struct {
  EntTableWriter *time;
  EntTableWriter *data;
} Samples;

typedef struct {
  Samples samples;
  Samples *levels;
  EntTableWriter *observations;
  EntReducer *reducer;
} Output;

struct _EntWriter {
  char *path;
  char *temporary;
  EntRecording *recording;
  gboolean single_precision;
  int fd; /* of the temporary file, for the queue */
  EntWriteQueue *queue;
  EntH5 file;
  GPtrArray *tables;
  Output *outputs;
};

static EntTableWriter *
add_table (EntWriter *writer, EntH5 group, const char *name, gboolean single_precision,
           gsize n_rows, guint width)
{
  EntTableWriter *table =
      ent_table_writer_new (writer->queue, group, name, single_precision, n_rows, width);

  g_ptr_array_add (writer->tables, table);
  return table;
}

static Samples
add_samples (EntWriter *writer, EntH5 parent, const char *name, gsize n_rows, guint width)
{
  g_auto (EntH5) group = ent_h5_create_group (parent, name);
  EntTableWriter *time = add_table (writer, group, "time", FALSE, n_rows, 0);

  return (Samples){ time,
                    add_table (writer, group, "data", writer->single_precision, n_rows, width) };
}

static void
write_bin (guint level, double time, const double *row, gpointer user_data)
{
  Output *output = user_data;

  ent_table_writer_append (output->levels[level].time, &time, 1);
  ent_table_writer_append (output->levels[level].data, row, 1);
}

static void
add_streams (EntWriter *writer)
{
  g_auto (EntH5) streams = ent_h5_create_group (writer->file, "streams");
  g_auto (EntH5) pyramids = ent_h5_create_group (writer->file, "pyramid");
  g_auto (EntH5) clock = ent_h5_create_group (writer->file, "clock");

  for (guint i = 0; i < writer->recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (writer->recording, i);
    g_auto (EntH5) pyramid = ent_h5_create_group (pyramids, stream->name);
    guint n_levels = ent_reducer_n_levels (stream->n_samples);
    guint width = stream->channels->len;
    Output *output = &writer->outputs[i];

    output->samples = add_samples (writer, streams, stream->name, stream->n_samples, width);
    output->reducer = ent_reducer_new (stream->n_samples, width, write_bin, output);
    output->levels = g_new (Samples, n_levels);
    for (guint level = 0; level < n_levels; level++) {
      g_autofree char *name = g_strdup_printf ("%zu", ent_reducer_bin_size (level));

      output->levels[level] = add_samples (
          writer, pyramid, name, ent_reducer_n_bins (level, stream->n_samples), 2 * width);
    }
  }
}

double
ent_session_estimate_size (double value_bytes, double n_rows, double n_observations)
{
  const double with_pyramid = 1.08;

  return with_pyramid * (value_bytes + n_rows * sizeof (double)) +
         n_observations * 3 * sizeof (double);
}

/* HDF5 copes badly with a disk that fills under it, so that case is refused beforehand. */
static gboolean
check_space (const char *path, const EntRecording *recording, gsize value_size, GError **error)
{
  double available = ent_file_free_space (path);
  double needed = ENT_SESSION_OVERHEAD;

  for (guint i = 0; i < recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (recording, i);
    double n_rows = stream->n_samples;

    needed += ent_session_estimate_size (n_rows * stream->channels->len * value_size, n_rows, 0);
  }
  if (available >= needed)
    return TRUE;

  g_autofree char *needed_text = g_format_size ((guint64) needed);
  g_autofree char *available_text = g_format_size ((guint64) available);
  return ent_fail (error, ENT_ERROR_STORAGE, _ ("%s needs %s, but the disk has only %s free"), path,
                   needed_text, available_text);
}

static gboolean
create_file (EntWriter *writer, GError **error)
{
  g_autofree char *temporary = g_strconcat (writer->path, ".XXXXXX.part", NULL);

  writer->fd = g_mkstemp_full (temporary, O_RDWR | O_CLOEXEC, 0666);
  if (writer->fd < 0)
    return ent_fail_to_write (error, writer->path);
  writer->temporary = g_steal_pointer (&temporary);
  writer->queue = ent_write_queue_new (writer->fd);

  /* The 1.8 layout holds attributes of any size, and every current reader knows it. */
  g_auto (EntH5) access = H5Pcreate (H5P_FILE_ACCESS);
  H5Pset_libver_bounds (access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  H5Pset_alignment (access, ALIGNMENT, ALIGNMENT);
  writer->file = H5Fcreate (writer->temporary, H5F_ACC_TRUNC, H5P_DEFAULT, access);
  /* Unlike an attribute, a comment lies in the first bytes, where desktops look for a type. */
  return (writer->file >= 0 && H5Oset_comment (writer->file, ENT_SESSION_FORMAT) >= 0) ||
         ent_fail_to_write (error, writer->path);
}

EntWriter *
ent_writer_new (const char *path, EntRecording *recording, gboolean single_precision,
                GError **error)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  g_autoptr (EntWriter) writer = g_new0 (EntWriter, 1);

  writer->path = g_strdup (path);
  writer->recording = ent_recording_ref (recording);
  writer->single_precision = single_precision;
  writer->fd = -1;
  writer->file = H5I_INVALID_HID;
  writer->tables = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_table_writer_free);
  writer->outputs = g_new0 (Output, recording->streams->len);

  if (!ent_sandbox_check_folder (path, error) || !ent_file_check_absent (path, error) ||
      !check_space (path, recording, single_precision ? sizeof (float) : sizeof (double), error) ||
      !create_file (writer, error))
    return NULL;
  add_streams (writer);
  return g_steal_pointer (&writer);
}

void
ent_writer_append (EntWriter *writer, guint stream, const double *times, const double *rows,
                   gsize count)
{
  Output *output = &writer->outputs[stream];

  ent_table_writer_append (output->samples.time, times, count);
  ent_table_writer_append (output->samples.data, rows, count);
  ent_reducer_add (output->reducer, times, rows, count);
}

void
ent_writer_append_singles (EntWriter *writer, guint stream, const double *times, const float *rows,
                           gsize count)
{
  Output *output = &writer->outputs[stream];

  ent_table_writer_append (output->samples.time, times, count);
  ent_table_writer_append_singles (output->samples.data, rows, count);
  ent_reducer_add_singles (output->reducer, times, rows, count);
}

void
ent_writer_expect_observations (EntWriter *writer, guint stream, gsize count)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  g_auto (EntH5) clock = H5Gopen2 (writer->file, "clock", H5P_DEFAULT);
  const char *name = ent_recording_stream (writer->recording, stream)->name;

  writer->outputs[stream].observations = add_table (writer, clock, name, FALSE, count, 3);
}

void
ent_writer_append_observation (EntWriter *writer, guint stream, const double row[3])
{
  ent_table_writer_append (writer->outputs[stream].observations, row, 1);
}

static gboolean
close_file (EntWriter *writer)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  EntH5 file = writer->file;

  writer->file = H5I_INVALID_HID;
  return file < 0 || H5Fclose (file) >= 0;
}

static gboolean
write_remainder (EntWriter *writer)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();

  for (guint i = 0; i < writer->tables->len; i++)
    if (!ent_table_writer_is_whole (writer->tables->pdata[i]))
      return FALSE;
  return ent_metadata_write (writer->file, writer->recording) &&
         H5Fflush (writer->file, H5F_SCOPE_GLOBAL) >= 0;
}

gboolean
ent_writer_commit (EntWriter *writer, GError **error)
{
  /* Only a descriptor that was open all along is sure to hear of a failed write-back. */
  if (!write_remainder (writer) || !close_file (writer) || !ent_write_queue_finish (writer->queue))
    return ent_fail (error, ENT_ERROR_STORAGE, _ ("Cannot write %s: the disk is full or failing"),
                     writer->path);
  if (!ent_file_publish (writer->temporary, writer->path, error))
    return FALSE;
  g_clear_pointer (&writer->temporary, g_free);
  return TRUE;
}

void
ent_writer_free (EntWriter *writer)
{
  g_clear_pointer (&writer->queue, ent_write_queue_free);
  close_file (writer);
  if (writer->fd >= 0)
    g_close (writer->fd, NULL);
  if (writer->temporary)
    g_unlink (writer->temporary);
  for (guint i = 0; i < writer->recording->streams->len; i++) {
    g_clear_pointer (&writer->outputs[i].reducer, ent_reducer_free);
    g_free (writer->outputs[i].levels);
  }
  g_free (writer->outputs);
  g_ptr_array_unref (writer->tables);
  ent_recording_unref (writer->recording);
  g_free (writer->temporary);
  g_free (writer->path);
  g_free (writer);
}

typedef struct {
  EntWriter *writer;
  guint stream;
} Copy;

static gboolean
copy_block (const double *times, const double *rows, gsize count, gpointer user_data,
            GError **error)
{
  const Copy *copy = user_data;

  ent_writer_append (copy->writer, copy->stream, times, rows, count);
  return TRUE;
}

gboolean
ent_session_write (EntRecording *recording, const char *path, GError **error)
{
  g_autoptr (EntWriter) writer = ent_writer_new (path, recording, FALSE, error);

  if (!writer)
    return FALSE;
  for (guint i = 0; i < recording->streams->len; i++)
    if (!ent_stream_visit (ent_recording_stream (recording, i), ENT_SPAN_ALL, copy_block,
                           &(Copy){ writer, i }, error))
      return FALSE;
  return ent_writer_commit (writer, error);
}
