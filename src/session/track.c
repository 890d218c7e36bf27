/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/track.h"

#include <glib/gi18n-lib.h>

#include "acquire/envelope.h"
#include "core/facts.h"
#include "core/times.h"
#include "session/description.h"

/* Times must rise strictly, even where the fits of two segments overlap. */
#define LEAST_STEP 1e-7
#define NOTABLE_SHIFT 0.005
/* A polled stream has a gap where it pauses for this long, and for this many of its periods. */
#define POLLING_GAP 0.25
#define POLLING_GAP_PERIODS 4
/* A stream that ends this long before the recording does has lost its end. */
#define SILENT_END 1.0
#define SUSPECT_RATE_ERROR 0.01
#define SUSPECT_RESIDUAL 0.006
#define MOST_ROWS (G_GUINT64_CONSTANT (1) << 48)
#define MAX_KEPT_DELAYS 16384

struct _EntTrack {
  EntStream *stream;
  EntClocks *clocks;
  char *clock; /* NULL for a stamped stream */
  double hold;
  double time_offset;
  gsize n_blocks;
  double first_time;

  /* Where the pass has got to. */
  gsize blocks_seen;
  guint32 segment;
  guint64 next_row;
  EntClockFit *fit;

  /* The second pass. */
  double last_time;
  double period;
  guint losses_passed;
  guint inferred_gaps;
  double largest_shift;
  double longest_delay;
  GArray *delays;
};

static double
number_or_zero (GVariantDict *facts, const char *key)
{
  double number = ent_facts_number (facts, key);

  return ent_is_time (number) ? number : 0;
}

EntTrack *
ent_track_new (GVariantDict *declaration, EntClocks *clocks)
{
  g_autofree char *name = ent_facts_text (declaration, "name");
  g_autofree char *device = ent_facts_text (declaration, "device");
  g_autoptr (GVariant) description =
      g_variant_dict_lookup_value (declaration, "description", G_VARIANT_TYPE_VARDICT);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (description);
  EntStream *stream = name && *name && device ? ent_stream_new_described (name, facts) : NULL;

  if (!stream)
    return NULL;

  EntTrack *track = g_new0 (EntTrack, 1);
  track->stream = stream;
  track->clocks = clocks;
  track->hold = number_or_zero (declaration, "hold");
  track->time_offset = number_or_zero (declaration, "time_offset");
  track->first_time = NAN;
  track->last_time = -INFINITY;
  track->delays = g_array_new (FALSE, FALSE, sizeof (double));
  if (number_or_zero (declaration, "stamped") != 0)
    return track;

  /* Sample numbers cannot share a clock with seconds. */
  if (isnan (stream->nominal_rate))
    track->clock = g_strdup_printf ("%s stream %.0f", device, number_or_zero (declaration, "id"));
  else
    track->clock = g_strdup_printf ("%s clock %.0f", device, number_or_zero (declaration, "clock"));
  return track;
}

void
ent_track_free (EntTrack *track)
{
  ent_stream_unref (track->stream);
  g_array_unref (track->delays);
  g_free (track->clock);
  g_free (track);
}

EntStream *
ent_track_stream (EntTrack *track)
{
  return track->stream;
}

gsize
ent_track_n_observations (const EntTrack *track)
{
  return track->clock ? track->n_blocks : 0;
}

static double
tick_of (const EntTrack *track, guint64 row)
{
  return isnan (track->stream->nominal_rate) ? (double) row
                                             : (double) row / track->stream->nominal_rate;
}

gboolean
ent_track_can_hold (const EntTrack *track, const EntBlockHeader *block)
{
  return block->n_channels == track->stream->channels->len && ent_is_time (block->time) &&
         block->first < MOST_ROWS && ent_is_time (tick_of (track, block->first));
}

