/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/layout.h"

/* The names and units of a table's columns, from the rows above its data. */
typedef struct {
  GStrv names; /* one for each column; empty where the file gives none */
  GStrv units; /* likewise, from a row of units */
  guint width;
  const EntRow *row; /* the row of names, or NULL if the table has no header */
} EntHeader;

/* `n_header_rows` is how many rows the user says that the header has, or -1. */
gboolean ent_header_read (EntHeader *header, const EntRow *rows, const EntLayout *layout,
                          int n_header_rows, GError **error);
void ent_header_clear (EntHeader *header);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntHeader, ent_header_clear)
