/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/journal-reader.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "core/error.h"

#define LONGEST_RECORD (sizeof (EntFrame) + ENT_JOURNAL_MAX_PAYLOAD)
#define BUFFER_SIZE (3 * LONGEST_RECORD)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

typedef struct {
  const EntJournalVisitor *visitor;
  gpointer user_data;
  GHashTable *serials;
  float *rows; /* payloads are not aligned */
} Reader;

static gboolean
read_frame (const guint8 *bytes, gsize available, EntFrame *frame)
{
  if (available < sizeof *frame || memcmp (bytes, ENT_JOURNAL_SYNC, sizeof frame->sync) != 0)
    return FALSE;
  memcpy (frame, bytes, sizeof *frame);
  return frame->size <= MIN (ENT_JOURNAL_MAX_PAYLOAD, available - sizeof *frame) &&
         frame->checksum == crc32 (0, bytes + ENT_FRAME_CHECKED_FROM,
                                   sizeof *frame - ENT_FRAME_CHECKED_FROM + frame->size);
}

static void
visit_block (Reader *reader, const guint8 *payload, gsize size)
{
  EntBlockHeader header;

  if (!reader->visitor->block || size <= sizeof header)
    return;
  memcpy (&header, payload, sizeof header);
  size -= sizeof header;
  if ((guint64) header.n_rows * header.n_channels != size / sizeof (float) || header.n_rows == 0)
    return;
  memcpy (reader->rows, payload + sizeof header, size);
  reader->visitor->block (&header, reader->rows, reader->user_data);
}

static void
visit_facts (Reader *reader, const EntFrame *frame, const guint8 *payload)
{
  if (!reader->visitor->facts ||
      !g_hash_table_add (reader->serials, GUINT_TO_POINTER (frame->serial)))
    return;

  g_autoptr (GBytes) bytes = g_bytes_new (payload, frame->size);
  g_autoptr (GVariant) value =
      g_variant_ref_sink (g_variant_new_from_bytes (G_VARIANT_TYPE_VARDICT, bytes, FALSE));
  g_autoptr (GVariantDict) facts = g_variant_dict_new (value);
  reader->visitor->facts (frame->type, facts, reader->user_data);
}

/* Returns how many bytes it is done with. */
static gsize
visit_record (Reader *reader, const guint8 *bytes, gsize available, EntJournalHealth *health)
{
  EntFrame frame;

  if (!read_frame (bytes, available, &frame)) {
    const guint8 *next = memchr (bytes + 1, ENT_JOURNAL_SYNC[0], available - 1);
    gsize skipped = next ? (gsize) (next - bytes) : available;

    health->tail_bytes += skipped;
    return skipped;
  }

  if (frame.type == ENT_RECORD_BLOCK)
    visit_block (reader, bytes + sizeof frame, frame.size);
  else
    visit_facts (reader, &frame, bytes + sizeof frame);

  gsize banner = health->n_records++ == 0 ? strlen (ENT_JOURNAL_BANNER) : 0;
  health->damaged_bytes += MAX (health->tail_bytes, banner) - banner;
  health->tail_bytes = 0;
  return sizeof frame + frame.size;
}

static gboolean
fail_to_read (GError **error, const char *path)
{
  const char *cause = g_strerror (errno);

  return ent_fail (error, ENT_ERROR_FORMAT, _ ("Cannot read %s: %s"), path, cause);
}

gboolean
ent_journal_read (const char *path, const EntJournalVisitor *visitor, gpointer user_data,
                  EntJournalHealth *health, GError **error)
{
  g_autoptr (GHashTable) serials = g_hash_table_new (NULL, NULL);
  g_autofree float *rows = g_malloc (ENT_JOURNAL_MAX_PAYLOAD);
  g_autofree guint8 *buffer = g_malloc (BUFFER_SIZE);
  g_autoptr (FILE) file = fopen (path, "rbe");
  Reader reader = { visitor, user_data, serials, rows };
  gsize filled = 0;

  *health = (EntJournalHealth){ 0 };
  if (!file)
    return fail_to_read (error, path);

  do {
    filled += fread (buffer + filled, 1, BUFFER_SIZE - filled, file);
    if (ferror (file))
      return fail_to_read (error, path);

    /* Until the end of the file, stop where a record might not be whole in the buffer. */
    gsize end = filled < BUFFER_SIZE ? filled : filled - LONGEST_RECORD;
    gsize at = 0;
    while (at < end)
      at += visit_record (&reader, buffer + at, filled - at, health);
    filled -= at;
    memmove (buffer, buffer + at, filled);
  } while (!feof (file));
  return TRUE;
}
