/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/envelope.h"
#include "analysis/lrc-parts.h"
#include "analysis/profile.h"
#include "core/text.h"
#include "dsp/resample.h"
#include "dsp/stats.h"

#define FEWEST_CYCLES 2
#define REST_MARGIN_S 2.0

typedef enum {
  STRIDES,
  BREATHS,
  RESTING_BREATHS,
  N_KINDS,
} CycleKind;

/* One channel's averages. */
typedef struct {
  char *title;
  const EntChannel *channel;
  gboolean is_emg;
  EntProfile profiles[N_KINDS];
} Averages;

static void
add_cycle (GArray *cycles, double start, double end)
{
  g_array_append_vals (cycles, &(EntSpan){ start, end }, 1);
}

/* From one contact to the next of the same foot. */
static GArray *
list_strides (const EntLrc *lrc, EntSpan span)
{
  GArray *cycles = g_array_new (FALSE, FALSE, sizeof (EntSpan));

  for (guint b = 0; b < lrc->bouts->len; b++) {
    const EntBout *bout = &g_array_index (lrc->bouts, EntBout, b);
    const double *times = ent_numbers (bout->times);
    const double *strides = ent_numbers (bout->strides);

    for (guint i = 1, first = 0; i < bout->times->len; i++) {
      if (strides[i] != floor (strides[i]))
        continue;
      if (strides[i] == strides[first] + 1 && times[first] >= span.start && times[i] <= span.end)
        add_cycle (cycles, times[first], times[i]);
      first = i;
    }
  }
  return cycles;
}

static GArray *
list_breaths (const EntLrc *lrc)
{
  GArray *cycles = g_array_new (FALSE, FALSE, sizeof (EntSpan));

  for (guint i = 0; i < lrc->breaths->len; i++)
    add_cycle (cycles, ent_lrc_breath (lrc, i)->start, ent_lrc_breath (lrc, i)->end);
  return cycles;
}

static gboolean
has_contact (const GArray *contacts, EntSpan span)
{
  return ent_count_below (ent_numbers (contacts), contacts->len, span.start) <
         ent_count_below (ent_numbers (contacts), contacts->len, span.end);
}

/* From the whole recording, as rest seldom lies within a run. A sensor that is silent, or a
 * threshold that is too high, must not make running into rest. */
static GArray *
list_resting_breaths (const EntLrc *lrc)
{
  const EntStepTrack *track = lrc->gait->reference;
  GArray *cycles = g_array_new (FALSE, FALSE, sizeof (EntSpan));

  for (guint i = 0; i < lrc->breathing->breaths->len; i++) {
    const EntBreath *breath = &g_array_index (lrc->breathing->breaths, EntBreath, i);
    const EntStretch *seen = ent_samples_stretch_at (&track->acceleration->samples, breath->start);
    EntSpan around = { breath->start - REST_MARGIN_S, breath->end + REST_MARGIN_S };

    if (seen && breath->end <= seen->span.end && !has_contact (track->contacts, around) &&
        !has_contact (track->automatic, around))
      add_cycle (cycles, breath->start, breath->end);
  }
  return cycles;
}

/* Empty if too few cycles are whole. */
static EntProfile
average (const EntEnvelope *envelope, const GArray *cycles, const EntEdits *edits)
{
  EntProfile profile = { 0 };

  for (guint c = 0; c < cycles->len; c++) {
    EntSpan span = g_array_index (cycles, EntSpan, c);
    gsize first = 0;
    gsize count = 0;

    if (ent_edits_touch_excluded (edits, span) ||
        !ent_envelope_locate (envelope, span, &first, &count))
      continue;
    for (guint i = 0; i < ENT_PROFILE_POINTS; i++)
      ent_profile_add (
          &profile, i,
          ent_interpolate (ent_numbers (envelope->times) + first,
                           ent_numbers (envelope->values) + first, count,
                           span.start + (span.end - span.start) * i / ENT_PROFILE_POINTS));
  }
  return profile.counts[0] >= FEWEST_CYCLES ? profile : (EntProfile){ 0 };
}

static void
add_profile (EntItem *row, const char *key, const EntProfile *profile)
{
  EntItem *group = ent_item_add_group (row, key, NULL);

  group->show = ENT_SHOW_DATA;
  ent_item_add_number (group, "cycles", NULL, NULL, 0, profile->counts[0]);
  ent_profile_describe (profile, group);
}

