/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The volume that a simulator sweeps, against what an instrument makes of it. */

#include <glib/gi18n-lib.h>

#include "analysis/chest/rig.h"
#include "analysis/chest/volume.h"
#include "analysis/plots.h"
#include "core/error.h"
#include "core/units.h"
#include "dsp/stats.h"

#define LEAST_SWING_L 0.001
#define RIDGE 1e-9 /* panels that move exactly alike then share their area evenly */

/* The volume channels of the simulator, or those of every other device. */
static GArray *
find_volumes (const EntRig *rig, const EntRecording *recording, gboolean own)
{
  GArray *inputs = ent_inputs_of_kind (recording, ENT_KIND_VOLUME);

  for (guint i = inputs->len; i-- > 0;) {
    EntInput input = g_array_index (inputs, EntInput, i);
    g_autofree char *device = ent_stream_device (input.stream);
    /* In a table, a volume beside the positions is only theirs if it says so. */
    gboolean is_own = g_str_equal (device, rig->device) &&
                      (g_variant_dict_contains (recording->devices, device) ||
                       ent_input_mentions (input, "swept"));

    if (is_own != own || isnan (ent_unit_factor (ent_input_channel (input)->unit, "L")))
      g_array_remove_index (inputs, i);
  }
  return inputs;
}

/* Solves `n` equations, each a row of `n` factors and its sum, whose matrix is positive definite.
 * The sums become the unknowns. */
static void
solve (double *rows, gsize n)
{
  for (gsize k = 0; k < n; k++) {
    const double *pivot = rows + k * (n + 1);

    for (gsize r = 0; r < n; r++) {
      double *row = rows + r * (n + 1);
      double factor = r == k ? 1 - 1 / pivot[k] : row[k] / pivot[k];

      for (gsize c = 0; c <= n; c++)
        row[c] -= factor * pivot[c];
    }
  }
}

/* Each panel's area in litres to a millimetre, by least squares of the volume's changes from row to
 * row against those of the positions. */
static void
fit_areas (const EntRig *rig, const EntTravel *volume, double *areas)
{
  gsize n = rig->panels->len;
  g_autofree double *equations = g_new0 (double, n *(n + 1));
  g_autofree double *changes = g_new (double, n + 1);

  for (gsize i = 1; i < volume->count; i++) {
    gboolean whole = TRUE;

    for (gsize p = 0; p <= n; p++) {
      const EntTravel *travel = p < n ? rig->panels->pdata[p] : volume;

      changes[p] = i < travel->count ? travel->values[i] - travel->values[i - 1] : NAN;
      whole &= !isnan (changes[p]);
    }
    for (gsize k = 0; whole && k < n * (n + 1); k++)
      equations[k] += changes[k / (n + 1)] * changes[k % (n + 1)];
  }
  for (gsize p = 0; p < n; p++)
    equations[p * (n + 2)] *= 1 + RIDGE;
  solve (equations, n);
  for (gsize p = 0; p < n; p++)
    areas[p] = equations[p * (n + 1) + n];
}

static gboolean
find_areas (const EntRig *rig, const EntJob *job, double *areas, EntResult *result, GError **error)
{
  g_autoptr (GArray) own = find_volumes (rig, result->recording, TRUE);
  double given = ent_settings_number (job->options, "panel-area");

  for (guint p = 0; p < rig->panels->len; p++)
    areas[p] = given / ENT_MM3_PER_L / rig->panels->len;
  if (isnan (given) && own->len == 0)
    ent_result_warn (result, _ ("The swept volume cannot be determined without the area of the "
                                "panels that move. Give it with --panel-area."));
  if (!isnan (given) || own->len == 0)
    return TRUE;

  g_autoptr (EntTravel) volume =
      ent_travel_load (g_array_index (own, EntInput, 0), "L", LEAST_SWING_L, result, error);
  if (volume)
    fit_areas (rig, volume, areas);
  return volume != NULL;
}

