/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <complex.h>
#include <glib/gi18n-lib.h>

#include "analysis/chest/volume.h"
#include "analysis/plots.h"
#include "analysis/table.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define STILL_SHARE 0.002 /* of the tidal volume: a compartment that moves less has no phase */
#define MOST_STRIPS 4

static const EntSettingSpec options[] = {
  { "marker-cutoff", ENT_SETTING_NUMBER, N_ ("Smoothing of markers"),
    N_ ("The low-pass for each marker’s speed and acceleration. Volumes are not smoothed."), "Hz",
    "5", 0.5, 1000, .advanced = TRUE },
  { NULL },
};

/* The breaths in the span. */
typedef struct {
  const EntChest *chest;
  const EntBreathing *breathing;
  const EntSamples *total;
  const EntBreath *breaths;
  gsize count;
  double tidal;
  double rate;
} Wall;

/* A volume's means over the breaths. */
typedef struct {
  double tidal;
  double contribution; /* its change from the chest's emptiest to the chest's fullest */
  double emptiest;
} Swing;

static Swing
measure_swing (const Wall *wall, const double *volumes)
{
  const double *times = wall->total->times;
  const double *total = wall->total->columns[0];
  Swing sum = { 0 };

  for (const EntBreath *breath = wall->breaths; breath < wall->breaths + wall->count; breath++) {
    EntTurns own = ent_breath_turns (wall->total, volumes, breath);
    EntTurns all = ent_breath_turns (wall->total, total, breath);
    double low[2];

    for (guint end = 0; end < 2; end++)
      low[end] = ent_interpolate (times, volumes, wall->total->count, all.troughs[end].time);
    sum.tidal += own.peak.value - (own.troughs[0].value + own.troughs[1].value) / 2;
    sum.contribution +=
        ent_interpolate (times, volumes, wall->total->count, all.peak.time) - (low[0] + low[1]) / 2;
    sum.emptiest += low[1];
  }

  double count = wall->count > 0 ? (double) wall->count : NAN;
  return (Swing){ sum.tidal / count, sum.contribution / count, sum.emptiest / count };
}

/* The wave of one cycle to a breath, with the drift from its start to its end taken off. */
static double complex
fundamental (const EntSamples *samples, const double *volumes, const EntBreath *breath)
{
  const double *times = samples->times;
  double first = ent_interpolate (times, volumes, samples->count, breath->start);
  double last = ent_interpolate (times, volumes, samples->count, breath->end);
  double complex sum = 0;

  for (gsize i = ent_count_below (times, samples->count, breath->start);
       i < samples->count && times[i] < breath->end; i++) {
    double phase = (times[i] - breath->start) / (breath->end - breath->start);

    sum += (volumes[i] - first - phase * (last - first)) * cexp (-2 * G_PI * I * phase);
  }
  return sum;
}

/* In degrees; positive if it comes after the reference. */
static double
phase_lag (const Wall *wall, const double *volumes, const double *reference)
{
  double complex sum = 0;

  for (const EntBreath *breath = wall->breaths; breath < wall->breaths + wall->count; breath++)
    sum += fundamental (wall->total, reference, breath) *
           conj (fundamental (wall->total, volumes, breath));
  return cabs (sum) > 0 ? carg (sum) * 180 / G_PI : NAN;
}

/* A channel of the chest's stream, which is in memory and at the times of the total. */
static double *
read_volumes (const Wall *wall, guint channel)
{
  double *volumes = g_new (double, wall->total->count);

  ent_stream_read_channel (wall->chest->stream, channel, 0, wall->total->count, volumes, NULL);
  return volumes;
}

/* The frames of the span. Those that are excluded are NaN. */
static GArray *
frames_of (const Wall *wall, const double *values, gboolean as_times, const EntResult *result)
{
  GArray *frames = ent_numbers_new ();

  for (gsize i = 0; i < wall->total->count; i++) {
    double time = wall->total->times[i];

    if (ent_span_holds (result->span, time))
      ent_numbers_add (
          frames, as_times || !ent_edits_touch_excluded (result->edits, (EntSpan){ time, time })
                      ? values[i]
                      : NAN);
  }
  return frames;
}

static void
plot_change (EntChart *chart, const Wall *wall, const char *name, const GArray *frames,
             double emptiest, const EntResult *result)
{
  g_autoptr (GArray) times = frames_of (wall, wall->total->times, TRUE, result);
  EntSeries *series = ent_chart_add_series (chart, ENT_SERIES_LINE, name, ent_numbers (times),
                                            ent_numbers (frames), frames->len);

  for (gsize i = 0; i < series->count; i++) {
    const EntStretch *stretch = ent_samples_stretch_at (wall->total, series->x[i]);

    series->y[i] -= i > 0 && (!stretch || stretch->span.start == series->x[i]) ? NAN : emptiest;
  }
}

