/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/envelope.h"

#include "analysis/workspace.h"
#include "dsp/filter.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define RATE_HZ 50.0
#define ORDER 4
#define SLOWEST_RAW_EMG_HZ 200.0 /* anything slower is an envelope already */
#define DROP_OUT_S 0.1
#define FEWEST_ZEROS 5
#define SETTLING_BINS 3
#define GAP_STEPS 3.0

/* One channel on its way into bins. */
typedef struct {
  guint index;
  gboolean is_emg;
  GArray *values;
  double sum;
  gsize zeros;     /* exact ones in a row */
  guint unsettled; /* bins still to be dropped after the filter has started */
  double offset;   /* the first value since then; NaN until it arrives */
  double state[ORDER][2];
} Lane;

typedef struct {
  GArray *times;
  GArray *lanes;
} Envelopes;

typedef struct {
  const EntStream *stream;
  const EntJob *job;
  Envelopes *envelopes;
  EntFilter filter;
  double rate;
  gsize bin_size;
  gsize drop_out_size;
  gsize filled; /* samples in the open bin */
  double bin_start;
  double last_time;
  guint next_gap;
  gsize done;
} Reader;

static void
envelopes_free (gpointer data)
{
  Envelopes *envelopes = data;

  for (guint l = 0; l < envelopes->lanes->len; l++)
    g_array_unref (g_array_index (envelopes->lanes, Lane, l).values);
  g_array_unref (envelopes->lanes);
  g_array_unref (envelopes->times);
  g_free (envelopes);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Envelopes, envelopes_free)

static double
high_pass (const EntFilter *filter, Lane *lane, double x)
{
  if (isnan (lane->offset)) {
    lane->offset = x;
    lane->unsettled = SETTLING_BINS;
    memset (lane->state, 0, sizeof lane->state);
  }
  x -= filter->count > 0 ? lane->offset : 0;
  for (guint k = 0; k < filter->count; k++) {
    double *z = lane->state[k];
    double out = filter->sections[k].b0 * x + z[0];

    z[0] = filter->sections[k].b1 * x - filter->sections[k].a1 * out + z[1];
    z[1] = filter->sections[k].b2 * x - filter->sections[k].a2 * out;
    x = out;
  }
  return x;
}

static double
rectify (const Reader *reader, Lane *lane, double x)
{
  lane->zeros = x == 0 ? lane->zeros + 1 : 0;
  if (isfinite (x) && lane->zeros < reader->drop_out_size)
    return fabs (high_pass (&reader->filter, lane, x));

  /* A drop-out is only known some bins after it began. */
  if (lane->zeros == reader->drop_out_size)
    for (gsize b = MIN (lane->values->len, lane->zeros / reader->bin_size + 1); b > 0; b--)
      ent_numbers (lane->values)[lane->values->len - b] = NAN;
  lane->offset = NAN;
  return NAN;
}

static void
close_bin (Reader *reader, double time, gboolean broken)
{
  ent_numbers_add (reader->envelopes->times, time);
  for (guint l = 0; l < reader->envelopes->lanes->len; l++) {
    Lane *lane = &g_array_index (reader->envelopes->lanes, Lane, l);
    gboolean known = !broken && lane->unsettled == 0 && isfinite (lane->sum);

    ent_numbers_add (lane->values, known ? lane->sum / (double) reader->filled : NAN);
    lane->sum = 0;
    lane->unsettled -= lane->unsettled > 0;
    if (broken)
      lane->offset = NAN;
  }
  reader->filled = 0;
}

static gboolean
resumes_at (Reader *reader, double time)
{
  const GArray *gaps = reader->stream->gaps;
  gboolean resumes = time - reader->last_time > GAP_STEPS / reader->rate;

  for (; reader->next_gap < gaps->len; reader->next_gap++) {
    EntSpan gap = g_array_index (gaps, EntSpan, reader->next_gap);

    if (time < (gap.start + gap.end) / 2)
      break;
    resumes = !isnan (reader->last_time);
  }
  return resumes;
}

static gboolean
read_block (const double *times, const double *rows, gsize count, gpointer data, GError **error)
{
  Reader *reader = data;
  GArray *lanes = reader->envelopes->lanes;

  for (gsize i = 0; i < count; i++, rows += reader->stream->channels->len) {
    if (resumes_at (reader, times[i]))
      close_bin (reader, (reader->last_time + times[i]) / 2, TRUE);
    if (reader->filled++ == 0)
      reader->bin_start = times[i];
    for (guint l = 0; l < lanes->len; l++) {
      Lane *lane = &g_array_index (lanes, Lane, l);

      lane->sum += lane->is_emg ? rectify (reader, lane, rows[lane->index]) : rows[lane->index];
    }
    if (reader->filled == reader->bin_size)
      close_bin (reader, (reader->bin_start + times[i]) / 2, FALSE);
    reader->last_time = times[i];
  }
  reader->done += count;
  return ent_job_advance (reader->job, (double) reader->done / (double) reader->stream->n_samples,
                          error);
}