/* Moves on to the block, unless it does not belong after the ones before it. */
static gboolean
advance (EntTrack *track, const EntBlockHeader *block, gboolean *follows_on)
{
  gboolean same_segment = track->blocks_seen > 0 && block->segment == track->segment;

  if (!ent_track_can_hold (track, block) || block->segment < track->segment ||
      (same_segment && block->first < track->next_row))
    return FALSE;

  if (!same_segment && track->clock)
    track->fit =
        ent_clocks_get (track->clocks, track->clock, block->segment, track->stream->nominal_rate);
  *follows_on = same_segment && block->first == track->next_row;
  track->segment = block->segment;
  track->next_row = block->first + block->n_rows;
  track->blocks_seen++;
  return TRUE;
}

void
ent_track_observe (EntTrack *track, const EntBlockHeader *block)
{
  EntStream *stream = track->stream;
  gboolean follows_on = FALSE;

  if (!advance (track, block, &follows_on))
    return;
  if (track->fit)
    ent_clock_fit_observe (track->fit,
                           tick_of (track, track->next_row - 1) +
                               (isnan (stream->nominal_rate) ? 0 : track->hold),
                           block->time);

  double lead = track->hold + fmax (0, (block->n_rows - 1.0) / stream->nominal_rate);
  track->first_time = fmin (track->first_time, block->time - lead + track->time_offset);
  stream->n_samples += block->n_rows;
  stream->span =
      (EntSpan){ fmin (stream->span.start, block->time), fmax (stream->span.end, block->time) };
}

double
ent_track_first_time (const EntTrack *track)
{
  return track->first_time;
}

void
ent_track_rewind (EntTrack *track)
{
  const EntStream *stream = track->stream;

  track->n_blocks = track->blocks_seen;
  track->blocks_seen = 0;
  track->segment = 0;
  track->period = stream->n_samples > 1
                      ? (stream->span.end - stream->span.start) / (double) (stream->n_samples - 1)
                      : 0;
}

static void
add_gap (EntTrack *track, double until)
{
  EntSpan gap = { fmin (track->last_time + track->period, (track->last_time + until) / 2), until };

  if (isfinite (track->last_time))
    g_array_append_val (track->stream->gaps, gap);
}

/* It runs for every sample, and fmax() is a call. */
static inline double
place_row (EntTrack *track, double time, gboolean after_gap)
{
  double placed = MAX (time + track->time_offset, track->last_time + LEAST_STEP);

  /* Decades from 0, the least step is lost in rounding. */
  if (G_UNLIKELY (placed == track->last_time))
    placed = nextafter (placed, INFINITY);
  track->largest_shift = MAX (placed - time - track->time_offset, track->largest_shift);
  if (after_gap)
    add_gap (track, placed);
  track->stream->span =
      (EntSpan){ isfinite (track->last_time) ? track->stream->span.start : placed, placed };
  track->last_time = placed;
  return placed;
}

/* Whether samples are due at a steady pace, unlike one for each breath. */
static gboolean
is_regular (const EntTrack *track)
{
  return track->clock || !isnan (track->stream->nominal_rate) ||
         (track->period > 0 && track->period < SILENT_END);
}

static void
time_stamped_rows (EntTrack *track, const EntBlockHeader *block, gboolean follows_on, double *times)
{
  double pause = block->time + track->time_offset - track->last_time;
  gboolean paused =
      is_regular (track) && pause > fmax (POLLING_GAP, POLLING_GAP_PERIODS * track->period);

  for (guint i = 0; i < block->n_rows; i++)
    times[i] = place_row (track, block->time, i == 0 && (paused || !follows_on));
}

static void
time_clocked_rows (EntTrack *track, const EntBlockHeader *block, gboolean follows_on, double *times)
{
  guint last_losses =
      ent_clock_fit_losses_before (track->fit, tick_of (track, track->next_row - 1));

  for (guint i = 0; i < block->n_rows; i++)
    times[i] = tick_of (track, block->first + i);
  ent_clock_fit_times (track->fit, times, block->n_rows);

  for (guint i = 0; i < block->n_rows; i++, follows_on = TRUE) {
    guint losses =
        follows_on && track->losses_passed == last_losses
            ? last_losses
            : ent_clock_fit_losses_before (track->fit, tick_of (track, block->first + i));
    gboolean inferred = follows_on && losses != track->losses_passed;

    times[i] = place_row (track, times[i], inferred || !follows_on);
    track->losses_passed = losses;
    track->inferred_gaps += inferred;
  }
  track->period = ent_clock_fit_slope (track->fit) * tick_of (track, 1);

  double delay = block->time - track->hold - (track->last_time - track->time_offset);
  track->longest_delay = fmax (track->longest_delay, delay + track->last_time - times[0]);
  if ((track->blocks_seen - 1) % (track->n_blocks / MAX_KEPT_DELAYS + 1) == 0)
    g_array_append_val (track->delays, delay);
}

