/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/take.h"

#include <glib/gi18n-lib.h>

#include "core/facts.h"
#include "core/files.h"
#include "core/sandbox.h"
#include "session/description.h"
#include "session/interrupted.h"
#include "session/journal.h"
#include "session/metadata.h"
#include "session/recovery.h"
#include "session/writer.h"

#define LEAST_SPACE_TO_START (4 << 20)
/* The check leaves room for this much more recording, in case the thread that polls is late. */
#define STOPPING_TIME 3.0
#define RATE_SETTLING_TIME 2.0
#define MAX_LABEL_LENGTH 4096

struct _EntTake {
  EntSink sink;
  EntRecorder *recorder; /* NULL once stopped */
  EntJournal *journal;
  char *path;
  char *journal_path;
  double origin;

  GMutex mutex;
  double session_size;
};

static void
describe_device (EntSink *sink, const char *name, GVariant *facts)
{
  ent_journal_add_facts (((EntTake *) sink)->journal, ENT_RECORD_DEVICE,
                         g_variant_new_parsed ("{'name': <%s>, 'facts': <%@a{sv}>}", name, facts));
}

static void
declare_stream (EntSink *sink, const EntDeclaration *declaration)
{
  g_autoptr (GVariant) description = ent_stream_describe (declaration->description);

  ent_journal_add_facts (
      ((EntTake *) sink)->journal, ENT_RECORD_STREAM,
      g_variant_new_parsed ("{'id': <%x>, 'name': <%s>, 'device': <%s>, 'stamped': <%b>,"
                            " 'clock': <%x>, 'hold': <%d>, 'time_offset': <%d>,"
                            " 'description': <%@a{sv}>}",
                            (gint64) declaration->id, declaration->description->name,
                            declaration->device, declaration->stamped, (gint64) declaration->clock,
                            declaration->hold, declaration->time_offset, description));
}

static void
write_block (EntSink *sink, const EntSampleBlock *block)
{
  EntTake *take = (EntTake *) sink;
  EntBlockHeader header = { block->stream, block->segment,
                            block->first,  block->time - take->origin,
                            block->n_rows, block->n_channels };

  ent_journal_add_block (take->journal, &header, block->rows);

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&take->mutex);
  take->session_size += ent_session_estimate_size (
      (double) block->n_rows * block->n_channels * sizeof (float), block->n_rows, 1);
}

static void
add_mark (EntTake *take, const char *kind, EntSpan span, const char *label)
{
  g_autofree char *cut = g_strndup (label, MAX_LABEL_LENGTH);
  g_autofree char *valid = g_utf8_make_valid (cut, -1);

  ent_journal_add_facts (
      take->journal, ENT_RECORD_MARK,
      g_variant_new_parsed ("{'kind': <%s>, 'start': <%d>, 'end': <%d>, 'label': <%s>}", kind,
                            span.start - take->origin, span.end - take->origin, valid));
}

static void
log_message (EntSink *sink, double time, const char *message)
{
  add_mark ((EntTake *) sink, "log", (EntSpan){ time, time }, message);
}

void
ent_take_add_marker (EntTake *take, double time, const char *label)
{
  add_mark (take, "marker", (EntSpan){ time, time }, label);
}

void
ent_take_add_trial (EntTake *take, EntSpan span, const char *label)
{
  add_mark (take, "trial", span, label);
}

void
ent_take_open_trial (EntTake *take, double time, const char *label)
{
  add_mark (take, "trial-start", (EntSpan){ time, time }, label);
}

static gboolean
check_place (const char *path, const char *journal_path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);

  if (!ent_sandbox_check_folder (path, error) || !ent_file_check_absent (path, error))
    return FALSE;
  if (!g_file_test (folder, G_FILE_TEST_IS_DIR))
    return ent_fail (error, ENT_ERROR_STORAGE, _ ("Cannot record to %s: there is no folder %s"),
                     path, folder);
  if (g_file_test (journal_path, G_FILE_TEST_EXISTS))
    return ent_fail (
        error, ENT_ERROR_STORAGE,
        _ ("%s already exists: a recording of that name is running or was interrupted. "
           "Recover it with “entrain-cli recover”, or choose another name."),
        journal_path);

  double available = ent_file_free_space (path);
  if (available >= LEAST_SPACE_TO_START)
    return TRUE;

  g_autofree char *size = g_format_size ((guint64) available);
  return ent_fail (error, ENT_ERROR_STORAGE,
                   _ ("Cannot record to %s: the disk is all but full, with %s free. Make room or "
                      "choose another disk."),
                   path, size);
}

