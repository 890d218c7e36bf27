/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/clock-columns.h"
#include "analysis/health.h"
#include "analysis/table.h"
#include "analysis/workspace.h"

typedef struct {
  EntItem *streams;
  EntItem *channels;
  guint n_gaps;
  guint n_faulty;
  double worst_loss; /* per cent */
} Tally;

/* The workspace keeps it, since this reads every sample and no option changes it. */
static gpointer
make_health (const EntJob *job, gconstpointer stream, GError **error)
{
  return ent_stream_health (stream, job->span, job->cancellable, error);
}

static void
add_channel (Tally *tally, const EntStream *stream, const EntChannel *channel,
             const EntHealth *health)
{
  g_autofree char *title = ent_channel_title (channel);

  if (health->clipped + health->flat + health->drop_out + health->missing == 0)
    return;
  tally->n_faulty++;

  EntItem *row = ent_item_add_row (tally->channels);
  ent_item_add_text (row, "stream", _ ("Stream"), stream->name)->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "name", _ ("Name"), channel->name)->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "title", _ ("Channel"), title);
  ent_item_add_number (row, "clipped_s", _ ("Clipped"), "s", 3, health->clipped);
  ent_item_add_number (row, "flat_s", _ ("Flat"), "s", 1, health->flat);
  ent_item_add_number (row, "drop_out_s", _ ("Drop-outs"), "s", 1, health->drop_out);
  ent_item_add_number (row, "missing_s", _ ("Missing"), "s", 1, health->missing);
}

static void
add_stream (Tally *tally, const EntStream *stream, gsize n_samples, EntSpan span)
{
  double rate = ent_stream_rate (stream);
  double lost = 0;
  guint n_gaps = 0;

  for (guint i = 0; i < stream->gaps->len; i++) {
    EntSpan gap = g_array_index (stream->gaps, EntSpan, i);
    double overlap = fmin (gap.end, span.end) - fmax (gap.start, span.start);

    n_gaps += overlap > 0;
    lost += fmax (overlap, 0);
  }

  double loss = lost > 0 ? 100 * lost / (lost + (rate > 0 ? (double) n_samples / rate : 0)) : 0;
  tally->n_gaps += n_gaps;
  tally->worst_loss = fmax (tally->worst_loss, loss);

  EntItem *row = ent_item_add_row (tally->streams);
  ent_item_add_text (row, "name", _ ("Stream"), stream->name);
  ent_item_add_number (row, "samples", _ ("Samples"), NULL, 0, (double) n_samples);
  ent_item_add_number (row, "rate_hz", C_ ("of sampling", "Rate"), "Hz", 2, rate);
  ent_item_add_number (row, "gaps", _ ("Gaps"), NULL, 0, n_gaps);
  ent_item_add_number (row, "lost_s", _ ("Lost"), "s", 2, lost);
  ent_item_add_number (row, "lost_percent", _ ("Loss"), "%", 1, loss)->show = ENT_SHOW_DATA;
}

static char *
finding (const Tally *tally, gboolean sound)
{
  GString *text = g_string_new (NULL);

  if (tally->n_gaps == 0)
    g_string_append (text, _ ("No stream has a gap."));
  else
    g_string_append_printf (
        text,
        g_dngettext (GETTEXT_PACKAGE, "There is %u gap, which cost %.1f %% of its stream.",
                     "There are %u gaps, which cost up to %.1f %% of a stream.", tally->n_gaps),
        tally->n_gaps, tally->worst_loss);
  g_string_append_c (text, ' ');
  if (tally->n_faulty == 0)
    g_string_append (text, _ ("No channel clipped, went flat or dropped out."));
  else
    g_string_append_printf (
        text,
        g_dngettext (GETTEXT_PACKAGE, "%u channel clipped, went flat or dropped out.",
                     "%u channels clipped, went flat or dropped out.", tally->n_faulty),
        tally->n_faulty);
  if (!sound && tally->n_gaps + tally->n_faulty == 0)
    g_string_append_printf (text, " %s", _ ("But see the warnings."));
  return g_string_free (text, FALSE);
}

static gboolean
survey_stream (const EntJob *job, const EntStream *stream, Tally *tally, EntResult *result,
               GError **error)
{
  g_autofree char *key =
      g_strdup_printf ("health %p %d {%a %a}", (const void *) stream, isinf (job->span.end) != 0,
                       job->span.start, job->span.end);
  const EntHealth *health = ent_workspace_fetch (job, key, make_health, stream, g_free, error);
  gsize first = 0;
  gsize count = 0;

  if (!health || !ent_stream_locate (stream, job->span, &first, &count, error))
    return FALSE;
  if (count == 0)
    ent_result_warn (result, _ ("%s holds no samples."), stream->name);
  add_stream (tally, stream, count, job->span);
  for (guint c = 0; c < stream->channels->len; c++)
    add_channel (tally, stream, ent_stream_channel (stream, c), &health[c]);
  return TRUE;
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  const EntRecording *recording = result->recording;
  EntItem *values = result->values;
  EntItem *sound = ent_item_add_flag (values, "sound", _ ("Free of faults"), NAN);
  EntItem *gaps = ent_item_add_number (values, "gaps", _ ("Gaps"), NULL, 0, NAN);
  EntItem *loss =
      ent_item_add_number (values, "worst_loss_percent", _ ("Greatest loss"), "%", 1, NAN);
  Tally tally = { .streams = ent_item_add_table (values, "streams", _ ("Streams")) };

  tally.channels = ent_item_add_table (values, "channels", _ ("Channels with faults"));
  for (guint i = 0; i < recording->streams->len; i++)
    if (!ent_job_advance (job, (double) i / recording->streams->len, error) ||
        !survey_stream (job, ent_recording_stream (recording, i), &tally, result, error))
      return FALSE;
  ent_add_clock_columns (tally.streams, recording);

  sound->number = tally.n_gaps + tally.n_faulty + result->warnings->len == 0;
  gaps->number = tally.n_gaps;
  loss->number = tally.worst_loss;
  sound->show = gaps->show = loss->show = ENT_SHOW_HEADLINE;
  result->finding = finding (&tally, sound->number != 0);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ (
          "A channel clips where it reaches the sensor's stated limits, and is flat where it "
          "holds one value for 3 s or more, unless it is slow or of a kind that may rest, such as "
          "a digital line. Exact zeros for 0.1 s or more from EMG or an "
          "accelerometer are a drop-out.")));
  return TRUE;
}

const EntAnalysis ent_quality_analysis = {
  .id = "quality",
  .title = N_ ("Data quality"),
  .summary = N_ ("Gaps, clipping, flat lines and drop-outs"),
  .run = run,
  .ignores_exclusions = TRUE,
};
