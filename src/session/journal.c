/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/files.h"

#define WRITE_INTERVAL (200 * G_TIME_SPAN_MILLISECOND)
#define SYNC_INTERVAL (350 * G_TIME_SPAN_MILLISECOND)
/* Little enough to be written while it is still in the processor's cache. */
#define WRITE_EARLY_AT (1 << 20)
/* When the disk falls this far behind, drivers wait, and the devices' own buffers take over. */
#define MAX_PENDING (12 << 20)
/* Space claimed ahead, so that the last seconds still fit when something else fills the disk. */
#define RESERVE (1 << 20)

struct _EntJournal {
  char *path;
  int fd;
  GThread *thread;

  /* For the writer thread alone. */
  GByteArray *writing;
  guint64 written;
  guint64 reserved;
  gint64 synced_at;

  GMutex mutex;
  GCond changed;
  GByteArray *pending;
  GByteArray *echoes; /* second copies, written a round later so that they lie elsewhere */
  guint32 last_serial;
  guint64 size;
  int failure; /* an errno */
  gboolean closing;
};

static void
append_record (GByteArray *bytes, EntFrame frame, const void *head, gsize head_size,
               const void *body)
{
  g_byte_array_append (bytes, (const guint8 *) &frame, sizeof frame);
  g_byte_array_append (bytes, head, head_size);
  g_byte_array_append (bytes, body, frame.size - head_size);
}

static EntFrame
make_frame (EntRecordType type, guint32 serial, const void *head, gsize head_size, const void *body,
            gsize body_size)
{
  EntFrame frame = { .size = head_size + body_size, .type = type, .serial = serial };
  guint32 checksum = ent_journal_checksum (0, (const guint8 *) &frame + ENT_FRAME_CHECKED_FROM,
                                           sizeof frame - ENT_FRAME_CHECKED_FROM);

  checksum = ent_journal_checksum (checksum, head, head_size);
  frame.checksum = ent_journal_checksum (checksum, body, body_size);
  memcpy (frame.sync, ENT_JOURNAL_SYNC, sizeof frame.sync);
  return frame;
}

void
ent_journal_add_block (EntJournal *journal, const EntBlockHeader *header, const float *rows)
{
  gsize size = (gsize) header->n_rows * header->n_channels * sizeof (float);
  EntFrame frame = make_frame (ENT_RECORD_BLOCK, 0, header, sizeof *header, rows, size);
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);

  while (journal->pending->len > MAX_PENDING && !journal->failure)
    g_cond_wait (&journal->changed, &journal->mutex);
  if (journal->pending->len > MAX_PENDING)
    return;

  gboolean was_due = journal->pending->len > WRITE_EARLY_AT;
  append_record (journal->pending, frame, header, sizeof *header, rows);
  journal->size += sizeof frame + frame.size;
  if (!was_due && journal->pending->len > WRITE_EARLY_AT)
    g_cond_broadcast (&journal->changed);
}

void
ent_journal_add_facts (EntJournal *journal, EntRecordType type, GVariant *facts)
{
  g_autoptr (GVariant) owned = g_variant_ref_sink (facts);
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);
  const void *bytes = g_variant_get_data (owned);
  gsize size = g_variant_get_size (owned);
  EntFrame frame = make_frame (type, ++journal->last_serial, NULL, 0, bytes, size);

  g_return_if_fail (size <= ENT_JOURNAL_MAX_PAYLOAD);

  append_record (journal->pending, frame, NULL, 0, bytes);
  append_record (journal->echoes, frame, NULL, 0, bytes);
  journal->size += 2 * (sizeof frame + size);
}