EntTake *
ent_take_start (EntRecorder *recorder, const EntSetup *setup, const char *path, GError **error)
{
  g_autofree char *journal_path = ent_journal_path (path);
  EntJournal *journal =
      check_place (path, journal_path, error) ? ent_journal_create (journal_path, error) : NULL;

  if (!journal)
    return NULL;

  ent_interrupted_remember (journal_path);

  g_autofree char *id = g_uuid_string_random ();
  g_autofree char *start_time = ent_metadata_now ();
  EntTake *take = g_new (EntTake, 1);
  *take = (EntTake){
    .sink = { describe_device, declare_stream, write_block, log_message },
    .recorder = recorder,
    .journal = journal,
    .path = g_strdup (path),
    .journal_path = g_steal_pointer (&journal_path),
    .origin = ent_now (),
  };
  g_mutex_init (&take->mutex);

  ent_journal_add_facts (journal, ENT_RECORD_START,
                         g_variant_new_parsed ("{'session_id': <%s>, 'start_time': <%s>,"
                                               " 'subject': <%@a{sv}>, 'ambient': <%@a{sv}>}",
                                               id, start_time,
                                               ent_settings_to_variant (setup->subject),
                                               ent_settings_to_variant (setup->ambient)));
  ent_recorder_set_sink (recorder, &take->sink);
  return take;
}

const char *
ent_take_path (EntTake *take)
{
  return take->path;
}

double
ent_take_origin (EntTake *take)
{
  return take->origin;
}

/* The session is built beside its journal, so the disk must hold both. */
static double
spare_bytes (EntTake *take, double *bytes_per_second)
{
  double elapsed = fmax (ent_now () - take->origin, RATE_SETTLING_TIME);

  g_mutex_lock (&take->mutex);
  double session_size = take->session_size;
  g_mutex_unlock (&take->mutex);

  *bytes_per_second = (session_size + (double) ent_journal_size (take->journal)) / elapsed;
  return ent_file_free_space (take->path) - session_size - ENT_SESSION_OVERHEAD -
         STOPPING_TIME * *bytes_per_second;
}

double
ent_take_time_left (EntTake *take)
{
  double bytes_per_second = 0;
  double spare = spare_bytes (take, &bytes_per_second);

  return ent_now () - take->origin < RATE_SETTLING_TIME || !isfinite (spare)
             ? NAN
             : fmax (0, spare / bytes_per_second);
}

gboolean
ent_take_check (EntTake *take, GError **error)
{
  double bytes_per_second = 0;

  if (!ent_journal_check (take->journal, error))
    return FALSE;
  return spare_bytes (take, &bytes_per_second) > 0 ||
         ent_fail (error, ENT_ERROR_STORAGE, _ ("The disk is full."));
}

void
ent_take_stop (EntTake *take)
{
  if (!take->recorder)
    return;
  ent_recorder_set_sink (g_steal_pointer (&take->recorder), NULL);
  ent_journal_add_facts (take->journal, ENT_RECORD_END,
                         g_variant_new_parsed ("{'time': <%d>}", ent_now () - take->origin));
}

gboolean
ent_take_finish (EntTake *take, GError **error)
{
  g_autoptr (GError) cause = NULL;
  gboolean damaged = FALSE;

  g_return_val_if_fail (take->recorder == NULL, FALSE);

  /* If the end could not be written, the rest still makes a session, which is marked as recovered.
   */
  ent_journal_close (take->journal, NULL);
  if (ent_session_build (take->journal_path, take->path, &damaged, &cause)) {
    ent_journal_retire (take->journal_path, damaged);
    return TRUE;
  }

  if (take->session_size == 0) {
    ent_journal_retire (take->journal_path, FALSE);
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("No device sent any samples, so nothing was saved."));
  }
  g_autofree char *quoted = g_shell_quote (take->journal_path);
  return ent_fail (error, ENT_ERROR_STORAGE,
                   _ ("%s\nThe samples are safe in the journal. Save them with: entrain-cli "
                      "recover %s -o NEW.h5"),
                   cause->message, quoted);
}

void
ent_take_free (EntTake *take)
{
  ent_take_stop (take);
  ent_journal_free (take->journal);
  g_mutex_clear (&take->mutex);
  g_free (take->journal_path);
  g_free (take->path);
  g_free (take);
}
