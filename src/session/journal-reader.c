/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/journal-reader.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

#include "core/error.h"

#define LONGEST_RECORD (sizeof (EntFrame) + ENT_JOURNAL_MAX_PAYLOAD)
/* Little enough to stay in the processor's cache. */
#define READ_SIZE (128 << 10)
#define RELEASE_SIZE (8 << 20)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

typedef struct {
  const EntJournalVisitor *visitor;
  gpointer user_data;
  GHashTable *serials;
  float *rows; /* payloads are not aligned */
  FILE *file;
  guint8 *buffer;
  const guint8 *next; /* in the buffer, with `available` bytes from there on */
  gsize available;
  int failure; /* an errno */
} Reader;

/* Whether `size` bytes are at hand, or could be read. At most LONGEST_RECORD. */
static gboolean
fill (Reader *reader, gsize size)
{
  if (reader->available < size && !feof (reader->file) && !reader->failure) {
    reader->next = memmove (reader->buffer, reader->next, reader->available);
    reader->available +=
        fread (reader->buffer + reader->available, 1,
               ((size - reader->available) / READ_SIZE + 1) * READ_SIZE, reader->file);
    reader->failure = ferror (reader->file) ? errno : 0;
  }
  return reader->available >= size;
}

static gboolean
read_frame (Reader *reader, EntFrame *frame)
{
  if (!fill (reader, sizeof *frame))
    return FALSE;
  memcpy (frame, reader->next, sizeof *frame);
  return memcmp (frame->sync, ENT_JOURNAL_SYNC, sizeof frame->sync) == 0 &&
         frame->size <= ENT_JOURNAL_MAX_PAYLOAD && fill (reader, sizeof *frame + frame->size) &&
         frame->checksum ==
             ent_journal_checksum (0, reader->next + ENT_FRAME_CHECKED_FROM,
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
visit_record (Reader *reader, EntJournalHealth *health)
{
  EntFrame frame;

  if (!read_frame (reader, &frame)) {
    const guint8 *sync = memchr (reader->next + 1, ENT_JOURNAL_SYNC[0], reader->available - 1);
    gsize skipped = sync ? (gsize) (sync - reader->next) : reader->available;

    health->tail_bytes += skipped;
    return skipped;
  }

  if (frame.type == ENT_RECORD_BLOCK)
    visit_block (reader, reader->next + sizeof frame, frame.size);
  else
    visit_facts (reader, &frame, reader->next + sizeof frame);

  gsize banner = health->n_records++ == 0 ? strlen (ENT_JOURNAL_BANNER) : 0;
  health->damaged_bytes += MAX (health->tail_bytes, banner) - banner;
  health->tail_bytes = 0;
  return sizeof frame + frame.size;
}

static gboolean
fail_to_read (GError **error, const char *path, int cause)
{
  return ent_fail (error, ENT_ERROR_FORMAT, _ ("Cannot read %s: %s"), path, g_strerror (cause));
}

gboolean
ent_journal_read (const char *path, const EntJournalVisitor *visitor, gpointer user_data,
                  EntJournalHealth *health, GError **error)
{
  g_autoptr (GHashTable) serials = g_hash_table_new (NULL, NULL);
  g_autofree float *rows = g_malloc (ENT_JOURNAL_MAX_PAYLOAD);
  g_autofree guint8 *buffer = g_malloc (LONGEST_RECORD + READ_SIZE);
  g_autoptr (FILE) file = fopen (path, "rbe");
  Reader reader = { visitor, user_data, serials, rows, file, buffer, buffer };

  *health = (EntJournalHealth){ 0 };
  if (!file)
    return fail_to_read (error, path, errno);

  for (off_t done = 0; fill (&reader, 1) && !reader.failure;) {
    gsize used = visit_record (&reader, health);
    off_t stretch = done / RELEASE_SIZE;

    done += (off_t) used;
    if (visitor->is_last && done / RELEASE_SIZE > stretch)
      posix_fadvise (fileno (file), stretch * RELEASE_SIZE, RELEASE_SIZE, POSIX_FADV_DONTNEED);

    reader.next += used;
    reader.available -= used;
  }
  return !reader.failure || fail_to_read (error, path, reader.failure);
}
