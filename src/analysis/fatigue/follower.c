/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/follower.h"

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/trend.h"
#include "dsp/stats.h"

/* One window is too noisy to read, so the start and the present are each a mean of this many. */
#define SMOOTHING 5
/* Beyond an hour, windows are forgotten from just after the first minute. */
#define MOST_WINDOWS 1800
#define KEPT_WINDOWS 30
#define STALE_S 6.0

struct _EntMuscleFollower {
  double start;
  GHashTable *tracks; /* a stream's name → Track */
};

/* It goes by the stream's name, and so outlasts a restart of the device. */
typedef struct {
  GPtrArray *muscles; /* of EntMuscle, with all the windows so far */
  double next;        /* the time of the first sample that is in none of them */
  gboolean too_slow;
} Track;

static void
track_free (gpointer data)
{
  g_ptr_array_unref (((Track *) data)->muscles);
  g_free (data);
}

static void
reading_free (gpointer data)
{
  EntMuscleReading *reading = data;

  g_free (reading->title);
  g_array_unref (reading->times);
  g_array_unref (reading->frequencies);
  g_array_unref (reading->amplitudes);
  g_free (reading);
}

EntMuscleFollower *
ent_muscle_follower_new (double start)
{
  EntMuscleFollower *follower = g_new (EntMuscleFollower, 1);

  *follower = (EntMuscleFollower){
    start,
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, track_free),
  };
  return follower;
}

void
ent_muscle_follower_free (EntMuscleFollower *follower)
{
  g_hash_table_unref (follower->tracks);
  g_free (follower);
}

static GPtrArray *
list_muscles (EntStream *stream)
{
  GPtrArray *muscles = ent_muscle_array_new ();

  for (guint c = 0; c < stream->channels->len; c++) {
    const EntChannel *channel = ent_stream_channel (stream, c);
    EntMuscleSensor sensor = ent_muscle_sensor_of (channel);

    if (sensor != ENT_N_MUSCLE_SENSORS) {
      EntMuscleMethod method = ent_muscle_method (sensor);

      g_ptr_array_add (muscles, ent_muscle_new ((EntInput){ stream, c }, &method, channel->name));
    }
  }
  return muscles;
}

/* Live times are provisional and a little uneven. A gap is a row of NaN, so they are not needed. */
static EntStream *
with_even_times (const EntStream *snapshot, double rate)
{
  EntStream *even =
      ent_stream_new (snapshot->name, snapshot->module, g_ptr_array_ref (snapshot->channels));
  double *times = g_new (double, snapshot->n_samples);
  double *rows = g_new (double, snapshot->n_samples * snapshot->channels->len);

  for (gsize i = 0; i < snapshot->n_samples; i++)
    times[i] = snapshot->span.start + (double) i / rate;
  ent_stream_read_rows (snapshot, 0, snapshot->n_samples, rows, NULL);
  ent_stream_take_samples (even, snapshot->n_samples, times, rows);
  return even;
}

static void
append (EntMuscle *muscle, const EntMuscle *more)
{
  muscle->n_slices = more->n_slices;
  g_array_append_vals (muscle->windows, more->windows->data, more->windows->len);
  g_array_append_vals (muscle->slices, more->slices->data, more->windows->len * more->n_slices);
  if (muscle->windows->len > MOST_WINDOWS) {
    guint excess = muscle->windows->len - MOST_WINDOWS;

    g_array_remove_range (muscle->windows, KEPT_WINDOWS, excess);
    g_array_remove_range (muscle->slices, KEPT_WINDOWS * more->n_slices, excess * more->n_slices);
  }
  ent_muscle_find_activity (muscle, 0, muscle->windows->len, NULL);
}

static void
take_in (Track *track, EntLive *live, double now)
{
  double window = ((EntMuscle *) track->muscles->pdata[0])->method.window;
  double rate = ent_live_description (live)->nominal_rate;

  if (!(rate > 0))
    rate = ent_live_rate (live);
  if (now - track->next < window || !(rate > 0))
    return;

  g_autoptr (EntStream) snapshot = ent_live_snapshot (live, (EntSpan){ track->next, INFINITY }, 0);
  g_autoptr (EntStream) even = with_even_times (snapshot, rate);
  g_autoptr (GPtrArray) fresh = list_muscles (even);

  track->too_slow = FALSE;
  for (guint m = 0; m < fresh->len; m++)
    track->too_slow |= !ent_muscle_method_limit (&((EntMuscle *) fresh->pdata[m])->method, rate);
  if (track->too_slow)
    track->next = now;
  if (track->too_slow || even->n_samples < 2 ||
      !ent_muscles_scan (fresh, ENT_SPAN_ALL, &(EntJob){ NULL }, NULL))
    return;

  gsize used = ((EntMuscle *) fresh->pdata[0])->windows->len * (gsize) lround (window * rate);
  if (used == 0)
    return;
  for (guint m = 0; m < fresh->len; m++)
    append (track->muscles->pdata[m], fresh->pdata[m]);
  ent_stream_read_times (snapshot, used - 1, 1, &track->next, NULL);
  track->next = nextafter (track->next, INFINITY);
}

