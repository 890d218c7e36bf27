/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/document.h"

#include <glib/gi18n-lib.h>

#include "app/work.h"
#include "session/notes.h"

#define MAIN_ANALYSIS "lrc"
/* This one follows the sliders, so it has a worker to itself. The others share a second. */
#define QUICK_ANALYSIS "steps"
#define SAVE_DELAY_MS 500

struct _EntDocument {
  GObject parent_instance;
  EntRecording *recording;
  EntWorkspace *workspace;
  EntSettings *options;
  EntSpan span;
  GCancellable *cancellable;

  GHashTable *latest; /* EntAnalysis → EntRun */
  GQueue slow;        /* of EntAnalysis: whose turn is next comes first */
  gboolean quick_busy;
  gboolean slow_busy;

  gboolean keep_notes;
  gboolean unsaved;
  gboolean saving;
  guint save_source;
};

G_DEFINE_FINAL_TYPE (EntDocument, ent_document, G_TYPE_OBJECT)

/* Analysing. A run is never abandoned for a newer choice, or a dragged slider would show nothing
 * until it stopped. The next run takes whatever is newest. */

typedef struct {
  EntRun *run;
  GCancellable *cancellable;
} Analysing;

static void advance (EntDocument *self);

static void
analysing_run (gpointer data)
{
  Analysing *analysing = data;

  ent_run_perform (analysing->run, analysing->cancellable);
}

static void
analysing_finish (gpointer owner, gpointer data)
{
  EntDocument *self = owner;
  EntRun *run = ((Analysing *) data)->run;

  if (g_cancellable_is_cancelled (self->cancellable))
    return;
  if (g_str_equal (run->analysis->id, QUICK_ANALYSIS))
    self->quick_busy = FALSE;
  else
    self->slow_busy = FALSE;
  g_hash_table_insert (self->latest, (gpointer) run->analysis, ent_run_ref (run));
  advance (self);
}

static void
analysing_free (gpointer data)
{
  Analysing *analysing = data;

  ent_run_unref (analysing->run);
  g_object_unref (analysing->cancellable);
  g_free (analysing);
}

/* Returns whether it started a run. */
static gboolean
bring_up_to_date (EntDocument *self, const EntAnalysis *analysis)
{
  static const EntWork work = { analysing_run, analysing_finish, analysing_free };

  if (ent_document_is_current (self, analysis))
    return FALSE;

  Analysing *analysing = g_new (Analysing, 1);
  *analysing =
      (Analysing){ ent_document_request (self, analysis), g_object_ref (self->cancellable) };
  ent_work_start (&work, self, analysing);
  return TRUE;
}

static void
advance (EntDocument *self)
{
  if (!self->quick_busy)
    self->quick_busy = bring_up_to_date (self, ent_analysis_find (QUICK_ANALYSIS));
  for (guint i = 0; i < self->slow.length && !self->quick_busy && !self->slow_busy; i++) {
    g_queue_push_tail_link (&self->slow, g_queue_pop_head_link (&self->slow));
    self->slow_busy = bring_up_to_date (self, g_queue_peek_tail (&self->slow));
  }
  g_signal_emit_by_name (self, "changed");
}

/* Saving, one write at a time so that the newest lands last. */

typedef struct {
  EntDocument *document; /* kept until its last change is saved */
  EntSettings *options;
  GError *error;
} Saving;

static void save (EntDocument *self);

static void
saving_run (gpointer data)
{
  Saving *saving = data;

  g_autoptr (EntNotes) notes = ent_notes_new (saving->document->recording, saving->options);

  ent_notes_save (notes, saving->document->recording, &saving->error);
}

static void
saving_finish (gpointer owner, gpointer data)
{
  EntDocument *self = owner;
  Saving *saving = data;

  if (saving->error) {
    g_autofree char *text =
        g_strdup_printf (_ ("Your choices could not be saved. %s"), saving->error->message);

    g_signal_emit_by_name (self, "warning", text);
  }
  self->saving = FALSE;
  save (self);
}

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_object_unref (saving->document);
  ent_settings_free (saving->options);
  g_clear_error (&saving->error);
  g_free (saving);
}

