/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <hdf5.h>

/* The little of HDF5 that sessions need. The library may be built without thread safety, so hold
 * the lock around every call, these included. It is recursive. */

GRecMutexLocker *ent_h5_lock (void);

/* Any HDF5 identifier, closed at the end of its scope. Negative means that a call failed. */
typedef hid_t EntH5;

void ent_h5_close (EntH5 id);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (EntH5, ent_h5_close, H5I_INVALID_HID)

/* A group that lists its members in the order of their creation. */
EntH5 ent_h5_create_group (EntH5 parent, const char *name);
GStrv ent_h5_list_group (EntH5 group);

/* Creates a contiguous dataset of rows × width, or with one dimension if `width` is 0, and tells
 * where in the file its values belong. */
gboolean ent_h5_reserve_table (EntH5 parent, const char *name, hid_t type, gsize rows, guint width,
                               guint64 *offset);

/* FALSE unless it has one or two dimensions. One dimension counts as a width of 1. */
gboolean ent_h5_table_shape (EntH5 table, gsize *rows, gsize *width);
gboolean ent_h5_read_rows (EntH5 table, gsize first, gsize count, double *rows);

/* Small tables, whole. Reading gives an array of rows of `width` doubles, or NULL. */
gboolean ent_h5_write_table (EntH5 parent, const char *name, const double *rows, gsize count,
                             guint width);
GArray *ent_h5_read_table (EntH5 parent, const char *name, guint width);

/* Lists of text. Reading gives NULL if there is none of that name. */
gboolean ent_h5_write_texts (EntH5 parent, const char *name, const char *const *texts);
GStrv ent_h5_read_texts (EntH5 parent, const char *name);

/* An object's attributes as facts (core/facts.h). Attributes of other types are passed over. */
gboolean ent_h5_write_attributes (EntH5 object, GVariant *facts);
void ent_h5_read_attributes (EntH5 object, GVariantDict *facts);