/* Returns the latest mean. */
static double
smooth_shares (const EntTrend *trend, GArray *shares)
{
  const double *values = ent_numbers (trend->values);
  double start = trend->values->len >= SMOOTHING ? ent_mean (values, SMOOTHING) : NAN;
  double latest = NAN;

  for (guint i = 0; i + SMOOTHING <= trend->values->len; i++) {
    latest = ent_mean (values + i, SMOOTHING);
    ent_numbers_add (shares, latest / start);
  }
  return latest;
}

static const char *
note_on (const Track *track, const EntMuscle *muscle, gboolean has_start, double now)
{
  static const char *const states[] = {
    [ENT_WINDOW_GAP] = N_ ("Samples were lost"),
    [ENT_WINDOW_EXCLUDED] = N_ ("Samples were lost"),
    [ENT_WINDOW_DROP_OUT] = N_ ("Drop-out"),
    [ENT_WINDOW_CLIPPED] = N_ ("Clipping"),
  };
  guint count = muscle->windows->len;
  const EntMuscleWindow *last = count > 0 ? ent_muscle_window (muscle, count - 1) : NULL;

  if (track->too_slow)
    return _ ("The rate is too low");
  if (now - track->next > STALE_S)
    return _ ("No samples");
  if (last && last->state != ENT_WINDOW_SOUND)
    return _ (states[last->state]);
  if (last && last->resting)
    return _ ("At rest");
  return has_start ? NULL : _ ("Measuring the start…");
}

static EntMuscleReading *
read_muscle (const Track *track, const EntMuscle *muscle, const char *title, double now)
{
  g_auto (EntTrend) median = ent_muscle_trend (muscle, ENT_MUSCLE_MEDIAN_HZ, ENT_SPAN_ALL);
  g_auto (EntTrend) rms = ent_muscle_trend (muscle, ENT_MUSCLE_RMS, ENT_SPAN_ALL);
  EntMuscleReading *reading = g_new (EntMuscleReading, 1);

  *reading = (EntMuscleReading){
    g_strdup (title),   NULL, NAN, NAN, NAN, ent_numbers_new (), ent_numbers_new (),
    ent_numbers_new (),
  };
  reading->median_hz = smooth_shares (&median, reading->frequencies);
  smooth_shares (&rms, reading->amplitudes);

  guint count = reading->frequencies->len;
  if (count > 0) {
    g_array_append_vals (reading->times, ent_numbers (median.times) + SMOOTHING - 1, count);
    reading->frequency = ent_numbers (reading->frequencies)[count - 1];
    reading->amplitude = ent_numbers (reading->amplitudes)[count - 1];
  }
  reading->note = note_on (track, muscle, count > 0, now);
  return reading;
}

static gboolean
same_channels (const GPtrArray *a, const GPtrArray *b)
{
  gboolean same = a->len == b->len;

  for (guint m = 0; same && m < a->len; m++) {
    const EntMuscle *one = a->pdata[m];
    const EntMuscle *other = b->pdata[m];

    same = g_str_equal (one->name, other->name) && one->method.sensor == other->method.sensor;
  }
  return same;
}

GPtrArray *
ent_muscle_follower_update (EntMuscleFollower *follower, const GPtrArray *lives, double now)
{
  GPtrArray *readings = g_ptr_array_new_with_free_func (reading_free);

  for (guint i = 0; i < lives->len; i++) {
    EntStream *description = (EntStream *) ent_live_description (lives->pdata[i]);
    g_autoptr (GPtrArray) present = list_muscles (description);
    Track *track = g_hash_table_lookup (follower->tracks, description->name);

    if (present->len == 0)
      continue;
    if (!track || !same_channels (track->muscles, present)) {
      track = g_memdup2 (&(Track){ g_ptr_array_ref (present), follower->start }, sizeof (Track));
      g_hash_table_insert (follower->tracks, g_strdup (description->name), track);
    }
    take_in (track, lives->pdata[i], now);
    for (guint m = 0; m < present->len; m++)
      g_ptr_array_add (readings, read_muscle (track, track->muscles->pdata[m],
                                              ((EntMuscle *) present->pdata[m])->title, now));
  }
  return readings;
}
