/* SPDX-License-Identifier: GPL-3.0-or-later */

/* EDFlib refuses a file for any flaw, so one that is cut off, unfinished or has accents in its
 * header is read from a mended copy. */

#include "formats/edf-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/sendfile.h>

#include "core/files.h"

/* Places in the header. It has one block for the file, and one block's worth for each signal. */
#define BLOCK 256
#define RECORDS_AT 236
#define SIGNALS_AT 252
#define SAMPLES_AT 216 /* times the number of signals, after the first block */
#define FIELD 8

#define COPY_BYTES (8 << 20)
#define MICRO_SIGN 0xb5

static GMutex library;

GMutexLocker *
ent_edf_lock (void)
{
  return g_mutex_locker_new (&library);
}

static gint64
read_field (const guint8 *field, gsize width)
{
  g_autofree char *text = g_strndup ((const char *) field, width);

  return g_ascii_strtoll (text, NULL, 10);
}

static gboolean
fail_as_damaged (GError **error)
{
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("This EDF or BDF file is damaged or breaks the rules of the format. "
                      "EDFbrowser can show the cause, and repair some."));
}

static GByteArray *
read_header (int fd, gint64 *record_size, GError **error)
{
  g_autoptr (GByteArray) header = g_byte_array_set_size (g_byte_array_new (), BLOCK);
  gint64 n_signals =
      pread (fd, header->data, BLOCK, 0) == BLOCK ? read_field (header->data + SIGNALS_AT, 4) : 0;

  if (n_signals > EDFLIB_MAXSIGNALS) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("The file has more than %d signals. Split it."),
              EDFLIB_MAXSIGNALS);
    return NULL;
  }
  g_byte_array_set_size (header, BLOCK * (MAX (n_signals, 0) + 1));
  *record_size = 0;
  if (pread (fd, header->data, header->len, 0) == (gssize) header->len)
    for (gint64 i = 0; i < n_signals; i++)
      *record_size += read_field (header->data + BLOCK + n_signals * SAMPLES_AT + i * FIELD, FIELD);
  if (*record_size <= 0) {
    fail_as_damaged (error);
    return NULL;
  }
  *record_size *= header->data[0] == '0' ? 2 : 3;
  return g_steal_pointer (&header);
}

/* Returns whether anything had to change. */
static gboolean
mend_header (GByteArray *header, gint64 n_records)
{
  gboolean changed = read_field (header->data + RECORDS_AT, FIELD) != n_records;
  char field[32];

  g_snprintf (field, sizeof field, "%-8lld", (long long) n_records);
  memcpy (header->data + RECORDS_AT, field, FIELD);
  for (guint i = 1; i < header->len; i++) {
    guint8 byte = header->data[i];

    if (!g_ascii_isprint (byte)) {
      header->data[i] = byte == MICRO_SIGN ? 'u' : byte < ' ' || byte == 0xc2 ? ' ' : '?';
      changed = TRUE;
    }
  }
  return changed;
}

static gboolean
switch_to_copy (EntEdfFile *file, const GByteArray *header, off_t size, GCancellable *cancellable,
                GError **error)
{
  g_autofree char *path = NULL;
  int copy = g_file_open_tmp ("entrain-XXXXXX.edf", &path, error);
  off_t at = header->len;

  if (copy < 0)
    return FALSE;
  g_unlink (path);

  gboolean copied = write (copy, header->data, header->len) == (gssize) header->len;
  while (copied && at < size && !g_cancellable_is_cancelled (cancellable))
    copied = sendfile (copy, file->fd, &at, MIN (size - at, COPY_BYTES)) > 0;
  if (!copied)
    ent_fail_to_write (error, path);
  close (file->fd);
  file->fd = copy;
  return copied && !g_cancellable_set_error_if_cancelled (cancellable, error);
}

static gboolean
mend (EntEdfFile *file, GCancellable *cancellable, GError **error)
{
  gint64 record_size = 0;
  g_autoptr (GByteArray) header = read_header (file->fd, &record_size, error);

  if (!header)
    return FALSE;

  off_t size = lseek (file->fd, 0, SEEK_END);
  gint64 n_records = (size - header->len) / record_size;
  if (n_records < 1)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("This EDF or BDF file ends before its first data record does."));
  file->stated_records = read_field (header->data + RECORDS_AT, FIELD);

  off_t whole = header->len + n_records * record_size;
  return (!mend_header (header, n_records) && whole == size) ||
         switch_to_copy (file, header, whole, cancellable, error);
}

static gboolean
hand_to_library (EntEdfFile *file, GError **error)
{
  /* A name of its own, because EDFlib opens no name twice. */
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", file->fd);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();

  if (edfopen_file_readonly (path, &file->header, EDFLIB_READ_ALL_ANNOTATIONS) == 0)
    return TRUE;
  file->header.handle = -1;
  if (file->header.filetype == EDFLIB_FILE_IS_DISCONTINUOUS)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("This is a discontinuous recording (EDF+D), which Entrain does not read. "
                        "Convert it to EDF+C, as EDFbrowser can."));
  if (file->header.filetype == EDFLIB_MAXFILES_REACHED)
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("Too many EDF files are open. Import them in smaller groups."));
  return fail_as_damaged (error);
}

EntEdfFile *
ent_edf_file_open (const char *path, GCancellable *cancellable, GError **error)
{
  g_autoptr (EntEdfFile) file = g_atomic_rc_box_new0 (EntEdfFile);

  file->header.handle = -1;
  file->fd = open (path, O_RDONLY | O_CLOEXEC);
  if (file->fd < 0) {
    ent_fail (error, ENT_ERROR_FAILED, _ ("The file cannot be read: %s."), g_strerror (errno));
    return NULL;
  }
  return mend (file, cancellable, error) && hand_to_library (file, error) ? g_steal_pointer (&file)
                                                                          : NULL;
}

EntEdfFile *
ent_edf_file_ref (EntEdfFile *file)
{
  return g_atomic_rc_box_acquire (file);
}

static void
file_clear (gpointer data)
{
  EntEdfFile *file = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();

  if (file->header.handle >= 0)
    edfclose_file (file->header.handle);
  if (file->fd >= 0)
    close (file->fd);
}

void
ent_edf_file_unref (EntEdfFile *file)
{
  g_atomic_rc_box_release_full (file, file_clear);
}

gboolean
ent_edf_file_read (EntEdfFile *file, int signal, gsize first, gsize count, double *values,
                   GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();
  int handle = file->header.handle;

  return (edfseek (handle, signal, (long long) first, EDFSEEK_SET) >= 0 &&
          edfread_physical_samples (handle, signal, (int) count, values) == (int) count) ||
         ent_fail (error, ENT_ERROR_FAILED,
                   _ ("The EDF file can no longer be read. It may have changed: open it again."));
}
