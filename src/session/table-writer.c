/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/table-writer.h"

#include <string.h>

G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

/* Places and sizes are in bytes. Writes end on multiples of the buffer's size in the file, so that
 * no page is written twice. */
struct _EntTableWriter {
  EntWriteQueue *queue;
  gboolean single_precision;
  guint width;
  guint64 next; /* where the buffer belongs */
  guint64 end;
  guint8 *buffer;
  gsize filled;
  gboolean failed;
};

EntTableWriter *
ent_table_writer_new (EntWriteQueue *queue, EntH5 parent, const char *name,
                      gboolean single_precision, gsize n_rows, guint width)
{
  hid_t type = single_precision ? H5T_IEEE_F32LE : H5T_IEEE_F64LE;
  guint64 size = (guint64) n_rows * MAX (width, 1) * H5Tget_size (type);
  guint64 start = 0;
  gboolean reserved = ent_h5_reserve_table (parent, name, type, n_rows, width, &start);
  EntTableWriter *table = g_new (EntTableWriter, 1);

  *table = (EntTableWriter){
    .queue = queue,
    .single_precision = single_precision,
    .width = MAX (width, 1),
    .next = start,
    .end = start + size,
    .buffer = g_malloc (ENT_WRITE_BUFFER_SIZE),
    .failed = !reserved,
  };
  return table;
}

void
ent_table_writer_free (EntTableWriter *table)
{
  g_free (table->buffer);
  g_free (table);
}

static void
flush (EntTableWriter *table)
{
  table->buffer =
      ent_write_queue_exchange (table->queue, table->buffer, table->filled, table->next);
  table->next += table->filled;
  table->filled = 0;
}

static void
append_bytes (EntTableWriter *table, const void *bytes, gsize size)
{
  table->failed |= size > table->end - table->next - table->filled;

  for (gsize done = 0; done < size && !table->failed;) {
    gsize full =
        MIN (ENT_WRITE_BUFFER_SIZE - table->next % ENT_WRITE_BUFFER_SIZE, table->end - table->next);
    gsize part = MIN (size - done, full - table->filled);

    memcpy (table->buffer + table->filled, (const guint8 *) bytes + done, part);
    table->filled += part;
    done += part;
    if (table->filled == full)
      flush (table);
  }
}

void
ent_table_writer_append (EntTableWriter *table, const double *rows, gsize count)
{
  gsize n_values = count * table->width;
  float singles[256];

  if (!table->single_precision) {
    append_bytes (table, rows, n_values * sizeof (double));
    return;
  }
  for (gsize done = 0; done < n_values; done += G_N_ELEMENTS (singles)) {
    gsize part = MIN (n_values - done, G_N_ELEMENTS (singles));

    for (gsize i = 0; i < part; i++)
      singles[i] = (float) rows[done + i];
    append_bytes (table, singles, part * sizeof (float));
  }
}

void
ent_table_writer_append_singles (EntTableWriter *table, const float *rows, gsize count)
{
  g_return_if_fail (table->single_precision);

  append_bytes (table, rows, count * table->width * sizeof (float));
}

gboolean
ent_table_writer_is_whole (const EntTableWriter *table)
{
  return !table->failed && table->next == table->end;
}
