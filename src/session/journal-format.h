/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The journal is a banner and then records, each a frame and a payload. A reader that meets damage
 * looks for the next frame whose checksum holds. docs/session-format.md specifies it. */

#define ENT_JOURNAL_SUFFIX ".journal"
#define ENT_JOURNAL_BANNER "entrain-journal 1\n"
#define ENT_JOURNAL_SYNC "\xE7JR1"
#define ENT_JOURNAL_MAX_PAYLOAD (1 << 20)

typedef enum {
  ENT_RECORD_BLOCK = 1, /* EntBlockHeader, then the rows as float32 */
  ENT_RECORD_START,     /* this one and those below: a serialised a{sv} */
  ENT_RECORD_DEVICE,
  ENT_RECORD_STREAM,
  ENT_RECORD_MARK,
  ENT_RECORD_END,
} EntRecordType;

typedef struct {
  char sync[4];
  guint32 checksum; /* CRC-32 of the rest of the frame and the payload */
  guint32 size;     /* of the payload */
  guint32 type;
  guint32 serial; /* records of facts are written twice, with the same serial; 0 for blocks */
} EntFrame;

typedef struct {
  guint32 stream;
  guint32 segment;
  guint64 first;
  double time; /* on the session clock */
  guint32 n_rows;
  guint32 n_channels;
} EntBlockHeader;

#define ENT_FRAME_CHECKED_FROM G_STRUCT_OFFSET (EntFrame, size)

/* The CRC-32 of more bytes. It starts from 0. */
guint32 ent_journal_checksum (guint32 so_far, const void *bytes, gsize size);

G_STATIC_ASSERT (sizeof (EntFrame) == 20);
G_STATIC_ASSERT (sizeof (EntBlockHeader) == 32);
G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);
