/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/edf-plan.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/files.h"
#include "formats/edf-file.h"

#define MAX_RECORD_VALUES 4e6 /* EDFlib takes records of up to 10 MB */
#define MAX_RECORDS 99999999
#define LONGEST_RECORD 10 /* seconds */
#define SHORTEST_TICKS 100
/* By how many samples a stream and its grid may drift apart. */
#define EXACT_SLIP 1e-3
#define HARMLESS_SLIP 0.4
/* The grid of an uneven stream is at most this many times as fine as its mean spacing. */
#define MAX_OVERSAMPLING 64
/* Of a step. It keeps rounding from deciding between two samples that are equally near. */
#define TIE_BREAK 1e-3

static gboolean
find_shortest_step (const EntPart *part, double *shortest, GError **error)
{
  g_autoptr (EntCursor) cursor = ent_cursor_new (part->stream, part->span);
  EntNeighbours at = { .after = part->span.start };

  for (*shortest = INFINITY; isfinite (at.after);) {
    if (!ent_cursor_move (cursor, at.after, &at, error))
      return FALSE;
    *shortest = fmin (*shortest, at.after - at.before);
  }
  return TRUE;
}

static gboolean
add_track (EntEdfPlan *plan, const EntPart *part, GError **error)
{
  const EntStream *stream = part->stream;
  const char *timing = "";
  EntEdfTrack track = { part, .rate = ent_stream_rate (stream) };
  double shortest = 0;

  /* A session states a rate for every stream, so the steps decide unless a clock made them. */
  g_variant_dict_lookup (stream->attributes, "timing", "&s", &timing);
  track.is_even = g_str_equal (timing, "clocked") || part->n_samples < 2;
  if (!track.is_even) {
    if (!find_shortest_step (part, &shortest, error))
      return FALSE;
    track.is_even = isfinite (stream->nominal_rate) && shortest * track.rate > 0.5;
  }
  if (!track.is_even)
    track.rate = fmin (ceil (2 / shortest), MAX_OVERSAMPLING * track.rate);
  else if (fabs (stream->nominal_rate - track.rate) * (part->span.end - part->span.start) <
           HARMLESS_SLIP)
    track.rate = stream->nominal_rate;
  if (!(track.rate > 0))
    track.rate = 1;
  g_array_append_val (plan->tracks, track);
  plan->n_signals += part->channels->len;
  return TRUE;
}

static double
slip_of (const EntEdfTrack *track, double duration)
{
  double rate = fmax (round (track->rate * duration), 1) / duration;

  return fabs (rate - track->rate) * (track->part->span.end - track->part->span.start);
}

static double
worst_slip (const GArray *tracks, int ticks)
{
  double duration = (double) ticks / ENT_EDF_TICKS;
  double worst = 0;

  /* EDFlib cuts digits off instead of rounding, and would write 0.57 as 0.569999. */
  if ((gint64) ((duration - floor (duration)) * 1e9) % 10000 != 0)
    return INFINITY;
  for (guint i = 0; i < tracks->len; i++) {
    const EntEdfTrack *track = &g_array_index (tracks, EntEdfTrack, i);

    if (track->is_even && track->rate * LONGEST_RECORD >= 1)
      worst = fmax (worst, slip_of (track, duration));
  }
  return worst;
}

/* The roundest duration that suits all rates: 1 s for whole ones, and 5 s for 204.8 Hz. */
static int
choose_ticks (const GArray *tracks, double longest)
{
  int limit = (int) fmax (longest * ENT_EDF_TICKS, SHORTEST_TICKS);
  int best = MIN (limit, ENT_EDF_TICKS);
  double least = INFINITY;

  for (int step = ENT_EDF_TICKS; step >= 1 && least > EXACT_SLIP; step /= 10) {
    int first = (MIN (limit, ENT_EDF_TICKS) / 2 / step + 1) * step;

    for (int ticks = MAX (first, SHORTEST_TICKS); ticks <= limit && least > EXACT_SLIP;
         ticks += step) {
      double slip = worst_slip (tracks, ticks);

      if (slip < least * 0.9) {
        least = slip;
        best = ticks;
      }
    }
  }
  return best;
}

static void
cover_marks (EntSpan *span, const GArray *marks)
{
  for (guint i = 0; i < marks->len; i++) {
    span->start = fmin (span->start, g_array_index (marks, EntMark, i).span.start);
    span->end = fmax (span->end, g_array_index (marks, EntMark, i).span.end);
  }
}

/* All samples and annotations, from a start that is in step with the fastest stream. */
static EntSpan
find_span (const EntEdfPlan *plan, const EntExportJob *job)
{
  const EntEdfTrack *fastest = NULL;
  EntSpan span = { NAN, NAN };

  cover_marks (&span, job->markers);
  cover_marks (&span, job->trials);
  for (guint i = 0; i < plan->tracks->len; i++) {
    const EntEdfTrack *track = &g_array_index (plan->tracks, EntEdfTrack, i);

    span.start = fmin (span.start, track->part->span.start);
    span.end = fmax (span.end, track->part->span.end + 0.5 / track->rate);
    if (!fastest || track->rate > fastest->rate)
      fastest = track;
  }
  if (fastest) {
    double first = fastest->part->span.start;

    span.start = first - ceil ((first - span.start) * fastest->rate - 1e-6) / fastest->rate;
  } else {
    span.start = fmin (span.start, 0);
  }
  return span;
}

