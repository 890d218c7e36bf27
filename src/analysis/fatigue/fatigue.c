/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "analysis/table.h"
#include "core/error.h"

#define SCAN_SHARE 0.9 /* of the progress */

static const EntSettingSpec options[] = {
  { "muscle", ENT_SETTING_TEXT_LIST, N_ ("Muscle"),
    N_ ("The name or label of a channel to analyse. Otherwise every EMG and MMG channel is.") },
  { "muscle-sensor", ENT_SETTING_CHOICE, N_ ("Muscle sensor"),
    N_ ("Whether the channels hold EMG, or muscle sound (MMG)."), .choices = "emg|mmg",
    .option = "sensor" },
  { "whole", ENT_SETTING_FLAG, N_ ("Every window"), N_ ("Count the windows of rest too."),
    .fallback = "false" },
  { "muscle-window", ENT_SETTING_NUMBER, N_ ("Window"), N_ ("The length of each window."), "s", "2",
    0.1, 60, .option = "window" },
  { "notch", ENT_SETTING_CHOICE, N_ ("Mains notch"), N_ ("Filter out the hum of the mains."), "Hz",
    "none", .choices = "none|50|60" },
  { "background", ENT_SETTING_TEXT, N_ ("Background"),
    N_ ("A span as FROM-TO in seconds, or a file, to hold the spectrum against. Otherwise it is "
        "the windows of rest.") },
  { "wav", ENT_SETTING_FILE, N_ ("SensorTile log"),
    N_ ("A WAV file from a SensorTile’s card, to align to the trigger line and analyse too.") },
  { "band-low", ENT_SETTING_NUMBER, N_ ("Band from"), N_ ("If unset, 10 for EMG and 2 for MMG."),
    "Hz", NULL, 0.5, 10000, .advanced = TRUE },
  { "band-high", ENT_SETTING_NUMBER, N_ ("Band to"), N_ ("If unset, 480 for EMG and 50 for MMG."),
    "Hz", NULL, 5, 10000, .advanced = TRUE },
  { "trigger", ENT_SETTING_TEXT, N_ ("Trigger line"),
    N_ ("The channel that was high while the SensorTile logged."), .advanced = TRUE },
  { "pulse", ENT_SETTING_INTEGER, N_ ("Trigger pulse"),
    N_ ("Which pulse belongs to the log, from 1. Otherwise it is the one of the same length."),
    .min = 1, .max = 1e6, .advanced = TRUE },
  { NULL },
};

static gboolean
suits (const EntRecording *recording)
{
  g_autoptr (GArray) emg = ent_inputs_of_kind (recording, ENT_KIND_EMG);
  g_autoptr (GArray) sound = ent_inputs_of_kind (recording, ENT_KIND_SOUND);

  return emg->len + sound->len > 0;
}

/* Of several protocols, the last is taken: an earlier one was most likely a false start. */
static void
find_phases (EntFatigue *fatigue)
{
  const GArray *trials = fatigue->result->edits->trials;
  EntSpan whole = fatigue->result->span;
  gboolean repeated = FALSE;

  for (EntFatiguePhase p = 0; p < ENT_N_FATIGUE_PHASES; p++)
    fatigue->phases[p] = (EntSpan){ NAN, NAN };
  for (guint i = 0; i < trials->len; i++) {
    const EntTrial *trial = &g_array_index (trials, EntTrial, i);
    EntFatiguePhase phase = ent_fatigue_phase_of (trial->label);
    EntSpan span = { fmax (trial->span.start, whole.start), fmin (trial->span.end, whole.end) };

    if (phase == ENT_N_FATIGUE_PHASES || span.end <= span.start)
      continue;
    for (EntFatiguePhase p = phase; p < ENT_N_FATIGUE_PHASES; p++) {
      repeated |= !isnan (fatigue->phases[p].start);
      fatigue->phases[p] = p == phase ? span : (EntSpan){ NAN, NAN };
    }
  }
  if (repeated)
    ent_result_warn (fatigue->result, _ ("The trials mark more than one protocol, and the last is "
                                         "used. Choose a span to analyse another."));
  fatigue->contraction =
      isnan (fatigue->phases[ENT_PHASE_LOADED].start) ? whole : fatigue->phases[ENT_PHASE_LOADED];
}

