/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/acceleration.h"

#include "analysis/contacts.h"
#include "analysis/workspace.h"
#include "core/units.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

#define LONG_ZEROS_S 2.0
#define ONE_AXIS_ZEROS_S 0.25 /* one axis can rest at zero for a while by chance */
#define ABRUPT_SHARE 0.1      /* of the mean magnitude */

#define STILL_WINDOW_S 0.25
#define STILL_SHARE 0.03
#define SCALE_TOLERANCE 1.12
#define UNSCALED_SD_G 0.6 /* a signal of unknown scale is made this lively for the detectors */

#define SHORTEST_STRETCH_S 1.0
#define LOWEST_RATE_HZ 8.0

/* A measured rate is a little off the true one, and must not push radius × rate over a whole
 * number. */
#define RATE_TOLERANCE 2e-4
#define MOST_SLACK 0.05 /* samples */

static void
acceleration_free (gpointer data)
{
  EntAcceleration *acceleration = data;

  g_free (acceleration->key);
  ent_samples_clear (&acceleration->samples);
  g_free (acceleration->signal);
  g_clear_pointer (&acceleration->stream, ent_stream_unref);
  g_array_unref (acceleration->drop_outs);
  g_free (acceleration);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntAcceleration, acceleration_free)

static double
magnitude (const EntSamples *samples, gsize i)
{
  double sum = 0;

  for (guint c = 0; c < samples->n_columns; c++)
    sum += samples->columns[c][i] * samples->columns[c][i];
  return sqrt (sum);
}

/* A wireless sensor out of reach sends exact zeros. A signal without gravity may also rest at zero,
 * but it gets there gently, or is there most of the time. */
static void
remove_drop_outs (EntAcceleration *acceleration)
{
  EntSamples *samples = &acceleration->samples;
  double shortest = samples->n_columns == 3 ? 2 : fmax (2, ONE_AXIS_ZEROS_S * samples->rate);
  double total = 0;
  gsize zeros = 0;

  for (gsize i = 0; i < samples->count; i++) {
    double length = magnitude (samples, i);

    zeros += length == 0;
    total += isnan (length) ? 0 : length;
  }
  for (gsize first = 0, end = 0; zeros > 0 && first < samples->count; first = end + 1) {
    for (end = first; end < samples->count && magnitude (samples, end) == 0;)
      end++;

    double edge = fmax (first > 0 ? magnitude (samples, first - 1) : 0,
                        end < samples->count ? magnitude (samples, end) : 0);
    gboolean abrupt =
        2 * zeros < samples->count && edge > ABRUPT_SHARE * total / (double) samples->count;

    if (end == first ||
        !((double) (end - first) >= (abrupt ? shortest : LONG_ZEROS_S * samples->rate)))
      continue;
    g_array_append_vals (acceleration->drop_outs,
                         &(EntSpan){ samples->times[first], samples->times[end - 1] }, 1);
    for (gsize i = first; i < end; i++)
      samples->columns[0][i] = NAN;
  }
  ent_samples_split (samples);
}

/* The magnitude while the sensor is still, or else the length of the mean vector. NaN if the signal
 * holds no gravity. */
static double
measure_gravity (const EntSamples *samples)
{
  gsize width = (gsize) fmax (4, STILL_WINDOW_S * samples->rate);
  g_autoptr (GArray) still = ent_numbers_new ();
  double sums[3] = { 0 };
  double total = 0;
  double windows = 0;

  for (gsize first = 0; first + width <= samples->count; first += width) {
    double means[3];
    double length = 0;
    double spread = 0;

    for (guint c = 0; c < 3; c++) {
      means[c] = ent_mean (samples->columns[c] + first, width);
      length = hypot (length, means[c]);
      spread = hypot (spread, ent_sample_sd (samples->columns[c] + first, width));
    }
    if (!isfinite (length))
      continue;
    if (spread < STILL_SHARE * length)
      ent_numbers_add (still, length);
    for (guint c = 0; c < 3; c++)
      sums[c] += means[c];
    total += hypot (length, spread);
    windows++;
  }

  double mean = hypot (hypot (sums[0], sums[1]), sums[2]);

  if (still->len > 0)
    return ent_median (ent_numbers (still), still->len);
  return mean > 0.3 * total ? mean / windows : NAN;
}

