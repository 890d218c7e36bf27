/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* For a terminal: the finding, the figures, the tables and the warnings. */
char *ent_report_text (const EntResult *result);

/* One object on one line, without a line end. */
char *ent_report_json (const EntResult *result);

/* Writes the results as one document, in the format that the name ends in. The file appears whole
 * or not at all, and replaces an earlier report but nothing else. */
gboolean ent_report_write (const EntResult *const *results, gsize n_results, const char *path,
                           GError **error);

/* Whether ent_report_write() would accept the name, to be asked before the work is done. */
gboolean ent_report_check_path (const char *path, GError **error);
