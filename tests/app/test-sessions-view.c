/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>

#include "app/rig/form-dialog.h"
#include "app/sessions/item.h"
#include "app/sessions/sessions-view.h"
#include "app/sessions/study-pane.h"
#include "operator.h"
#include "session/writer.h"

#define RATE 50
#define SECONDS 20

static char *
path_in (const char *folder, const char *name)
{
  g_autofree char *relative = g_build_filename (folder, name, NULL);

  return desk_path (relative);
}

/* Breathing as a sine, with two trials of 6 s. */
static void
write_session (const char *folder, const char *name, const char *code, double breath_s)
{
  g_autofree char *path = path_in (folder, name);
  g_autofree char *parent = g_path_get_dirname (path);
  g_autoptr (EntRecording) recording = ent_recording_new ();
  GPtrArray *channels = ent_channel_array_new ();
  gsize count = (gsize) RATE * SECONDS;
  double *times = g_new (double, count);
  double *flow = g_new (double, count);

  for (gsize i = 0; i < count; i++) {
    times[i] = (double) i / RATE;
    flow[i] = 100 * sin (2 * G_PI * times[i] / breath_s);
  }
  g_ptr_array_add (channels, ent_channel_new ("flow", "L/min", ENT_KIND_FLOW));

  EntStream *stream = ent_stream_new ("flow.flow", "flow", channels);
  ent_stream_take_samples (stream, count, times, flow);
  ent_recording_add_stream (recording, stream);
  g_variant_dict_insert (recording->subject, "code", "s", code);
  ent_marks_add (recording->trials, (EntSpan){ 3, 9 }, "One");
  ent_marks_add (recording->trials, (EntSpan){ 10, 16 }, "Two");
  g_mkdir_with_parents (parent, 0700);
  g_assert_true (ent_session_write (recording, path, NULL));
}

static void
show_sessions (EntWindow *window)
{
  g_action_group_activate_action (G_ACTION_GROUP (window), "view",
                                  g_variant_new_string ("sessions"));
}

static EntWindow *
open_at (const char *folder)
{
  EntWindow *window = desk_open_window ();
  g_autofree char *path = desk_path (folder);

  ent_station_set_folder (ent_window_station (window), path);
  show_sessions (window);
  return window;
}

static GtkSelectionModel *
rows (EntWindow *window)
{
  return gtk_column_view_get_model (desk_find (window, "session_list"));
}

static guint
n_rows (EntWindow *window)
{
  return g_list_model_get_n_items (G_LIST_MODEL (rows (window)));
}

static const char *
subject_at (EntWindow *window, guint row)
{
  g_autoptr (EntSessionItem) item = g_list_model_get_item (G_LIST_MODEL (rows (window)), row);

  return ent_session_item_entry (item)->subject;
}

static void
sort_by_subject (EntWindow *window)
{
  GtkColumnView *list = desk_find (window, "session_list");
  g_autoptr (GtkColumnViewColumn) column =
      g_list_model_get_item (gtk_column_view_get_columns (list), 0);

  gtk_column_view_sort_by_column (list, column, GTK_SORT_ASCENDING);
}

static void
test_list (void)
{
  EntWindow *window = open_at ("list");
  g_autofree char *broken = path_in ("list", "broken.h5");
  g_autofree char *other = desk_path ("other");
  g_autoptr (GFile) dropped = g_file_new_for_path (other);

  desk_wait_until (desk_shows (window, "No Sessions in This Folder"));
  write_session ("other", "a.h5", "S10", 2);
  write_session ("other", "deep/b.h5", "S2", 2);
  ent_sessions_view_add (desk_find (window, "sessions_view"), &dropped, 1);
  desk_wait_until (n_rows (window) == 2);
  sort_by_subject (window);
  g_assert_cmpstr (subject_at (window, 0), ==, "S2");

  write_session ("other", "deep/c.h5", "<b>x</b>", 2);
  desk_wait_until (desk_shows (window, "<b>x</b>"));
  write_session ("list", "d.h5", "S3", 2);
  g_assert_true (g_file_set_contents (broken, "\x89HDF\r\n\x1a\n", -1, NULL));
  desk_wait_until (desk_shows (window, "Cannot open broken.h5") && n_rows (window) == 5);
  g_remove (broken);
  desk_wait_until (n_rows (window) == 4);

  gtk_editable_set_text (desk_find (window, "session_search"), "nobody");
  desk_wait_until (desk_shows (window, "No Session Matches"));
  gtk_editable_set_text (desk_find (window, "session_search"), "s10 FLOW");
  desk_wait_until (n_rows (window) == 1);
  g_signal_emit_by_name (desk_find (window, "session_list"), "activate", 0);
  desk_wait_until (desk_shows (desk_find (window, "review_view"), "a.h5"));
  desk_close_window (window);
}