/* Prefers the scales in common use to the measurement, which movement inflates. */
static double
infer_one_g (const EntSamples *samples)
{
  double gravity = samples->n_columns == 3 ? measure_gravity (samples) : NAN;
  double units[] = { 1, ent_unit_factor ("g", "m/s²") };
  double power_of_two = exp2 (round (log2 (gravity)));

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    if (gravity > units[i] / SCALE_TOLERANCE && gravity < 2 * units[i])
      return units[i];
  return fabs (log (gravity / power_of_two)) < log (SCALE_TOLERANCE) ? power_of_two : gravity;
}

static void
convert_to_g (EntAcceleration *acceleration, const EntSensor *sensor)
{
  EntSamples *samples = &acceleration->samples;
  double one_g[3] = { 0 };
  gboolean known = TRUE;

  for (guint c = 0; c < sensor->n_axes; c++) {
    one_g[c] = ent_unit_factor ("g", ent_input_channel (sensor->axes[c])->unit);
    known &= !isnan (one_g[c]);
  }
  acceleration->one_g = known ? NAN : infer_one_g (samples);
  acceleration->in_g = known || !isnan (acceleration->one_g);
  for (guint c = 0; acceleration->in_g && c < sensor->n_axes; c++) {
    double scale = known ? one_g[c] : acceleration->one_g;

    for (gsize i = 0; scale != 1 && i < samples->count; i++)
      samples->columns[c][i] /= scale;
  }
}

static char *
sensor_key (const EntSensor *sensor)
{
  GString *key = g_string_new ("acceleration");

  for (guint a = 0; a < sensor->n_axes; a++)
    g_string_append_printf (key, " %p:%u", (void *) sensor->axes[a].stream, sensor->axes[a].index);
  return g_string_free (key, FALSE);
}

static gpointer
load (const EntJob *job, gconstpointer input, GError **error)
{
  const EntSensor *sensor = input;
  g_autoptr (EntAcceleration) acceleration = g_new0 (EntAcceleration, 1);
  EntSamples *samples = &acceleration->samples;
  g_autofree char *name = ent_channel_sensor (ent_input_channel (sensor->axes[0]), NULL);

  acceleration->key = sensor_key (sensor);
  acceleration->drop_outs = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  if (!ent_samples_load (samples, sensor->axes, sensor->n_axes, error))
    return NULL;
  remove_drop_outs (acceleration);
  convert_to_g (acceleration, sensor);

  acceleration->signal = g_new (double, samples->count);
  for (gsize i = 0; i < samples->count; i++)
    acceleration->signal[i] = sensor->n_axes > 1 ? magnitude (samples, i) : samples->columns[0][i];
  acceleration->stream = ent_samples_to_stream (
      samples, acceleration->signal,
      ent_channel_new (name, acceleration->in_g ? "g" : "", ENT_KIND_ACCELERATION));
  return g_steal_pointer (&acceleration);
}

const EntAcceleration *
ent_acceleration_fetch (const EntJob *job, const EntSensor *sensor, GError **error)
{
  g_autofree char *key = sensor_key (sensor);

  return ent_workspace_fetch (job, key, load, sensor, acceleration_free, error);
}

