/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"
#include "formats/header.h"

/* The words in a row of a cart's table. */
typedef struct {
  guint row;
  gboolean is_phase; /* or else a marker */
  char *text;
} EntCartLabel;

/* A table of gas exchange, and what stands around it. It is found by the names of its columns,
 * since carts put summaries above it, beside it and below it. Columns count from `first_column`. */
typedef struct {
  guint first_column;
  int time; /* columns, or -1 */
  int phase;
  int marker;
  GArray *labels;    /* of EntCartLabel */
  GPtrArray *margin; /* of GStrv: the rows above the table, and the cells to its left */
  GPtrArray *footer; /* of GStrv: the rows below it */
} EntCart;

/* NULL if the rows hold no such table. */
EntCart *ent_cart_find (const EntRow *rows, guint n_rows, const EntSettings *options,
                        EntLayout *layout, EntHeader *header);
void ent_cart_free (EntCart *cart);

/* The part of a row that lies in the table. It borrows the cells. */
EntRow ent_cart_crop (const EntCart *cart, const EntRow *row);

/* Keep the words of a cropped row: of sample number `index`, or of one below the table. */
void ent_cart_note_sample (EntCart *cart, const EntRow *row, guint index);
void ent_cart_note_footer (EntCart *cart, const EntRow *row);
