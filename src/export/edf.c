/* SPDX-License-Identifier: GPL-3.0-or-later */

/* EDF+ in two passes, because the header needs the signals' limits and the room for annotations. */

#include <glib/gi18n-lib.h>
#include <unistd.h>

#include "core/files.h"
#include "core/text.h"
#include "export/edf-header.h"
#include "formats/edf-file.h"

/* EDFlib puts one annotation into each annotation signal of each record. */
#define MAX_ANNOTATION_SIGNALS 64
#define ANNOTATION_BYTES 40
#define ANNOTATION_TICKS 10000 /* a second */
#define SURVEY_SHARE 0.4

/* In seconds of the file. */
typedef struct {
  EntSpan span;
  guint first_signal;
  guint last_signal;
} Gap;

typedef struct {
  EntExportJob *job;
  EntEdfPlan plan;
  EntEdfSignal *signals;
  GArray *gaps;
  int handle;
} Edf;

static void
edf_clear (Edf *edf)
{
  ent_edf_plan_clear (&edf->plan);
  g_free (edf->signals);
  g_array_unref (edf->gaps);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Edf, edf_clear)

/* Is given a record's values of each signal in turn. */
typedef gboolean (*Visitor) (Edf *edf, guint index, const double *values, gint64 record,
                             GError **error);

static double
time_of (const Edf *edf, double records)
{
  return records * edf->plan.ticks / ENT_EDF_TICKS;
}

static gboolean
visit_records (Edf *edf, GPtrArray *samplers, Visitor visit, GError **error)
{
  for (gint64 record = 0; samplers->len > 0 && record < edf->plan.n_records; record++) {
    guint index = 0;

    if (!ent_export_advance (edf->job, (double) record / (double) edf->plan.n_records, error))
      return FALSE;
    for (guint i = 0; i < samplers->len; i++) {
      EntEdfSampler *sampler = samplers->pdata[i];
      gsize count = sampler->track->per_record;

      if (!ent_edf_sampler_next (sampler, error))
        return FALSE;
      for (guint c = 0; c < sampler->track->part->channels->len; c++)
        if (!visit (edf, index++, sampler->values + c * count, record, error))
          return FALSE;
    }
  }
  return TRUE;
}

static void
end_gap (Edf *edf, guint index, double end)
{
  Gap gap = { { edf->signals[index].gap_start, end }, index, index };

  edf->signals[index].gap_start = NAN;
  g_array_append_val (edf->gaps, gap);
}

static gboolean
survey_values (Edf *edf, guint index, const double *values, gint64 record, GError **error)
{
  EntEdfSignal *signal = &edf->signals[index];

  for (int i = 0; i < signal->per_record; i++) {
    gboolean missing = isnan (values[i]);
    gboolean in_gap = !isnan (signal->gap_start);

    signal->low = fmin (signal->low, values[i]);
    signal->high = fmax (signal->high, values[i]);
    if (missing == in_gap)
      continue;

    double time = time_of (edf, (double) record + (double) i / signal->per_record);
    if (missing)
      signal->gap_start = time;
    else
      end_gap (edf, index, time);
  }
  return TRUE;
}

static int
compare_gaps (gconstpointer first, gconstpointer second)
{
  const Gap *a = first;
  const Gap *b = second;
  double difference = a->span.start != b->span.start ? a->span.start - b->span.start
                      : a->span.end != b->span.end   ? a->span.end - b->span.end
                                                     : (double) a->first_signal - b->first_signal;

  return (difference > 0) - (difference < 0);
}

/* Neighbouring signals with the same gap share an annotation. */
static void
join_gaps (GArray *array)
{
  guint count = 0;

  g_array_sort (array, compare_gaps);
  for (guint i = 0; i < array->len; i++) {
    Gap gap = g_array_index (array, Gap, i);
    Gap *last = count > 0 ? &g_array_index (array, Gap, count - 1) : NULL;

    if (last && last->span.start == gap.span.start && last->span.end == gap.span.end &&
        last->last_signal + 1 == gap.first_signal)
      last->last_signal = gap.last_signal;
    else
      g_array_index (array, Gap, count++) = gap;
  }
  g_array_set_size (array, count);
}

