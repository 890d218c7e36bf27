/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/trials.h"
#include "dsp/stats.h"

#define EDGE_S 0.15 /* a trial that ends with the recording outlasts its samples by a moment */
#define REACH 1.1   /* cycles: an event that far from the edge of a trial may be its first */

static void
bout_clear (gpointer data)
{
  g_array_unref (((EntBout *) data)->times);
  g_array_unref (((EntBout *) data)->strides);
}

static GArray *
bouts_new (void)
{
  GArray *bouts = g_array_new (FALSE, FALSE, sizeof (EntBout));

  g_array_set_clear_func (bouts, bout_clear);
  return bouts;
}

GArray *
ent_stride_bouts (const EntGait *gait)
{
  return gait ? ent_find_bouts (gait->reference, gait->reference->contacts) : bouts_new ();
}

GArray *
ent_breath_bouts (const EntBreathing *breathing)
{
  GArray *bouts = bouts_new ();
  EntBout bout = { NULL };

  for (guint i = 0; breathing && i < breathing->breaths->len; i++) {
    const EntBreath *breath = &g_array_index (breathing->breaths, EntBreath, i);

    if (i == 0 || breath[-1].end != breath->start) {
      bout = (EntBout){ ent_numbers_new (), ent_numbers_new () };
      g_array_append_val (bouts, bout);
      ent_numbers_add (bout.times, breath->start);
      ent_numbers_add (bout.strides, 0);
    }
    ent_numbers_add (bout.strides, bout.times->len);
    ent_numbers_add (bout.times, breath->end);
  }
  return bouts;
}

static EntSpan
overlap (EntSpan a, EntSpan b)
{
  return (EntSpan){ fmax (a.start, b.start), fmin (a.end, b.end) };
}

/* A rhythm does not begin with its first event. If the edge of the trial is within a cycle, the
 * rhythm ran from there. Otherwise it began at rest, on average half a cycle earlier. */
static double
run_on (double event, double neighbour, double edge)
{
  double cycle = event - neighbour;

  return (edge - event) / cycle <= REACH ? edge : event + cycle / 2;
}

/* The part of a trial in which a bout's rhythm runs. It may be empty. */
static EntSpan
extent (const EntBout *bout, EntSpan trial, gboolean unbroken)
{
  const double *times = ent_numbers (bout->times);
  guint last = bout->times->len - 1;
  EntSpan seen = overlap ((EntSpan){ times[0], times[last] }, trial);

  if (!unbroken || seen.start > seen.end)
    return seen;
  return (EntSpan){ run_on (times[0], times[1], trial.start),
                    run_on (times[last], times[last - 1], trial.end) };
}

static double
cycles_in (const EntBout *bout, EntSpan span)
{
  if (span.start >= span.end)
    return 0;
  return ent_bout_strides_at (bout, span.end) - ent_bout_strides_at (bout, span.start);
}

static double
count_cycles (const GArray *bouts, EntSpan trial)
{
  double cycles = 0;

  for (guint i = 0; i < bouts->len; i++) {
    const EntBout *bout = &g_array_index (bouts, EntBout, i);

    cycles += cycles_in (bout, extent (bout, trial, TRUE));
  }
  return cycles > 0 ? cycles : NAN;
}

/* Only while both rhythms run, so that rest within a trial does not thin the ratio. */
static double
strides_per_breath (const EntTrialSignals *signals, const GArray *parts, gboolean unbroken)
{
  double strides = 0;
  double breaths = 0;

  for (guint p = 0; p < parts->len; p++) {
    EntSpan part = g_array_index (parts, EntSpan, p);

    for (guint s = 0; s < signals->stride_bouts->len; s++) {
      const EntBout *running = &g_array_index (signals->stride_bouts, EntBout, s);

      for (guint b = 0; b < signals->breath_bouts->len; b++) {
        const EntBout *breathing = &g_array_index (signals->breath_bouts, EntBout, b);
        EntSpan both =
            overlap (extent (running, part, unbroken), extent (breathing, part, unbroken));

        strides += cycles_in (running, both);
        breaths += cycles_in (breathing, both);
      }
    }
  }
  return breaths > 0 ? strides / breaths : NAN;
}