static gboolean
lay_out_records (EntEdfPlan *plan, EntExportJob *job, GError **error)
{
  EntSpan span = find_span (plan, job);
  double length = span.end - span.start;
  double per_second = 0;

  for (guint i = 0; i < plan->tracks->len; i++) {
    const EntEdfTrack *track = &g_array_index (plan->tracks, EntEdfTrack, i);

    per_second += track->rate * track->part->channels->len;
  }
  plan->start = span.start;
  plan->ticks = choose_ticks (
      plan->tracks, fmin (CLAMP (length / 2, 2, LONGEST_RECORD), MAX_RECORD_VALUES / per_second));

  double duration = (double) plan->ticks / ENT_EDF_TICKS;
  double n_records = fmax (ceil (length / duration), 1);
  if (!(n_records <= MAX_RECORDS) || per_second * duration > MAX_RECORD_VALUES + 1)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The recording is too long or too fast for EDF. Export it as CSV."));
  if (2 * per_second * length > ent_file_free_space (job->folder))
    return ent_fail (error, ENT_ERROR_STORAGE,
                     _ ("The file would take %.0f MB, which the disk does not have free."),
                     2 * per_second * length / 1e6);
  plan->n_records = (gint64) n_records;
  for (guint i = 0; i < plan->tracks->len; i++) {
    EntEdfTrack *track = &g_array_index (plan->tracks, EntEdfTrack, i);
    gboolean fits = track->is_even && slip_of (track, duration) <= HARMLESS_SLIP;

    /* Rather repeat a sample now and then than lose one. */
    track->per_record = (int) fmax ((fits ? round : ceil) (track->rate * duration), 1);
  }
  return TRUE;
}

gboolean
ent_edf_plan (EntEdfPlan *plan, EntExportJob *job, GError **error)
{
  plan->tracks = g_array_new (FALSE, FALSE, sizeof (EntEdfTrack));
  for (guint i = 0; i < job->parts->len; i++) {
    const EntPart *part = job->parts->pdata[i];

    if (part->n_samples == 0)
      ent_export_note (job, _ ("%s has no samples here, and was left out."), part->name);
    else if (!ent_export_advance (job, 0, error) || !add_track (plan, part, error))
      return FALSE;
  }
  if (plan->n_signals >= EDFLIB_MAXSIGNALS)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("EDF takes fewer than %d channels. Export the recording as CSV."),
                     EDFLIB_MAXSIGNALS);
  return lay_out_records (plan, job, error);
}

void
ent_edf_plan_clear (EntEdfPlan *plan)
{
  g_clear_pointer (&plan->tracks, g_array_unref);
}

static void
sampler_free (gpointer data)
{
  EntEdfSampler *sampler = data;

  ent_cursor_free (sampler->cursor);
  g_free (sampler->values);
  g_free (sampler);
}

GPtrArray *
ent_edf_samplers_new (const EntEdfPlan *plan)
{
  GPtrArray *samplers = g_ptr_array_new_with_free_func (sampler_free);

  for (guint i = 0; i < plan->tracks->len; i++) {
    const EntEdfTrack *track = &g_array_index (plan->tracks, EntEdfTrack, i);
    EntEdfSampler *sampler = g_new (EntEdfSampler, 1);

    *sampler =
        (EntEdfSampler){ track, ent_cursor_new (track->part->stream, track->part->span),
                         plan->start, (double) plan->ticks / ENT_EDF_TICKS / track->per_record,
                         .values = g_new (double,
                                          (gsize) track->per_record * track->part->channels->len) };
    g_ptr_array_add (samplers, sampler);
  }
  return samplers;
}

/* NULL in a gap and beyond the ends. */
static const double *
take_nearest (EntEdfSampler *sampler, const EntNeighbours *at, double time)
{
  gboolean earlier = time - at->before <= at->after - time;
  double distance = earlier ? time - at->before : at->after - time;
  gsize number = at->passed + !earlier;
  /* An end sample may have drifted a little further from its place. */
  double reach = number == sampler->last_used ? 0.5 : 0.5 + HARMLESS_SLIP;

  if (!at->joined && distance > (earlier ? reach : 0.5) * sampler->step)
    return NULL;
  sampler->n_repeats += number == sampler->last_used;
  sampler->n_used += number != sampler->last_used;
  sampler->last_used = number;
  return earlier ? at->row_before : at->row_after;
}

gboolean
ent_edf_sampler_next (EntEdfSampler *sampler, GError **error)
{
  gsize count = sampler->track->per_record;
  EntNeighbours at;

  for (gsize i = 0; i < count; i++) {
    double time = sampler->start + ((double) sampler->position++ + TIE_BREAK) * sampler->step;

    if (!ent_cursor_move (sampler->cursor, time, &at, error))
      return FALSE;

    const double *row = take_nearest (sampler, &at, time);
    for (guint c = 0; c < sampler->track->part->channels->len; c++)
      sampler->values[c * count + i] = row && isfinite (row[c]) ? row[c] : NAN;
  }
  return TRUE;
}
