/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/opening.h"

#include <glib/gi18n-lib.h>

#include "app/import/choices.h"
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
  opening->import_options = import_options ? ent_settings_copy (import_options)
                                           : ent_settings_new (ent_import_options ());
  opening->chosen = import_options != NULL;
  opening->preview = ent_preview_new ();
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
ent_opening_preview (gpointer opening)
{
  EntOpening *self = opening;

  self->recording = ent_recording_preview ((const char *const *) self->paths, self->import_options,
                                           self->preview, self->cancellable, &self->error);
  if (self->recording && !build_pyramids (self->recording, self->cancellable, &self->error))
    g_clear_pointer (&self->recording, ent_recording_unref);
}

void
ent_opening_run (gpointer opening)
{
  EntOpening *self = opening;
  const char *const *paths = (const char *const *) self->paths;
  g_autoptr (GError) unkept = NULL;

  if (self->chosen)
    ent_import_choices_keep (paths, self->import_options, &unkept);
  else
    self->chosen = ent_import_choices_recall (paths, self->import_options);
  ent_opening_preview (self);

  g_autoptr (EntRecording) recording = g_steal_pointer (&self->recording);
  if (!recording)
    return;
  if (unkept)
    ent_recording_warn (recording, _ ("The import choices are not remembered. %s"),
                        unkept->message);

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
  ent_preview_free (self->preview);
  g_clear_pointer (&self->notes, ent_notes_free);
  g_clear_error (&self->notes_error);
  g_free (self);
}

static gboolean
has_known_channel (const EntRecording *recording)
{
  for (guint s = 0; s < recording->streams->len; s++) {
    const EntStream *stream = ent_recording_stream (recording, s);

    for (guint c = 0; c < stream->channels->len; c++)
      if (!g_str_equal (ent_stream_channel (stream, c)->kind, ENT_KIND_OTHER))
        return TRUE;
  }
  return FALSE;
}

gboolean
ent_opening_needs_options (const EntOpening *opening)
{
  if (opening->recording)
    return !opening->chosen && opening->preview->names->len > 0 &&
           !has_known_channel (opening->recording);
  for (const EntSettingSpec *spec = ent_import_options (); spec->key; spec++) {
    g_autofree char *flag = g_strconcat ("--", spec->key, NULL);

    if (strstr (opening->error->message, flag) ||
        ent_settings_assigned (opening->import_options, spec->key))
      return TRUE;
  }
  return g_error_matches (opening->error, ENT_ERROR, ENT_ERROR_USAGE);
}
