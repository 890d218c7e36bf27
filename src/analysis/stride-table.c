/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/stride-table.h"

#include <glib/gi18n-lib.h>

#include "analysis/strides.h"
#include "analysis/toe-off.h"
#include "core/parallel.h"
#include "dsp/stats.h"

static void
strides_clear (gpointer data)
{
  EntStrides *strides = data;

  g_array_unref (strides->starts);
  g_array_unref (strides->durations);
  g_array_unref (strides->step_times);
  g_array_unref (strides->contact_times);
  g_array_unref (strides->duty_factors);
}

static double
step_time (const EntGait *gait, const EntStepTrack *track, EntSpan stride)
{
  if (!gait->partner || !ent_gait_counts (gait, track))
    return NAN;

  const EntStepTrack *other = track == gait->partner ? gait->reference : gait->partner;
  gsize count = 0;
  const double *within = ent_contacts_within (other->contacts, stride, &count);

  return count == 1 ? stride.end - *within : NAN;
}

static EntStrides
measure (const EntGait *gait, const EntStepTrack *track, const EntPushes *pushes, EntSpan span)
{
  EntStrides strides = { track,
                         ent_numbers_new (),
                         ent_numbers_new (),
                         ent_numbers_new (),
                         ent_numbers_new (),
                         ent_numbers_new () };

  ent_list_strides (track, span, strides.starts, strides.durations);
  for (guint i = 0; i < strides.starts->len; i++) {
    double start = ent_numbers (strides.starts)[i];
    double duration = ent_numbers (strides.durations)[i];
    EntSpan stride = { start, start + duration };
    double contact = pushes ? ent_toe_off (pushes, stride) - start : NAN;

    ent_numbers_add (strides.step_times, step_time (gait, track, stride));
    ent_numbers_add (strides.contact_times, contact);
    ent_numbers_add (strides.duty_factors, contact / duration);
  }
  return strides;
}

typedef struct {
  const EntJob *job;
  const EntGait *gait;
  const EntPushes **pushes; /* of each track, or NULL */
} Search;

static gboolean
find_pushes (gsize t, guint worker, gpointer data, GError **error)
{
  const Search *search = data;
  const EntStepTrack *track = &search->gait->tracks[t];

  if (!ent_job_advance (search->job, (double) t / search->gait->n_tracks, error))
    return FALSE;
  if (!ent_shows_toe_off (track))
    return TRUE;
  search->pushes[t] = ent_pushes_fetch (search->job, track->acceleration, error);
  return search->pushes[t] != NULL;
}

GArray *
ent_measure_strides (const EntJob *job, const EntGait *gait, EntSpan span, GError **error)
{
  g_autofree const EntPushes **pushes = g_new0 (const EntPushes *, gait->n_tracks);

  if (!ent_parallel_for (gait->n_tracks, find_pushes, &(Search){ job, gait, pushes }, error))
    return NULL;

  GArray *all = g_array_new (FALSE, FALSE, sizeof (EntStrides));

  g_array_set_clear_func (all, strides_clear);
  for (guint t = 0; t < gait->n_tracks; t++) {
    EntStrides strides = measure (gait, &gait->tracks[t], pushes[t], span);

    g_array_append_val (all, strides);
  }
  return all;
}

double
ent_mean_of_known (const GArray *numbers)
{
  double sum = 0;
  guint count = 0;

  for (guint i = 0; i < numbers->len; i++) {
    if (!isnan (ent_numbers (numbers)[i])) {
      sum += ent_numbers (numbers)[i];
      count++;
    }
  }
  return count > 0 ? sum / count : NAN;
}

/* The first row, as a pattern for the rest: translating each label anew would be most of the work.
 */
static void
add_columns (EntItem *row, gboolean two_feet, gboolean contacts)
{
  EntShow of_feet = two_feet ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  EntShow of_contacts = contacts ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;

  ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, NAN);
  ent_item_add_number (row, "end_s", _ ("End"), "s", 2, NAN)->show = ENT_SHOW_DATA;
  ent_item_add_number (row, "stride_time_s", _ ("Stride time"), "s", 3, NAN);
  ent_item_add_number (row, "step_time_s", _ ("Step time"), "s", 3, NAN)->show = of_feet;
  ent_item_add_number (row, "contact_time_s", _ ("Contact time"), "s", 3, NAN)->show = of_contacts;
  ent_item_add_number (row, "duty_factor", _ ("Duty factor"), NULL, 2, NAN)->show = of_contacts;
  ent_item_add_text (row, "sensor", _ ("Sensor"), NULL)->show = of_feet;
}

static double
start_of (const EntStrides *strides, guint i)
{
  return strides && i < strides->starts->len ? ent_numbers (strides->starts)[i] : INFINITY;
}

static void
add_row (EntItem *table, const EntStrides *strides, guint i, const EntStrides *const both[2])
{
  EntItem *row = ent_item_add_row (table);
  const EntItem *first = table->children->pdata[0];
  double duration = ent_numbers (strides->durations)[i];
  const double numbers[] = { start_of (strides, i),
                             start_of (strides, i) + duration,
                             duration,
                             ent_numbers (strides->step_times)[i],
                             ent_numbers (strides->contact_times)[i],
                             ent_numbers (strides->duty_factors)[i] };

  if (row == first)
    add_columns (row, both[1] != NULL,
                 ent_shows_toe_off (both[0]->track) ||
                     (both[1] && ent_shows_toe_off (both[1]->track)));
  for (gsize c = 0; c <= G_N_ELEMENTS (numbers); c++) {
    EntItem *pattern = first->children->pdata[c];
    EntItem *cell = row == first ? pattern : ent_item_add_number (row, NULL, NULL, NULL, 0, NAN);

    *cell = *pattern;
    if (c < G_N_ELEMENTS (numbers))
      cell->number = numbers[c];
    else
      cell->text = g_strdup (strides->track->sensor->label);
  }
}

void
ent_add_stride_table (EntResult *result, const EntStrides *reference, const EntStrides *other)
{
  EntItem *table = ent_item_add_table (result->values, "stride_table", _ ("Strides"));
  const EntStrides *const both[] = { reference, other };
  guint next[] = { 0, 0 };

  while (isfinite (fmin (start_of (reference, next[0]), start_of (other, next[1])))) {
    guint side = other && start_of (other, next[1]) < start_of (reference, next[0]);

    add_row (table, both[side], next[side], both);
    next[side]++;
  }
}
