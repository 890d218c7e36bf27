/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/document.h"

#include "app/review/history.h"
#include "app/work.h"

#define MAIN_ANALYSIS "lrc"
/* This one follows the sliders, so it has a worker to itself. The others share a second. */
#define QUICK_ANALYSIS "steps"
/* Its events are on the strips too, whichever result is on show. */
#define PLOTTED_ANALYSIS "breaths"
/* An analysis that takes longer than this waits until a slider rests, or it would hold up the
 * peaks.
 */
#define LONGEST_FOLLOWING_S 0.1
#define REST_MS 200

/* A run in a worker. */
typedef struct {
  EntRun *run;
  GCancellable *cancellable;
} Analysing;

struct _EntDocument {
  GObject parent_instance;
  EntRecording *original;
  EntRecording *recording;
  EntEdits *revised_by;
  EntWorkspace *workspace;
  EntNotes *notes;
  EntHistory *history;
  EntSaver *saver;
  EntSpan span;

  GHashTable *latest; /* EntAnalysis → EntRun */
  const EntAnalysis *watched;
  Analysing *quick; /* NULL while idle */
  Analysing *slow;
  guint rest_source; /* while the choices keep changing */
  gboolean stopped;
  gboolean closed;
};

G_DEFINE_FINAL_TYPE (EntDocument, ent_document, G_TYPE_OBJECT)

/* A run is never abandoned for a newer choice, or a dragged slider would show nothing until it
 * stopped. The next run takes whatever is newest. */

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
  Analysing *analysing = data;

  *(analysing == self->quick ? &self->quick : &self->slow) = NULL;
  if (!g_cancellable_is_cancelled (analysing->cancellable))
    g_hash_table_insert (self->latest, (gpointer) analysing->run->analysis,
                         ent_run_ref (analysing->run));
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

static void
cancel (Analysing *analysing)
{
  if (analysing)
    g_cancellable_cancel (analysing->cancellable);
}

static void
bring_up_to_date (EntDocument *self, Analysing **worker, const EntAnalysis *analysis)
{
  static const EntWork work = { analysing_run, analysing_finish, analysing_free };

  if (*worker || self->stopped || !analysis || !ent_document_follows (self, analysis) ||
      ent_document_is_current (self, analysis))
    return;
  *worker = g_new (Analysing, 1);
  **worker = (Analysing){ ent_document_request (self, analysis), g_cancellable_new () };
  ent_work_start (&work, self, *worker);
}

static gboolean
keeps_up (EntDocument *self, const EntAnalysis *analysis)
{
  const EntRun *last = ent_document_latest (self, analysis);

  return !last || last->duration < LONGEST_FOLLOWING_S;
}

static void
advance (EntDocument *self)
{
  if (self->closed)
    return;
  bring_up_to_date (self, &self->quick, ent_analysis_find (QUICK_ANALYSIS));
  if (!self->quick) {
    bring_up_to_date (self, &self->slow, ent_analysis_find (PLOTTED_ANALYSIS));
    if (!self->rest_source || keeps_up (self, self->watched))
      bring_up_to_date (self, &self->slow, self->watched);
  }
  g_signal_emit_by_name (self, "changed");
}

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

static gboolean
on_rested (gpointer data)
{
  EntDocument *self = data;

  self->rest_source = 0;
  advance (self);
  return G_SOURCE_REMOVE;
}

static void
follow_notes (EntDocument *self)
{
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->rest_source = g_timeout_add (REST_MS, on_rested, self);
  if (!ent_edits_revise_alike (self->revised_by, self->notes->edits))
    revise (self);
  save (self);
  self->stopped = FALSE;
  g_signal_emit_by_name (self, "edited");
  advance (self);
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
  advance (self);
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

void
ent_document_set_span (EntDocument *self, EntSpan span)
{
  if (span.start == self->span.start && span.end == self->span.end)
    return;
  self->span = span;
  ent_document_set_stopped (self, FALSE);
}

gboolean
ent_document_offers (EntDocument *self, const EntAnalysis *analysis)
{
  if (!analysis->suits || analysis->suits (self->recording))
    return TRUE;

  g_autoptr (EntSettings) own = ent_analysis_new_options (analysis);
  for (guint i = 0; i < ent_settings_n_specs (own); i++) {
    const EntSettingSpec *spec = ent_settings_spec (own, i);

    if ((spec->type == ENT_SETTING_TEXT || spec->type == ENT_SETTING_TEXT_LIST) &&
        ent_settings_assigned (self->notes->options, spec->key))
      return TRUE;
  }
  return FALSE;
}

void
ent_document_watch (EntDocument *self, const EntAnalysis *analysis)
{
  self->watched = analysis;
  if (self->slow && !ent_document_follows (self, self->slow->run->analysis))
    cancel (self->slow);
  ent_document_set_stopped (self, FALSE);
}

const EntAnalysis *
ent_document_watched (EntDocument *self)
{
  return self->watched;
}

gboolean
ent_document_follows (EntDocument *self, const EntAnalysis *analysis)
{
  return analysis == self->watched || g_str_equal (analysis->id, QUICK_ANALYSIS) ||
         g_str_equal (analysis->id, PLOTTED_ANALYSIS);
}

EntRun *
ent_document_running (EntDocument *self)
{
  Analysing *analysing = self->quick ? self->quick : self->slow;

  return analysing ? analysing->run : NULL;
}

void
ent_document_set_stopped (EntDocument *self, gboolean stopped)
{
  self->stopped = stopped;
  if (stopped) {
    cancel (self->quick);
    cancel (self->slow);
  }
  advance (self);
}

gboolean
ent_document_is_stopped (EntDocument *self)
{
  return self->stopped;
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

  return run && ent_run_answers (run, self->notes, self->span);
}

EntRun *
ent_document_request (EntDocument *self, const EntAnalysis *analysis)
{
  if (ent_document_is_current (self, analysis))
    return ent_run_ref (ent_document_latest (self, analysis));
  return ent_run_new (analysis, self->workspace, self->notes, self->span);
}
