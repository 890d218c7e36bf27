/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analyst.h"
#include "app/review/export-dialog.h"
#include "export/export.h"
#include "formats/edf-file.h"
#include "formats/import.h"

#define RATE 100

static EntWindow *
open_table (void)
{
  EntWindow *window = desk_open_window ();
  g_autoptr (GString) table = g_string_new ("time (ms),Smith belt (mm)\n");
  g_autofree char *path = desk_path ("smith.csv");
  g_autoptr (GFile) file = g_file_new_for_path (path);

  for (int i = 0; i < 30 * RATE; i++)
    g_string_append_printf (table, "%d,%d\n", i * 1000 / RATE, i % 300);
  g_assert_true (g_file_set_contents (path, table->str, -1, NULL));
  ent_window_open (window, &file, 1);
  desk_wait_until (is_settled (window));
  return window;
}

static EntExportDialog *
open_dialog (EntWindow *window)
{
  desk_act (window, "export-data");
  desk_wait_until (desk_toplevel (ENT_TYPE_EXPORT_DIALOG));
  return desk_toplevel (ENT_TYPE_EXPORT_DIALOG);
}

static void
export_to (EntExportDialog *dialog, const char *name)
{
  g_autofree char *path = desk_path (name);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  ent_export_dialog_start (dialog, file);
}

static void
test_a_trial_as_anonymous_edf (void)
{
  EntWindow *window = open_table ();
  g_autofree char *path = desk_path ("out.edf");

  ent_edits_add_trial (ent_document_edits (document (window)), (EntSpan){ 10, 14.995 }, "<b>x</b>",
                       NAN);
  ent_document_commit (document (window));

  EntExportDialog *dialog = open_dialog (window);
  adw_combo_row_set_selected (desk_find (dialog, "format_row"), ENT_EXPORT_EDF);
  adw_combo_row_set_selected (desk_find (dialog, "range_row"), 2);
  gtk_switch_set_active (desk_find (dialog, "anonymise_switch"), TRUE);
  desk_wait_until (desk_shows (dialog, "From 10.0 to 15.0 s"));
  export_to (dialog, "out");
  g_assert_true (gtk_widget_get_visible (desk_find (dialog, "progress")));
  desk_wait_until (desk_shows (dialog, "Exported “out.edf”"));
  g_assert_true (desk_shows (dialog, "Time 0 of the file is 10.0000 s"));

  g_autoptr (EntRecording) written = ent_recording_open (path, NULL, NULL, NULL);
  g_assert_cmpuint (ent_recording_stream (written, 0)->n_samples, ==, 500);
  g_assert_cmpstr (ent_stream_channel (ent_recording_stream (written, 0), 0)->name, ==, "belt1");
  g_assert_cmpstr (g_array_index (written->markers, EntMark, 0).label, ==, "trial 1");

  export_to (dialog, "smith.csv");
  desk_wait_until (desk_shows (dialog, "the recording that is being exported"));
  g_signal_emit_by_name (desk_find (dialog, "cancel_button"), "clicked");
  desk_wait_until (!desk_toplevel (ENT_TYPE_EXPORT_DIALOG));
  desk_close_window (window);
}

static void
test_cancelling (void)
{
  EntWindow *window = open_table ();
  EntExportDialog *dialog = open_dialog (window);
  g_autofree char *path = desk_path ("cancelled.edf");
  /* With EDFlib's lock held, the export cannot end before it is cancelled. */
  GMutexLocker *lock = ent_edf_lock ();

  adw_combo_row_set_selected (desk_find (dialog, "format_row"), ENT_EXPORT_EDF);
  export_to (dialog, "cancelled.edf");
  g_signal_emit_by_name (desk_find (dialog, "cancel_button"), "clicked");
  g_mutex_locker_free (lock);
  desk_wait_until (desk_shows (dialog, "was cancelled"));
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));

  lock = ent_edf_lock ();
  export_to (dialog, "cancelled.edf");
  gtk_window_destroy (GTK_WINDOW (dialog));
  g_mutex_locker_free (lock);
  desk_close_window (window);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_opening_exports (void)
{
  EntWindow *window = open_table ();
  EntExportDialog *dialog = open_dialog (window);
  g_autofree char *path = desk_path ("tables");
  g_autoptr (GFile) folder = g_file_new_for_path (path);

  export_to (dialog, "tables");
  desk_wait_until (desk_shows (dialog, "Exported “tables”"));
  gtk_window_destroy (GTK_WINDOW (dialog));
  ent_window_open (window, &folder, 1);
  desk_wait_until (is_settled (window) &&
                   g_str_equal (ent_document_original (document (window))->path, path));
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/export-dialog/a-trial-as-anonymous-edf", test_a_trial_as_anonymous_edf },
    { "/export-dialog/cancelling", test_cancelling },
    { "/export-dialog/opening-exports", test_opening_exports },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
