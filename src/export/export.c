/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "export/job.h"
#include "export/staging.h"

void
ent_export_note (EntExportJob *job, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_ptr_array_add (job->notes, g_strdup_vprintf (format, args));
  va_end (args);
}

gboolean
ent_export_advance (const EntExportJob *job, double done, GError **error)
{
  double share = job->stage.start + fmin (fmax (done, 0), 1) * (job->stage.end - job->stage.start);

  if (!job->request->proceed || job->request->proceed (share, job->request->user_data))
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                       _ ("The export was cancelled, and nothing was written."));
  return FALSE;
}

static void
part_free (gpointer data)
{
  EntPart *part = data;

  ent_stream_unref (part->stream);
  g_free (part->name);
  g_ptr_array_unref (part->channels);
  g_free (part);
}

static void
job_clear (EntExportJob *job)
{
  g_ptr_array_unref (job->parts);
  g_array_unref (job->markers);
  g_array_unref (job->trials);
  g_array_unref (job->excluded);
  g_free (job->start_time);
  g_variant_dict_unref (job->subject);
  g_variant_dict_unref (job->ambient);
  g_ptr_array_unref (job->notes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntExportJob, job_clear)

static gboolean
add_part (EntExportJob *job, EntStream *stream, GError **error)
{
  EntPart *part = g_new (EntPart, 1);
  gsize first = 0;

  *part = (EntPart){ ent_stream_ref (stream), g_strdup (stream->name), ent_channel_array_new (),
                     .span = { NAN, NAN } };
  g_ptr_array_add (job->parts, part);
  for (guint c = 0; c < stream->channels->len; c++)
    g_ptr_array_add (part->channels, ent_channel_copy (ent_stream_channel (stream, c)));
  if (stream->n_samples > 0 &&
      !ent_stream_locate (stream, job->request->span, &first, &part->n_samples, error))
    return FALSE;
  return part->n_samples == 0 ||
         (ent_stream_read_times (stream, first, 1, &part->span.start, error) &&
          ent_stream_read_times (stream, first + part->n_samples - 1, 1, &part->span.end, error));
}

static void
add_within (GArray *marks, EntSpan span, const char *label, EntSpan limits)
{
  EntSpan within = { fmax (span.start, limits.start), fmin (span.end, limits.end) };

  if (within.start < within.end || (within.start == within.end && span.start == span.end))
    ent_marks_add (marks, within, label);
}

static void
select_marks (EntExportJob *job, const EntRecording *recording, const EntEdits *edits)
{
  EntSpan limits = job->request->span;

  for (guint i = 0; i < recording->markers->len; i++) {
    const EntMark *marker = &g_array_index (recording->markers, EntMark, i);

    add_within (job->markers, marker->span, marker->label, limits);
  }
  for (guint i = 0; i < edits->trials->len; i++) {
    const EntTrial *trial = &g_array_index (edits->trials, EntTrial, i);

    add_within (job->trials, trial->span, trial->label, limits);
  }
  for (guint i = 0; i < edits->excluded->len; i++)
    add_within (job->excluded, g_array_index (edits->excluded, EntSpan, i), "BAD_excluded", limits);
}

static gboolean
select_samples (EntExportJob *job, const EntRecording *recording, GError **error)
{
  EntSpan all = ent_recording_span (recording);
  gsize n_samples = 0;

  for (guint i = 0; i < recording->streams->len; i++) {
    if (!add_part (job, ent_recording_stream (recording, i), error))
      return FALSE;
    n_samples += ((const EntPart *) job->parts->pdata[i])->n_samples;
  }
  if (isnan (all.start))
    return job->markers->len > 0 ||
           ent_fail (error, ENT_ERROR_INPUT, _ ("The recording holds nothing to export."));
  return n_samples > 0 ||
         ent_fail (
             error, ENT_ERROR_INPUT,
             _ ("There are no samples in that range. The recording runs from %.3f to %.3f s."),
             all.start, all.end);
}

/* Key by key, because listing facts would disturb the threads that read them. */
static GVariantDict *
copy_ambient (GVariantDict *ambient)
{
  static const char *const keys[] = { "temperature_c", "pressure_hpa", "humidity_percent" };
  GVariantDict *copy = g_variant_dict_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_autoptr (GVariant) value = g_variant_dict_lookup_value (ambient, keys[i], NULL);

    if (value)
      g_variant_dict_insert_value (copy, keys[i], value);
  }
  return copy;
}

static gboolean
write_format (EntExportJob *job, const char *name, GError **error)
{
  switch (job->request->format) {
  case ENT_EXPORT_CSV_STREAMS:
    return ent_write_csv_streams (job, error);
  case ENT_EXPORT_CSV_TIMELINE:
    return ent_write_csv_timeline (job, name, error);
  case ENT_EXPORT_EDF:
    return ent_write_edf (job, name, error);
  default:
    return ent_write_rig_folder (job, error);
  }
}

GPtrArray *
ent_export_data (EntRecording *recording, const EntEdits *edits, const EntExportRequest *request,
                 const char *path, GError **error)
{
  g_autoptr (EntRecording) revised = ent_recording_revise (recording, edits);
  g_auto (EntStaging) staging = { NULL };
  g_auto (EntExportJob) job = {
    .request = request,
    .parts = g_ptr_array_new_with_free_func (part_free),
    .markers = ent_marks_new (),
    .trials = ent_marks_new (),
    .excluded = ent_marks_new (),
    .start_time = g_strdup (revised->start_time),
    .subject = g_variant_dict_ref (revised->subject),
    .ambient = copy_ambient (revised->ambient),
    .simulated = revised->simulated,
    .path = path,
    .notes = g_ptr_array_new_with_free_func (g_free),
    .stage = { 0, 1 },
  };

  select_marks (&job, revised, edits);
  if (!select_samples (&job, revised, error) ||
      !ent_staging_open (&staging, path, request->format, recording->path, error))
    return NULL;
  if (request->anonymise)
    ent_export_anonymise (&job);
  job.folder = staging.folder;
  if (!write_format (&job, staging.name, error) || !ent_export_advance (&job, 1, error) ||
      !ent_staging_publish (&staging, error))
    return NULL;
  return g_ptr_array_ref (job.notes);
}
