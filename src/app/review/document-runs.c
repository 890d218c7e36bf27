/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/document-private.h"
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
struct _Analysing {
  EntRun *run;
  GCancellable *cancellable;
};

/* A run is never abandoned for a newer choice, or a dragged slider would show nothing until it
 * stopped. The next run takes whatever is newest. */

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
  ent_document_advance (self);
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
start (EntDocument *self, Analysing *analysing)
{
  static const EntWork work = { analysing_run, analysing_finish, analysing_free };

  if (analysing && !self->held)
    ent_work_start (&work, self, analysing);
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
  if (*worker || self->stopped || !analysis || !ent_document_follows (self, analysis) ||
      ent_document_is_current (self, analysis))
    return;
  *worker = g_new (Analysing, 1);
  **worker = (Analysing){ ent_document_request (self, analysis), g_cancellable_new () };
  start (self, *worker);
}

static gboolean
keeps_up (EntDocument *self, const EntAnalysis *analysis)
{
  const EntRun *last = ent_document_latest (self, analysis);

  return !last || last->duration < LONGEST_FOLLOWING_S;
}

void
ent_document_advance (EntDocument *self)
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

static gboolean
on_rested (gpointer data)
{
  EntDocument *self = data;

  self->rest_source = 0;
  ent_document_advance (self);
  return G_SOURCE_REMOVE;
}

void
ent_document_await_rest (EntDocument *self)
{
  g_clear_handle_id (&self->rest_source, g_source_remove);
  self->rest_source = g_timeout_add (REST_MS, on_rested, self);
}

static gboolean
release (gpointer data)
{
  EntDocument *self = data;

  self->held = FALSE;
  start (self, self->quick);
  start (self, self->slow);
  return G_SOURCE_REMOVE;
}

void
ent_document_begin_runs (EntDocument *self)
{
  self->held = TRUE;
  g_idle_add_full (G_PRIORITY_DEFAULT_IDLE, release, g_object_ref (self), g_object_unref);
  ent_document_advance (self);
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
  ent_document_advance (self);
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
