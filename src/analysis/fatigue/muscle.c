/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/muscle.h"

#include "core/text.h"

#define WINDOW_S 2.0
/* Shares of the rate. The first is a little higher, so that a slow clock does not narrow a band. */
#define HIGHEST_SHARE 0.49
#define LIMITED_SHARE 0.48
#define NARROWEST_RATIO 2.0

EntMuscleSensor
ent_muscle_sensor_of (const EntChannel *channel)
{
  if (g_str_equal (channel->kind, ENT_KIND_EMG))
    return ENT_MUSCLE_EMG;
  return g_str_equal (channel->kind, ENT_KIND_SOUND) ? ENT_MUSCLE_MMG : ENT_N_MUSCLE_SENSORS;
}

const char *
ent_muscle_sensor_name (EntMuscleSensor sensor)
{
  return sensor == ENT_MUSCLE_EMG ? "EMG" : "MMG";
}

EntMuscleMethod
ent_muscle_method (EntMuscleSensor sensor)
{
  return sensor == ENT_MUSCLE_EMG ? (EntMuscleMethod){ sensor, 10, 480, .window = WINDOW_S }
                                  : (EntMuscleMethod){ sensor, 2, 50, .window = WINDOW_S };
}

gboolean
ent_muscle_method_limit (EntMuscleMethod *method, double rate)
{
  if (method->high <= HIGHEST_SHARE * rate)
    return TRUE;
  method->high = LIMITED_SHARE * rate;
  return method->high >= NARROWEST_RATIO * method->low;
}

EntMuscle *
ent_muscle_new (EntInput input, const EntMuscleMethod *method, const char *name)
{
  EntMuscle *muscle = g_new (EntMuscle, 1);
  const EntChannel *channel = ent_input_channel (input);
  g_autofree char *title = *channel->label ? ent_channel_title (channel) : g_strdup (name);

  *muscle = (EntMuscle){
    .input = { ent_stream_ref (input.stream), input.index },
    .method = *method,
    .name = g_strdup (name),
    .title = ent_printable (title),
    .usable = ENT_SPAN_ALL,
    .windows = g_array_new (FALSE, TRUE, sizeof (EntMuscleWindow)),
    .slices = g_array_new (FALSE, FALSE, sizeof (EntMuscleSlice)),
    .spectra = g_array_new (FALSE, TRUE, sizeof (float)),
    .bursts = g_array_new (FALSE, FALSE, sizeof (EntSpan)),
  };
  return muscle;
}

void
ent_muscle_free (gpointer data)
{
  EntMuscle *muscle = data;

  ent_stream_unref (muscle->input.stream);
  g_free (muscle->name);
  g_free (muscle->title);
  g_array_unref (muscle->windows);
  g_array_unref (muscle->slices);
  g_array_unref (muscle->spectra);
  g_array_unref (muscle->bursts);
  g_free (muscle);
}

GPtrArray *
ent_muscle_array_new (void)
{
  return g_ptr_array_new_with_free_func (ent_muscle_free);
}