/* The mean of each bin and its two neighbours. */
static void
smooth (GArray *values)
{
  double *x = ent_numbers (values);
  double before = NAN;

  for (guint i = 0; i < values->len; i++) {
    double here = x[i];

    x[i] = (before + here + (i + 1 < values->len ? x[i + 1] : NAN)) / 3;
    before = here;
  }
}

static gpointer
read_stream (const EntJob *job, gconstpointer input, GError **error)
{
  Reader reader = *(const Reader *) input;
  g_autoptr (Envelopes) envelopes = reader.envelopes = g_new (Envelopes, 1);

  *envelopes = (Envelopes){ ent_numbers_new (), g_array_new (FALSE, FALSE, sizeof (Lane)) };
  for (guint c = 0; c < reader.stream->channels->len; c++) {
    const char *kind = ent_stream_channel (reader.stream, c)->kind;
    Lane lane = { c, g_str_equal (kind, ENT_KIND_EMG), .offset = NAN };

    if (lane.is_emg || g_str_equal (kind, ENT_KIND_PRESSURE)) {
      lane.values = ent_numbers_new ();
      g_array_append_val (envelopes->lanes, lane);
    }
  }
  reader.rate = ent_stream_rate (reader.stream);
  if (!(reader.rate > 0 && reader.rate < G_MAXINT))
    return g_steal_pointer (&envelopes);
  reader.bin_size = (gsize) fmax (1, round (reader.rate / RATE_HZ));
  reader.drop_out_size = (gsize) fmax (FEWEST_ZEROS, DROP_OUT_S * reader.rate);
  if (reader.rate >= SLOWEST_RAW_EMG_HZ)
    reader.filter = ent_butterworth (ORDER, ENT_ENVELOPE_HIGH_PASS_HZ, reader.rate, reader.rate);
  if (!ent_stream_visit (reader.stream, ENT_SPAN_ALL, read_block, &reader, error))
    return NULL;
  for (guint l = 0; l < envelopes->lanes->len; l++)
    if (g_array_index (envelopes->lanes, Lane, l).is_emg)
      smooth (g_array_index (envelopes->lanes, Lane, l).values);
  return g_steal_pointer (&envelopes);
}

gboolean
ent_envelope_fetch (const EntJob *job, EntInput input, EntEnvelope *envelope, GError **error)
{
  g_autofree char *key = g_strdup_printf ("envelopes %p", (void *) input.stream);
  Reader reader = { input.stream, job, .last_time = NAN };
  const Envelopes *envelopes =
      ent_workspace_fetch (job, key, read_stream, &reader, envelopes_free, error);

  for (guint l = 0; envelopes && l < envelopes->lanes->len; l++) {
    const Lane *lane = &g_array_index (envelopes->lanes, Lane, l);

    if (lane->index == input.index)
      *envelope = (EntEnvelope){ envelopes->times, lane->values };
  }
  return envelopes != NULL;
}

gboolean
ent_envelope_locate (const EntEnvelope *envelope, EntSpan span, gsize *first, gsize *count)
{
  gsize start = ent_count_below (ent_numbers (envelope->times), envelope->times->len, span.start);
  gsize last = ent_count_below (ent_numbers (envelope->times), envelope->times->len, span.end);

  if (start == 0 || last == envelope->times->len)
    return FALSE;
  *first = start - 1;
  *count = last - start + 2;
  for (gsize i = *first; i <= last; i++)
    if (isnan (ent_numbers (envelope->values)[i]))
      return FALSE;
  return TRUE;
}

double
ent_envelope_swing (const EntEnvelope *envelope, EntSpan span)
{
  gsize first = 0;
  gsize count = 0;
  double lowest = NAN;
  double highest = NAN;

  if (!ent_envelope_locate (envelope, span, &first, &count) || count < 4)
    return NAN;
  for (gsize i = first + 1; i + 1 < first + count; i++) {
    lowest = fmin (lowest, ent_numbers (envelope->values)[i]);
    highest = fmax (highest, ent_numbers (envelope->values)[i]);
  }
  return highest - lowest;
}

GArray *
ent_body_pressures (const EntRecording *recording)
{
  GArray *inputs = ent_inputs_of_kind (recording, ENT_KIND_PRESSURE);

  for (guint i = inputs->len; i-- > 0;)
    if (g_str_equal (ent_input_channel (g_array_index (inputs, EntInput, i))->unit, "hPa"))
      g_array_remove_index (inputs, i);
  return inputs;
}
