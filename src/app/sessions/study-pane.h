/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/sessions/study-task.h"

/* The study of some recordings: its kind, options, progress, result and export. */
#define ENT_TYPE_STUDY_PANE (ent_study_pane_get_type ())
G_DECLARE_FINAL_TYPE (EntStudyPane, ent_study_pane, ENT, STUDY_PANE, GtkBox)

/* Of EntEntry. The study starts anew unless they, and their files, are as before. */
void ent_study_pane_set_entries (EntStudyPane *self, const GPtrArray *entries);

/* The result on show, or NULL. */
EntResult *ent_study_pane_result (EntStudyPane *self);

void ent_study_pane_export (EntStudyPane *self, EntStudyOutput output, const char *path);
