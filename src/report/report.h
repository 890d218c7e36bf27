/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"
#include "report/figure.h"
#include "report/formats.h"

/* For a terminal: the finding, the figures, the tables and the warnings. */
char *ent_report_text (const EntResult *result);

/* One object on one line, without a line end. */
char *ent_report_json (const EntResult *result);

/* A table's every row and column, unrounded. An unknown value is an empty cell, and text that a
 * spreadsheet would take for a formula gets an apostrophe in front. `separator` is ',' or '\t'. */
char *ent_report_csv (const EntItem *table, char separator);

/* One such cell of text. */
void ent_csv_append_text (GString *out, const char *text);

/* Each of the files below appears whole or not at all. It replaces an earlier export of its kind,
 * and nothing else. */

/* Writes the results as one document, in the format that the name ends in. */
gboolean ent_report_write (const EntResult *const *results, gsize n_results, const char *path,
                           GError **error);

/* The same, for a report that may be followed and cancelled. */
gboolean ent_report_save (const EntReport *report, const char *path, GError **error);

/* Whether ent_report_write() would accept the name, to be asked before the work is done. */
gboolean ent_report_check_path (const char *path, GError **error);

/* The name must end in ".csv". */
gboolean ent_report_write_table (const EntItem *table, const char *path, GError **error);

/* As SVG or PNG, whichever the name ends in. */
gboolean ent_report_write_figure (const EntFigure *figure, const char *path, GError **error);
