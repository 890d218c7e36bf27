/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/inputs.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MV_PER_CODE (3300.0 / BITALINO_CODES)
#define MIDDLE_CODE (BITALINO_CODES / 2.0)
#define EMG_GAIN 1009
#define LEGACY_EMG_GAIN 1008
#define ECG_GAIN 1100
#define AXES 3

static const struct {
  const char *id;
  const char *unit;
  const char *kind;
  double zero;
  double per_code; /* 0 if the settings give it */
} sensors[] = {
  [BITALINO_RAW] = { "raw", "V", ENT_KIND_OTHER, 0, MV_PER_CODE / 1000 },
  [BITALINO_EMG] = { "emg", "mV", ENT_KIND_EMG, MIDDLE_CODE, MV_PER_CODE / EMG_GAIN },
  [BITALINO_ECG] = { "ecg", "mV", ENT_KIND_ECG, MIDDLE_CODE, MV_PER_CODE / ECG_GAIN },
  [BITALINO_ACC] = { "acc", "g", ENT_KIND_ACCELERATION },
  [BITALINO_PZT] = { "pzt", "%", ENT_KIND_BELT, MIDDLE_CODE, 100.0 / BITALINO_CODES },
  [BITALINO_MICROPHONE] = { "microphone", "Pa", ENT_KIND_SOUND, MIDDLE_CODE },
};

/* The item at `index` of a setting that has `count` of them, or one for all. */
static char *
pick_item (const EntSettings *settings, const char *key, guint index, guint count, GError **error)
{
  g_auto (GStrv) items = g_strsplit (ent_settings_text (settings, key), "+", -1);
  guint n_items = g_strv_length (items);

  if (n_items == 1 || n_items == count)
    return g_strdup (g_strstrip (items[n_items == 1 ? 0 : index]));
  ent_fail (error, ENT_ERROR_SETUP,
            _ ("“%s” has %u entries for %u channels. Give one for each, joined by +, or one for "
               "all."),
            key, n_items, count);
  return NULL;
}

static gboolean
choose_sensor (const char *id, BitalinoInput *input, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (sensors); i++)
    if (g_ascii_strcasecmp (id, sensors[i].id) == 0) {
      *input = (BitalinoInput){ TRUE, i, sensors[i].zero, sensors[i].per_code };
      return TRUE;
    }
  return ent_fail (error, ENT_ERROR_SETUP,
                   _ ("There is no sensor “%s”. Set “sensors” to raw, emg, ecg, acc, pzt or "
                      "microphone."),
                   id);
}

static guint
count_axes (const BitalinoInput inputs[BITALINO_PORTS])
{
  guint count = 0;

  for (guint port = 0; port < BITALINO_PORTS; port++)
    count += inputs[port].sensor == BITALINO_ACC;
  return count;
}

static double
parse_code (const char *text)
{
  char *end;
  double code = g_ascii_strtod (text, &end);

  return end > text && !*end && code >= 0 && code < BITALINO_CODES ? code : NAN;
}

static gboolean
calibrate_axis (const EntSettings *settings, guint axis, guint n_axes, BitalinoInput *input,
                GError **error)
{
  g_autofree char *min = pick_item (settings, "acc-min", axis, n_axes, error);
  g_autofree char *max = min ? pick_item (settings, "acc-max", axis, n_axes, error) : NULL;

  if (!max)
    return FALSE;

  double low = parse_code (min);
  double high = parse_code (max);
  input->zero = (low + high) / 2;
  input->per_code = 2 / (high - low);
  return low < high ||
         ent_fail (error, ENT_ERROR_SETUP,
                   _ ("“acc-min” (%s) and “acc-max” (%s) must be codes from 0 to 1023, the first "
                      "below the second."),
                   min, max);
}

gboolean
bitalino_inputs_read (const EntSettings *settings, gboolean legacy,
                      BitalinoInput inputs[BITALINO_PORTS], GError **error)
{
  g_autoptr (GArray) ports = ent_settings_integers (settings, "channels");

  memset (inputs, 0, BITALINO_PORTS * sizeof *inputs);
  if (ports->len == 0)
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("Set “channels” to at least one analog port, such as 1+2."));
  for (guint i = 0; i < ports->len; i++) {
    g_autofree char *id = pick_item (settings, "sensors", i, ports->len, error);

    if (!id || !choose_sensor (id, &inputs[g_array_index (ports, int, i) - 1], error))
      return FALSE;
  }

  for (guint i = 0, axis = 0; i < ports->len; i++) {
    BitalinoInput *input = &inputs[g_array_index (ports, int, i) - 1];

    if (input->sensor == BITALINO_EMG && legacy)
      input->per_code = MV_PER_CODE / LEGACY_EMG_GAIN;
    if (input->sensor == BITALINO_MICROPHONE)
      input->per_code = MV_PER_CODE / ent_settings_number (settings, "mv-per-pa");
    if (input->sensor == BITALINO_ACC &&
        !calibrate_axis (settings, axis++, count_axes (inputs), input, error))
      return FALSE;
  }
  return TRUE;
}

float
bitalino_input_value (const BitalinoInput *input, guint code)
{
  return (float) (input->per_code * (code - input->zero));
}

guint16
bitalino_input_code (const BitalinoInput *input, double value)
{
  double code = round (value / input->per_code + input->zero);

  return (guint16) CLAMP (code, 0, BITALINO_CODES - 1);
}

guint
bitalino_inputs_describe (const BitalinoInput inputs[BITALINO_PORTS],
                          EntChannelSpec channels[BITALINO_PORTS])
{
  static const char *const port_names[] = { "A1", "A2", "A3", "A4", "A5", "A6" };
  static const char *const axis_names[] = { "acc_x", "acc_y", "acc_z" };
  gboolean triaxial = count_axes (inputs) == AXES;
  guint count = 0;

  for (guint port = 0, axis = 0; port < BITALINO_PORTS; port++) {
    const BitalinoInput *input = &inputs[port];

    if (!input->used)
      continue;
    channels[count] = (EntChannelSpec){
      triaxial && input->sensor == BITALINO_ACC ? axis_names[axis++ % AXES] : port_names[port],
      sensors[input->sensor].unit,
      sensors[input->sensor].kind,
      bitalino_input_value (input, 0),
      bitalino_input_value (input, bitalino_top_code (count)),
    };
    count++;
  }
  return count;
}
