/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breath-source.h"

#include <glib/gi18n-lib.h>

#include "analysis/breathing.h"
#include "analysis/chest/volume.h"
#include "core/error.h"
#include "core/units.h"

/* Airflow shows breathing most directly, so it wins. */
static GArray *
find_candidates (const EntRecording *recording, const char *sensor)
{
  const char *kinds[] = { ENT_KIND_FLOW, ENT_KIND_BELT, ENT_KIND_VOLUME, ENT_KIND_OTHER };
  GArray *found = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (kinds) && (!found || found->len == 0); i++) {
    gboolean other = g_str_equal (kinds[i], ENT_KIND_OTHER);

    if (other || !sensor || g_str_equal (sensor, "flow") == (i == 0)) {
      g_clear_pointer (&found, g_array_unref);
      found = ent_inputs_of_kind (recording, kinds[i]);
    }
    if (other && !(sensor && found->len == 1))
      g_array_set_size (found, 0);
  }
  return found;
}

/* Of two belts, the one on the chest: the abdomen bounces with every step. */
static const EntInput *
chest_of_pair (const GArray *candidates)
{
  const EntInput *pair = (const EntInput *) candidates->data;

  for (guint i = 0; candidates->len == 2 && i < 2; i++)
    if (g_str_equal (ent_input_channel (pair[i])->kind, ENT_KIND_BELT) &&
        ent_input_mentions (pair[i], "thor|chest|rib|brust|tórax|pecho") &&
        ent_input_mentions (pair[1 - i], "abd|belly|bauch|vientre"))
      return &pair[i];
  return NULL;
}

static gboolean
find_channel (const EntJob *job, EntResult *result, EntInput *input, GError **error)
{
  const EntRecording *recording = result->recording;
  g_autoptr (GArray) found =
      find_candidates (recording, ent_settings_text (job->options, "sensor"));
  const EntInput *chest = chest_of_pair (found);

  if (chest)
    ent_result_warn (result,
                     _ ("Of the two belts, “%s” was used, as steps disturb the chest less than the "
                        "abdomen. Choose the other with --breath."),
                     ent_input_channel (*chest)->name);
  if (chest || found->len == 1) {
    *input = chest ? *chest : g_array_index (found, EntInput, 0);
    return TRUE;
  }

  g_autoptr (GArray) choices =
      found->len > 0 ? g_array_ref (found) : ent_inputs_of_kind (recording, NULL);
  g_autofree char *list = ent_inputs_list (recording, (EntInput *) choices->data, choices->len);

  return ent_fail (error, ENT_ERROR_INPUT,
                   found->len > 0
                       ? _ ("Several channels hold breathing. Choose one with --breath: %s")
                       : _ ("No channel is known to hold breathing. Name one with --breath. The "
                            "channels are: %s"),
                   list);
}

static gboolean
measures_flow (EntInput input, EntResult *result)
{
  const EntChannel *channel = ent_input_channel (input);

  if (g_str_equal (channel->kind, ENT_KIND_BELT) || g_str_equal (channel->kind, ENT_KIND_VOLUME))
    return FALSE;
  if (g_str_equal (channel->kind, ENT_KIND_FLOW) || ent_input_mentions (input, "flow") ||
      !isnan (ent_unit_factor (channel->unit, "L/s")))
    return TRUE;
  ent_result_warn (result, _ ("“%s” was read as a belt. If it is airflow, set --sensor flow."),
                   channel->name);
  return FALSE;
}

/* Markers serve if nothing else does, if the options ask for them, or if no channel has the name.
 */
static gboolean
is_from_markers (const EntJob *job, const EntRecording *recording, const char *name)
{
  g_autoptr (GArray) named = name ? ent_inputs_named (recording, name) : NULL;

  if (!ent_settings_has (job->options, "fill") || (named && named->len > 0))
    return FALSE;
  if (ent_chest_is_asked_for (job->options))
    return TRUE;
  return (name ? g_str_equal (name, ENT_CHEST_VOLUME) : !ent_has_breathing_channel (recording)) &&
         ent_has_markers (recording);
}

static gboolean
find_volume (const EntJob *job, EntResult *result, const char *name, EntInput *input,
             GError **error)
{
  const EntChest *chest = ent_chest_fetch (job, error);
  g_autoptr (EntRecording) volumes = ent_recording_new ();

  if (!chest)
    return FALSE;
  g_ptr_array_add (volumes->streams, ent_stream_ref (chest->stream));
  ent_chest_describe (chest, job, result);
  *input = (EntInput){ chest->stream, 0 };
  return !name || ent_input_find (volumes, name, input, error);
}

gboolean
ent_choose_breath_source (const EntJob *job, EntResult *result, EntBreathSource *source,
                          GError **error)
{
  const char *name = ent_settings_text (job->options, "breath");
  const char *sensor = ent_settings_text (job->options, "sensor");

  if (!(is_from_markers (job, result->recording, name)
            ? find_volume (job, result, name, &source->input, error)
        : name ? ent_input_find (result->recording, name, &source->input, error)
               : find_channel (job, result, &source->input, error)))
    return FALSE;
  source->is_flow = sensor ? g_str_equal (sensor, "flow") : measures_flow (source->input, result);
  source->invert = ent_settings_flag (job->options, "invert");
  return TRUE;
}
