/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <edflib.h>

#include "core/error.h"

/* EDF has no missing value. Entrain fills a gap, and annotates it with this and the numbers of the
 * first and last signal that it affects: "BAD_gap 3-5". MNE leaves out what starts with "BAD". */
#define ENT_EDF_GAP "BAD_gap "
/* Entrain's transducer fields read "kind=belt name=A1 label=lower ribs". */
#define ENT_EDF_KIND "kind="
#define ENT_EDF_NAME " name="
#define ENT_EDF_LABEL " label="
/* In the recording field. */
#define ENT_EDF_SIMULATED "simulated-data"
/* By convention, the first of January of this year stands for an unknown date. */
#define ENT_EDF_FIRST_YEAR 1985

/* EDFlib is not thread-safe: hold this for every call. */
GMutexLocker *ent_edf_lock (void);

/* An EDF or BDF file that is open for reading. Threads may share it. */
typedef struct {
  struct edf_hdr_struct header;
  gint64 stated_records; /* more than header.datarecords_in_file if it is cut off; -1 if unstated */
  int fd;
} EntEdfFile;

EntEdfFile *ent_edf_file_open (const char *path, GCancellable *cancellable, GError **error);
EntEdfFile *ent_edf_file_ref (EntEdfFile *file);
void ent_edf_file_unref (EntEdfFile *file);

gboolean ent_edf_file_read (EntEdfFile *file, int signal, gsize first, gsize count, double *values,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntEdfFile, ent_edf_file_unref)
