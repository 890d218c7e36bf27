/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/align.h"
#include "cli/choices.h"
#include "cli/cli.h"
#include "core/error.h"
#include "formats/import.h"
#include "report/report.h"
#include "session/notes.h"

static const EntSettingSpec channel_options[] = {
  { "reference", ENT_SETTING_TEXT, N_ ("A channel of the device whose times stay") },
  { "channel", ENT_SETTING_TEXT, N_ ("A channel of the device to move") },
  { NULL },
};

static void
describe (EntResult *result, const EntAlignment *alignment, const char *device, double offset,
          gboolean saved)
{
  EntItem *values = result->values;

  ent_item_add_text (values, "device", _ ("Device"), device);
  ent_item_add_number (values, "offset_s", C_ ("in time", "Offset"), "s", 4, offset);
  ent_item_add_number (values, "uncertainty_s", _ ("Uncertainty"), "s", 4, alignment->uncertainty);
  ent_item_add_number (values, "change_s", _ ("Change from the saved offset"), "s", 4,
                       alignment->offset);
  ent_item_add_number (values, "reference_time_s", _ ("Event in the reference"), "s", 4,
                       alignment->reference_time);
  ent_item_add_number (values, "channel_time_s", _ ("Event in the channel"), "s", 4,
                       alignment->other_time);
  ent_item_add_flag (values, "saved", _ ("Saved"), saved);
}

/* Measures on the clock that the saved offsets give, and puts the new offset into `edits`. */
static EntResult *
measure (EntRecording *recording, EntEdits *edits, const EntSettings *options, gboolean save,
         GError **error)
{
  g_autoptr (EntRecording) revised = ent_recording_revise (recording, edits);
  EntSpan span = ent_cli_span (options);
  EntAlignment alignment;
  EntInput reference;
  EntInput other;

  if (!ent_input_find (revised, ent_settings_text (options, "reference"), &reference, error) ||
      !ent_input_find (revised, ent_settings_text (options, "channel"), &other, error) ||
      !ent_align (reference, other, span, &alignment, NULL, error))
    return NULL;

  g_autofree char *fixed = ent_stream_device (reference.stream);
  g_autofree char *device = ent_stream_device (other.stream);
  gboolean one_device = g_str_equal (fixed, device);

  if (one_device && save) {
    ent_fail (
        error, ENT_ERROR_INPUT,
        _ ("Both channels belong to “%s”, and an offset moves a whole device. Nothing was saved."),
        device);
    return NULL;
  }

  EntResult *result = ent_result_new ("align", _ ("Time offset"), revised);
  double offset = alignment.offset + (one_device ? 0 : ent_edits_offset (edits, device));

  result->span =
      (EntSpan){ fmax (span.start, result->span.start), fmin (span.end, result->span.end) };
  describe (result, &alignment, device, offset, save);
  if (one_device)
    ent_result_warn (
        result, _ ("Both channels belong to “%s”, so no offset can bring them together."), device);
  ent_edits_set_offset (edits, device, offset);
  return result;
}

static EntResult *
align (const char *file, const EntSettings *options, gboolean save, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_open (file, options, NULL, error);
  if (!recording)
    return NULL;

  g_autoptr (EntSettings) no_options = ent_settings_new (NULL);
  g_autoptr (GError) notes_error = NULL;
  g_autoptr (EntNotes) notes = ent_notes_load (recording, no_options, &notes_error);
  if (!notes)
    notes = ent_notes_new (recording, no_options);

  g_autoptr (EntResult) result = measure (recording, notes->edits, options, save, error);
  if (!result || (save && !ent_notes_save (notes, recording, error)))
    return NULL;
  if (notes_error)
    ent_result_warn (result, _ ("The saved choices were not used. %s"), notes_error->message);
  return g_steal_pointer (&result);
}

int
ent_command_align (GStrv arguments)
{
  gboolean json = FALSE;
  gboolean save = FALSE;
  const GOptionEntry entries[] = {
    { "save", 0, 0, G_OPTION_ARG_NONE, &save, _ ("Keep the offset in the analysis file") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, _ ("Print one line of JSON") },
    { NULL },
  };
  g_autoptr (EntSettings) options = ent_settings_new (channel_options);
  g_autoptr (GError) error = NULL;

  ent_settings_extend (options, ent_cli_span_options);
  ent_settings_extend (options, ent_import_options ());
  g_auto (GStrv) files = ent_cli_parse (
      arguments, _ ("FILE"),
      _ ("Measure a device's time offset from a tap or an edge that two channels share"), entries,
      options, &error);
  if (!files || !ent_cli_check_choices (options, &error))
    return ent_cli_fail (error);
  if (g_strv_length (files) != 1 || !ent_settings_has (options, "reference") ||
      !ent_settings_has (options, "channel"))
    return ent_cli_misuse (
        _ ("Name one file, and two of its channels with --reference and --channel."));

  g_autoptr (EntResult) result = align (files[0], options, save, &error);
  if (!result)
    return ent_cli_fail (error);

  g_autofree char *text = json ? ent_report_json (result) : ent_report_text (result);
  g_print ("%s%s", text, json ? "\n" : "");
  return ENT_EXIT_DONE;
}
