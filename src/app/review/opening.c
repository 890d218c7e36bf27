/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/opening.h"

#include "app/review/document.h"
#include "core/error.h"
#include "formats/import.h"
#include "session/notes.h"
#include "session/pyramid.h"

EntOpening *
ent_opening_new (const char *const *paths, const EntSettings *import_options,
                 GCancellable *cancellable)
{
  EntOpening *opening = g_new0 (EntOpening, 1);

  opening->paths = g_strdupv ((GStrv) paths);
  opening->import_options = ent_settings_copy (import_options);
  opening->cancellable = g_object_ref (cancellable);
  return opening;
}

static gboolean
build_pyramids (EntRecording *recording, GCancellable *cancellable, GError **error)
{
  for (guint i = 0; i < recording->streams->len; i++) {
    EntStream *stream = ent_recording_stream (recording, i);

    if (g_cancellable_set_error_if_cancelled (cancellable, error) ||
        (stream->levels->len == 0 && !ent_stream_build_pyramid (stream, error)))
      return FALSE;
  }
  return TRUE;
}

void
ent_opening_run (gpointer opening)
{
  EntOpening *self = opening;
  g_autoptr (EntRecording) recording = ent_recording_open_all (
      (const char *const *) self->paths, self->import_options, self->cancellable, &self->error);

  if (!recording || !build_pyramids (recording, self->cancellable, &self->error))
    return;

  g_autoptr (EntSettings) options = ent_document_new_options ();
  if (!self->paths[1])
    self->notes = ent_notes_load (recording, options, &self->notes_error);
  if (!self->notes)
    self->notes = ent_notes_new (recording, options);
  self->recording = g_steal_pointer (&recording);
}

void
ent_opening_free (gpointer opening)
{
  EntOpening *self = opening;

  g_strfreev (self->paths);
  ent_settings_free (self->import_options);
  g_object_unref (self->cancellable);
  g_clear_pointer (&self->recording, ent_recording_unref);
  g_clear_error (&self->error);
  g_clear_pointer (&self->notes, ent_notes_free);
  g_clear_error (&self->notes_error);
  g_free (self);
}

gboolean
ent_opening_needs_options (const EntOpening *opening)
{
  for (const EntSettingSpec *spec = ent_import_options (); spec->key; spec++) {
    g_autofree char *flag = g_strconcat ("--", spec->key, NULL);

    if (strstr (opening->error->message, flag) ||
        ent_settings_assigned (opening->import_options, spec->key))
      return TRUE;
  }
  return g_error_matches (opening->error, ENT_ERROR, ENT_ERROR_USAGE);
}
