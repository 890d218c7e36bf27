/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/lrc-parts.h"
#include "analysis/symmetry.h"
#include "analysis/toe-off.h"

#define SAME_TIME_S 0.05

/* Only a span that is one of the trials has a known distance. */
static void
add_speed (EntResult *result)
{
  for (guint t = 0; t < result->edits->trials->len; t++) {
    const EntTrial *trial = &g_array_index (result->edits->trials, EntTrial, t);

    if (!isnan (trial->distance) && fabs (trial->span.start - result->span.start) < SAME_TIME_S &&
        fabs (trial->span.end - result->span.end) < SAME_TIME_S) {
      ent_item_add_number (result->values, "distance_m", _ ("Distance"), "m", 1, trial->distance);
      ent_item_add_number (result->values, "speed_m_s", _ ("Speed"), "m/s", 2,
                           trial->distance / (trial->span.end - trial->span.start));
      return;
    }
  }
}

static void
add_counts (const EntLrc *lrc, EntResult *result)
{
  EntItem *values = result->values;
  guint steps = ent_gait_steps (lrc->gait, result->span);
  gsize count = 0;
  const EntBreath *breaths = ent_breaths_within (lrc->breathing, result->span, &count);

  ent_item_add_number (values, "steps", _ ("Steps"), NULL, 0, steps);
  ent_item_add_number (values, "strides", _ ("Strides"), NULL, 0, floor (steps / 2.0));
  ent_item_add_number (values, "cadence_per_min", _ ("Cadence"), _ ("steps/min"), 1,
                       120 / ent_mean_stride_time (lrc->gait, result->span, NULL));
  add_speed (result);
  ent_item_add_number (values, "breath_count", _ ("Breaths"), NULL, 0, (double) count);
  ent_item_add_number (values, "rate_per_min", _ ("Breathing rate"), _ ("breaths/min"), 1,
                       ent_breath_rate (breaths, count));
}

gboolean
ent_lrc_add_gait (const EntLrc *lrc, const EntJob *job, EntResult *result, GError **error)
{
  const EntGait *gait = lrc->gait;
  g_autoptr (GArray) all = ent_measure_strides (job, gait, result->span, error);

  if (!all)
    return FALSE;

  const EntStrides *strides = (const EntStrides *) all->data;
  const EntStrides *reference = &strides[gait->reference - gait->tracks];

  add_counts (lrc, result);
  ent_add_step_asymmetry (result, reference);
  if (ent_shows_toe_off (gait->reference))
    ent_add_contact_times (result, reference,
                           gait->partner ? &strides[gait->partner - gait->tracks] : NULL);
  return TRUE;
}