/* `input` stays empty if nothing has measured a volume. */
static gboolean
find_measured (const EntRig *rig, const EntJob *job, EntResult *result, EntInput *input,
               GError **error)
{
  const char *name = ent_settings_text (job->options, "measured");
  g_autoptr (GArray) others = find_volumes (rig, result->recording, FALSE);

  if (name)
    return ent_input_find (result->recording, name, input, error) &&
           (!isnan (ent_unit_factor (ent_input_channel (*input)->unit, "L")) ||
            ent_fail (error, ENT_ERROR_INPUT, _ ("“%s” is not in a unit of volume, such as L."),
                      name));
  if (ent_chest_is_asked_for (job->options) || ent_has_markers (result->recording)) {
    const EntChest *chest = ent_chest_fetch (job, error);

    if (chest) {
      ent_chest_describe (chest, job, result);
      *input = (EntInput){ chest->stream, 0 };
    }
    return chest != NULL;
  }
  if (others->len == 1)
    *input = g_array_index (others, EntInput, 0);
  else
    ent_result_warn (result, others->len > 1
                                 ? _ ("Several channels hold a measured volume. Choose one with "
                                      "--measured.")
                                 : _ ("There is no measured volume to compare. Open the markers or "
                                      "a spirometer’s file with the session (--merge)."));
  return TRUE;
}

static void
add_comparison (const EntRig *rig, const EntTravel *measured, double swept, EntResult *result)
{
  g_auto (EntCycles) cycles =
      measured ? ent_travel_cycles (measured, rig->steps) : (EntCycles){ 0 };
  double litres = measured ? ent_mean (ent_numbers (cycles.strokes), cycles.strokes->len) : NAN;
  EntShow show = measured ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  EntItem *values = result->values;

  ent_item_add_number (values, "measured_volume_l", _ ("Measured volume"), "L", 3, litres)->show =
      show;
  ent_item_add_number (values, "volume_error_l", _ ("Measured less swept"), "L", 3, litres - swept)
      ->show = show;
  ent_item_add_number (values, "volume_error_percent", _ ("Volume error"), "%", 2,
                       100 * (litres / swept - 1))
      ->show = measured ? ENT_SHOW_HEADLINE : ENT_SHOW_DATA;
  ent_item_add_number (values, "measured_precision_error_percent",
                       _ ("Precision error of the measured volume"), "%", 2,
                       measured ? ent_precision_error (cycles.strokes) : NAN)
      ->show = show;
  if (!measured)
    return;
  ent_item_add_text (result->parameters, "measured", _ ("Measured volume"), measured->name);
  if (cycles.strokes->len < 2)
    ent_result_warn (result, _ ("“%s” has fewer than two whole cycles, too few to judge it by."),
                     measured->name);
  if (cycles.strokes->len == 0)
    return;

  EntChart *chart =
      ent_plot_time_course (result, _ ("Measured against swept volume"), _ ("Volume (L)"));
  ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Measured in a cycle"),
                        ent_numbers (cycles.starts), ent_numbers (cycles.strokes),
                        cycles.strokes->len);
  if (!isnan (swept))
    ent_chart_add_series (chart, ENT_SERIES_LEVEL, _ ("Swept"), &result->span.start, &swept, 1);
}

gboolean
ent_rig_add_volumes (const EntRig *rig, const EntJob *job, EntResult *result, GError **error)
{
  g_autofree double *areas = g_new (double, rig->panels->len);
  g_autoptr (EntTravel) measured = NULL;
  double area = rig->panels->len > 0 ? 0 : NAN;
  double swept = area;
  EntInput input = { NULL };

  if (!find_areas (rig, job, areas, result, error))
    return FALSE;
  for (guint p = 0; p < rig->panels->len; p++) {
    const GArray *strokes = ent_rig_cycles (rig, p)->strokes;

    area += areas[p];
    swept += areas[p] * ent_mean (ent_numbers (strokes), strokes->len);
  }
  ent_item_add_number (result->parameters, "panel_area_mm2", _ ("Area that moves"), "mm²", 0,
                       area * ENT_MM3_PER_L);
  ent_item_add_number (result->values, "swept_volume_l", _ ("Swept volume"), "L", 3, swept)->show =
      ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "set_volume_l", _ ("Volume of the set stroke"), "L", 3,
                       area * rig->set_stroke);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("The swept volume is the sum of each panel’s area times its mean stroke. A "
                   "measured volume is compared by its mean over whole cycles, so its "
                   "clock need not agree with the simulator’s.")));

  if (!find_measured (rig, job, result, &input, error))
    return FALSE;
  if (input.stream)
    measured = ent_travel_load (input, "L", LEAST_SWING_L, result, error);
  if (input.stream && !measured)
    return FALSE;
  add_comparison (rig, measured, swept, result);
  return TRUE;
}