static void
save (EntDocument *self)
{
  static const EntWork work = { saving_run, saving_finish, saving_free };

  if (!self->unsaved || self->saving)
    return;

  Saving *saving = g_new (Saving, 1);
  *saving = (Saving){ g_object_ref (self), ent_settings_copy (self->options) };
  self->unsaved = FALSE;
  self->saving = TRUE;
  ent_work_start (&work, self, saving);
}

static gboolean
on_save_due (gpointer data)
{
  EntDocument *self = data;

  self->save_source = 0;
  save (self);
  return G_SOURCE_REMOVE;
}

static void
ent_document_finalize (GObject *object)
{
  EntDocument *self = ENT_DOCUMENT (object);

  g_clear_handle_id (&self->save_source, g_source_remove);
  g_queue_clear (&self->slow);
  g_hash_table_unref (self->latest);
  g_object_unref (self->cancellable);
  ent_settings_free (self->options);
  ent_workspace_unref (self->workspace);
  ent_recording_unref (self->recording);
  G_OBJECT_CLASS (ent_document_parent_class)->finalize (object);
}

static void
ent_document_class_init (EntDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_document_finalize;
  g_signal_new ("changed", ENT_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("warning", ENT_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_STRING);
}

static void
ent_document_init (EntDocument *self)
{
  self->span = ENT_SPAN_ALL;
  self->cancellable = g_cancellable_new ();
  self->latest = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) ent_run_unref);
  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    if (!g_str_equal ((*analysis)->id, QUICK_ANALYSIS))
      g_queue_push_tail (&self->slow, (gpointer) *analysis);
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
ent_document_new (EntRecording *recording, const EntSettings *options, gboolean keep_notes)
{
  EntDocument *self = g_object_new (ENT_TYPE_DOCUMENT, NULL);

  self->recording = ent_recording_ref (recording);
  self->workspace = ent_workspace_new (recording);
  self->options = ent_settings_copy (options);
  self->keep_notes = keep_notes;
  advance (self);
  return self;
}

void
ent_document_close (EntDocument *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_handle_id (&self->save_source, g_source_remove);
  save (self);
}

EntRecording *
ent_document_recording (EntDocument *self)
{
  return self->recording;
}

EntSettings *
ent_document_options (EntDocument *self)
{
  return self->options;
}

void
ent_document_commit (EntDocument *self)
{
  self->unsaved = self->keep_notes;
  if (self->unsaved && !self->save_source)
    self->save_source = g_timeout_add (SAVE_DELAY_MS, on_save_due, self);
  advance (self);
}

void
ent_document_set_span (EntDocument *self, EntSpan span)
{
  if (span.start == self->span.start && span.end == self->span.end)
    return;
  self->span = span;
  advance (self);
}

GList *
ent_document_list_analyses (void)
{
  GList *list = NULL;

  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++)
    list = g_list_insert (list, (gpointer) *analysis,
                          g_str_equal ((*analysis)->id, MAIN_ANALYSIS) ? 0 : -1);
  return list;
}

EntRun *
ent_document_latest (EntDocument *self, const EntAnalysis *analysis)
{
  return g_hash_table_lookup (self->latest, analysis);
}

gboolean
ent_document_is_current (EntDocument *self, const EntAnalysis *analysis)
{
  EntRun *run = ent_document_latest (self, analysis);

  return run && ent_run_answers (run, self->options, self->span);
}

EntRun *
ent_document_request (EntDocument *self, const EntAnalysis *analysis)
{
  if (ent_document_is_current (self, analysis))
    return ent_run_ref (ent_document_latest (self, analysis));
  return ent_run_new (analysis, self->workspace, self->options, self->span);
}
