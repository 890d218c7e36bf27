/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/run.h"

#include "app/review/wording.h"
#include "report/content.h"

EntRun *
ent_run_new (const EntAnalysis *analysis, EntWorkspace *workspace, const EntNotes *notes,
             EntSpan span)
{
  EntRun *run = g_atomic_rc_box_new (EntRun);

  *run = (EntRun){ analysis, ent_workspace_ref (workspace), ent_settings_copy (notes->options),
                   ent_edits_copy (notes->edits), span };
  return run;
}

EntRun *
ent_run_ref (EntRun *run)
{
  return g_atomic_rc_box_acquire (run);
}

static void
run_clear (gpointer data)
{
  EntRun *run = data;

  g_clear_pointer (&run->blocks, g_ptr_array_unref);
  g_clear_pointer (&run->result, ent_result_unref);
  g_clear_error (&run->error);
  ent_settings_free (run->options);
  ent_edits_free (run->edits);
  ent_workspace_unref (run->workspace);
}

void
ent_run_unref (EntRun *run)
{
  g_atomic_rc_box_release_full (run, run_clear);
}

static void
name_options (GPtrArray *blocks, const EntSettings *options)
{
  for (guint i = 0; i < blocks->len; i++) {
    EntBlock *block = blocks->pdata[i];

    if (block->type == ENT_BLOCK_WARNING) {
      g_autofree char *original = block->text;

      block->text = ent_name_options (original, options);
    }
  }
}

void
ent_run_perform (EntRun *run, GCancellable *cancellable)
{
  EntJob job = { run->workspace, run->options, run->span, cancellable, run->edits, &run->progress };

  if (run->result || run->error)
    return;

  g_autoptr (GTimer) timer = g_timer_new ();
  run->result = ent_analysis_run (run->analysis, &job, &run->error);
  run->duration = g_timer_elapsed (timer, NULL);
  if (!run->result)
    return;
  run->blocks = ent_content_screen (run->result);
  name_options (run->blocks, run->options);
}

gboolean
ent_options_agree (const EntSettings *among, const EntSettings *a, const EntSettings *b)
{
  for (guint i = 0; i < ent_settings_n_specs (among); i++) {
    const char *key = ent_settings_spec (among, i)->key;
    const char *const *one = ent_settings_assigned (a, key);
    const char *const *other = ent_settings_assigned (b, key);

    if (one && other ? !g_strv_equal (one, other) : one != other)
      return FALSE;
  }
  return TRUE;
}

gboolean
ent_run_answers (const EntRun *run, const EntNotes *notes, EntSpan span)
{
  g_autoptr (EntSettings) relevant = ent_analysis_new_options (run->analysis);

  return run->span.start == span.start && run->span.end == span.end &&
         ent_options_agree (relevant, run->options, notes->options) &&
         ent_edits_equal (run->edits, notes->edits);
}
