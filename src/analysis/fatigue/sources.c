/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "core/error.h"
#include "formats/import.h"

/* ENT_N_MUSCLE_SENSORS if the user has not said. */
static EntMuscleSensor
stated_sensor (const EntFatigue *fatigue)
{
  const char *text = ent_settings_text (fatigue->job->options, "muscle-sensor");

  return !text ? ENT_N_MUSCLE_SENSORS : g_str_equal (text, "emg") ? ENT_MUSCLE_EMG : ENT_MUSCLE_MMG;
}

static EntMuscleSensor
apparent_sensor (const EntFatigue *fatigue, EntInput input)
{
  return ent_is_audio_log (fatigue, input.stream)
             ? ENT_MUSCLE_MMG
             : ent_muscle_sensor_of (ent_input_channel (input));
}

static EntMuscleMethod
method_for (const EntSettings *options, EntMuscleSensor sensor)
{
  EntMuscleMethod method = ent_muscle_method (sensor);

  if (ent_settings_has (options, "band-low"))
    method.low = ent_settings_number (options, "band-low");
  if (ent_settings_has (options, "band-high"))
    method.high = ent_settings_number (options, "band-high");
  method.notch = g_ascii_strtod (ent_settings_text (options, "notch"), NULL);
  method.window = ent_settings_number (options, "muscle-window");
  method.spectra = TRUE;
  return method;
}

static gboolean
fit_band (const EntFatigue *fatigue, EntMuscle *muscle, GError **error)
{
  EntMuscleMethod *method = &muscle->method;
  const EntStream *stream = muscle->input.stream;
  double rate = ent_stream_rate (stream);
  double wanted = method->high;

  if (method->low >= method->high)
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("The band’s lower edge, %g Hz, must be below its upper edge, %g Hz"),
                     method->low, method->high);
  if (stream->n_samples < 2)
    return ent_fail (error, ENT_ERROR_INPUT, _ ("“%s” is shorter than one window of %g s"),
                     muscle->title, method->window);
  if (method->sensor == ENT_MUSCLE_MMG)
    rate = fmin (rate, ENT_MMG_RATE);
  if (!ent_muscle_method_limit (method, rate))
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The rate of “%s”, %.4g Hz, is too low for the %s band of %g to %g Hz. "
                        "Record it faster, or lower the band with --band-low"),
                     muscle->title, rate, ent_muscle_sensor_name (method->sensor), method->low,
                     wanted);
  if (method->high < wanted)
    ent_result_warn (fatigue->result,
                     _ ("The rate of “%s”, %.4g Hz, is too low for the band up to %g Hz, so the "
                        "band ends at %.4g Hz. Its values cannot be compared with those of the "
                        "whole band."),
                     stream->name, rate, wanted, method->high);
  return TRUE;
}

static gboolean
add_muscle (EntFatigue *fatigue, const EntRecording *recording, EntInput input,
            EntMuscleSensor sensor, gboolean is_log, GError **error)
{
  for (guint m = 0; m < fatigue->muscles->len; m++) {
    const EntMuscle *known = fatigue->muscles->pdata[m];

    if (known->input.stream == input.stream && known->input.index == input.index)
      return TRUE;
  }

  EntMuscleMethod method = method_for (fatigue->job->options, sensor);
  g_autofree char *name = ent_input_name (recording, input);
  EntMuscle *muscle = ent_muscle_new (input, &method, name);

  g_ptr_array_add (fatigue->muscles, muscle);
  return fit_band (fatigue, muscle, error) &&
         (!is_log || ent_audio_log_align (fatigue, muscle, error));
}

static gboolean
add_input (EntFatigue *fatigue, EntInput input, GError **error)
{
  EntMuscleSensor sensor = stated_sensor (fatigue);

  if (sensor == ENT_N_MUSCLE_SENSORS)
    sensor = apparent_sensor (fatigue, input);
  if (sensor == ENT_N_MUSCLE_SENSORS) {
    ent_result_warn (fatigue->result,
                     _ ("Nothing says what “%s” measures, so it is taken for EMG. If it is muscle "
                        "sound, set the option “sensor” to mmg."),
                     ent_input_channel (input)->name);
    sensor = ENT_MUSCLE_EMG;
  }
  return add_muscle (fatigue, fatigue->result->recording, input, sensor,
                     ent_is_audio_log (fatigue, input.stream), error);
}

static gboolean
add_named (EntFatigue *fatigue, const char *const *names, GError **error)
{
  for (; *names; names++) {
    g_autoptr (GArray) found = ent_inputs_named (fatigue->result->recording, *names);
    EntInput none;

    if (found->len == 0)
      return ent_input_find (fatigue->result->recording, *names, &none, error);
    for (guint i = 0; i < found->len; i++)
      if (!add_input (fatigue, g_array_index (found, EntInput, i), error))
        return FALSE;
  }
  return TRUE;
}

