/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/signals.h"

#include <string.h>

#include "core/units.h"

#define N_AXES 3
/* A heart rate is taken over this long. */
#define PULSE_WINDOW_S 0.5

typedef struct {
  const char *kind;
  Source source;
  const char *unit;
  double low; /* what it stays within */
  double high;
  gboolean has_axes;
} Model;

/* The last one stands for every other kind. */
static const Model models[] = {
  { ENT_KIND_ACCELERATION, { ENT_SIGNAL_ACC_X, .gain = 1 }, "g", -8, 8, TRUE },
  { ENT_KIND_ANGULAR_VELOCITY, { ENT_SIGNAL_GYRO_X, .gain = 1 }, "°/s", -1000, 1000, TRUE },
  { ENT_KIND_BELT, { ENT_SIGNAL_VOLUME, .gain = 10 }, "mm", -5, 20 },
  { ENT_KIND_CO2, { ENT_SIGNAL_CO2, .gain = 1 }, "%", 0, 10 },
  { ENT_KIND_DIGITAL, { ENT_SIGNAL_FLOW, .gain = 1, .shape = SHAPE_SWITCH }, "", 0, 1 },
  { ENT_KIND_ECG, { ENT_SIGNAL_ECG, .gain = 1 }, "mV", -2, 2 },
  { ENT_KIND_EMG, { ENT_SIGNAL_EMG, .gain = 1 }, "mV", -2, 2 },
  { ENT_KIND_FLOW, { ENT_SIGNAL_FLOW, .gain = 1 }, "L/min", -250, 250 },
  { ENT_KIND_HEART_RATE, { ENT_SIGNAL_BEATS, .gain = 60, .shape = SHAPE_RATE }, "", 0, 250 },
  { ENT_KIND_O2, { ENT_SIGNAL_O2, .gain = 1 }, "%", 0, 25 },
  { ENT_KIND_POSITION, { ENT_SIGNAL_VOLUME, .gain = 10 }, "mm", -5, 20 },
  { ENT_KIND_PRESSURE, { ENT_SIGNAL_PRESSURE, .gain = 1 }, "mmHg", -20, 10 },
  { ENT_KIND_RR_INTERVAL, { ENT_SIGNAL_BEATS, .gain = 1, .shape = SHAPE_INTERVAL }, "s", 0, 2 },
  { ENT_KIND_SOUND, { ENT_SIGNAL_SOUND, .gain = 1 }, "Pa", -4, 4 },
  { ENT_KIND_VOLUME, { ENT_SIGNAL_VOLUME, .gain = 1 }, "L", -0.5, 2 },
  { NULL, { ENT_SIGNAL_VOLUME, .gain = 1 }, NULL, -0.5, 2 },
};

/* What takes the model to the channel's unit, or NaN if that unit tells nothing. */
static double
unit_factor (const Model *model, const Channel *channel)
{
  if (!model->unit)
    return NAN;
  if (!*model->unit || g_str_equal (model->unit, channel->unit))
    return 1;
  if (model->source.signal == ENT_SIGNAL_GYRO_X)
    return g_str_has_prefix (channel->unit, "rad") ? G_PI / 180 : 1;
  return ent_unit_factor (model->unit, channel->unit);
}

/* Channels of one kind take turns: sensors, muscles, and axes unless their names tell them. */
static void
choose_place (Source *source, const Model *model, const Description *description, guint place)
{
  const Channel *channel = &description->channels[place];
  const char *axes = "xyz";
  const char *axis = strchr (axes, g_ascii_tolower (channel->name[strlen (channel->name) - 1]));
  guint turn = 0;

  for (guint i = 0; i < place; i++)
    turn += g_str_equal (description->channels[i].kind, channel->kind);
  source->index = model->has_axes ? turn / N_AXES : turn;
  if (model->has_axes)
    source->signal += axis ? axis - axes : turn % N_AXES;
}

Source
source_for (EntSimulator *simulator, const Description *description, guint channel)
{
  const Channel *wanted = &description->channels[channel];
  double span = wanted->high - wanted->low;
  const Model *model = models;

  /* The volume's clock pattern rises from 0 to 1 in each second. */
  if (g_str_equal (ent_settings_text (ent_simulator_settings (simulator), "pattern"), "clock"))
    return (Source){ ENT_SIGNAL_VOLUME, 0, span > 0 ? span : 1, wanted->low };

  while (model->kind && !g_str_equal (model->kind, wanted->kind))
    model++;

  Source source = model->source;
  double factor = unit_factor (model, wanted);

  choose_place (&source, model, description, channel);
  if (isnan (factor) && span > 0) {
    factor = span / (model->high - model->low);
    source.offset = wanted->low - model->low * factor;
  } else if (model->low < 0 && span > 0 && (wanted->low >= 0 || wanted->high <= 0)) {
    /* A sensor that reads only one way, such as a girth, rests inside its range. */
    source.offset = wanted->low + span / 2;
  }
  source.gain *= isnan (factor) ? 1 : factor;
  return source;
}

double
source_sample (EntSimulator *simulator, const Source *source, double time)
{
  double value = ent_simulator_sample (simulator, source->signal, source->index, time);

  if (source->shape == SHAPE_SWITCH) {
    value = value > 0;
  } else if (source->shape != SHAPE_AS_IS) {
    value -= ent_simulator_sample (simulator, source->signal, source->index, time - PULSE_WINDOW_S);
    value = source->shape == SHAPE_RATE ? value / PULSE_WINDOW_S : PULSE_WINDOW_S / value;
  }
  return source->gain * value + source->offset;
}
