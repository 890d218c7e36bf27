/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "session/edits.h"

/* A recording's samples, in the files that other programs read. */

typedef enum {
  ENT_EXPORT_CSV_STREAMS,  /* a folder with a table for each stream */
  ENT_EXPORT_CSV_TIMELINE, /* one table */
  ENT_EXPORT_EDF,
  ENT_EXPORT_RIG_FOLDER,
} EntExportFormat;

typedef struct {
  EntExportFormat format;
  EntSpan span;
  gboolean anonymise;
  /* Called often, with the share that is done. FALSE ends it with G_IO_ERROR_CANCELLED. */
  gboolean (*proceed) (double done, gpointer user_data);
  gpointer user_data;
} EntExportRequest;

/* Writes the recording with the offsets, trials and subject of `edits`. The file or folder appears
 * whole or not at all, and replaces an earlier export and nothing else. Returns what the user
 * should be told, as strings. */
GPtrArray *ent_export_data (EntRecording *recording, const EntEdits *edits,
                            const EntExportRequest *request, const char *path, GError **error);