static gboolean
check_lengths (const EntFatigue *fatigue, GError **error)
{
  const EntMuscle *muscle = NULL;

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    muscle = fatigue->muscles->pdata[m];
    if (muscle->windows->len > 0)
      return TRUE;
  }
  g_return_val_if_fail (muscle, FALSE);

  EntSpan span = fatigue->result->span;
  EntSpan held = muscle->input.stream->span;
  double length =
      fmin (span.end, held.end) - fmax (span.start, fmax (held.start, muscle->usable.start));
  return ent_fail (error, ENT_ERROR_INPUT,
                   _ ("“%s” has %.2f s to analyse, which is shorter than one window of %g s. Give "
                      "it more, or shorten the option “window”"),
                   muscle->title, fmax (length, 0), muscle->method.window);
}

/* An unloaded muscle works far less than a loaded one, so each phase is judged by itself. Returns
 * TRUE if no rest shows that what counts is activity. */
static gboolean
find_activity (const EntFatigue *fatigue, EntMuscle *muscle)
{
  gboolean whole = ent_settings_flag (fatigue->job->options, "whole");
  gboolean rests = ent_muscle_find_activity (muscle, 0, muscle->windows->len, muscle->bursts);

  for (EntFatiguePhase p = 0; p < ENT_N_FATIGUE_PHASES; p++) {
    guint first = 0;
    guint count = ent_muscle_windows_within (muscle, fatigue->phases[p], &first);

    ent_muscle_find_activity (muscle, first, count, NULL);
  }
  for (guint w = 0; whole && w < muscle->windows->len; w++)
    ent_muscle_window (muscle, w)->active =
        ent_muscle_window (muscle, w)->state == ENT_WINDOW_SOUND;
  return !whole && !rests && muscle->bursts->len > 0;
}

static void
find_all_activity (const EntFatigue *fatigue)
{
  g_autoptr (GString) restless = g_string_new (NULL);

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    EntMuscle *muscle = fatigue->muscles->pdata[m];

    if (find_activity (fatigue, muscle))
      g_string_append_printf (restless, restless->len > 0 ? ", “%s”" : "“%s”", muscle->title);
  }
  if (restless->len > 0)
    ent_result_warn (fatigue->result,
                     _ ("There is no rest in %s, so every window counts. If a muscle did not work "
                        "at all, its values are those of noise."),
                     restless->str);
}

static gboolean
run (const EntJob *job, EntResult *result, GError **error)
{
  g_autoptr (GPtrArray) muscles = ent_muscle_array_new ();
  EntJob scanning = ent_job_part (job, 0, SCAN_SHARE);
  EntJob remainder = ent_job_part (job, SCAN_SHARE, 1);
  EntFatigue fatigue = { &remainder, result, muscles };

  if (!ent_fatigue_choose (&fatigue, error) ||
      !ent_muscles_scan (muscles, result->span, &scanning, error) ||
      !check_lengths (&fatigue, error))
    return FALSE;
  find_phases (&fatigue);
  find_all_activity (&fatigue);

  ent_fatigue_summarise (&fatigue);
  ent_fatigue_compare_phases (&fatigue);
  ent_fatigue_correlate (&fatigue);
  ent_fatigue_describe (&fatigue);
  ent_fatigue_plot_trends (&fatigue);
  return ent_fatigue_add_spectra (&fatigue, error) &&
         ent_fatigue_add_spectrograms (&fatigue, error);
}

const EntAnalysis ent_fatigue_analysis = {
  .id = "fatigue",
  .title = N_ ("Fatigue"),
  .summary = N_ ("How a muscle’s amplitude and frequency change as it tires, from EMG or MMG"),
  .options = { options },
  .run = run,
  .suits = suits,
  .combine = ent_fatigue_combine,
};
