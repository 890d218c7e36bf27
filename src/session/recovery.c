/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/recovery.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/files.h"
#include "session/interrupted.h"
#include "session/journal-reader.h"
#include "session/reader.h"

/* Beyond this, a journal in which no sample can be found may yet hold some. */
#define LONGEST_EMPTY_JOURNAL (64 << 10)

char *
ent_journal_path (const char *session_path)
{
  return g_strconcat (session_path, ENT_JOURNAL_SUFFIX, NULL);
}

void
ent_journal_retire (const char *journal_path, gboolean damaged)
{
  g_autofree char *kept = g_strconcat (journal_path, ".damaged", NULL);

  if (damaged)
    ent_file_publish (journal_path, kept, NULL);
  else
    g_unlink (journal_path);
  ent_interrupted_forget (journal_path);
}

static void
find_session_id (EntRecordType type, GVariantDict *facts, gpointer user_data)
{
  char **id = user_data;

  if (type == ENT_RECORD_START && !*id)
    *id = ent_facts_text (facts, "session_id");
}

/* A crash between naming the session and deleting its journal leaves both. */
static gboolean
is_built_already (const char *journal, const char *session_path, gboolean *damaged)
{
  g_autoptr (EntRecording) session = ent_session_open (session_path, NULL);
  g_autofree char *id = NULL;
  EntJournalHealth health;

  if (!session || !ent_journal_read (journal, &(EntJournalVisitor){ .facts = find_session_id }, &id,
                                     &health, NULL))
    return FALSE;
  *damaged = health.damaged_bytes > 0 || health.tail_bytes > ENT_JOURNAL_LONGEST_TORN_END;
  return id && g_strcmp0 (id, session->session_id) == 0;
}

/* What an interrupted writer left: "NAME.XXXXXX.part". */
static void
remove_partial_sessions (const char *session_path)
{
  g_autofree char *folder = g_path_get_dirname (session_path);
  g_autofree char *name = g_path_get_basename (session_path);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *entry; dir && (entry = g_dir_read_name (dir));) {
    if (g_str_has_prefix (entry, name) &&
        g_regex_match_simple ("^\\.[A-Z0-9]{6}\\.part$", entry + strlen (name), G_REGEX_RAW, 0)) {
      g_autofree char *path = g_build_filename (folder, entry, NULL);

      g_unlink (path);
    }
  }
}

static gboolean
recover_locked (const char *journal, const char *own_path, const char *target, GError **error)
{
  g_autoptr (GError) cause = NULL;
  gboolean damaged = FALSE;
  GStatBuf status;

  remove_partial_sessions (own_path);
  if (!is_built_already (journal, target, &damaged) &&
      !ent_session_build (journal, target, &damaged, &cause)) {
    /* An empty journal would otherwise hold on to its name, and be offered at every start. */
    if (g_error_matches (cause, ENT_ERROR, ENT_ERROR_INPUT) && g_stat (journal, &status) == 0)
      ent_journal_retire (journal, damaged || status.st_size > LONGEST_EMPTY_JOURNAL);
    g_propagate_error (error, g_steal_pointer (&cause));
    return FALSE;
  }
  ent_journal_retire (journal, damaged);
  return TRUE;
}

static gboolean
fail_to_open (const char *journal, const char *session_path, GError **error)
{
  int cause = errno;

  if (cause != ENOENT)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("Cannot read %s: %s"), journal,
                     g_strerror (cause));
  return ent_fail (error, ENT_ERROR_INPUT, _ ("There is nothing to recover for %s: no journal %s"),
                   session_path, journal);
}

char *
ent_session_recover (const char *path, const char *target, GError **error)
{
  gsize suffix = g_str_has_suffix (path, ENT_JOURNAL_SUFFIX) ? strlen (ENT_JOURNAL_SUFFIX) : 0;
  g_autofree char *own_path = g_strndup (path, strlen (path) - suffix);
  g_autofree char *journal = ent_journal_path (own_path);
  int fd = open (journal, O_RDONLY | O_CLOEXEC);
  gboolean recovered = FALSE;

  if (fd < 0) {
    fail_to_open (journal, own_path, error);
    return NULL;
  }
  if (!target)
    target = own_path;

  if (flock (fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    ent_fail (error, ENT_ERROR_FAILED, _ ("%s is still being recorded"), own_path);
  else
    recovered = recover_locked (journal, own_path, target, error);
  g_close (fd, NULL);
  return recovered ? g_strdup (target) : NULL;
}
