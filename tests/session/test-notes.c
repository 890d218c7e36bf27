/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/error.h"
#include "core/json.h"
#include "scratch.h"
#include "session/notes.h"

static const EntSettingSpec specs[] = {
  { "threshold", ENT_SETTING_NUMBER },
  { "invert", ENT_SETTING_FLAG },
  { "acc", ENT_SETTING_TEXT_LIST },
  { NULL },
};

static EntRecording *
make_session (const char *id)
{
  EntRecording *recording = ent_recording_new ();

  recording->path = scratch_path ("run.h5");
  recording->session_id = g_strdup (id);
  return recording;
}

static gboolean
save_options (const EntRecording *recording, const EntSettings *options, GError **error)
{
  g_autoptr (EntNotes) notes = ent_notes_new (recording, options);

  return ent_notes_save (notes, recording, error);
}

static gboolean
load_options (const EntRecording *recording, EntSettings **options, GError **error)
{
  g_autoptr (EntNotes) notes = ent_notes_load (recording, *options, error);

  if (notes) {
    ent_settings_free (*options);
    *options = ent_settings_copy (notes->options);
  }
  return notes != NULL;
}

static void
test_round_trip (void)
{
  g_autoptr (EntRecording) session = make_session ("a");
  g_autoptr (EntSettings) saved = ent_settings_new (specs);
  g_autoptr (EntSettings) loaded = ent_settings_new (specs);

  ent_settings_set_number (saved, "threshold", 0.1 + 0.2, NULL);
  ent_settings_set (saved, "invert", "true", NULL);
  ent_settings_set (saved, "acc", "left=x,y,z", NULL);
  ent_settings_set (saved, "acc", "“right”=a+b", NULL);
  g_assert_true (save_options (session, saved, NULL));

  ent_settings_set (loaded, "invert", "false", NULL);
  g_assert_true (load_options (session, &loaded, NULL));
  g_assert_cmpfloat (ent_settings_number (loaded, "threshold"), ==, 0.1 + 0.2);
  g_assert_cmpstrv (ent_settings_assigned (loaded, "acc"), ent_settings_assigned (saved, "acc"));
  g_assert_false (ent_settings_flag (loaded, "invert"));
}

static void
test_unusable_files_are_kept (void)
{
  static const char *const contents[] = {
    "{\"format\": \"entrain-analysis\", \"options\": {",
    "{\"format\": \"entrain-analysis\", \"format_version\": 2}",
    "{\"format\": \"entrain-analysis\", \"session_id\": \"b\"}",
    "[]",
    "",
  };
  g_autoptr (EntRecording) session = make_session ("a");
  g_autoptr (EntSettings) options = ent_settings_new (specs);
  g_autofree char *path = scratch_path ("run.analysis.json");

  for (gsize i = 0; i < G_N_ELEMENTS (contents); i++) {
    g_autoptr (GError) error = NULL;
    g_autofree char *after = NULL;

    g_file_set_contents (path, contents[i], -1, NULL);
    g_assert_false (load_options (session, &options, &error));
    g_assert_error (error, ENT_ERROR, ENT_ERROR_FORMAT);
    g_assert_false (save_options (session, options, NULL));
    g_file_get_contents (path, &after, NULL, NULL);
    g_assert_cmpstr (after, ==, contents[i]);
  }
}

static void
test_folder_that_cannot_be_written (void)
{
  g_autoptr (EntRecording) session = make_session ("../../a");
  g_autoptr (EntSettings) options = ent_settings_new (specs);
  g_autofree char *expected = g_build_filename (g_get_user_data_dir (), "entrain", "notes",
                                                "..%2F..%2Fa.analysis.json", NULL);

  g_free (session->path);
  session->path = scratch_path ("unplugged/run.h5");
  ent_settings_set (options, "threshold", "2", NULL);
  g_assert_true (save_options (session, options, NULL));
  g_assert_true (g_file_test (expected, G_FILE_TEST_EXISTS));

  ent_settings_reset (options, "threshold");
  g_assert_true (load_options (session, &options, NULL));
  g_assert_cmpfloat (ent_settings_number (options, "threshold"), ==, 2);
}

/* Loading and saving the fixture must lose none of its keys. */
static void
test_version_1_is_kept (void)
{
  g_autofree char *fixture =
      g_test_build_filename (G_TEST_DIST, "compatibility", "version-1", "run.analysis.json", NULL);
  g_autoptr (JsonObject) before = ent_json_load_document (fixture, "entrain-analysis", 1, NULL);
  g_autoptr (EntRecording) session = make_session (ent_json_text (before, "session_id"));
  g_autofree char *path = ent_notes_path (session);
  g_autoptr (EntSettings) options = ent_settings_new (specs);
  g_autoptr (EntNotes) notes = NULL;
  g_autoptr (JsonObject) after = NULL;

  g_assert_true (ent_json_save_document (before, path, NULL));
  notes = ent_notes_load (session, options, NULL);
  g_assert_cmpstr (notes->view, ==, ent_json_text (before, "view"));
  g_assert_true (ent_notes_save (notes, session, NULL));
  after = ent_json_load_document (path, "entrain-analysis", 1, NULL);
  g_assert_true (json_object_equal (before, after));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/notes/round-trip", test_round_trip);
  g_test_add_func ("/notes/unusable", test_unusable_files_are_kept);
  g_test_add_func ("/notes/unwritable", test_folder_that_cannot_be_written);
  g_test_add_func ("/notes/version-1", test_version_1_is_kept);
  return scratch_run_tests ();
}
