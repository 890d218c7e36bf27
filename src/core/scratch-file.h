/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Room on a disk for what does not fit the memory. The file has no name, so nothing is left of it
 * however the program ends. */
typedef struct _EntScratchFile EntScratchFile;

/* In the first of $TMPDIR, /var/tmp and the user's cache that is on a disk and can be written. NULL
 * if none is. */
EntScratchFile *ent_scratch_file_new (void);
void ent_scratch_file_free (EntScratchFile *file);

gboolean ent_scratch_file_write (EntScratchFile *file, goffset offset, gconstpointer bytes,
                                 gsize size, GError **error);
gboolean ent_scratch_file_read (const EntScratchFile *file, goffset offset, gpointer bytes,
                                gsize size, GError **error);
