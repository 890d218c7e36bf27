/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/step-guard.h"
#include "analysis/trials.h"
#include "dsp/stats.h"

#define SIGNIFICANCE 0.05
#define FEWEST_BREATHS 8

static void
add_numbers (EntItem *row, const char *key, const GArray *numbers)
{
  ent_item_add_series (row, key, ent_numbers (numbers), numbers->len);
}

static void
add_bout (const EntTrialSignals *signals, const EntGuardedBreaths *guarded, const EntBout *bout,
          EntItem *bouts)
{
  g_autoptr (GArray) starts = ent_numbers_new ();
  g_autoptr (GArray) ends = ent_numbers_new ();
  const EntStepTrack *reference = signals->gait->reference;
  const EntStretch *stretch =
      ent_samples_stretch_at (&reference->acceleration->samples, ent_numbers (bout->times)[0]);

  for (guint i = 0; stretch && i < guarded->starts->len; i++) {
    EntSpan breath = { ent_numbers (guarded->starts)[i], ent_numbers (guarded->ends)[i] };

    if (ent_bout_at (signals->stride_bouts, breath.start) == bout &&
        ent_bout_at (signals->stride_bouts, breath.end) == bout &&
        ent_span_holds (stretch->span, breath.start) &&
        ent_span_holds (stretch->span, breath.end) && ent_trials_hold (signals, breath)) {
      ent_numbers_add (starts, breath.start);
      ent_numbers_add (ends, breath.end);
    }
  }
  if (starts->len == 0)
    return;

  g_autofree char *number = g_strdup_printf ("%u", bouts->children->len + 1);
  EntItem *row = ent_item_add_group (bouts, g_intern_string (number), NULL);

  add_numbers (row, "contacts_s", bout->times);
  add_numbers (row, "strides", bout->strides);
  add_numbers (row, "breath_starts_s", starts);
  add_numbers (row, "breath_ends_s", ends);
  ent_item_add_flag (row, "footless", _ ("Sees steps"), reference->per_stride == 2);
  ent_item_add_flag (row, "belt", _ ("Belt"), !signals->breathing->source.is_flow);
}

gboolean
ent_trials_add_bouts (const EntTrialSignals *signals, const EntJob *job, EntResult *result,
                      GError **error)
{
  EntItem *bouts = ent_item_add_group (result->values, "bouts", _ ("Bouts"));

  bouts->show = ENT_SHOW_DATA;
  if (!signals->gait || !signals->breathing)
    return TRUE;

  const EntGuardedBreaths *guarded =
      ent_guard_breaths (job, signals->breathing, signals->gait->reference, error);
  for (guint i = 0; guarded && i < signals->stride_bouts->len; i++)
    add_bout (signals, guarded, &g_array_index (signals->stride_bouts, EntBout, i), bouts);
  return guarded != NULL;
}

typedef struct {
  EntBout *clocks; /* their arrays belong to the rows */
  GArray *breaths; /* of EntPacedBreath */
  gboolean footless;
  gboolean belt;
} Pool;

static void
pool_clear (Pool *pool)
{
  g_free (pool->clocks);
  g_array_unref (pool->breaths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pool, pool_clear)

static Pool
gather (const GPtrArray *bouts)
{
  Pool pool = { g_new (EntBout, bouts->len), g_array_new (FALSE, FALSE, sizeof (EntPacedBreath)) };

  for (guint b = 0; b < bouts->len; b++) {
    const EntItem *row = bouts->pdata[b];
    const GArray *starts = ent_item_find (row, "breath_starts_s")->series;
    const GArray *ends = ent_item_find (row, "breath_ends_s")->series;

    pool.clocks[b] = (EntBout){ ent_item_find (row, "contacts_s")->series,
                                ent_item_find (row, "strides")->series };
    pool.footless |= ent_item_find (row, "footless")->number > 0;
    pool.belt |= ent_item_find (row, "belt")->number > 0;
    for (guint i = 0; i < starts->len; i++) {
      EntPacedBreath breath = { &pool.clocks[b], ent_numbers (starts)[i], NAN,
                                ent_numbers (ends)[i] };

      g_array_append_val (pool.breaths, breath);
    }
  }
  return pool;
}

static void
warn (EntResult *result, const char *subject, const char *text)
{
  ent_result_warn (result, "%s%s%s", subject ? subject : "", subject ? ": " : "", text);
}

/* Why the test cannot be made, or NULL. */
static char *
obstacle (const Pool *pool, const EntCoupling *coupling)
{
  if (pool->breaths->len < FEWEST_BREATHS)
    return g_strdup_printf (_ ("Coupling cannot be determined: the test needs at least %d whole "
                               "breaths during the trials' steps, and has %u."),
                            FEWEST_BREATHS, pool->breaths->len);
  if (pool->belt && coupling->dominant == ENT_N_RATIOS && coupling->strides_per_breath < 1)
    return g_strdup (_ ("Coupling cannot be determined: the belt moves about once a step, which is "
                        "more likely the steps than breathing."));
  return NULL;
}

gboolean
ent_trials_pool (const GPtrArray *bouts, const EntJob *job, const char *subject, EntItem *group,
                 EntResult *result, GError **error)
{
  g_auto (Pool) pool = gather (bouts);
  EntCoupling coupling = { .dominant = ENT_N_RATIOS, .locking = NAN };
  EntChance chance = { NAN, NAN };

  if (pool.breaths->len > 1)
    coupling = ent_measure_coupling (pool.breaths, pool.footless);

  g_autofree char *reason = obstacle (&pool, &coupling);
  gboolean simple = coupling.dominant < ENT_N_RATIOS;

  if (reason)
    warn (result, subject, reason);
  else if (!ent_test_pooled_coupling (
               pool.breaths, pool.footless, ent_settings_integer (job->options, "surrogates"),
               ent_settings_integer (job->options, "seed"), &chance, job->cancellable, error))
    return FALSE;
  else if (!simple)
    warn (result, subject, _ ("Most breaths lie outside the simple ratios from 1:1 to 5:1."));
  if (pool.belt && coupling.dominant == 0)
    warn (result, subject, _ ("At 1:1 a belt cannot tell breathing from the sway of each stride."));

  ent_item_add_number (group, "breaths", _ ("Whole breaths"), NULL, 0, pool.breaths->len);
  ent_item_add_text (group, "ratio", _ ("Commonest ratio"), ent_ratio_name (coupling.dominant));
  ent_item_add_number (group, "ratio_share_percent", _ ("Breaths at this ratio"), "%", 0,
                       simple ? 100.0 * coupling.counts[coupling.dominant] / pool.breaths->len
                              : NAN);
  ent_item_add_number (group, "locking", _ ("Locking"), NULL, 2, coupling.locking);
  ent_item_add_number (group, "p_value", _ ("p-value"), NULL, 3, chance.p_value);
  ent_item_add_flag (group, "coupled", _ ("Coupled"),
                     isnan (chance.p_value) ? NAN : chance.p_value < SIGNIFICANCE);
  return TRUE;
}