/* A channel that cannot be used fails the analysis only if no other can. */
static gboolean
add_apparent (EntFatigue *fatigue, const GArray *all, GError **error)
{
  EntMuscleSensor wanted = stated_sensor (fatigue);
  g_autoptr (GError) failure = NULL;

  for (guint i = 0; i < all->len; i++) {
    EntInput input = g_array_index (all, EntInput, i);
    EntMuscleSensor sensor = apparent_sensor (fatigue, input);
    g_autoptr (GError) cause = NULL;

    if (sensor == ENT_N_MUSCLE_SENSORS || (wanted != ENT_N_MUSCLE_SENSORS && sensor != wanted) ||
        add_input (fatigue, input, &cause))
      continue;
    g_ptr_array_remove_index (fatigue->muscles, fatigue->muscles->len - 1);
    ent_result_warn (fatigue->result, _ ("A channel is left out. %s."), cause->message);
    if (!failure)
      failure = g_steal_pointer (&cause);
  }
  if (!failure || fatigue->muscles->len > 0)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

EntRecording *
ent_fatigue_open (const EntFatigue *fatigue, const char *path, gboolean like_main, GError **error)
{
  const EntJob *job = fatigue->job;
  gboolean has_import_options = like_main && ent_settings_find_spec (job->options, "rate");
  EntRecording *recording =
      ent_recording_open (path, has_import_options ? job->options : NULL, job->cancellable, error);
  g_autofree char *name = g_filename_display_basename (path);

  for (guint i = 0; recording && i < recording->warnings->len; i++)
    ent_result_warn (fatigue->result, "%s: %s", name, (const char *) recording->warnings->pdata[i]);
  return recording;
}

static gboolean
add_wav (EntFatigue *fatigue, const char *path, GError **error)
{
  g_autoptr (EntRecording) file = ent_fatigue_open (fatigue, path, FALSE, error);
  if (!file)
    return FALSE;

  EntStream *stream = file->streams->len == 1 ? ent_recording_stream (file, 0) : NULL;
  g_autofree char *name = g_filename_display_basename (path);
  if (!stream || !g_str_equal (stream->module, "wav") || stream->channels->len != 1)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("%s is not a WAV file of one channel, as a SensorTile logs"), name);
  return add_muscle (fatigue, file, (EntInput){ stream, 0 }, ENT_MUSCLE_MMG, TRUE, error);
}

/* Two sensors may well have one label, such as the muscle that both are on. */
static void
tell_titles_apart (const GPtrArray *muscles)
{
  g_autofree gboolean *shared = g_new0 (gboolean, muscles->len);
  EntMuscle *const *all = (EntMuscle *const *) muscles->pdata;

  for (guint a = 0; a < muscles->len; a++)
    for (guint b = 0; b < muscles->len; b++)
      shared[a] |= a != b && g_str_equal (all[a]->title, all[b]->title);
  for (guint m = 0; m < muscles->len; m++) {
    g_autofree char *title = g_steal_pointer (&all[m]->title);

    all[m]->title = shared[m] ? g_strdup_printf ("%s (%s)", title, all[m]->name) : g_strdup (title);
  }
}

gboolean
ent_fatigue_choose (EntFatigue *fatigue, GError **error)
{
  const EntRecording *recording = fatigue->result->recording;
  const char *const *names = ent_settings_assigned (fatigue->job->options, "muscle");
  const char *wav = ent_settings_text (fatigue->job->options, "wav");
  g_autoptr (GArray) all = ent_inputs_of_kind (recording, NULL);

  if (!(names ? add_named (fatigue, names, error) : add_apparent (fatigue, all, error)) ||
      (wav && !add_wav (fatigue, wav, error)))
    return FALSE;
  tell_titles_apart (fatigue->muscles);
  if (fatigue->muscles->len > 0)
    return TRUE;
  if (all->len == 1 && stated_sensor (fatigue) != ENT_N_MUSCLE_SENSORS)
    return add_input (fatigue, g_array_index (all, EntInput, 0), error);

  g_autofree char *list = ent_inputs_list (recording, (EntInput *) all->data, all->len);
  EntMuscleSensor wanted = stated_sensor (fatigue);
  return ent_fail (
      error, ENT_ERROR_INPUT, _ ("No channel is known to hold %s. Name one with --muscle: %s"),
      wanted == ENT_N_MUSCLE_SENSORS ? _ ("EMG or MMG") : ent_muscle_sensor_name (wanted), list);
}
