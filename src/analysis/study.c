/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/study.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdint.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/text.h"
#include "formats/import.h"
#include "session/notes.h"

typedef struct {
  const EntStudy *study;
  EntResult *result;
  GPtrArray *subjects;
  GHashTable *seen;    /* a recording's identity → the name under which it counts */
  GPtrArray *failures; /* a name, its reason, the next name… */
} Gathering;

static void
member_free (gpointer data)
{
  EntMember *member = data;

  g_free (member->name);
  g_free (member->start_time);
  ent_result_unref (member->result);
  g_free (member);
}

static void
subject_free (gpointer data)
{
  EntParticipant *subject = data;

  g_free (subject->name);
  g_ptr_array_unref (subject->members);
  g_free (subject);
}

static EntParticipant *
subject_for (GPtrArray *subjects, const EntRecording *recording, const char *name)
{
  g_autofree char *code = ent_facts_text (recording->subject, "code");
  gboolean coded = code && *g_strstrip (code);

  for (guint i = 0; coded && i < subjects->len; i++) {
    EntParticipant *subject = subjects->pdata[i];

    if (subject->coded && g_str_equal (subject->name, code))
      return subject;
  }

  EntParticipant *subject = g_new (EntParticipant, 1);
  *subject = (EntParticipant){ g_strdup (coded ? code : name), coded,
                               g_ptr_array_new_with_free_func (member_free) };
  g_ptr_array_add (subjects, subject);
  return subject;
}

/* A session is the same under any name; another file, under any link to it. */
static char *
identity (const EntRecording *recording)
{
  GStatBuf status = { 0 };

  if (recording->session_id && *recording->session_id)
    return g_strdup (recording->session_id);
  if (g_stat (recording->path, &status) != 0)
    return g_strdup (recording->path);
  return g_strdup_printf ("%ju:%ju", (uintmax_t) status.st_dev, (uintmax_t) status.st_ino);
}

static EntResult *
analyse (const EntStudy *study, EntRecording *recording, GError **error)
{
  g_autoptr (GError) unread = NULL;
  g_autoptr (EntNotes) saved =
      study->ignore_notes ? NULL : ent_notes_load (recording, study->options, &unread);
  g_autoptr (EntNotes) plain = ent_notes_new (recording, study->options);
  const EntNotes *notes = saved ? saved : plain;
  g_autoptr (EntRecording) revised = ent_recording_revise (recording, notes->edits);
  g_autoptr (EntWorkspace) workspace = ent_workspace_new (revised);
  EntJob job = { workspace, notes->options, ENT_SPAN_ALL, study->cancellable, notes->edits };
  EntResult *result = ent_analysis_run (study->analysis, &job, error);

  if (result && unread)
    ent_result_warn (result, _ ("The saved choices were not used. %s"), unread->message);
  return result;
}

static gboolean
take_in (Gathering *gathering, const char *path, const char *name, GError **error)
{
  const EntStudy *study = gathering->study;
  g_autoptr (EntRecording) recording =
      ent_recording_open (path, study->options, study->cancellable, error);
  if (!recording)
    return FALSE;

  g_autofree char *id = identity (recording);
  const char *twin = g_hash_table_lookup (gathering->seen, id);
  if (twin) {
    ent_result_warn (gathering->result, _ ("%s is the same recording as %s, and counts once."),
                     name, twin);
    return TRUE;
  }

  EntResult *result = analyse (study, recording, error);
  if (!result)
    return FALSE;

  EntMember *member = g_new (EntMember, 1);
  *member = (EntMember){ g_strdup (name), g_strdup (recording->start_time), recording->simulated,
                         result };
  g_ptr_array_add (subject_for (gathering->subjects, result->recording, name)->members, member);
  g_hash_table_insert (gathering->seen, g_steal_pointer (&id), member->name);
  g_clear_pointer (&result->recording, ent_recording_unref);
  g_ptr_array_set_size (result->traces, 0);
  return TRUE;
}

static void
note_failure (Gathering *gathering, const char *name, const char *reason)
{
  g_ptr_array_add (gathering->failures, ent_printable (name));
  g_ptr_array_add (gathering->failures, ent_printable (reason));
}

static GPtrArray *
list_files (Gathering *gathering)
{
  GPtrArray *files = g_ptr_array_new_with_free_func (g_free);

  for (const char *const *path = gathering->study->paths; *path; path++) {
    g_autoptr (GPtrArray) found = ent_catalogue_find ((const char *[]){ *path, NULL }, NULL);

    if (found->len == 0)
      note_failure (gathering, *path,
                    _ ("The folder holds no sessions. Name files of other kinds one by one."));
    g_ptr_array_extend_and_steal (files, g_steal_pointer (&found));
  }
  return files;
}