gboolean
ent_track_time (EntTrack *track, const EntBlockHeader *block, double *times)
{
  gboolean follows_on = FALSE;

  if (track->blocks_seen == track->n_blocks || !advance (track, block, &follows_on))
    return FALSE;
  if (track->clock)
    time_clocked_rows (track, block, follows_on, times);
  else
    time_stamped_rows (track, block, follows_on, times);
  return TRUE;
}

static void
report_clock (EntTrack *track, EntRecording *recording)
{
  const EntClockFit *fit = ent_clocks_best (track->clocks, track->clock);
  EntStream *stream = track->stream;
  GVariantDict *attributes = stream->attributes;

  if (!fit) {
    ent_recording_warn (
        recording, _ ("%s sent too little to tell its rate. Its sample times are placeholders."),
        stream->name);
    return;
  }

  double rate = 1 / (ent_clock_fit_slope (fit) * tick_of (track, 1));
  double drift = rate / stream->nominal_rate - 1;
  g_variant_dict_insert (attributes, "fitted_rate", "d", rate);
  if (!isnan (drift))
    g_variant_dict_insert (attributes, "drift_ppm", "d", 1e6 * drift);
  g_variant_dict_insert (attributes, "clock_residual_ms", "d", 1e3 * ent_clock_fit_residual (fit));
  g_variant_dict_insert (attributes, "jitter_ms", "d",
                         1e3 * fmax (0, ent_quantile_in_place (track->delays, 0.95)));
  g_variant_dict_insert (attributes, "longest_delay_s", "d", track->longest_delay);

  if (ent_clock_fit_residual (fit) > SUSPECT_RESIDUAL)
    ent_recording_warn (recording,
                        _ ("%s arrived too unevenly to be timed to better than about %.0f ms. It "
                           "may have lost single samples without saying so."),
                        stream->name, 2e3 * ent_clock_fit_residual (fit));
  if (fabs (drift) > SUSPECT_RATE_ERROR)
    ent_recording_warn (
        recording,
        _ ("%s should run at %.6g Hz but delivered %.6g Hz. Its times follow what it delivered."),
        stream->name, stream->nominal_rate, rate);
}

void
ent_track_finish (EntTrack *track, double end, EntRecording *recording)
{
  EntStream *stream = track->stream;

  g_variant_dict_insert (stream->attributes, "timing", "s", track->clock ? "clocked" : "stamped");
  g_variant_dict_insert (stream->attributes, "time_offset_s", "d", track->time_offset);
  if (stream->n_samples == 0)
    return;
  if (track->clock)
    report_clock (track, recording);
  if (is_regular (track) && end + track->time_offset - track->last_time >
                                SILENT_END + POLLING_GAP_PERIODS * track->period)
    add_gap (track, end + track->time_offset);

  if (track->inferred_gaps > 0)
    ent_recording_warn (
        recording,
        g_dngettext (GETTEXT_PACKAGE,
                     "%s lost samples without saying so. %u gap was placed by the arrival times, "
                     "so the samples just beside it may belong on its other side.",
                     "%s lost samples without saying so. %u gaps were placed by the arrival times, "
                     "so the samples just beside them may belong on their other side.",
                     track->inferred_gaps),
        stream->name, track->inferred_gaps);
  if (track->largest_shift > NOTABLE_SHIFT)
    ent_recording_warn (recording,
                        _ ("%s sent more samples than the time allows. Some were moved by up to "
                           "%.3f s to keep their order."),
                        stream->name, track->largest_shift);
}
