/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/h5.h"
#include "session/write-queue.h"

/* Fills a contiguous dataset from its first row to its last. HDF5 only sets its place aside, and
 * the values go straight to the file, so appending needs no lock. */
typedef struct _EntTableWriter EntTableWriter;

/* Creates the dataset as ent_h5_reserve_table() does. `queue` writes to the same file. */
EntTableWriter *ent_table_writer_new (EntWriteQueue *queue, EntH5 parent, const char *name,
                                      gboolean single_precision, gsize n_rows, guint width);
void ent_table_writer_free (EntTableWriter *table);

/* A failure shows at the end. Singles are for a table of single precision. */
void ent_table_writer_append (EntTableWriter *table, const double *rows, gsize count);
void ent_table_writer_append_singles (EntTableWriter *table, const float *rows, gsize count);

/* Whether it was given all its rows and no more, and has queued them. */
gboolean ent_table_writer_is_whole (const EntTableWriter *table);
