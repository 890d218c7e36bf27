/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/history.h"

#include "app/review/run.h"

#define MOST_STEPS 1000

struct _EntHistory {
  GPtrArray *states; /* of EntNotes */
  int now;
  gconstpointer control; /* whose step is still open, or NULL */
};

EntHistory *
ent_history_new (const EntNotes *notes)
{
  EntHistory *history = g_new0 (EntHistory, 1);

  history->states = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_notes_free);
  g_ptr_array_add (history->states, ent_notes_copy (notes));
  return history;
}

void
ent_history_free (EntHistory *history)
{
  g_ptr_array_unref (history->states);
  g_free (history);
}

gboolean
ent_history_record (EntHistory *history, const EntNotes *notes, gconstpointer control)
{
  const EntNotes *last = history->states->pdata[history->now];
  gboolean continues = control && control == history->control;

  if (ent_options_agree (notes->options, notes->options, last->options) &&
      ent_edits_equal (notes->edits, last->edits))
    return FALSE;
  g_ptr_array_set_size (history->states, history->now + !continues);
  g_ptr_array_add (history->states, ent_notes_copy (notes));
  if (history->states->len > MOST_STEPS + 1)
    g_ptr_array_remove_index (history->states, 0);
  history->now = (int) history->states->len - 1;
  history->control = control;
  return TRUE;
}

void
ent_history_end_step (EntHistory *history)
{
  history->control = NULL;
}

gboolean
ent_history_can_move (const EntHistory *history, int steps)
{
  return history->now + steps >= 0 && history->now + steps < (int) history->states->len;
}

void
ent_history_move (EntHistory *history, int steps, EntNotes *notes)
{
  g_return_if_fail (ent_history_can_move (history, steps));

  history->now += steps;
  history->control = NULL;

  const EntNotes *then = history->states->pdata[history->now];
  ent_settings_free (notes->options);
  ent_edits_free (notes->edits);
  notes->options = ent_settings_copy (then->options);
  notes->edits = ent_edits_copy (then->edits);
}
