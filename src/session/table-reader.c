/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/table-reader.h"

#include "core/files.h"

#define READ_VALUES 32768
#define BATCH 8

static int
descriptor_of (EntH5 dataset)
{
  g_auto (EntH5) file = H5Iget_file_id (dataset);
  g_auto (EntH5) access = H5Fget_access_plist (file);
  void *fd = NULL;

  if (H5Pget_driver (access) != H5FD_SEC2 || H5Fget_vfd_handle (file, access, &fd) < 0)
    return -1;
  return *(int *) fd;
}

static void
find_in_file (EntTableReader *table)
{
  g_auto (EntH5) type = H5Dget_type (table->dataset);
  gboolean single = H5Tequal (type, H5T_NATIVE_FLOAT) > 0;
  gsize size = single ? sizeof (float) : sizeof (double);

  table->offset = H5Dget_offset (table->dataset);
  if ((single || H5Tequal (type, H5T_NATIVE_DOUBLE) > 0) && table->offset != HADDR_UNDEF &&
      table->width > 0 &&
      H5Dget_storage_size (table->dataset) / size / table->width == table->n_rows)
    table->fd = descriptor_of (table->dataset);
  if (table->fd >= 0)
    table->value_size = size;
}

gboolean
ent_table_reader_open (EntTableReader *table, EntH5 group, const char *name)
{
  *table = (EntTableReader){ H5Dopen2 (group, name, H5P_DEFAULT), .fd = -1,
                             .value_size = sizeof (double) };
  if (!ent_h5_table_shape (table->dataset, &table->n_rows, &table->width))
    return FALSE;
  find_in_file (table);
  return TRUE;
}

void
ent_table_reader_close (EntTableReader *table)
{
  ent_h5_close (table->dataset);
}

/* Each value takes the table's `value_size`. */
static gboolean
read_rows (const EntTableReader *table, gsize first, gsize count, void *rows)
{
  gsize row_size = table->width * table->value_size;

  if (table->fd >= 0)
    return ent_file_read_at (table->fd, rows, count * row_size,
                             table->offset + (guint64) first * row_size);

  g_autoptr (GRecMutexLocker) lock G_GNUC_UNUSED = ent_h5_lock ();
  return ent_h5_read_rows (table->dataset, first, count, rows);
}

/* In batches of a fixed size, which compilers turn into vector instructions. */
static void
widen (const float *from, gsize count, double *to)
{
  gsize done = 0;

  for (; done + BATCH <= count; done += BATCH)
    for (gsize i = 0; i < BATCH; i++)
      to[done + i] = from[done + i];
  for (; done < count; done++)
    to[done] = from[done];
}

static void
pick_column (const EntTableReader *table, const void *rows, gsize count, gsize column, double *to,
             gsize step)
{
  for (gsize i = 0, from = column; i < count; i++, from += table->width)
    to[i * step] = table->value_size == sizeof (float) ? ((const float *) rows)[from]
                                                       : ((const double *) rows)[from];
}

/* HDF5 is much slower at picking columns than at reading whole rows. */
gboolean
ent_table_reader_read (const EntTableReader *table, gsize first, gsize count, gsize first_column,
                       gsize n_columns, double *values)
{
  gboolean whole_rows = n_columns == table->width;

  if (whole_rows && table->value_size == sizeof (double))
    return read_rows (table, first, count, values);

  gsize block = MIN (count, READ_VALUES / table->width + 1);
  g_autofree void *rows = g_malloc_n (block * table->width, table->value_size);

  for (gsize done = 0; done < count; done += block, values += block * n_columns) {
    block = MIN (block, count - done);
    if (!read_rows (table, first + done, block, rows))
      return FALSE;
    if (whole_rows)
      widen (rows, block * n_columns, values);
    for (gsize c = 0; !whole_rows && c < n_columns; c++)
      pick_column (table, rows, block, first_column + c, values + c, n_columns);
  }
  return TRUE;
}
