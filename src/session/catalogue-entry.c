/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/catalogue-entry.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdint.h>

#include "core/facts.h"
#include "core/files.h"
#include "core/text.h"
#include "session/notes.h"

#define ENTRY_FORMAT "(^aysssssssdubu)"

static void
entry_clear (gpointer data)
{
  EntEntry *entry = data;
  char *texts[] = { entry->path,       entry->stamp,   entry->session_id, entry->subject,
                    entry->start_time, entry->modules, entry->kinds,      entry->quality };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
}

EntEntry *
ent_entry_ref (EntEntry *entry)
{
  return g_atomic_rc_box_acquire (entry);
}

void
ent_entry_unref (EntEntry *entry)
{
  g_atomic_rc_box_release_full (entry, entry_clear);
}

GVariant *
ent_entry_to_variant (const EntEntry *entry)
{
  return g_variant_new (ENTRY_FORMAT, entry->path, entry->stamp, entry->session_id, entry->subject,
                        entry->start_time, entry->modules, entry->kinds, entry->quality,
                        entry->duration, entry->n_trials, entry->simulated, entry->state);
}

EntEntry *
ent_entry_from_variant (GVariant *variant)
{
  EntEntry *entry = g_atomic_rc_box_new0 (EntEntry);
  guint state = 0;

  g_variant_get (variant, ENTRY_FORMAT, &entry->path, &entry->stamp, &entry->session_id,
                 &entry->subject, &entry->start_time, &entry->modules, &entry->kinds,
                 &entry->quality, &entry->duration, &entry->n_trials, &entry->simulated, &state);
  entry->state = MIN (state, ENT_ENTRY_UNREADABLE);
  return entry;
}

static char *
file_stamp (const char *path)
{
  GStatBuf status = { 0 };

  g_stat (path, &status);
  return g_strdup_printf ("%ju %jd %jd.%09ld;", (uintmax_t) status.st_ino,
                          (intmax_t) status.st_size, (intmax_t) status.st_ctim.tv_sec,
                          status.st_ctim.tv_nsec);
}

static char *
notes_stamp (const EntEntry *entry)
{
  EntRecording named = { .path = entry->path,
                         .session_id = *entry->session_id ? entry->session_id : NULL };
  g_autofree char *path = ent_notes_path (&named);

  return file_stamp (path);
}

gboolean
ent_entry_is_current (const EntEntry *entry)
{
  g_autofree char *own = file_stamp (entry->path);
  g_autofree char *notes = notes_stamp (entry);

  return g_str_has_prefix (entry->stamp, own) && g_str_equal (entry->stamp + strlen (own), notes);
}

static char *
list_modules (const EntRecording *recording)
{
  g_autoptr (GPtrArray) modules = g_ptr_array_new ();

  for (guint i = 0; i < recording->streams->len; i++) {
    char *module = ent_recording_stream (recording, i)->module;

    if (module && *module && !g_ptr_array_find_with_equal_func (modules, module, g_str_equal, NULL))
      g_ptr_array_add (modules, module);
  }
  g_ptr_array_sort (modules, ent_compare_paths);
  g_ptr_array_add (modules, NULL);
  return g_strjoinv (", ", (GStrv) modules->pdata);
}

/* What can be told without reading samples. Empty if nothing is amiss. */
static char *
list_flaws (const EntRecording *recording, gboolean notes_are_sound)
{
  g_autoptr (GStrvBuilder) flaws = g_strv_builder_new ();
  guint n_warnings = recording->warnings->len;
  guint n_gaps = 0;
  double worst = 0;

  for (guint i = 0; i < recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (recording, i);

    n_gaps += stream->gaps->len;
    worst = fmax (worst, ent_stream_lost_time (stream));
  }

  g_autofree char *gaps = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u gap, %.1f s lost",
                                                        "%u gaps, up to %.1f s a stream", n_gaps),
                                           n_gaps, worst);
  g_autofree char *warnings = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u warning", "%u warnings", n_warnings), n_warnings);

  if (recording->recovered)
    g_strv_builder_add (flaws, _ ("Recovered"));
  if (n_gaps > 0)
    g_strv_builder_add (flaws, gaps);
  if (n_warnings > 0)
    g_strv_builder_add (flaws, warnings);
  if (!notes_are_sound)
    g_strv_builder_add (flaws, _ ("Damaged analysis file"));

  g_auto (GStrv) texts = g_strv_builder_end (flaws);
  return g_strjoinv (" · ", texts);
}

