/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* File dialogs. The callback gets at least one file, and is not called if the user cancels. */
typedef void (*EntChosen) (gpointer window, GFile **files, int n_files);

void ent_choose_recordings (GtkWindow *window, const char *folder, EntChosen chosen);
void ent_choose_folder (GtkWindow *window, const char *folder, EntChosen chosen);

/* Proposes the recording's own name and folder. */
void ent_choose_report (GtkWindow *window, const char *recording_path, EntChosen chosen);
