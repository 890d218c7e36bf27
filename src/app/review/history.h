/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/notes.h"

/* The options and edits after each step that the analyst took. The view is no part of it. */
typedef struct _EntHistory EntHistory;

EntHistory *ent_history_new (const EntNotes *notes);
void ent_history_free (EntHistory *history);

/* Returns whether the notes had changed. Changes in a row from one `control`, such as a slider,
 * make one step until that is ended. With NULL each is a step. */
gboolean ent_history_record (EntHistory *history, const EntNotes *notes, gconstpointer control);
void ent_history_end_step (EntHistory *history);

/* -1 steps undo, and 1 redoes. Moving puts the options and edits of that time into `notes`. */
gboolean ent_history_can_move (const EntHistory *history, int steps);
void ent_history_move (EntHistory *history, int steps, EntNotes *notes);
