/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Recovers a journal, and reads the session that comes of it. A record whose checksum is 0 is first
 * sealed: it gets the size up to the next record, and the checksum that fits. */

#include <zlib.h>

#include "core/error.h"
#include "fuzz.h"
#include "session/journal-format.h"
#include "session/reader.h"
#include "session/recovery.h"

static void
seal (guint8 *record, gsize size)
{
  EntFrame frame;

  if (size < sizeof frame)
    return;
  memcpy (&frame, record, sizeof frame);
  if (frame.checksum != 0)
    return;
  frame.size = size - sizeof frame;
  memcpy (record, &frame, sizeof frame);
  frame.checksum = crc32 (0, record + ENT_FRAME_CHECKED_FROM, size - ENT_FRAME_CHECKED_FROM);
  memcpy (record, &frame, sizeof frame);
}

static char *
write_journal (FuzzBytes input)
{
  g_autofree guint8 *sealed = g_memdup2 (input.data, input.size);
  FuzzBytes rest = input;

  fuzz_cut (&rest, ENT_JOURNAL_SYNC);
  while (rest.size > 0) {
    FuzzBytes body = fuzz_cut (&rest, ENT_JOURNAL_SYNC);
    gsize sync = strlen (ENT_JOURNAL_SYNC);

    seal (sealed + (body.data - input.data) - sync, sync + body.size);
  }
  return fuzz_write ("run.h5" ENT_JOURNAL_SUFFIX, (FuzzBytes){ sealed, input.size });
}

gboolean
fuzz_journal (const FuzzTarget *target, FuzzBytes input)
{
  g_autofree char *journal = write_journal (input);
  g_autoptr (GError) error = NULL;
  g_autofree char *path = ent_session_recover (journal, NULL, &error);

  if (!fuzz_check_outcome (path != NULL, error)) {
    /* Nothing but a lack of samples may keep a recording from being recovered. */
    g_assert_error (error, ENT_ERROR, ENT_ERROR_INPUT);
    return FALSE;
  }

  g_autoptr (EntRecording) session = ent_session_open (path, &error);
  g_assert_no_error (error);
  fuzz_check_recording (session);
  return TRUE;
}
