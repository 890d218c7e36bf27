/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <json-glib/json-glib.h>

#include "formats/timeline.h"

/* Tables that are understood from what lies around them: Entrain's own exports, which have a
 * description, and the coupling rig's old folders. Either opens as a folder or file by file. */

#define ENT_DESCRIPTION_FORMAT "entrain-export"
#define ENT_DESCRIPTION_VERSION 1
#define ENT_DESCRIPTION_NAME "entrain-export.json" /* in a folder */
#define ENT_DESCRIPTION_SUFFIX ".json"             /* after the name of a lone table */

/* The description of an exported folder, or of a table that is as it was exported; or NULL. */
JsonObject *ent_exported_describe (const char *path);
EntRecording *ent_exported_import (const EntImport *import, JsonObject *description,
                                   GError **error);

/* A table of the old rig. */
typedef struct {
  const char *word; /* in the file's name */
  const char *kind;
  const char *unit;
} EntRigPart;

#define ENT_RIG_N_PARTS 3
extern const EntRigPart ent_rig_parts[ENT_RIG_N_PARTS];

gboolean ent_rig_folder_claims (const char *path, const EntSettings *options);
EntRecording *ent_rig_folder_import (const EntImport *import, GError **error);

/* Reads the table at `path`, which has so many rows of headings, for the sake of `import`. */
EntTable *ent_folder_read_table (const EntImport *import, const char *path, int header_rows,
                                 EntRecording *recording, GError **error);

/* Gives the stream the timeline's samples, from the columns after the first. Takes its times. */
gboolean ent_folder_fill_stream (EntStream *stream, EntTimeline *timeline, GError **error);
