/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/job.h"

/* A table of text: a column of times, and channels of one or more streams. */

typedef struct {
  const EntPart *part;
  guint channel;
  const char *unit; /* the channel's own, or one that it converts to */
} EntSheetColumn;

typedef struct {
  const char *file;
  const char *stream; /* what to call it if the columns are of several */
  GArray *columns;    /* of EntSheetColumn, those of a part together */
  gboolean for_rig;   /* tabs, no header, NaN for what is missing, and rows of it through gaps */
} EntSheet;

/* Writes it in the job's folder, and adds its entry to the `files` of a description. */
gboolean ent_sheet_write (EntExportJob *job, const EntSheet *sheet, JsonArray *files,
                          GError **error);

/* Writes the description of `files`. */
gboolean ent_description_write (EntExportJob *job, const char *name, JsonArray *files,
                                GError **error);

/* Adds an entry for a file of that size, and returns it. */
JsonObject *ent_description_add_file (JsonArray *files, const char *name, gint64 bytes);
JsonObject *ent_description_add_span (JsonArray *spans, EntSpan span);

/* Does nothing unless the number is finite. */
void ent_description_set_number (JsonObject *object, const char *key, double number);