static void
add_row (const Averages *averages, gboolean has_rest, EntItem *table)
{
  const EntProfile *profiles = averages->profiles;
  int decimals = averages->is_emg ? 4 : 2;
  double (*size) (const EntProfile *) = averages->is_emg ? ent_profile_mean : ent_profile_swing;
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "name", _ ("Channel"), averages->title);
  ent_item_add_text (row, "unit", _ ("Unit"), averages->channel->unit);
  ent_item_add_number (row, "strides", _ ("Strides"), NULL, 0, profiles[STRIDES].counts[0]);
  ent_item_add_number (row, "breaths", _ ("Breaths"), NULL, 0, profiles[BREATHS].counts[0]);
  ent_item_add_number (row, "stride_peak_phase", _ ("Peak in stride"), NULL, 2,
                       ent_profile_peak_phase (&profiles[STRIDES]));
  ent_item_add_number (row, "breath_peak_phase", _ ("Peak in breath"), NULL, 2,
                       ent_profile_peak_phase (&profiles[BREATHS]));
  ent_item_add_number (row, "moving", averages->is_emg ? _ ("Mean, moving") : _ ("Swing, moving"),
                       NULL, decimals, size (&profiles[BREATHS]));
  add_profile (row, "over_stride", &profiles[STRIDES]);
  add_profile (row, "over_breath", &profiles[BREATHS]);
  if (!has_rest)
    return;
  ent_item_add_number (row, "rest", _ ("At rest"), NULL, decimals,
                       size (&profiles[RESTING_BREATHS]));
  ent_item_add_number (row, "moving_over_rest", _ ("Moving / rest"), NULL, 2,
                       size (&profiles[BREATHS]) / size (&profiles[RESTING_BREATHS]));
  add_profile (row, "over_resting_breath", &profiles[RESTING_BREATHS]);
}

/* The mean share of a breath that is inspiration. */
static double
inspiratory_share (const EntLrc *lrc)
{
  double sum = 0;

  for (guint i = 0; i < lrc->breaths->len; i++) {
    const EntPacedBreath *breath = ent_lrc_breath (lrc, i);

    sum += (breath->peak - breath->start) / (breath->end - breath->start);
  }
  return sum / lrc->breaths->len;
}

static EntChart *
add_grid (const EntLrc *lrc, CycleKind kind, EntResult *result)
{
  EntChart *grid = ent_result_add_chart (result, ENT_CHART_GRID,
                                         kind == STRIDES ? _ ("Averages over the stride")
                                                         : _ ("Averages over the breath"));
  const char *sensor = lrc->gait->reference->sensor->label;

  if (kind != STRIDES)
    grid->caption = g_strdup (_ ("Mean ± SD, from the start of inspiration. The vertical line is "
                                 "the mean start of expiration on the move."));
  else if (lrc->footless)
    grid->caption = g_strdup_printf (
        _ ("Mean ± SD, from every other contact of “%s”, which cannot tell left from right."),
        sensor);
  else
    grid->caption = g_strdup_printf (_ ("Mean ± SD, from a contact of “%s”."), sensor);
  return grid;
}

/* Makes the grid when its first panel comes. */
static void
plot (const EntLrc *lrc, const Averages *averages, CycleKind kind, EntChart **grid,
      EntResult *result)
{
  const EntProfile *profiles = averages->profiles;
  gboolean with_rest = kind == BREATHS && profiles[RESTING_BREATHS].counts[0] > 0;

  if (profiles[kind].counts[0] == 0)
    return;
  if (!*grid)
    *grid = add_grid (lrc, kind, result);

  EntChart *panel = ent_chart_add_panel (*grid, ENT_CHART_XY, averages->title);
  const char *unit = *averages->channel->unit ? averages->channel->unit : _ ("as recorded");
  g_autofree char *y_label =
      g_strdup_printf (averages->is_emg ? _ ("EMG envelope (%s)") : _ ("Pressure (%s)"), unit);

  ent_chart_label_axes (
      panel, kind == STRIDES ? _ ("Phase in the stride") : _ ("Phase in the breath"), y_label);
  ent_profile_plot (&profiles[kind], panel, with_rest ? _ ("Moving") : NULL);
  if (with_rest)
    ent_profile_plot (&profiles[RESTING_BREATHS], panel, _ ("At rest"));
  if (kind == BREATHS)
    ent_chart_add_rule (panel, inspiratory_share (lrc), NULL, NULL);
}