static double
subject_mean (EntStudyPane *pane, guint subject, const char *key)
{
  EntResult *result = ent_study_pane_result (pane);
  const GPtrArray *subjects = result ? ent_item_find (result->values, "subjects")->children : NULL;

  return subjects && subject < subjects->len ? ent_item_find (subjects->pdata[subject], key)->number
                                             : NAN;
}

static void
test_study (void)
{
  write_session ("study", "a.h5", "A", 2);
  write_session ("study", "b.h5", "B", 1.5);

  EntWindow *window = open_at ("study");
  EntStudyPane *pane = desk_find (window, "study_pane");
  g_autofree char *notes = path_in ("study", "b.analysis.json");
  g_autofree char *report = path_in ("study", "all");
  g_autofree char *tables = path_in ("study", "tables");
  g_autofree char *table = path_in ("study", "tables/study-subjects.csv");

  desk_wait_until (n_rows (window) == 2);
  gtk_selection_model_select_all (rows (window));
  g_signal_emit_by_name (desk_find (window, "study_cancel"), "clicked");
  desk_wait_until (desk_shows (window, "cancelled"));
  g_signal_emit_by_name (desk_find (window, "study_again"), "clicked");
  desk_wait_until (desk_shows (window, "All subjects"));
  g_assert_cmpfloat_with_epsilon (subject_mean (pane, 0, "breaths"), 3, 0.01);
  g_assert_cmpfloat_with_epsilon (subject_mean (pane, 1, "breaths"), 4, 0.01);

  g_signal_emit_by_name (desk_find (window, "study_options"), "clicked");
  desk_wait_until (desk_toplevel (ENT_TYPE_FORM_DIALOG));
  gtk_editable_set_text (desk_find (desk_toplevel (ENT_TYPE_FORM_DIALOG), "distance"), "30");
  g_signal_emit_by_name (desk_find (desk_toplevel (ENT_TYPE_FORM_DIALOG), "apply_button"),
                         "clicked");
  desk_wait_until (subject_mean (pane, 0, "speed_m_s") == 5);

  g_assert_true (g_file_set_contents (
      notes, "{\"format\": \"entrain-analysis\", \"subject\": {\"code\": \"A\"}}", -1, NULL));
  desk_wait_until (subject_mean (pane, 0, "trials") == 4);

  ent_study_pane_export (pane, ENT_STUDY_REPORT, report);
  desk_wait_until (desk_shows (window, "Exported to “all.pdf”"));
  ent_study_pane_export (pane, ENT_STUDY_TABLES, tables);
  desk_wait_until (g_file_test (table, G_FILE_TEST_EXISTS));

  gtk_selection_model_select_item (rows (window), 0, TRUE);
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (pane)));
  desk_close_window (window);
}

/* A copy of a running recording's journal is what a crash would leave. */
static void
test_recovery (void)
{
  EntWindow *window = operator_open ("running", FLOW (""));
  EntStation *station = ent_window_station (window);
  g_autofree char *journal = path_in ("running", "crash.h5.journal");
  g_autofree char *bytes = NULL;
  gsize size = 0;

  ent_station_start (station);
  while (size < 6000) {
    operator_wait (0.2);

    g_autoptr (GDir) dir = g_dir_open (ent_station_folder (station), 0, NULL);
    g_autofree char *running = path_in ("running", g_dir_read_name (dir));

    g_clear_pointer (&bytes, g_free);
    g_assert_true (g_file_get_contents (running, &bytes, &size, NULL));
  }
  g_assert_true (g_file_set_contents (journal, bytes, (gssize) size, NULL));
  show_sessions (window);
  desk_wait_until (desk_shows (window, "Interrupted") && desk_shows (window, "Recover"));
  g_assert_cmpuint (n_rows (window), ==, 1);

  gtk_widget_activate_action (desk_find (window, "session_list"), "sessions.recover", "^ay",
                              journal);
  desk_wait_until (desk_shows (window, "Recovered “crash.h5”"));
  desk_wait_until (desk_shows (desk_find (window, "session_list"), "Recovered"));
  ent_station_stop (station);
  desk_wait_until (n_rows (window) == 2 && !ent_station_is_saving (station));
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/sessions/list", test_list },
    { "/sessions/study", test_study },
    { "/sessions/recovery", test_recovery },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
