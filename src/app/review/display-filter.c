/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/display-filter.h"

#include <glib/gi18n-lib.h>

#include "analysis/samples.h"
#include "core/error.h"
#include "dsp/filter.h"
#include "session/pyramid.h"

#define ORDER 2
#define NOTCH_QUALITY 30.0
#define ENVELOPE_HZ 6.0

const EntSettingSpec *
ent_display_filter_settings (void)
{
  static const EntSettingSpec specs[] = {
    { "high-pass", ENT_SETTING_NUMBER, N_ ("High-pass"),
      N_ ("Removes slower drift. Usually 20 for EMG."), "Hz", .min = 0.01, .max = 1e5 },
    { "low-pass", ENT_SETTING_NUMBER, N_ ("Low-pass"), N_ ("Removes faster noise."), "Hz",
      .min = 0.01, .max = 1e5 },
    { "notch", ENT_SETTING_CHOICE, N_ ("Mains notch"), N_ ("Removes hum."), "Hz",
      .choices = "50|60" },
    { "envelope", ENT_SETTING_FLAG, N_ ("Envelope"),
      N_ ("Rectifies about the mean, then smooths at 6 Hz."), .fallback = "false" },
    { NULL },
  };

  return specs;
}

char *
ent_display_filter_describe (const EntSettings *filter)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (const EntSettingSpec *spec = ent_display_filter_settings (); spec->key; spec++) {
    if (spec->unit ? !ent_settings_has (filter, spec->key) : !ent_settings_flag (filter, spec->key))
      continue;
    g_string_append_printf (text, "%s%s", text->len ? ", " : "", _ (spec->label));
    if (spec->unit)
      g_string_append_printf (text, " %s %s", ent_settings_text (filter, spec->key), spec->unit);
  }
  return text->len ? g_strdup (text->str) : NULL;
}

static gboolean
check (const EntSettings *filter, double rate, GError **error)
{
  for (const EntSettingSpec *spec = ent_display_filter_settings (); spec->key; spec++)
    if (spec->unit && ent_settings_has (filter, spec->key) &&
        !(ent_settings_number (filter, spec->key) < rate / 2))
      return ent_fail (error, ENT_ERROR_INPUT, _ ("%s must be below %.4g Hz"), _ (spec->label),
                       rate / 2);
  if (ent_settings_number (filter, "high-pass") >= ent_settings_number (filter, "low-pass"))
    return ent_fail (error, ENT_ERROR_INPUT, _ ("High-pass must be below low-pass"));
  return TRUE;
}

static void
replace (double *values, gsize count, double *filtered)
{
  memcpy (values, filtered, count * sizeof *values);
  g_free (filtered);
}

static void
notch (double *values, gsize count, double frequency, double rate)
{
  double angle = 2 * G_PI * frequency / rate;
  double gain = 1 / (1 + tan (angle / NOTCH_QUALITY / 2));
  double middle = -2 * gain * cos (angle);
  EntFilter filter = { 1, { { gain, middle, gain, middle, 2 * gain - 1 } } };

  replace (values, count, ent_filter_zero_phase (&filter, values, count, (gsize) rate));
}

static void
envelop (double *values, gsize count, double rate)
{
  double mean = 0;

  for (gsize i = 0; i < count; i++)
    mean += values[i] / (double) count;
  for (gsize i = 0; i < count; i++)
    values[i] = fabs (values[i] - mean);
  if (ENVELOPE_HZ < rate / 2)
    replace (values, count, ent_band_pass (values, count, ORDER, 0, ENVELOPE_HZ, rate));
}

static void
filter_stretch (const EntSettings *filter, double *values, gsize count, double rate)
{
  double low = fmax (ent_settings_number (filter, "high-pass"), 0);
  double high = fmin (ent_settings_number (filter, "low-pass"), rate);

  if (low > 0 || high < rate)
    replace (values, count, ent_band_pass (values, count, ORDER, low, high, rate));
  if (ent_settings_has (filter, "notch"))
    notch (values, count, ent_settings_number (filter, "notch"), rate);
  if (ent_settings_flag (filter, "envelope"))
    envelop (values, count, rate);
}

/* Single precision and the source's own times take a quarter of the memory. */
typedef struct {
  EntStream *source;
  float *values;
} Filtered;

static gboolean
read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  return ent_stream_read_times (((Filtered *) data)->source, first, count, times, error);
}

static gboolean
read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
             double *rows, GError **error)
{
  for (gsize i = 0; i < count; i++)
    rows[i] = ((Filtered *) data)->values[first + i];
  return TRUE;
}

static void
filtered_free (gpointer data)
{
  Filtered *filtered = data;

  ent_stream_unref (filtered->source);
  g_free (filtered->values);
  g_free (filtered);
}

static Filtered *
filtered_new (const EntSettings *filter, EntInput input, GError **error)
{
  g_auto (EntSamples) samples = { 0 };
  double rate = ent_stream_rate (input.stream);

  if (!check (filter, rate, error) || !ent_samples_load (&samples, &input, 1, error))
    return NULL;
  for (guint i = 0; i < samples.stretches->len; i++) {
    const EntStretch *stretch = &g_array_index (samples.stretches, EntStretch, i);

    filter_stretch (filter, samples.columns[0] + stretch->first, stretch->count, rate);
  }

  Filtered *filtered = g_new (Filtered, 1);
  *filtered = (Filtered){ ent_stream_ref (input.stream), g_new (float, samples.count) };
  for (gsize i = 0; i < samples.count; i++)
    filtered->values[i] = (float) samples.columns[0][i];
  return filtered;
}

EntStream *
ent_display_filter_apply (const EntSettings *filter, EntInput input, GError **error)
{
  static const EntStreamSource source = { read_times, read_values, filtered_free };
  Filtered *filtered = filtered_new (filter, input, error);

  if (!filtered)
    return NULL;

  g_autoptr (EntStream) stream =
      ent_stream_new (input.stream->name, input.stream->module, ent_channel_array_new ());
  g_ptr_array_add (stream->channels, ent_channel_copy (ent_input_channel (input)));
  g_array_append_vals (stream->gaps, input.stream->gaps->data, input.stream->gaps->len);
  stream->nominal_rate = input.stream->nominal_rate;
  if (!ent_stream_set_source (stream, input.stream->n_samples, &source, filtered, error) ||
      !ent_stream_build_pyramid (stream, error))
    return NULL;
  return g_steal_pointer (&stream);
}
