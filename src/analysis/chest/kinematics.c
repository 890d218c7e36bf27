/* SPDX-License-Identifier: GPL-3.0-or-later */

/* How far and how fast each marker moves. */

#include <glib/gi18n-lib.h>

#include "analysis/chest/vector.h"
#include "analysis/chest/volume.h"
#include "analysis/samples.h"
#include "dsp/filter.h"
#include "dsp/stats.h"

#define FILTER_ORDER 2
#define FEWEST_FRAMES 5

typedef struct {
  GArray *points; /* of double: X, Y and Z in turn */
  double path;
  double duration;
  double speed;
  double acceleration;
} Motion;

/* Differences magnify noise, so they are taken of smoothed positions. */
static void
add_stretch (Motion *motion, const EntSamples *samples, const EntStretch *stretch, double cutoff)
{
  const double *times = samples->times + stretch->first;
  g_autofree double *smooth = g_new (double, 3 * stretch->count);

  for (guint a = 0; a < 3; a++) {
    const double *raw = samples->columns[a] + stretch->first;
    g_autofree double *filtered =
        cutoff < samples->rate / 2
            ? ent_band_pass (raw, stretch->count, FILTER_ORDER, 0, cutoff, samples->rate)
            : NULL;

    for (gsize i = 0; i < stretch->count; i++)
      smooth[3 * i + a] = filtered ? filtered[i] : raw[i];
  }
  g_array_append_vals (motion->points, smooth, 3 * stretch->count);
  for (gsize i = 1; i + 1 < stretch->count; i++) {
    const double *at = smooth + 3 * i;
    double before = times[i] - times[i - 1];
    double after = times[i + 1] - times[i];
    double step = (before + after) / 2;
    double speed = ent_length (ent_vector_between (at - 3, at + 3)) / (2 * step);
    double change[3];

    for (guint a = 0; a < 3; a++)
      change[a] = (at[a + 3] - at[a]) / after - (at[a] - (at - 3)[a]) / before;
    motion->path += speed * step;
    motion->duration += step;
    motion->speed = fmax (motion->speed, speed);
    motion->acceleration = fmax (
        motion->acceleration, ent_length ((EntVector){ change[0], change[1], change[2] }) / step);
  }
}

/* From the first point to the furthest, and on to the furthest from there until that gains nothing.
 */
static double
widest_distance (const GArray *numbers)
{
  const double *points = ent_numbers (numbers);
  gsize furthest = 0;
  double widest = 0;

  for (gsize from = G_MAXSIZE; from != furthest;) {
    from = furthest;
    for (gsize i = 0; i < numbers->len; i += 3) {
      double distance = ent_length (ent_vector_between (points + from, points + i));

      if (distance > widest) {
        widest = distance;
        furthest = i;
      }
    }
  }
  return numbers->len > 0 ? widest : NAN;
}

/* Returns its displacement. */
static double
add_marker (EntItem *table, const EntMarkers *markers, guint marker, double cutoff,
            EntResult *result)
{
  EntInput axes[] = { { markers->stream, 3 * marker },
                      { markers->stream, 3 * marker + 1 },
                      { markers->stream, 3 * marker + 2 } };
  g_autoptr (GArray) points = ent_numbers_new ();
  g_auto (EntSamples) samples;
  Motion motion = { points, .speed = NAN, .acceleration = NAN };
  EntItem *row = ent_item_add_row (table);

  ent_samples_load_span (&samples, axes, 3, result->span, NULL); /* reading memory cannot fail */
  ent_samples_exclude (&samples, result->edits);
  for (guint s = 0; s < samples.stretches->len; s++)
    if (g_array_index (samples.stretches, EntStretch, s).count >= FEWEST_FRAMES)
      add_stretch (&motion, &samples, &g_array_index (samples.stretches, EntStretch, s), cutoff);
  if (points->len == 0)
    ent_result_warn (
        result, _ ("A marker’s motion cannot be determined from fewer than %d frames in a row."),
        FEWEST_FRAMES);

  double displacement = widest_distance (points);
  ent_item_add_text (row, "name", _ ("Marker"), ent_marker_name (markers, marker));
  ent_item_add_number (row, "displacement_mm", _ ("Displacement"), "mm", 1, displacement);
  ent_item_add_number (row, "mean_speed_mm_s", _ ("Mean speed"), "mm/s", 1,
                       motion.path / motion.duration);
  ent_item_add_number (row, "peak_speed_mm_s", _ ("Peak speed"), "mm/s", 1, motion.speed);
  ent_item_add_number (row, "peak_acceleration_mm_s2", _ ("Peak acceleration"), "mm/s²", 0,
                       motion.acceleration);
  return displacement;
}

void
ent_add_kinematics (const EntChest *chest, const EntJob *job, EntResult *result)
{
  const EntMarkers *markers = chest->markers;
  double cutoff = ent_settings_number (job->options, "marker-cutoff");
  EntItem *table = ent_item_add_table (result->values, "markers", _ ("Markers"));
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ ("Displacement of each marker"));
  g_autoptr (GArray) places = ent_numbers_new ();
  g_autoptr (GArray) displacements = ent_numbers_new ();

  for (guint m = 0; m < markers->names->len; m++) {
    if (ent_chest_uses (chest, m) && !g_cancellable_is_cancelled (job->cancellable)) {
      ent_numbers_add (displacements, add_marker (table, markers, m, cutoff, result));
      ent_numbers_add (places, displacements->len);
    }
  }
  chart->wide = TRUE;
  chart->y.min = 0;
  ent_chart_label_axes (chart, _ ("Marker, in the order of the table"), _ ("Displacement (mm)"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, ent_numbers (places),
                        ent_numbers (displacements), places->len);
  ent_item_add_number (result->parameters, "marker_cutoff_hz", _ ("Smoothing of markers"), "Hz", 1,
                       cutoff);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("For their motion only, the markers were smoothed by a zero-phase "
                   "Butterworth filter. Displacement is the distance between a "
                   "marker’s two furthest positions. Speed and acceleration are central "
                   "differences.")));
}