static void
add_compartment (const Wall *wall, guint channel, EntItem *row, EntChart *chart, EntResult *result)
{
  const EntChannel *described = ent_stream_channel (wall->chest->stream, channel);
  g_autofree double *volumes = read_volumes (wall, channel);
  g_autofree double *first = read_volumes (wall, 1);
  g_autoptr (GArray) frames = frames_of (wall, volumes, FALSE, result);
  Swing swing = measure_swing (wall, volumes);
  gboolean moves = swing.tidal > STILL_SHARE * wall->tidal;
  gboolean first_moves = measure_swing (wall, first).tidal > STILL_SHARE * wall->tidal;
  double lag = moves ? phase_lag (wall, volumes, wall->total->columns[0]) : NAN;

  if (!moves && wall->count > 0)
    ent_result_warn (result, _ ("“%s” hardly moves, so phase lags with it cannot be determined."),
                     described->name);
  ent_item_add_text (row, "name", _ ("Compartment"), described->name);
  ent_item_add_number (row, "end_expiratory_l", _ ("End-expiratory"), "L", 3, swing.emptiest);
  ent_item_add_number (row, "tidal_l", _ ("Tidal volume"), "L", 3, swing.tidal);
  ent_item_add_number (row, "share_percent", _ ("Share"), "%", 1,
                       100 * swing.contribution /
                           measure_swing (wall, wall->total->columns[0]).contribution);
  ent_item_add_number (row, "phase_lag_deg", _ ("Lag to chest"), "°", 1, lag);
  ent_item_add_number (row, "phase_lag_s", NULL, "s", 2, lag / 360 * 60 / wall->rate)->show =
      ENT_SHOW_DATA;
  ent_item_add_number (row, "lag_to_first_deg", _ ("Lag to first"), "°", 1,
                       moves && first_moves ? phase_lag (wall, volumes, first) : NAN);
  ent_item_add_series (row, "volume_l", ent_numbers (frames), frames->len)->show = ENT_SHOW_DATA;
  if (chart)
    plot_change (chart, wall, described->name, frames, swing.emptiest, result);
  if (wall->chest->mesh->len > 1 && wall->chest->mesh->len <= MOST_STRIPS) {
    g_autoptr (EntStream) stream =
        ent_samples_to_stream (wall->total, volumes, ent_channel_copy (described));

    ent_result_add_trace (result, described->name, stream);
  }
}

static void
add_compartments (const Wall *wall, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "compartments", _ ("Compartments"));
  const GPtrArray *mesh = wall->chest->mesh;
  EntChart *chart = NULL;

  if (!mesh) {
    table->show = ENT_SHOW_DATA;
    return;
  }
  if (mesh->len > 1 && wall->count > 0) {
    chart = ent_plot_time_course (result, _ ("Volume of each compartment"), _ ("Change (L)"));
    chart->caption = g_strdup (_ ("Zero is each one’s mean at the end of expiration."));
  }
  for (guint c = 0; c < mesh->len; c++)
    add_compartment (wall, c + 1, ent_item_add_row (table), chart, result);
  g_ptr_array_add (
      result->methods,
      g_strdup (
          _ ("A compartment’s tidal volume is its own swing. Its share is its change from the "
             "chest’s emptiest to the chest’s fullest moment, so shares add up to 100 %, and "
             "one that moves against the others has a negative share. Its lag is the phase of "
             "the wave that has one cycle to a breath, and is positive if it comes later.")));
}

static void
add_breaths (const Wall *wall, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "breaths", _ ("Breaths"));

  for (const EntBreath *breath = wall->breaths; breath < wall->breaths + wall->count; breath++) {
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, breath->start);
    ent_item_add_number (row, "peak_s", _ ("Peak"), "s", 2, breath->peak);
    ent_item_add_number (row, "end_s", _ ("End"), "s", 2, breath->end);
    ent_item_add_number (row, "inspired_l", _ ("Inspired"), "L", 3, breath->inspired);
    ent_item_add_number (row, "expired_l", _ ("Expired"), "L", 3, breath->expired);
  }
}

