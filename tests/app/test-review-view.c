/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>

#include "analyst.h"
#include "app/import/dialog.h"
#include "app/review/export.h"
#include "session/notes.h"
#include "session/reader.h"

/* The table has a bump every half second: 3 g, then 2 g, in turn. */
#define RATE 100
#define SECONDS 20
#define N_BUMPS (2 * SECONDS)

static void
open_file (EntWindow *window, const char *name, const char *contents)
{
  g_autofree char *path = desk_path (name);
  g_autofree char *notes = g_strconcat (path, ".analysis.json", NULL);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_remove (notes);
  g_assert_true (g_file_set_contents (path, contents, -1, NULL));
  ent_window_open (window, &file, 1);
}

static void
open_bumps (EntWindow *window, const char *header, gboolean with_time)
{
  g_autoptr (GString) table = g_string_new (header);

  for (int i = 0; i < RATE * SECONDS; i++) {
    double from_bump = (i % (RATE / 2) - RATE / 4.0) / 3;
    double height = i % RATE < RATE / 2 ? 2 : 1;

    if (with_time)
      g_string_append_printf (table, "%.2f,", (double) i / RATE);
    g_string_append_printf (table, "0,0,%.4f\n", 1 + height * exp (-from_bump * from_bump));
  }
  open_file (window, "<b>bumps.csv", table->str);
}

static EntWindow *
open_tuned_bumps (void)
{
  EntWindow *window = desk_open_window ();

  open_bumps (window, "time_s,hip_acc_x_g,hip_acc_y_g,hip_acc_z_g\n", TRUE);
  desk_wait_until (is_settled (window));
  type (desk_find (window, "radius"), "entry", "0.3");
  type (desk_find (window, "threshold"), "entry", "1,5");
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), ==, N_BUMPS);
  return window;
}

static void
test_tuning (void)
{
  EntWindow *window = open_tuned_bumps ();
  GtkRange *slider = desk_find (desk_find (window, "threshold"), "slider");

  g_assert_true (desk_shows (window, "<b>bumps.csv"));
  for (int hundredths = 150; hundredths <= 250; hundredths++)
    gtk_range_set_value (slider, hundredths / 100.0);
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), ==, N_BUMPS / 2);

  type (desk_find (window, "radius"), "entry", "soon");
  g_assert_cmpfloat (ent_settings_number (ent_document_options (document (window)), "radius"), ==,
                     0.3);

  gtk_drop_down_set_selected (desk_find (window, "range"), 1);
  desk_act (window, "zoom-in");
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), ==, N_BUMPS / 4);

  gtk_check_button_set_active (desk_find (window, "automatic"), TRUE);
  g_assert_false (ent_settings_has (ent_document_options (document (window)), "threshold"));
  desk_close_window (window);
}

static void
note_export (gpointer owner, const char *path, const GError *error)
{
  g_object_set_data_full (owner, "outcome", g_strdup (error ? error->message : path), g_free);
}

static const char *
export_as (EntWindow *window, const char *name)
{
  g_autofree char *path = desk_path (name);

  g_object_set_data (G_OBJECT (window), "outcome", NULL);
  ent_export_start (document (window), path, note_export, window);
  desk_wait_until (g_object_get_data (G_OBJECT (window), "outcome"));
  return g_object_get_data (G_OBJECT (window), "outcome");
}

static void
test_export_is_up_to_date (void)
{
  EntWindow *window = open_tuned_bumps ();
  g_autofree char *path = desk_path ("tuned.pdf");
  const char *command[] = { "pdftotext", path, "-", NULL };
  g_autofree char *text = NULL;

  type (desk_find (window, "threshold"), "entry", "2.5");
  g_assert_false (is_settled (window));
  g_assert_cmpstr (export_as (window, "tuned"), ==, path);
  g_assert_nonnull (strstr (export_as (window, "absent/tuned.pdf"), "folder"));
  desk_close_window (window);

  if (g_spawn_sync (NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL,
                    NULL, NULL))
    g_assert_nonnull (strstr (text, "2.50"));
  else
    g_test_skip ("pdftotext is not installed");
}

static void
test_pointer (void)
{
  if (skip_without_xdotool ())
    return;

  EntWindow *window = open_tuned_bumps ();
  EntStripChart *plot = chart (window);
  EntTimeline *timeline = ent_strip_chart_timeline (plot);
  EntLane lane;

  desk_wait_until (ent_strip_chart_lane_at (plot, 1, &lane) && lane.strip->max > 2.9);
  desk_draw (window);
  ent_strip_chart_lane_at (plot, 1, &lane);
  desk_point (plot, 300, ent_lane_y (&lane, 1.5), "mousedown 1");
  desk_point (plot, 300, ent_lane_y (&lane, 2.5), "");
  desk_wait_until (peaks (window) == N_BUMPS / 2);
  desk_point (plot, 300, ent_lane_y (&lane, 2.5), "mouseup 1");

  double share = ent_strip_chart_share_at (plot, 300);
  double under_pointer = share * ent_timeline_length (timeline);
  desk_point (plot, 300, 10, "click 4");
  desk_wait_until (ent_timeline_length (timeline) < 0.9 * SECONDS);
  double start = ent_timeline_span (timeline).start;
  g_assert_cmpfloat_with_epsilon (start + share * ent_timeline_length (timeline), under_pointer,
                                  0.05);

  desk_point (plot, 300, 10, "mousedown 1");
  desk_point (plot, 250, 10, "");
  desk_wait_until (ent_timeline_span (timeline).start > start + 0.5);
  desk_point (plot, 250, 10, "mouseup 1");
  desk_close_window (window);
}