static void
set_text (char **field, const char *text)
{
  g_free (*field);
  *field = ent_printable (text ? text : "");
}

static void
describe (EntEntry *entry, EntRecording *recording, EntKindsFunc kinds)
{
  g_autoptr (EntSettings) options = ent_settings_new (NULL);
  g_autoptr (EntNotes) notes = ent_notes_load (recording, options, NULL);
  g_autoptr (EntRecording) revised =
      notes ? ent_recording_revise (recording, notes->edits) : ent_recording_ref (recording);
  g_autofree char *code = ent_facts_text (revised->subject, "code");
  g_autofree char *modules = list_modules (recording);
  g_autofree char *suiting = kinds (recording);
  g_autofree char *flaws = list_flaws (recording, notes != NULL);
  EntSpan span = ent_recording_span (recording);

  set_text (&entry->subject, code);
  set_text (&entry->start_time, recording->start_time);
  set_text (&entry->modules, modules);
  set_text (&entry->kinds, suiting);
  set_text (&entry->quality, *flaws ? flaws : _ ("No gaps"));
  entry->duration = span.end - span.start;
  entry->n_trials = notes ? notes->edits->trials->len : recording->trials->len;
  entry->simulated = recording->simulated;
  entry->state = *flaws ? ENT_ENTRY_FLAWED : ENT_ENTRY_SOUND;
}

static void
describe_journal (EntEntry *entry)
{
  GStatBuf status = { 0 };

  g_stat (entry->path, &status);

  g_autoptr (GDateTime) end = g_date_time_new_from_unix_local (status.st_mtime);
  g_autofree char *text = end ? g_date_time_format_iso8601 (end) : NULL;

  set_text (&entry->start_time, text);
  set_text (&entry->quality, _ ("Interrupted"));
  entry->state = ENT_ENTRY_INTERRUPTED;
}

/* The row names the file already, and a whole path would push the cause out of sight. */
static void
describe_failure (EntEntry *entry, const GError *error)
{
  g_autoptr (GString) reason = g_string_new (error->message);
  g_autofree char *name = g_filename_display_basename (entry->path);

  g_string_replace (reason, entry->path, name, 0);
  set_text (&entry->quality, reason->str);
}

EntEntry *
ent_entry_read (const char *path, EntOpenFunc open, EntKindsFunc kinds, GCancellable *cancellable)
{
  g_autoptr (GVariant) blank =
      g_variant_ref_sink (g_variant_new (ENTRY_FORMAT, path, "", "", "", "", "", "", "",
                                         (double) NAN, 0, FALSE, ENT_ENTRY_UNREADABLE));
  EntEntry *entry = ent_entry_from_variant (blank);
  g_autoptr (GError) error = NULL;

  /* Each stamp is taken before its file is read, so that a change meanwhile is not missed. */
  g_autofree char *own = file_stamp (path);
  g_autoptr (EntRecording) recording =
      ent_catalogue_is_journal (path) ? NULL : open (path, NULL, cancellable, &error);

  set_text (&entry->session_id, recording ? recording->session_id : NULL);

  g_autofree char *notes = notes_stamp (entry);
  g_autofree char *stamp = g_strconcat (own, notes, NULL);

  if (!g_cancellable_is_cancelled (cancellable))
    set_text (&entry->stamp, stamp);
  if (recording)
    describe (entry, recording, kinds);
  else if (error)
    describe_failure (entry, error);
  else
    describe_journal (entry);
  return entry;
}

char *
ent_entry_date (const EntEntry *entry)
{
  g_autofree char *start = g_strndup (entry->start_time, strlen ("YYYY-MM-DDThh:mm"));

  return ent_printable (g_strdelimit (start, "T", ' '));
}

static char *
fold (const char *text)
{
  g_autofree char *plain = g_utf8_normalize (text, -1, G_NORMALIZE_ALL);

  return g_utf8_casefold (plain ? plain : "", -1);
}

gboolean
ent_entry_matches (const EntEntry *entry, const char *query)
{
  g_autofree char *name = g_filename_display_basename (entry->path);
  g_autofree char *date = ent_entry_date (entry);
  g_autofree char *all = g_strjoin ("\n", name, entry->subject, date, entry->modules,
                                    entry->quality, entry->simulated ? _ ("simulated") : "", NULL);
  g_autofree char *text = fold (all);
  g_autofree char *wanted = fold (query);
  g_auto (GStrv) words = g_strsplit (wanted, " ", -1);

  for (char **word = words; *word; word++)
    if (!strstr (text, *word))
      return FALSE;
  return TRUE;
}