static void
add_gaps (const EntChest *chest, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "marker_gaps", _ ("Gaps of markers"));

  for (guint g = 0; g < chest->markers->gaps->len; g++) {
    const EntMarkerGap *gap = &g_array_index (chest->markers->gaps, EntMarkerGap, g);
    EntItem *row = ent_chest_has_gap (chest, gap, result->span) ? ent_item_add_row (table) : NULL;

    if (!row)
      continue;
    ent_item_add_text (row, "marker", _ ("Marker"), ent_marker_name (chest->markers, gap->marker));
    ent_item_add_number (row, "start_s", _ ("First frame"), "s", 2, gap->span.start);
    ent_item_add_number (row, "end_s", _ ("Last frame"), "s", 2, gap->span.end);
    ent_item_add_number (row, "frames", _ ("Frames"), NULL, 0, (double) gap->n_frames);
    ent_item_add_flag (row, "filled", _ ("Filled"), gap->filled);
  }
  table->show = table->children->len > 0 ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
}

static void
add_total (const Wall *wall, EntResult *result)
{
  EntItem *values = result->values;
  g_autoptr (GArray) times = frames_of (wall, wall->total->times, TRUE, result);
  g_autoptr (GArray) frames = frames_of (wall, wall->total->columns[0], FALSE, result);
  double least = NAN;
  double most = NAN;
  double expired = 0;

  for (gsize i = 0; i < wall->count; i++)
    expired += wall->breaths[i].expired;
  for (guint i = 0; i < frames->len; i++) {
    least = fmin (least, ent_numbers (frames)[i]);
    most = fmax (most, ent_numbers (frames)[i]);
  }
  ent_item_add_number (values, "tidal_l", _ ("Tidal volume"), "L", 3, wall->tidal)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "rate_per_min", _ ("Breathing rate"), _ ("breaths/min"), 1,
                       wall->rate)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "ventilation_l_min", _ ("Ventilation"), "L/min", 1,
                       expired / (double) wall->count * wall->rate)
      ->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "breath_count", _ ("Breaths"), NULL, 0, (double) wall->count)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (values, "least_volume_l", _ ("Least volume"), "L", 3, least);
  ent_item_add_number (values, "greatest_volume_l", _ ("Greatest volume"), "L", 3, most);
  ent_item_add_series (values, "time_s", ent_numbers (times), times->len)->show = ENT_SHOW_DATA;
  ent_item_add_series (values, "volume_l", ent_numbers (frames), frames->len)->show = ENT_SHOW_DATA;
  result->finding =
      wall->count == 0
          ? g_strdup (_ ("No complete breath was found."))
          : g_strdup_printf (_ ("The chest wall moves %.2f L a breath, at %.1f breaths a minute."),
                             wall->tidal, wall->rate);
}

static void
add_trace (const Wall *wall, EntResult *result)
{
  EntTrace *trace = ent_breathing_describe (wall->breathing, result);
  EntChart *chart = ent_plot_traces (result, _ ("Chest-wall volume"), (const EntTrace **) &trace, 1,
                                     result->span);

  g_free (chart->y.label);
  chart->y.label = g_strdup (_ ("Volume (L)"));

  /* Review shows one trace for each kind of event, and another channel has the breaths. */
  if (ent_has_breathing_channel (result->recording))
    trace->event_key = "chest-breath";
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  EntJob for_volumes = ent_job_part (job, 0, 0.7);
  EntJob for_breaths = ent_job_part (job, 0.7, 0.8);
  Wall wall = { ent_chest_fetch (&for_volumes, error) };

  if (wall.chest)
    wall.breathing = ent_breathing_of (
        &for_breaths, &(EntBreathSource){ { wall.chest->stream, 0 } }, result, error);
  if (!wall.breathing)
    return FALSE;
  wall.total = &wall.breathing->samples;
  wall.breaths = ent_breaths_within (wall.breathing, result->span, &wall.count);
  wall.rate = ent_breath_rate (wall.breaths, wall.count);
  wall.tidal = measure_swing (&wall, wall.total->columns[0]).tidal;

  ent_chest_describe (wall.chest, job, result);
  add_trace (&wall, result);
  add_total (&wall, result);
  add_compartments (&wall, result);
  add_breaths (&wall, result);
  ent_add_kinematics (wall.chest, job, result);
  add_gaps (wall.chest, result);
  return TRUE;
}

const EntAnalysis ent_chest_wall_analysis = {
  .id = "chest-wall",
  .title = N_ ("Chest wall"),
  .summary = N_ ("Volumes of the chest and its compartments from motion-capture markers"),
  .options = { ent_chest_options, options },
  .run = run,
  .suits = ent_has_markers,
};