static void
test_files_that_need_help (void)
{
  EntWindow *window = desk_open_window ();

  open_bumps (window, "a_x,a_y,<i>a_z\n", FALSE);
  desk_wait_until (desk_toplevel (ENT_TYPE_IMPORT_DIALOG));
  g_assert_true (desk_shows (window, "“Sample rate”"));
  gtk_editable_set_text (desk_find (desk_toplevel (ENT_TYPE_IMPORT_DIALOG), "rate"),
                         G_STRINGIFY (RATE));
  g_signal_emit_by_name (desk_find (desk_toplevel (ENT_TYPE_IMPORT_DIALOG), "open_button"),
                         "clicked");
  desk_wait_until (is_settled (window));
  g_assert_cmpfloat_with_epsilon (ent_timeline_length (ent_strip_chart_timeline (chart (window))),
                                  SECONDS, 0.02);
  /* There are steps, but no breaths to couple them with. */
  desk_wait_until (gtk_notebook_get_current_page (desk_find (window, "tabs")) == 1);
  g_assert_false (
      gtk_widget_get_visible (gtk_notebook_get_nth_page (desk_find (window, "tabs"), 0)));
  gtk_widget_activate_action (desk_find (window, "tabs"), "tabs.turn", "i", 0);
  desk_wait_until (desk_shows (window, "No Result"));

  EntDocument *open = document (window);
  open_file (window, "letter.txt", "Dear reader,\nthis is no recording.\n");
  desk_wait_until (desk_shows (window, "Cannot Be Opened"));
  g_assert_true (desk_shows (window, "letter.txt"));
  g_signal_emit_by_name (desk_find (window, "back_button"), "clicked");
  g_assert_true (document (window) == open);
  desk_close_window (window);
}

static void
test_choosing_the_sensor (void)
{
  EntWindow *window = desk_open_window ();

  open_bumps (window, "time_s,first,second,third (g)\n", TRUE);
  desk_wait_until (is_settled (window));

  GtkDropDown *sensor = desk_find (window, "first_sensor");
  gtk_drop_down_set_selected (sensor, 1);
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), <=, 0);
  gtk_drop_down_set_selected (sensor, 3);
  gtk_drop_down_set_selected (desk_find (window, "site"), 2);
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), >=, N_BUMPS - 2);
  desk_close_window (window);
}

static gboolean
is_noted (const char *path, double threshold)
{
  g_autoptr (EntRecording) session = ent_session_open (path, NULL);
  g_autoptr (EntSettings) options = ent_document_new_options ();
  g_autoptr (EntNotes) notes = ent_notes_load (session, options, NULL);

  return notes && ent_settings_number (notes->options, "threshold") == threshold;
}

static void
export_report (EntWindow *window, const char *session_path)
{
  g_autofree char *stem = g_strndup (session_path, strlen (session_path) - strlen (".h5"));
  g_autofree char *path = g_strconcat (stem, ".pdf", NULL);
  g_autofree char *contents = NULL;
  g_autoptr (GFile) proposed = NULL;

  desk_act (window, "export");
  desk_wait_until (desk_toplevel (GTK_TYPE_FILE_CHOOSER_DIALOG));
  gpointer dialog = desk_toplevel (GTK_TYPE_FILE_CHOOSER_DIALOG);
  desk_wait_until ((proposed = gtk_file_chooser_get_file (dialog)));
  gtk_dialog_response (dialog, GTK_RESPONSE_ACCEPT);
  desk_wait_until (desk_shows (window, "Exported"));
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_true (g_str_has_prefix (contents, "%PDF"));
}

static void
test_demo_to_report (void)
{
  EntWindow *window = desk_open_window ();
  EntStation *station = ent_window_station (window);

  desk_act (window, "demo");
  /* Four muscles, two ankles, flow and pressure. */
  desk_wait_until (ent_strip_chart_strips (desk_find (window, "live_chart"))->len == 8);
  desk_act (window, "record");
  desk_wait_until (ent_now () > ent_station_origin (station) + 8);
  desk_act (window, "record");
  desk_wait_until (desk_shows (window, "Saved as"));
  g_signal_emit_by_name (desk_find (window, "review_button"), "clicked");
  desk_wait_until (is_settled (window));
  g_assert_true (desk_shows (window, "Simulated"));
  g_assert_cmpint (peaks (window), >=, 8);

  EntRun *coupling = ent_document_latest (document (window), ent_analysis_find ("lrc"));
  g_assert_no_error (coupling->error);
  desk_wait_until (desk_shows (window, coupling->result->finding));

  g_autofree char *path = g_strdup (ent_document_recording (document (window))->path);
  GtkRange *slider = desk_find (desk_find (window, "threshold"), "slider");
  gtk_range_set_value (slider, 1000);
  desk_wait_until (peaks (window) == 0);

  /* Closing at once must not lose the last change. */
  gtk_range_set_value (slider, 2.5);
  desk_close_window (window);
  desk_wait_until (is_noted (path, 2.5));

  g_autoptr (GFile) file = g_file_new_for_path (path);
  window = desk_open_window ();
  ent_window_open (window, &file, 1);
  desk_wait_until (is_settled (window));
  g_assert_cmpstr (gtk_editable_get_text (desk_find (desk_find (window, "threshold"), "entry")), ==,
                   "2.50");

  /* GTK's file dialog leaks, so this is the last test and leaks are counted before it opens. */
  desk_check_leaks ();
  export_report (window, path);
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/review/tuning", test_tuning },
    { "/review/export-is-up-to-date", test_export_is_up_to_date },
    { "/review/pointer", test_pointer },
    { "/review/files-that-need-help", test_files_that_need_help },
    { "/review/choosing-the-sensor", test_choosing_the_sensor },
    { "/review/demo-to-report", test_demo_to_report },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
