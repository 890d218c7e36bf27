/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"
#include "report/figure.h"

/* Every table or figure of some results, each as a file of its own. The names are made of the
 * recording's, the analysis's and the table's or figure's own. The folder is created if need be.
 * `n_files` counts those that were written; one that cannot be does not stop the rest. */

/* A result's single values make one more table, "summary". */
gboolean ent_folder_write_tables (const EntResult *const *results, gsize n_results,
                                  const char *folder, guint *n_files, GError **error);

/* `extension` is "svg" or "png". */
gboolean ent_folder_write_figures (const EntResult *const *results, gsize n_results,
                                   const char *folder, const char *extension, EntFigureWidth width,
                                   guint *n_files, GError **error);

/* A file name without an ending for one part of a result, whatever the text of `part`. */
char *ent_export_name (const EntResult *result, const char *part);

/* Keeps letters, digits and underscores, with one hyphen for whatever is between them. */
void ent_file_name_append_words (GString *name, const char *text);