static gint64
count_annotations (const Edf *edf)
{
  const EntExportJob *job = edf->job;

  return (gint64) job->markers->len + job->trials->len + job->excluded->len + edf->gaps->len;
}

static int
most_annotation_signals (const Edf *edf)
{
  return MIN (MAX_ANNOTATION_SIGNALS, EDFLIB_MAXSIGNALS - (int) edf->plan.n_signals);
}

/* Ends the last gaps, after further empty records if the annotations need them. */
static void
finish_gaps (Edf *edf)
{
  double end = time_of (edf, (double) edf->plan.n_records);

  join_gaps (edf->gaps);

  gint64 needed = (count_annotations (edf) + edf->plan.n_signals) / most_annotation_signals (edf);
  gboolean longer = needed >= edf->plan.n_records;
  edf->plan.n_records = MAX (edf->plan.n_records, needed + 1);
  for (guint i = 0; i < edf->plan.n_signals; i++) {
    if (longer && isnan (edf->signals[i].gap_start))
      edf->signals[i].gap_start = end;
    if (!isnan (edf->signals[i].gap_start))
      end_gap (edf, i, time_of (edf, (double) edf->plan.n_records));
  }
  join_gaps (edf->gaps);
  if (edf->gaps->len > 0)
    ent_export_note (edf->job,
                     _ ("EDF has no missing values. Gaps, and the rest of the last record, "
                        "are filled in and annotated as “BAD_gap”."));
}

static void
note_sampling (EntExportJob *job, const EntEdfSampler *sampler)
{
  const EntPart *part = sampler->track->part;

  if (!sampler->track->is_even)
    ent_export_note (job, _ ("%s is unevenly spaced, and was written as steps at %.6g Hz."),
                     part->name, 1 / sampler->step);
  else if (sampler->n_repeats > 0)
    ent_export_note (job, _ ("%s was written at %.9g Hz. Repeated samples keep it in time: %zu."),
                     part->name, 1 / sampler->step, sampler->n_repeats);
  if (sampler->n_used < part->n_samples)
    ent_export_note (job, _ ("Samples of %s that found no place at that rate: %zu. CSV keeps all."),
                     part->name, part->n_samples - sampler->n_used);
}

static gboolean
survey (Edf *edf, GError **error)
{
  g_autoptr (GPtrArray) samplers = ent_edf_samplers_new (&edf->plan);
  guint index = 0;

  edf->signals = g_new0 (EntEdfSignal, edf->plan.n_signals);
  for (guint i = 0; i < edf->plan.tracks->len; i++) {
    const EntEdfTrack *track = &g_array_index (edf->plan.tracks, EntEdfTrack, i);

    for (guint c = 0; c < track->part->channels->len; c++)
      edf->signals[index++] =
          (EntEdfSignal){ track->part->channels->pdata[c], track->per_record, NAN, NAN, NAN };
  }
  if (!visit_records (edf, samplers, survey_values, error))
    return FALSE;
  for (guint i = 0; i < samplers->len; i++)
    note_sampling (edf->job, samplers->pdata[i]);
  finish_gaps (edf);
  return TRUE;
}

static gboolean
write_values (Edf *edf, guint index, const double *values, gint64 record, GError **error)
{
  const EntEdfSignal *signal = &edf->signals[index];
  g_autofree short *digits = g_new (short, signal->per_record);

  for (int i = 0; i < signal->per_record; i++) {
    double share =
        ((isnan (values[i]) ? 0 : values[i]) - signal->low) / (signal->high - signal->low);

    digits[i] = (short) (ENT_EDF_DIGITAL_MIN + lround (fmin (fmax (share, 0), 1) * G_MAXUINT16));
  }

  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();
  return edfwrite_digital_short_samples (edf->handle, digits) == 0 ||
         ent_fail_to_write (error, edf->job->path);
}

