/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/saver.h"

#include <glib/gi18n-lib.h>

#include "app/work.h"
#include "core/error.h"

#define SAVE_DELAY_MS 500

struct _EntSaver {
  GObject parent_instance;
  EntRecording *recording;
  EntNotes *unsaved; /* or NULL */
  gboolean damaged;
  gboolean saving; /* one write at a time, so that the newest lands last */
  guint source;
};

G_DEFINE_FINAL_TYPE (EntSaver, ent_saver, G_TYPE_OBJECT)

typedef struct {
  EntSaver *saver;
  EntNotes *notes;
  GError *error;
} Saving;

static void
saving_run (gpointer data)
{
  Saving *saving = data;

  ent_notes_save (saving->notes, saving->saver->recording, &saving->error);
}

static void
saving_finish (gpointer owner, gpointer data)
{
  EntSaver *self = owner;
  Saving *saving = data;
  gboolean newer = self->unsaved != NULL;

  self->saving = FALSE;
  if (saving->error && !newer)
    self->unsaved = g_steal_pointer (&saving->notes);
  if (saving->error && g_error_matches (saving->error, ENT_ERROR, ENT_ERROR_FORMAT)) {
    self->damaged = TRUE;
    g_signal_emit_by_name (self, "damaged", saving->error->message);
  } else if (saving->error) {
    g_autofree char *text =
        g_strdup_printf (_ ("Your choices could not be saved. %s"), saving->error->message);

    g_signal_emit_by_name (self, "failed", text);
  }
  if (newer)
    ent_saver_flush (self);
}

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_object_unref (saving->saver);
  g_clear_pointer (&saving->notes, ent_notes_free);
  g_clear_error (&saving->error);
  g_free (saving);
}

void
ent_saver_flush (EntSaver *self)
{
  static const EntWork work = { saving_run, saving_finish, saving_free };

  g_clear_handle_id (&self->source, g_source_remove);
  if (!self->unsaved || self->saving || self->damaged)
    return;

  Saving *saving = g_new (Saving, 1);
  *saving = (Saving){ g_object_ref (self), g_steal_pointer (&self->unsaved) };
  self->saving = TRUE;
  ent_work_start (&work, self, saving);
}

static gboolean
on_due (gpointer data)
{
  ENT_SAVER (data)->source = 0;
  ent_saver_flush (data);
  return G_SOURCE_REMOVE;
}

static void
ent_saver_finalize (GObject *object)
{
  EntSaver *self = ENT_SAVER (object);

  g_clear_handle_id (&self->source, g_source_remove);
  g_clear_pointer (&self->unsaved, ent_notes_free);
  ent_recording_unref (self->recording);
  G_OBJECT_CLASS (ent_saver_parent_class)->finalize (object);
}

static void
ent_saver_class_init (EntSaverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_saver_finalize;
  g_signal_new ("failed", ENT_TYPE_SAVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  g_signal_new ("damaged", ENT_TYPE_SAVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
ent_saver_init (EntSaver *self)
{
}

EntSaver *
ent_saver_new (EntRecording *recording, gboolean damaged)
{
  EntSaver *self = g_object_new (ENT_TYPE_SAVER, NULL);

  self->recording = ent_recording_ref (recording);
  self->damaged = damaged;
  return self;
}

void
ent_saver_offer (EntSaver *self, const EntNotes *notes)
{
  g_clear_pointer (&self->unsaved, ent_notes_free);
  self->unsaved = ent_notes_copy (notes);
  if (!self->source)
    self->source = g_timeout_add (SAVE_DELAY_MS, on_due, self);
}

char *
ent_saver_set_aside (EntSaver *self, GError **error)
{
  char *name = ent_notes_set_aside (self->recording, error);

  self->damaged = name == NULL;
  ent_saver_flush (self);
  return name;
}
