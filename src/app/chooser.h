/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* File dialogs. The callback gets at least one file, and is not called if the user cancels. */
typedef void (*EntChosen) (gpointer owner, GFile **files, int n_files);

void ent_choose_recordings (GtkWindow *window, const char *folder, EntChosen chosen);

/* `owner` is any widget in a window. `name` is proposed when saving, or NULL. */
void ent_choose (gpointer owner, const char *title, GtkFileChooserAction action, const char *folder,
                 const char *name, EntChosen chosen);

/* Asks for a file, or without a `name` for a folder. Starts where the last export went, unless that
 * was beside its recording: then in `beside`, this recording's folder. */
void ent_choose_export (gpointer owner, const char *title, const char *beside, const char *name,
                        EntChosen chosen);

/* Proposes the recording's own name. `extension` is ".pdf" or ".html". */
void ent_choose_report (GtkWindow *window, const char *recording_path, const char *extension,
                        EntChosen chosen);

/* Its path or, for the message that it cannot be used, its URI. */
char *ent_file_name (GFile *file);

/* The same, with `extension` added to a name that has none. */
char *ent_file_name_with_ending (GFile *file, const char *extension);
