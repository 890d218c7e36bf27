/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/interrupted.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/files.h"
#include "session/journal-format.h"

static char *
notes_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "entrain", "recordings", NULL);
}

/* A note is a symbolic link, which appears whole or not at all. */
static char *
note_for (const char *absolute_path)
{
  g_autofree char *folder = notes_folder ();
  g_autofree char *name = g_compute_checksum_for_string (G_CHECKSUM_SHA1, absolute_path, -1);

  return g_build_filename (folder, name, NULL);
}

static gpointer
sync_note (gpointer note)
{
  ent_file_sync_folder (note);
  g_free (note);
  return NULL;
}

void
ent_interrupted_remember (const char *journal_path)
{
  g_autofree char *absolute = g_canonicalize_filename (journal_path, NULL);
  g_autofree char *note = note_for (absolute);

  /* The recording is about to start, and must not wait for the disk. */
  if (ent_file_make_folder_for (note, NULL) && symlink (absolute, note) == 0)
    g_thread_unref (g_thread_new ("note", sync_note, g_steal_pointer (&note)));
}

void
ent_interrupted_forget (const char *journal_path)
{
  g_autofree char *absolute = g_canonicalize_filename (journal_path, NULL);
  g_autofree char *note = note_for (absolute);

  g_unlink (note);
}

static gboolean
awaits_recovery (const char *journal_path)
{
  int fd = open (journal_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

  if (fd < 0)
    return FALSE;

  gboolean running = flock (fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  g_close (fd, NULL);
  return !running;
}

static void
collect (GPtrArray *journals, const char *folder, gboolean of_notes)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *absolute = g_canonicalize_filename (folder, NULL);
    g_autofree char *entry = g_build_filename (absolute, name, NULL);
    g_autofree char *journal = of_notes ? g_file_read_link (entry, NULL) : g_strdup (entry);

    if (journal && g_str_has_suffix (journal, ENT_JOURNAL_SUFFIX) && awaits_recovery (journal) &&
        !g_ptr_array_find_with_equal_func (journals, journal, g_str_equal, NULL))
      g_ptr_array_add (journals, g_steal_pointer (&journal));
  }
}

GStrv
ent_interrupted_list (const char *folder)
{
  g_autofree char *notes = notes_folder ();
  GPtrArray *journals = g_ptr_array_new ();

  collect (journals, notes, TRUE);
  if (folder)
    collect (journals, folder, FALSE);
  g_ptr_array_sort (journals, ent_compare_paths);
  g_ptr_array_add (journals, NULL);
  return (GStrv) g_ptr_array_free (journals, FALSE);
}
