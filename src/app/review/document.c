/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/document-private.h"

G_DEFINE_FINAL_TYPE (EntDocument, ent_document, G_TYPE_OBJECT)

static void
forget_revision (EntDocument *self)
{
  g_clear_pointer (&self->workspace, ent_workspace_unref);
  g_clear_pointer (&self->recording, ent_recording_unref);
  g_clear_pointer (&self->revised_by, ent_edits_free);
}

static void
revise (EntDocument *self)
{
  forget_revision (self);
  self->revised_by = ent_edits_copy (self->notes->edits);
  self->recording = ent_recording_revise (self->original, self->revised_by);
  self->workspace = ent_workspace_new (self->recording);
  g_signal_emit_by_name (self, "revised");
}

static void
save (EntDocument *self)
{
  if (self->saver)
    ent_saver_offer (self->saver, self->notes);
}

static void
follow_notes (EntDocument *self)
{
  if (!ent_edits_revise_alike (self->revised_by, self->notes->edits))
    revise (self);
  save (self);
  self->stopped = FALSE;
  ent_document_await_rest (self);
  g_signal_emit_by_name (self, "edited");
  ent_document_advance (self);
}

static void
ent_document_finalize (GObject *object)
{
  EntDocument *self = ENT_DOCUMENT (object);

  g_clear_handle_id (&self->rest_source, g_source_remove);
  forget_revision (self);
  g_hash_table_unref (self->latest);
  g_clear_object (&self->saver);
  ent_history_free (self->history);
  ent_notes_free (self->notes);
  ent_recording_unref (self->original);
  G_OBJECT_CLASS (ent_document_parent_class)->finalize (object);
}

static void
ent_document_class_init (EntDocumentClass *klass)
{
  static const char *const signals[] = { "revised", "edited", "changed" };

  G_OBJECT_CLASS (klass)->finalize = ent_document_finalize;
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_new (signals[i], ENT_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                  G_TYPE_NONE, 0);
}

static void
ent_document_init (EntDocument *self)
{
  self->span = ENT_SPAN_ALL;
  self->latest = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) ent_run_unref);
}

EntSettings *
ent_document_new_options (void)
{
  EntSettings *options = ent_settings_new (NULL);

  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    for (gsize i = 0; i < G_N_ELEMENTS ((*analysis)->options); i++)
      ent_settings_extend (options, (*analysis)->options[i]);
  return options;
}

EntDocument *
ent_document_new (EntRecording *recording, const EntNotes *notes, EntSaver *saver)
{
  EntDocument *self = g_object_new (ENT_TYPE_DOCUMENT, NULL);

  self->original = ent_recording_ref (recording);
  self->notes = ent_notes_copy (notes);
  self->history = ent_history_new (notes);
  g_set_object (&self->saver, saver);
  revise (self);
  ent_document_begin_runs (self);
  return self;
}

void
ent_document_close (EntDocument *self)
{
  self->closed = TRUE;
  ent_document_set_stopped (self, TRUE);
  if (self->saver)
    ent_saver_flush (self->saver);
}

EntRecording *
ent_document_recording (EntDocument *self)
{
  return self->recording;
}

EntRecording *
ent_document_original (EntDocument *self)
{
  return self->original;
}

EntSettings *
ent_document_options (EntDocument *self)
{
  return self->notes->options;
}

EntEdits *
ent_document_edits (EntDocument *self)
{
  return self->notes->edits;
}

void
ent_document_commit (EntDocument *self)
{
  ent_document_commit_from (self, NULL);
}

void
ent_document_commit_from (EntDocument *self, gconstpointer control)
{
  if (ent_history_record (self->history, self->notes, control))
    follow_notes (self);
}

void
ent_document_end_step (EntDocument *self)
{
  ent_history_end_step (self->history);
}

gboolean
ent_document_can_move (EntDocument *self, int steps)
{
  return ent_history_can_move (self->history, steps);
}

void
ent_document_move (EntDocument *self, int steps)
{
  ent_history_move (self->history, steps, self->notes);
  follow_notes (self);
}

const char *
ent_document_view (EntDocument *self)
{
  return self->notes->view;
}

void
ent_document_set_view (EntDocument *self, const char *view)
{
  g_free (self->notes->view);
  self->notes->view = g_strdup (view);
  save (self);
}
