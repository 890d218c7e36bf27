/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Writes buffers to a file from a thread of its own, and sends them on to the disk, while their
 * makers fill the next ones. Any thread may use it. */
typedef struct _EntWriteQueue EntWriteQueue;

#define ENT_WRITE_BUFFER_SIZE (256 << 10)

EntWriteQueue *ent_write_queue_new (int fd);
void ent_write_queue_free (EntWriteQueue *queue);

/* Takes a buffer of ENT_WRITE_BUFFER_SIZE from g_malloc(), of which `size` bytes belong at
 * `offset`, and gives another. It waits while the disk is behind. */
guint8 *ent_write_queue_exchange (EntWriteQueue *queue, guint8 *buffer, gsize size, guint64 offset);

/* Waits for the writes, and syncs. FALSE if any of that failed. The queue takes no more. */
gboolean ent_write_queue_finish (EntWriteQueue *queue);
