/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/h5.h"

/* A table of samples, which any number of threads may read. It keeps its file open.
 *
 * What Entrain writes lies in the file as it would in memory, and is read from there without the
 * HDF5 lock. Other programs may chunk or compress their tables, and those go through HDF5. */
typedef struct {
  EntH5 dataset;
  gsize n_rows;
  gsize width;
  int fd; /* HDF5's own, or -1 if only HDF5 can read the table */
  guint64 offset;
  gsize value_size;
} EntTableReader;

/* Hold the HDF5 lock. Close the table on failure too. */
gboolean ent_table_reader_open (EntTableReader *table, EntH5 group, const char *name);
void ent_table_reader_close (EntTableReader *table);

/* Gives `count` rows of `n_columns` values. */
gboolean ent_table_reader_read (const EntTableReader *table, gsize first, gsize count,
                                gsize first_column, gsize n_columns, double *values);
