/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breathing-edit.h"

#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

/* An edit stands for the detected start within this share of a breath, and this many seconds. */
#define REACH_SHARE 0.2
#define LONGEST_REACH_S 0.3
#define CREST_REACH 0.1 /* of a breath: a belt is smoothed this far, to look past the steps */
#define SLOPE_REACH                                                                                \
  0.025 /* of a breath: the flow of a volume is its slope this far to each side                    \
         */

static EntSummit
turn_between (const EntSamples *samples, const EntStretch *stretch, const double *volumes,
              EntSpan span, double sign)
{
  const double *times = samples->times + stretch->first;

  return ent_summit (times, volumes + stretch->first,
                     ent_count_below (times, stretch->count, span.start),
                     ent_count_below (times, stretch->count, span.end), sign);
}

EntTurns
ent_breath_turns (const EntSamples *samples, const double *volumes, const EntBreath *breath)
{
  const EntStretch *stretch = ent_samples_stretch_at (samples, breath->peak);
  double reach =
      (volumes == samples->columns[0] ? CREST_REACH : 0.5) * (breath->end - breath->start);

  return (EntTurns){
    { turn_between (samples, stretch, volumes, (EntSpan){ breath->start - reach, breath->peak },
                    -1),
      turn_between (samples, stretch, volumes, (EntSpan){ breath->peak, breath->end + reach },
                    -1) },
    turn_between (samples, stretch, volumes, (EntSpan){ breath->start, breath->end }, 1),
  };
}

static void
measure_volume (EntBreath *breath, const EntSamples *samples, const EntStretch *stretch)
{
  const double *times = samples->times + stretch->first;
  const double *volumes = samples->columns[0] + stretch->first;
  EntTurns turns = ent_breath_turns (samples, samples->columns[0], breath);
  double reach = SLOPE_REACH * (breath->end - breath->start);

  breath->inspired = turns.peak.value - turns.troughs[0].value;
  breath->expired = turns.peak.value - turns.troughs[1].value;
  for (gsize i = ent_count_below (times, stretch->count, breath->start);
       i < stretch->count && times[i] < breath->end; i++) {
    double flow = 30 / reach *
                  (ent_interpolate (times, volumes, stretch->count, times[i] + reach) -
                   ent_interpolate (times, volumes, stretch->count, times[i] - reach));

    breath->peak_inspiratory = fmax (breath->peak_inspiratory, flow);
    breath->peak_expiratory = fmax (breath->peak_expiratory, -flow);
  }
}

EntBreath
ent_measure_breath (const EntBreathing *breathing, double start, double peak, double end)
{
  const EntStretch *stretch = ent_samples_stretch_at (&breathing->samples, peak);
  const double *times = breathing->samples.times + stretch->first;
  const double *flow = breathing->samples.columns[0] + stretch->first;
  EntBreath breath = { start, peak, end, NAN, NAN, NAN, NAN };

  for (gsize i = ent_count_below (times, stretch->count, start);
       i < stretch->count && times[i] < end; i++) {
    breath.clipped |= breathing->clipped[stretch->first + i];
    if (breathing->has_volumes && times[i] < peak)
      breath.peak_inspiratory = fmax (breath.peak_inspiratory, flow[i]);
    else if (breathing->has_volumes)
      breath.peak_expiratory = fmax (breath.peak_expiratory, -flow[i]);
  }
  if (breathing->has_volumes) {
    breath.inspired =
        ent_integrate (breathing->integration, times, flow, stretch->count, start, peak) / 60;
    breath.expired =
        -ent_integrate (breathing->integration, times, flow, stretch->count, peak, end) / 60;
  } else if (breathing->is_volume) {
    measure_volume (&breath, &breathing->samples, stretch);
  }
  return breath;
}

/* When the lungs are fullest between two times of one stretch; NaN if too few samples lie there. */
static double
fullest_moment (const EntBreathing *breathing, double start, double end)
{
  const EntSamples *samples = &breathing->samples;
  gsize first = ent_count_below (samples->times, samples->count, nextafter (start, INFINITY));
  gsize count = ent_count_below (samples->times, samples->count, end) - first;

  if (start >= end || count < 2)
    return NAN;

  const double *x = samples->columns[0] + first;
  g_autofree double *sums = ent_running_sums (x, count);
  g_autofree double *volume = g_new (double, count);
  double reach = CREST_REACH * (double) count;

  for (gsize i = 0; i < count; i++)
    volume[i] = breathing->source.is_flow
                    ? sums[i] + x[i] / 2
                    : ent_window_mean (sums, count, (double) i - reach, (double) i + reach);
  return ent_value_at (samples->times + first, count,
                       ent_refine_extreme (volume, count, ent_highest (volume, 0, count - 1)));
}

static gboolean
is_detected (const EntBreathing *detected, double time, gsize *index)
{
  *index = ent_count_below (ent_numbers (detected->starts), detected->starts->len, time);
  return *index < detected->starts->len && ent_numbers (detected->starts)[*index] == time;
}

/* `next` moves through the detected breaths, to the first that does not start earlier. */
static void
add_breath (EntBreathing *edited, const EntBreathing *detected, double start, double end,
            guint *next)
{
  const EntBreath *known = (const EntBreath *) detected->breaths->data;
  const EntStretch *stretch = ent_samples_stretch_at (&detected->samples, start);
  gsize from = 0;
  gsize to = 0;
  gboolean manual_start = !is_detected (detected, start, &from);
  gboolean manual_end = !is_detected (detected, end, &to);

  while (*next < detected->breaths->len && known[*next].start < start)
    ++*next;
  if (!manual_start && !manual_end && to == from + 1) {
    if (*next < detected->breaths->len && known[*next].start == start)
      g_array_append_val (edited->breaths, known[*next]);
    return;
  }

  double peak = stretch && end <= stretch->span.end ? fullest_moment (detected, start, end) : NAN;

  if (!isnan (peak)) {
    EntBreath breath = ent_measure_breath (detected, start, peak, end);

    breath.manual_start = manual_start;
    breath.manual_end = manual_end;
    g_array_append_val (edited->breaths, breath);
  }
}

void
ent_edit_breaths (EntBreathing *edited, const EntBreathing *detected, const EntEdits *edits,
                  const char *trace)
{
  double rate =
      ent_breath_rate ((const EntBreath *) detected->breaths->data, detected->breaths->len);
  g_autoptr (GArray) starts = ent_edits_correct (edits, trace, detected->starts,
                                                 fmin (LONGEST_REACH_S, REACH_SHARE * 60 / rate));
  guint next = 0;

  edited->starts = ent_numbers_new ();
  edited->breaths = g_array_new (FALSE, FALSE, sizeof (EntBreath));
  for (guint i = 0; i < starts->len; i++) {
    double start = ent_numbers (starts)[i];

    if (!ent_edits_touch_excluded (edits, (EntSpan){ start, start }))
      ent_numbers_add (edited->starts, start);
    if (i + 1 < starts->len)
      add_breath (edited, detected, start, ent_numbers (starts)[i + 1], &next);
  }
}