/* The length of the folder that all the absolute paths share, with its last slash. */
static gsize
shared_folder_length (const GPtrArray *files)
{
  const char *first = files->len > 0 ? files->pdata[0] : "";
  gsize length = strlen (first);

  for (guint i = 0; i < files->len; i++)
    while (length > 0 &&
           (first[length - 1] != '/' || strncmp (first, files->pdata[i], length) != 0))
      length--;
  return length;
}

static gboolean
gather (Gathering *gathering, GError **error)
{
  const EntStudy *study = gathering->study;
  g_autoptr (GPtrArray) files = list_files (gathering);
  gsize shared = shared_folder_length (files);

  for (guint i = 0; i < files->len; i++) {
    const char *path = files->pdata[i];
    g_autofree char *name = ent_printable (path + shared);
    g_autoptr (GError) cause = NULL;

    if (study->progress)
      study->progress (i, files->len, name, study->data);
    if (ent_catalogue_is_journal (path))
      note_failure (gathering, name, _ ("The recording was interrupted. Recover it first."));
    else if (!take_in (gathering, path, name, &cause))
      note_failure (gathering, name, cause->message);
    if (g_cancellable_set_error_if_cancelled (study->cancellable, error))
      return FALSE;
  }
  return TRUE;
}

/* "S2" comes before "S10". */
static int
compare_subjects (gconstpointer a, gconstpointer b)
{
  const EntParticipant *one = *(const EntParticipant *const *) a;
  const EntParticipant *other = *(const EntParticipant *const *) b;
  g_autofree char *one_key = g_utf8_collate_key_for_filename (one->name, -1);
  g_autofree char *other_key = g_utf8_collate_key_for_filename (other->name, -1);

  return one->coded != other->coded ? other->coded - one->coded : strcmp (one_key, other_key);
}

static int
compare_members (gconstpointer a, gconstpointer b)
{
  const EntMember *one = *(const EntMember *const *) a;
  const EntMember *other = *(const EntMember *const *) b;
  int order = g_strcmp0 (one->start_time, other->start_time);

  return order != 0 ? order : strcmp (one->name, other->name);
}

static gboolean
report_failures (const Gathering *gathering, GError **error)
{
  EntItem *table = ent_item_add_table (gathering->result->values, "failures", _ ("Left out"));
  g_autoptr (GString) all = g_string_new (_ ("None of the recordings can be used."));

  table->show = ENT_SHOW_DATA;
  for (guint i = 0; i < gathering->failures->len; i += 2) {
    const char *name = gathering->failures->pdata[i];
    const char *reason = gathering->failures->pdata[i + 1];
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "file", _ ("File"), name);
    ent_item_add_text (row, "error", _ ("Reason"), reason);
    ent_result_warn (gathering->result, _ ("%s is left out. %s"), name, reason);
    g_string_append_printf (all, "\n%s: %s", name, reason);
  }
  return gathering->subjects->len > 0 || ent_fail (error, ENT_ERROR_INPUT, "%s", all->str);
}

EntResult *
ent_study_run (const EntStudy *study, GError **error)
{
  g_autofree char *title = g_strdup_printf (_ ("Study: %s"), _ (study->analysis->title));
  g_autoptr (EntResult) result = ent_result_new ("study", g_intern_string (title), NULL);
  g_autoptr (GPtrArray) subjects = g_ptr_array_new_with_free_func (subject_free);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) failures = g_ptr_array_new_with_free_func (g_free);
  Gathering gathering = { study, result, subjects, seen, failures };
  EntJob job = { NULL, study->options, ENT_SPAN_ALL, study->cancellable };

  ent_item_add_text (result->values, "kind", _ ("Kind"), study->analysis->id)->show = ENT_SHOW_DATA;
  if (!gather (&gathering, error) || !report_failures (&gathering, error))
    return NULL;
  g_ptr_array_sort (subjects, compare_subjects);
  for (guint i = 0; i < subjects->len; i++)
    g_ptr_array_sort (((EntParticipant *) subjects->pdata[i])->members, compare_members);
  if (!study->analysis->combine (subjects, &job, result, error))
    return NULL;
  ent_study_describe (subjects, result);
  return g_steal_pointer (&result);
}

EntSettings *
ent_study_new_options (const EntAnalysis *analysis)
{
  EntSettings *options = ent_analysis_new_options (analysis);

  ent_settings_extend (options, ent_import_options ());
  return options;
}

char *
ent_study_kinds (const EntRecording *recording)
{
  GString *kinds = g_string_new (NULL);

  for (const EntAnalysis *const *kind = ent_analyses (); *kind; kind++)
    if ((*kind)->combine && (!recording || !(*kind)->suits || (*kind)->suits (recording)))
      g_string_append_printf (kinds, "%s%s", kinds->len > 0 ? " " : "", (*kind)->id);
  return g_string_free (kinds, FALSE);
}

EntCatalogue *
ent_study_catalogue_new (void)
{
  return ent_catalogue_new (ent_recording_open, ent_study_kinds);
}