static void
annotate (const Edf *edf, EntSpan span, const char *label)
{
  long long onset = llround (fmax (span.start, 0) * ANNOTATION_TICKS);
  long long duration = llround (span.end * ANNOTATION_TICKS) - onset;

  edfwrite_annotation_utf8 (edf->handle, onset, duration > 0 ? duration : -1, label);
}

/* Returns how many labels were too long. */
static guint
annotate_marks (const Edf *edf, const GArray *marks, const char *nameless)
{
  guint n_cut = 0;

  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);
    g_autofree char *label = ent_printable (mark->label);

    if (strlen (label) > ANNOTATION_BYTES) {
      *g_utf8_find_prev_char (label, label + ANNOTATION_BYTES + 1) = '\0';
      n_cut++;
    }
    annotate (edf,
              (EntSpan){ mark->span.start - edf->plan.start, mark->span.end - edf->plan.start },
              *label ? label : nameless);
  }
  return n_cut;
}

static void
write_annotations (const Edf *edf)
{
  EntExportJob *job = edf->job;
  guint n_cut = annotate_marks (edf, job->markers, "marker") +
                annotate_marks (edf, job->trials, "trial") +
                annotate_marks (edf, job->excluded, "");

  if (n_cut > 0)
    ent_export_note (job, _ ("Labels that were cut to %d bytes: %u."), ANNOTATION_BYTES, n_cut);
  for (guint i = 0; i < edf->gaps->len; i++) {
    const Gap *gap = &g_array_index (edf->gaps, Gap, i);
    g_autofree char *label =
        g_strdup_printf (ENT_EDF_GAP "%u-%u", gap->first_signal + 1, gap->last_signal + 1);

    annotate (edf, gap->span, label);
  }
}

static gboolean
begin_file (Edf *edf, const char *path, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();
  gint64 per_record = count_annotations (edf) / edf->plan.n_records + 1;

  edf->handle = edfopen_file_writeonly (path, EDFLIB_FILETYPE_EDFPLUS, (int) edf->plan.n_signals);
  if (edf->handle < 0)
    return ent_fail_to_write (error, edf->job->path);
  if (edf->plan.n_signals > 0)
    edf_set_number_of_annotation_signals (edf->handle, (int) per_record);
  ent_edf_write_header (edf->handle, edf->job, &edf->plan, edf->signals);
  write_annotations (edf);
  return TRUE;
}

static void
end_file (const Edf *edf)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();

  edfclose_file (edf->handle);
}

/* EDFlib does not report every failure to write, nor annotations that found no room. */
static gboolean
check_file (const Edf *edf, const char *path, GError **error)
{
  g_autoptr (EntEdfFile) file = ent_edf_file_open (path, NULL, NULL);

  if (!file || file->header.annotations_in_file != count_annotations (edf) ||
      (edf->plan.n_signals > 0 && file->header.datarecords_in_file != edf->plan.n_records))
    return ent_fail (error, ENT_ERROR_STORAGE,
                     _ ("%s did not read back as it was written. The disk may be full."),
                     edf->job->path);
  return fsync (file->fd) == 0 || ent_fail_to_write (error, edf->job->path);
}

gboolean
ent_write_edf (EntExportJob *job, const char *name, GError **error)
{
  g_autofree char *path = g_build_filename (job->folder, name, NULL);
  g_auto (Edf) edf = { job, .gaps = g_array_new (FALSE, FALSE, sizeof (Gap)) };

  job->stage = (EntSpan){ 0, SURVEY_SHARE };
  if (!ent_edf_plan (&edf.plan, job, error) || !survey (&edf, error) ||
      !begin_file (&edf, path, error))
    return FALSE;
  job->stage = (EntSpan){ SURVEY_SHARE, 1 };

  g_autoptr (GPtrArray) samplers = ent_edf_samplers_new (&edf.plan);
  gboolean written = visit_records (&edf, samplers, write_values, error);
  end_file (&edf);
  return written && check_file (&edf, path, error);
}