static void
warn (const Averages *averages, GArray *const *cycles, EntResult *result)
{
  for (guint k = 0; k < N_KINDS; k++) {
    const EntProfile *profile = &averages->profiles[k];

    if (k == RESTING_BREATHS && cycles[k]->len < FEWEST_CYCLES)
      continue;
    if (profile->counts[0] == 0)
      ent_result_warn (result,
                       _ ("Some averages of “%s” cannot be determined: it covers fewer than %d "
                          "whole strides or breaths."),
                       averages->title, FEWEST_CYCLES);
    else if (isnan (ent_profile_peak_phase (profile)))
      ent_result_warn (result, _ ("The peak of “%s” cannot be determined: it is flat."),
                       averages->title);
    else if (profile->counts[0] + 2 < cycles[k]->len) /* those at either end may be cut off */
      ent_result_warn (result,
                       _ ("Strides and breaths in which “%s” drops out or has a gap are left out "
                          "of its averages."),
                       averages->title);
  }
}

static gboolean
add_channels (const EntLrc *lrc, const EntJob *job, const GArray *inputs, gboolean is_emg,
              EntChart **grids, EntResult *result, GError **error)
{
  if (inputs->len == 0)
    return TRUE;

  g_autoptr (GArray) strides = list_strides (lrc, result->span);
  g_autoptr (GArray) breaths = list_breaths (lrc);
  g_autoptr (GArray) resting = list_resting_breaths (lrc);
  GArray *cycles[N_KINDS] = { strides, breaths, resting };
  EntItem *table = is_emg ? ent_item_add_table (result->values, "muscles", _ ("Muscle activity"))
                          : ent_item_add_table (result->values, "pressures", _ ("Pressure"));

  for (guint i = 0; i < inputs->len; i++) {
    EntInput input = g_array_index (inputs, EntInput, i);
    g_autofree char *title = ent_channel_title (ent_input_channel (input));
    g_autofree char *shown = ent_printable (title);
    Averages averages = { shown, ent_input_channel (input), is_emg };
    EntJob part = ent_job_part (job, (double) i / inputs->len, 1);
    EntEnvelope envelope;

    if (!ent_envelope_fetch (&part, input, &envelope, error) ||
        g_cancellable_set_error_if_cancelled (job->cancellable, error))
      return FALSE;
    for (guint k = 0; k < N_KINDS; k++)
      averages.profiles[k] = average (&envelope, cycles[k], result->edits);
    add_row (&averages, resting->len >= FEWEST_CYCLES, table);
    plot (lrc, &averages, STRIDES, &grids[STRIDES], result);
    plot (lrc, &averages, BREATHS, &grids[BREATHS], result);
    warn (&averages, cycles, result);
  }
  return TRUE;
}

gboolean
ent_lrc_add_averages (const EntLrc *lrc, const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (GArray) muscles = ent_inputs_of_kind (result->recording, ENT_KIND_EMG);
  g_autoptr (GArray) pressures = ent_body_pressures (result->recording);
  EntJob parts[] = { ent_job_part (job, 0, 0.9), ent_job_part (job, 0.9, 1) };
  EntChart *grids[N_KINDS] = { NULL };

  if (muscles->len > 0)
    g_ptr_array_add (result->methods,
                     g_strdup_printf (_ ("EMG was high-passed at %.0f Hz against movement "
                                         "artefact, rectified, and smoothed over 60 ms."),
                                      ENT_ENVELOPE_HIGH_PASS_HZ));
  if (muscles->len + pressures->len > 0)
    g_ptr_array_add (
        result->methods,
        g_strdup (_ ("For the averages, each stride and each breath was stretched to the same "
                     "length; a breath starts with inspiration. A cycle with a gap, a drop-out "
                     "or an excluded span was left out. Rest, where there is any, is the breaths "
                     "of the whole recording that have no step within 2 s.")));
  return add_channels (lrc, &parts[0], muscles, TRUE, grids, result, error) &&
         add_channels (lrc, &parts[1], pressures, FALSE, grids, result, error);
}
