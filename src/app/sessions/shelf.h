/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/sessions/item.h"

/* The recordings of some folders and files, read in a worker and kept up to date. Emits "changed"
 * whenever the reading has got further. */
#define ENT_TYPE_SHELF (ent_shelf_get_type ())
G_DECLARE_FINAL_TYPE (EntShelf, ent_shelf, ENT, SHELF, GObject)

EntShelf *ent_shelf_new (void);

/* Of EntSessionItem. */
GListModel *ent_shelf_items (EntShelf *self);

/* Replaces the folders and files. */
void ent_shelf_set_root (EntShelf *self, const char *path);
void ent_shelf_add_root (EntShelf *self, const char *path);
const GPtrArray *ent_shelf_roots (EntShelf *self);

/* It reads nothing until it is awake, and looks again each time that it wakes. */
void ent_shelf_set_awake (EntShelf *self, gboolean awake);

gboolean ent_shelf_is_reading (EntShelf *self);
