/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "core/error.h"
#include "core/text.h"
#include "core/units.h"
#include "dsp/stats.h"

#define SPECTRUM_DECADES 7

typedef enum {
  TAKE_ACTIVE,
  TAKE_RESTING,
  TAKE_ALL,
} Take;

typedef struct {
  GArray *hz;      /* of double; both are empty without windows */
  GArray *density; /* of double */
  double rms;
} Spectrum;

static void
spectrum_clear (Spectrum *spectrum)
{
  g_clear_pointer (&spectrum->hz, g_array_unref);
  g_clear_pointer (&spectrum->density, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Spectrum, spectrum_clear)

/* Welch's method, with the windows as its segments. `gain` converts the unit. */
static Spectrum
average (const EntMuscle *muscle, EntSpan span, Take take, double gain)
{
  Spectrum spectrum = { ent_numbers_new (), ent_numbers_new () };
  g_autofree double *sums = g_new0 (double, muscle->n_bands);
  guint first = 0;
  guint count = ent_muscle_windows_within (muscle, span, &first);
  double squares = 0;
  guint taken = 0;

  for (guint w = first; w < first + count; w++) {
    const EntMuscleWindow *window = ent_muscle_window (muscle, w);

    if (window->state != ENT_WINDOW_SOUND || (take == TAKE_ACTIVE && !window->active) ||
        (take == TAKE_RESTING && !window->resting))
      continue;
    for (guint b = 0; b < muscle->n_bands; b++)
      sums[b] += ent_muscle_spectrum (muscle, w)[b];
    squares += pow (window->of[ENT_MUSCLE_RMS], 2);
    taken++;
  }
  for (guint b = 0; taken > 0 && b < muscle->n_bands; b++) {
    ent_numbers_add (spectrum.hz, muscle->first_hz + b * muscle->band_hz);
    ent_numbers_add (spectrum.density, gain * gain * sums[b] / taken);
  }
  spectrum.rms = taken > 0 ? gain * sqrt (squares / taken) : NAN;
  return spectrum;
}

static gboolean
parse_span (const char *text, EntSpan *span)
{
  const char *dash = *text ? strchr (text + 1, '-') : NULL;
  g_autofree char *start = dash ? g_strndup (text, dash - text) : NULL;

  return start && ent_parse_number (start, &span->start) && ent_parse_number (dash + 1, &span->end);
}

/* The channel of the same name, or the only one that could be meant. */
static gboolean
find_counterpart (const EntRecording *file, const EntMuscle *muscle, EntInput *input)
{
  const EntChannel *channel = ent_input_channel (muscle->input);
  g_autoptr (GArray) by_path = ent_inputs_named (file, muscle->name);
  g_autoptr (GArray) by_name = ent_inputs_named (file, channel->name);
  g_autoptr (GArray) by_kind = ent_inputs_of_kind (file, channel->kind);
  g_autoptr (GArray) all = ent_inputs_of_kind (file, NULL);
  const GArray *const tries[] = { by_path, by_name, by_kind, all };

  for (gsize t = 0; t < G_N_ELEMENTS (tries); t++) {
    if (tries[t]->len == 1) {
      *input = g_array_index (tries[t], EntInput, 0);
      return tries[t] != all || g_str_equal (ent_input_channel (*input)->kind, ENT_KIND_OTHER);
    }
  }
  return FALSE;
}

static double
gain_between (EntInput from, EntInput to)
{
  const char *unit = ent_input_channel (from)->unit;
  const char *wanted = ent_input_channel (to)->unit;

  return g_str_equal (unit, wanted) ? 1 : ent_unit_factor (unit, wanted);
}

/* A muscle to measure for each of the analysis: the same channel, or its counterpart in `file`.
 * One that has none is given no usable span. */
static GPtrArray *
list_backgrounds (const EntFatigue *fatigue, const EntRecording *file)
{
  GPtrArray *backgrounds = ent_muscle_array_new ();

  for (guint m = 0; m < fatigue->muscles->len; m++) {
    const EntMuscle *muscle = fatigue->muscles->pdata[m];
    EntMuscleMethod method = muscle->method;
    EntInput input = muscle->input;
    gboolean found = !file || (find_counterpart (file, muscle, &input) &&
                               !isnan (gain_between (input, muscle->input)) &&
                               ent_muscle_method_limit (&method, ent_stream_rate (input.stream)));
    EntMuscle *background = found ? ent_muscle_new (input, &method, muscle->name)
                                  : ent_muscle_new (muscle->input, &muscle->method, muscle->name);

    if (!found)
      background->usable = (EntSpan){ INFINITY, INFINITY };
    else if (!file)
      background->usable = muscle->usable;
    else if (ent_is_audio_log (fatigue, input.stream))
      ent_audio_log_drop_start (background);
    g_ptr_array_add (backgrounds, background);
  }
  return backgrounds;
}

static GPtrArray *
scan_backgrounds (const EntFatigue *fatigue, const char *choice, GError **error)
{
  EntJob job = ent_job_part (fatigue->job, 0, 0.5);
  g_autoptr (EntRecording) file = NULL;
  EntSpan span = ENT_SPAN_ALL;

  if (!parse_span (choice, &span)) {
    span = ENT_SPAN_ALL;
    job.edits = NULL;
    file = ent_fatigue_open (fatigue, choice, TRUE, error);
    if (!file) {
      g_prefix_error (error, _ ("The background must be a span such as 0-10, or a file. "));
      return NULL;
    }
  }

  g_autoptr (GPtrArray) backgrounds = list_backgrounds (fatigue, file);
  return ent_muscles_scan (backgrounds, span, &job, error) ? g_steal_pointer (&backgrounds) : NULL;
}

static void
show_spectrum (EntChart *chart, EntItem *channel, const char *key, const char *label,
               const Spectrum *spectrum)
{
  EntItem *group = ent_item_add_group (channel, key, NULL);
  guint count = spectrum->hz->len;

  group->show = ENT_SHOW_DATA;
  ent_item_add_series (group, "hz", ent_numbers (spectrum->hz), count);
  ent_item_add_series (group, "density", ent_numbers (spectrum->density), count);
  if (chart && count > 0)
    ent_chart_add_series (chart, ENT_SERIES_LINE, label, ent_numbers (spectrum->hz),
                          ent_numbers (spectrum->density), count);
}

static void
add_spectrum (const EntFatigue *fatigue, guint index, const EntMuscle *other, EntChart **grid)
{
  const EntMuscle *muscle = fatigue->muscles->pdata[index];
  EntResult *result = fatigue->result;
  EntItem *channel = ent_item_find (result->values, "channels")->children->pdata[index];
  g_auto (Spectrum) signal = average (muscle, fatigue->contraction, TAKE_ACTIVE, 1);
  g_auto (Spectrum) background =
      other ? average (other, ENT_SPAN_ALL, TAKE_ALL, gain_between (other->input, muscle->input))
            : average (muscle, ENT_SPAN_ALL, TAKE_RESTING, 1);
  EntChart *chart = NULL;

  if (signal.hz->len > 0) {
    const char *unit = ent_measure_unit (muscle, ENT_MUSCLE_RMS);
    g_autofree char *label = g_strdup_printf (_ ("Power (%s²/Hz)"), unit ? unit : _ ("unit"));

    chart = ent_fatigue_add_chart (result, grid, _ ("Spectrum"),
                                   _ ("Welch’s method over the windows, after filtering."),
                                   muscle->title, fatigue->muscles->len);
    ent_chart_label_axes (chart, _ ("Frequency (Hz)"), label);
    chart->y.logarithmic = TRUE;
    chart->x.min = 0;
    chart->x.max = muscle->method.high;
    chart->y.min = ent_quantile (ent_numbers (signal.density), signal.density->len, 1) /
                   pow (10, SPECTRUM_DECADES);
  }
  show_spectrum (chart, channel, "spectrum", _ ("Contraction"), &signal);
  show_spectrum (chart, channel, "background", _ ("Background"), &background);
  if (other || !isnan (background.rms))
    ent_item_add_number (channel, "above_background_db", NULL, "dB", 1,
                         20 * log10 (signal.rms / background.rms))
        ->show = ENT_SHOW_DATA;
  if (other && isnan (background.rms))
    ent_result_warn (result,
                     _ ("The background has no whole, sound window of a channel that matches “%s” "
                        "in name or kind, and in unit."),
                     muscle->title);
}

gboolean
ent_fatigue_add_spectra (const EntFatigue *fatigue, GError **error)
{
  const char *choice = ent_settings_text (fatigue->job->options, "background");
  g_autoptr (GPtrArray) backgrounds = choice ? scan_backgrounds (fatigue, choice, error) : NULL;
  EntChart *grid = NULL;

  if (choice && !backgrounds)
    return FALSE;
  ent_item_add_text (fatigue->result->parameters, "background", _ ("Background"),
                     choice ? choice : "rest")
      ->is_keyword = !choice;
  for (guint m = 0; m < fatigue->muscles->len; m++)
    add_spectrum (fatigue, m, backgrounds ? backgrounds->pdata[m] : NULL, &grid);
  return TRUE;
}