static gboolean
any_holds (const GArray *spans, EntSpan span)
{
  for (guint i = 0; i < spans->len; i++)
    if (span.start >= g_array_index (spans, EntSpan, i).start &&
        span.end <= g_array_index (spans, EntSpan, i).end)
      return TRUE;
  return FALSE;
}

gboolean
ent_trials_hold (const EntTrialSignals *signals, EntSpan span)
{
  return any_holds (signals->spans, span);
}

static gboolean
is_unbroken (const EntSamples *samples, const GArray *parts, EntSpan trial)
{
  const EntStretch *stretch = ent_samples_stretch_at (samples, (trial.start + trial.end) / 2);

  return any_holds (parts, trial) && stretch && stretch->span.start <= trial.start + EDGE_S &&
         stretch->span.end >= trial.end - EDGE_S;
}

/* Half a breath that lies within the trial counts, which matters when there are only three. */
static void
measure_air (const EntBreathing *breathing, const EntTrial *trial, const GArray *parts,
             double *measures, EntResult *result)
{
  double sums[2][2] = { { 0 } };
  guint counts[2] = { 0 };

  for (guint i = 0; i < breathing->breaths->len; i++) {
    const EntBreath *breath = &g_array_index (breathing->breaths, EntBreath, i);
    const EntSpan halves[] = { { breath->start, breath->peak }, { breath->peak, breath->end } };

    for (guint out = 0; out < 2; out++) {
      if (!any_holds (parts, halves[out]))
        continue;
      counts[out]++;
      sums[out][0] += out ? breath->peak_expiratory : breath->peak_inspiratory;
      sums[out][1] += out ? breath->expired : breath->inspired;
      if (breath->clipped)
        ent_result_warn (result,
                         _ ("The flow clips in “%s”, so its peaks and volumes are too low."),
                         trial->label);
    }
  }
  for (guint out = 0; out < 2; out++) {
    measures[ENT_TRIAL_PEAK_IN + out] = counts[out] > 0 ? sums[out][0] / counts[out] : NAN;
    measures[ENT_TRIAL_INSPIRED + out] = counts[out] > 0 ? sums[out][1] / counts[out] : NAN;
  }
  if (counts[0] == 0 || counts[1] == 0)
    ent_result_warn (result,
                     _ ("Flows and volumes cannot all be determined in “%s”: it lacks a whole "
                        "inspiration or expiration."),
                     trial->label);
}

void
ent_trial_measure (const EntTrialSignals *signals, const EntTrial *trial, double *measures,
                   EntResult *result)
{
  const EntGait *gait = signals->gait;
  const EntBreathing *breathing = signals->breathing;
  g_autoptr (GArray) parts = ent_edits_included_parts (signals->edits, trial->span);
  gboolean all_strides =
      gait && is_unbroken (&gait->reference->acceleration->samples, parts, trial->span);
  gboolean all_breaths = breathing && is_unbroken (&breathing->samples, parts, trial->span);

  for (guint m = ENT_TRIAL_STRIDES; m < ENT_N_TRIAL_MEASURES; m++)
    measures[m] = NAN;
  if (all_strides)
    measures[ENT_TRIAL_STRIDES] = count_cycles (signals->stride_bouts, trial->span);
  if (all_breaths)
    measures[ENT_TRIAL_BREATHS] = count_cycles (signals->breath_bouts, trial->span);
  measures[ENT_TRIAL_RATIO] = strides_per_breath (signals, parts, all_strides && all_breaths);
  if (breathing && breathing->has_volumes)
    measure_air (breathing, trial, parts, measures, result);

  if ((gait && !all_strides) || (breathing && !all_breaths))
    ent_result_warn (result,
                     _ ("Part of “%s” is missing or excluded, so not all of its strides and "
                        "breaths can be counted. Its other values come from the rest of it."),
                     trial->label);
  if (all_strides && isnan (measures[ENT_TRIAL_STRIDES]))
    ent_result_warn (result, _ ("No strides were found in “%s”."), trial->label);
  if (all_breaths && isnan (measures[ENT_TRIAL_BREATHS]))
    ent_result_warn (result, _ ("No breaths were found in “%s”."), trial->label);
  if (gait && breathing && !ent_trials_ratio_name (measures[ENT_TRIAL_RATIO]))
    ent_result_warn (result, _ ("“%s” has no simple ratio from 1:1 to 5:1."), trial->label);
}
