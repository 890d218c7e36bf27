/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/calibrate.h"

#include <glib/gi18n-lib.h>

#include "core/facts.h"

void
ent_result_add_correction (EntResult *result, const EntStream *source, double gain, double offset)
{
  gboolean has_offset = !g_str_equal (result->analysis, ent_syringe_analysis.id);
  double old_gain = source ? ent_facts_number (source->attributes, "lab_gain") : NAN;
  double old_offset = source ? ent_facts_number (source->attributes, "lab_offset") : NAN;

  if (!isnan (old_gain + old_offset)) {
    ent_item_add_number (result->parameters, "previous_gain", _ ("Gain during the check"), NULL, 4,
                         old_gain);
    ent_item_add_number (result->parameters, "previous_offset", _ ("Offset during the check"), NULL,
                         3, old_offset)
        ->show = has_offset ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
    offset += gain * old_offset;
    gain *= old_gain;
  }
  ent_item_add_number (result->values, "gain", _ ("Gain"), NULL, 4, gain)->show = ENT_SHOW_HEADLINE;
  ent_item_add_number (result->values, "offset", _ ("Offset"), has_offset ? "mmHg" : NULL, 3,
                       isnan (gain) ? NAN : offset)
      ->show = has_offset ? ENT_SHOW_HEADLINE : ENT_SHOW_DATA;
}

EntResult *
ent_calibrate_live_strokes (EntLive *live, double start, gboolean simulated,
                            const EntSettings *options, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();

  recording->simulated = simulated;
  ent_recording_add_stream (recording,
                            ent_live_snapshot (live, (EntSpan){ start, INFINITY }, start));

  g_autoptr (EntWorkspace) workspace = ent_workspace_new (recording);
  return ent_analysis_run (&ent_syringe_analysis, &(EntJob){ workspace, options, ENT_SPAN_ALL },
                           error);
}

EntCalibration *
ent_calibration_from_result (const EntResult *result)
{
  gboolean is_syringe = g_str_equal (result->analysis, ent_syringe_analysis.id);
  double gain = ent_item_find (result->values, "gain")->number;
  double offset = ent_item_find (result->values, "offset")->number;

  if (isnan (gain + offset))
    return NULL;
  return ent_calibration_new (is_syringe ? ENT_KIND_FLOW : ENT_KIND_PRESSURE, result->analysis,
                              gain, offset);
}