/* Returns an errno, or 0. What could not be written stays, to be tried again. */
static int
write_out (EntJournal *journal, gboolean last)
{
  GByteArray *bytes = journal->writing;
  gint64 now = g_get_monotonic_time ();
  gsize done = ent_file_write_at (journal->fd, bytes->data, bytes->len, journal->written);
  int failure = done < bytes->len ? errno : 0;

  /* In a flood the disk need not idle until the next sync. */
  if (done > WRITE_EARLY_AT)
    ent_file_start_sync (journal->fd, journal->written, journal->written + done);
  g_byte_array_remove_range (bytes, 0, done);
  journal->written += done;

  if (journal->written + RESERVE / 2 > journal->reserved &&
      fallocate (journal->fd, FALLOC_FL_KEEP_SIZE, (off_t) journal->written, RESERVE) == 0)
    journal->reserved = journal->written + RESERVE;

  if (last || now - journal->synced_at >= SYNC_INTERVAL) {
    journal->synced_at = now;
    if (fdatasync (journal->fd) != 0 && !failure)
      failure = errno;
  }
  return failure;
}

/* Moves on what is pending, and tells whether that was the last of it. */
static gboolean
collect (EntJournal *journal)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);
  gint64 deadline = g_get_monotonic_time () + WRITE_INTERVAL;

  while (!journal->closing && (journal->failure || journal->pending->len <= WRITE_EARLY_AT) &&
         g_cond_wait_until (&journal->changed, &journal->mutex, deadline))
    continue;
  if (journal->writing->len > 0 && !journal->closing)
    return FALSE;

  GByteArray *full = journal->pending;
  journal->pending = journal->echoes;
  if (journal->writing->len == 0) {
    journal->echoes = journal->writing;
    journal->writing = full;
  } else {
    g_byte_array_append (journal->writing, full->data, full->len);
    journal->echoes = g_byte_array_set_size (full, 0);
  }
  g_cond_broadcast (&journal->changed);
  return journal->closing && journal->pending->len == 0;
}

static gpointer
run_writer (gpointer data)
{
  EntJournal *journal = data;

  /* Here, so that the start of a recording does not wait for the disk. */
  ent_file_sync_folder (journal->path);
  for (gboolean last = FALSE; !last;) {
    last = collect (journal);

    int failure = write_out (journal, last);
    if (failure) {
      g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);

      journal->failure = failure;
      g_cond_broadcast (&journal->changed);
    }
  }
  return NULL;
}

EntJournal *
ent_journal_create (const char *path, GError **error)
{
  int fd = open (path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

  if (fd < 0) {
    ent_fail_to_write (error, path);
    return NULL;
  }
  /* Where the file system has no locks, recording goes on without. */
  flock (fd, LOCK_EX | LOCK_NB);

  EntJournal *journal = g_new0 (EntJournal, 1);
  journal->path = g_strdup (path);
  journal->fd = fd;
  journal->writing = g_byte_array_new ();
  journal->pending = g_byte_array_new ();
  journal->echoes = g_byte_array_new ();
  g_mutex_init (&journal->mutex);
  g_cond_init (&journal->changed);
  g_byte_array_append (journal->pending, (const guint8 *) ENT_JOURNAL_BANNER,
                       strlen (ENT_JOURNAL_BANNER));
  journal->thread = g_thread_new ("journal", run_writer, journal);
  return journal;
}

guint64
ent_journal_size (EntJournal *journal)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);

  return journal->size;
}

gboolean
ent_journal_check (EntJournal *journal, GError **error)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&journal->mutex);

  errno = journal->failure;
  return journal->failure == 0 || ent_fail_to_write (error, journal->path);
}

gboolean
ent_journal_close (EntJournal *journal, GError **error)
{
  g_mutex_lock (&journal->mutex);
  journal->closing = TRUE;
  g_cond_broadcast (&journal->changed);
  g_mutex_unlock (&journal->mutex);
  g_clear_pointer (&journal->thread, g_thread_join);
  return journal->writing->len == 0 || ent_journal_check (journal, error);
}

void
ent_journal_free (EntJournal *journal)
{
  ent_journal_close (journal, NULL);
  g_close (journal->fd, NULL);
  g_byte_array_unref (journal->writing);
  g_byte_array_unref (journal->pending);
  g_byte_array_unref (journal->echoes);
  g_mutex_clear (&journal->mutex);
  g_cond_clear (&journal->changed);
  g_free (journal->path);
  g_free (journal);
}
