/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "analysis/result.h"

/* What goes into one report. */
typedef struct {
  const EntResult *const *results;
  gsize n_results;
  GCancellable *cancellable; /* or NULL */
  int *progress;             /* or NULL: becomes the per mille done, to be read atomically */
} EntReport;

/* Notes that a fraction of one result has been set, and fails if the report was cancelled. */
gboolean ent_report_advance (const EntReport *report, gsize index, double fraction, GError **error);

/* An A4 document in which each result starts a page. */
GBytes *ent_pdf_render (const EntReport *report, GError **error);

/* One page that needs no other file and has no script. */
GBytes *ent_html_render (const EntReport *report, GError **error);