static void
motion_clear (EntMotion *motion)
{
  for (guint a = 0; a < motion->n_axes; a++)
    g_free (motion->axes[a]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntMotion, motion_clear)

/* FALSE if the stretch is too short, or holds only noise. */
static gboolean
prepare_motion (const EntAcceleration *acceleration, const EntStretch *stretch, EntMotion *motion)
{
  const EntSamples *samples = &acceleration->samples;
  const double *recorded[3];
  gboolean moves = FALSE;
  double spread = 0;

  if (stretch->span.end - stretch->span.start < SHORTEST_STRETCH_S ||
      samples->rate < LOWEST_RATE_HZ)
    return FALSE;
  for (; motion->n_axes < samples->n_columns; motion->n_axes++)
    recorded[motion->n_axes] = samples->columns[motion->n_axes] + stretch->first;
  motion->rate = fmin (samples->rate, ENT_MOTION_RATE);
  ent_resample_each (samples->times + stretch->first, recorded, motion->n_axes, stretch->count,
                     motion->rate, &motion->count, motion->axes);

  for (guint a = 0; a < motion->n_axes; a++) {
    moves = moves || !ent_is_featureless (motion->axes[a], motion->count);
    if (!acceleration->in_g)
      spread = hypot (spread, ent_sample_sd (motion->axes[a], motion->count));
  }
  for (guint a = 0; moves && !acceleration->in_g && a < motion->n_axes; a++)
    for (gsize i = 0; i < motion->count; i++)
      motion->axes[a][i] *= UNSCALED_SD_G / spread;
  return moves;
}

static gpointer
guess_site (const EntJob *job, gconstpointer input, GError **error)
{
  const EntAcceleration *acceleration = input;
  const GArray *stretches = acceleration->samples.stretches;
  double evidence = 0;

  for (guint s = 0; s < stretches->len; s++) {
    g_auto (EntMotion) motion = { .n_axes = 0 };

    if (!ent_job_advance (job, (double) s / stretches->len, error))
      return NULL;
    if (prepare_motion (acceleration, &g_array_index (stretches, EntStretch, s), &motion))
      evidence += ent_trunk_evidence (&motion);
  }
  return g_memdup2 (&(EntSite){ evidence > 0 ? ENT_SITE_TRUNK : ENT_SITE_FOOT }, sizeof (EntSite));
}

const EntSite *
ent_acceleration_site (const EntJob *job, const EntAcceleration *acceleration, GError **error)
{
  g_autofree char *key = g_strconcat (acceleration->key, " site", NULL);

  return ent_workspace_fetch (job, key, guess_site, acceleration, g_free, error);
}

typedef struct {
  const EntAcceleration *acceleration;
  EntSite site;
} Detection;

static gpointer
detect (const EntJob *job, gconstpointer input, GError **error)
{
  const Detection *detection = input;
  const GArray *stretches = detection->acceleration->samples.stretches;
  g_autoptr (GArray) contacts = ent_numbers_new ();

  for (guint s = 0; s < stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (stretches, EntStretch, s);
    g_auto (EntMotion) motion = { .n_axes = 0 };
    gboolean moves = prepare_motion (detection->acceleration, stretch, &motion);

    if (!ent_job_advance (job, (double) s / stretches->len, error))
      return NULL;
    if (!moves)
      continue;

    g_autoptr (GArray) found = detection->site == ENT_SITE_TRUNK ? ent_find_trunk_contacts (&motion)
                                                                 : ent_find_foot_contacts (&motion);

    for (guint i = 0; i < found->len; i++)
      ent_numbers_add (contacts, CLAMP (stretch->span.start + ent_numbers (found)[i],
                                        stretch->span.start, stretch->span.end));
  }
  ent_numbers_sort (contacts);
  return g_steal_pointer (&contacts);
}

const GArray *
ent_acceleration_contacts (const EntJob *job, const EntAcceleration *acceleration, EntSite site,
                           GError **error)
{
  g_autofree char *key = g_strdup_printf ("%s contacts %d", acceleration->key, site);

  return ent_workspace_fetch (job, key, detect, &(Detection){ acceleration, site },
                              (GDestroyNotify) g_array_unref, error);
}

GArray *
ent_acceleration_peaks (const EntAcceleration *acceleration, const EntEdits *edits,
                        double threshold, double radius, double prominence, GArray **heights)
{
  const EntSamples *samples = &acceleration->samples;
  double distance = radius * samples->rate;
  EntPeakRules rules = { threshold, ceil (distance - fmin (RATE_TOLERANCE * distance, MOST_SLACK)),
                         NULL, prominence };
  g_autoptr (GArray) stretches = ent_samples_included (samples, edits);
  GArray *times = ent_numbers_new ();

  if (heights)
    *heights = ent_numbers_new ();
  for (guint s = 0; s < stretches->len; s++) {
    const EntStretch *stretch = &g_array_index (stretches, EntStretch, s);
    g_autoptr (GArray) peaks =
        ent_find_peaks (acceleration->signal + stretch->first, stretch->count, &rules);

    for (guint k = 0; k < peaks->len; k++) {
      gsize i = stretch->first + g_array_index (peaks, gsize, k);

      ent_numbers_add (times, samples->times[i]);
      if (heights)
        ent_numbers_add (*heights, acceleration->signal[i]);
    }
  }
  return times;
}
