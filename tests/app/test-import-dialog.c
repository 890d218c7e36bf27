/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/dialog.h"
#include "app/plot/strip-chart.h"
#include "app/review/review-view.h"
#include "desk.h"
#include "formats/mapping.h"

#define N_ROWS 60

static GtkWindow *
dialog (void)
{
  return desk_toplevel (ENT_TYPE_IMPORT_DIALOG);
}

static gboolean
is_read (void)
{
  return dialog () && !gtk_spinner_get_spinning (desk_find (dialog (), "spinner"));
}

static const EntRecording *
recording (EntWindow *window)
{
  EntDocument *document = ent_review_view_document (desk_find (window, "review_view"));

  return document ? ent_document_recording (document) : NULL;
}

static const EntChannel *
channel (EntWindow *window, guint index)
{
  return ent_stream_channel (ent_recording_stream (recording (window), 0), index);
}

static void
open_file (EntWindow *window, const char *name)
{
  g_autofree char *path = desk_path (name);
  g_autoptr (GFile) file = g_file_new_for_path (path);

  ent_window_open (window, &file, 1);
}

/* A row every 3 units of time. */
static void
open_table (EntWindow *window, const char *name, const char *header, int n_rows)
{
  g_autofree char *path = desk_path (name);
  g_autoptr (GString) table = g_string_new (header);

  for (int i = 0; i < n_rows; i++)
    g_string_append_printf (table, "%d;%d;%d\n", 3 * i, 800 + 20 * i, 90 + i);
  g_assert_true (g_file_set_contents (path, table->str, -1, NULL));
  open_file (window, name);
}

static void
choose_kind (const char *editor, const char *kind)
{
  gtk_drop_down_set_selected (desk_find (dialog (), editor),
                              ent_kind_spec_find (kind) - ent_kind_specs ());
  desk_wait_until (is_read ());
}

static void
accept (EntWindow *window)
{
  g_signal_emit_by_name (desk_find (dialog (), "open_button"), "clicked");
  desk_wait_until (!dialog () && recording (window));
}

static void
map_unknown_layout (EntWindow *window)
{
  desk_wait_until (is_read ());
  g_assert_true (desk_shows (dialog (), "no time column"));
  g_assert_true (desk_shows (dialog (), "<b>pulzus"));
  g_assert_true (desk_shows (dialog (), "820"));
  g_assert_false (gtk_widget_get_sensitive (desk_find (dialog (), "open_button")));

  adw_combo_row_set_selected (desk_find (dialog (), "time_column"), 2);
  desk_wait_until (is_read ());
  g_assert_true (desk_shows (dialog (), "seconds or milliseconds"));
  gtk_drop_down_set_selected (desk_find (dialog (), "time-unit"), 1);
  desk_wait_until (is_read ());
  g_assert_true (desk_shows (dialog (), "60 samples"));
  g_assert_cmpuint (ent_strip_chart_strips (desk_find (dialog (), "chart"))->len, ==, 2);

  choose_kind ("kind:felvétel", ENT_KIND_VO2);
  g_assert_cmpstr (gtk_editable_get_text (desk_find (dialog (), "unit:felvétel")), ==, "mL/min");
  choose_kind ("kind:<b>pulzus", ENT_KIND_SPEED);
  g_assert_true (desk_shows (dialog (), "needs a unit such as km/h"));
  gtk_editable_set_text (desk_find (dialog (), "unit:<b>pulzus"), "m/min");
  accept (window);
}

static void
test_unknown_layout (void)
{
  EntWindow *window = desk_open_window ();
  const char *header = "idő;felvétel;<b>pulzus\n";

  open_table (window, "teszt.csv", header, N_ROWS);
  map_unknown_layout (window);
  g_assert_cmpfloat (ent_recording_span (recording (window)).end, ==, 3 * (N_ROWS - 1));
  g_assert_cmpstr (channel (window, 0)->kind, ==, ENT_KIND_VO2);
  g_assert_cmpstr (channel (window, 1)->unit, ==, "m/min");
  desk_close_window (window);

  /* The choices are remembered, and can be changed from the menu. */
  window = desk_open_window ();
  open_file (window, "teszt.csv");
  desk_wait_until (recording (window));
  g_assert_null (dialog ());
  g_assert_cmpstr (channel (window, 1)->kind, ==, ENT_KIND_SPEED);
  desk_act (window, "import-options");
  desk_wait_until (is_read ());
  gtk_editable_set_text (desk_find (dialog (), "unit:<b>pulzus"), "bpm");
  choose_kind ("kind:<b>pulzus", ENT_KIND_HEART_RATE);
  accept (window);
  g_assert_cmpstr (channel (window, 0)->kind, ==, ENT_KIND_VO2);
  g_assert_cmpstr (channel (window, 1)->kind, ==, ENT_KIND_HEART_RATE);

  /* They are not applied to another file of the same name. */
  open_table (window, "teszt.csv", header, N_ROWS + 1);
  desk_wait_until (is_read ());
  gtk_window_close (dialog ());
  g_assert_true (desk_shows (window, "More Is Needed"));
  desk_close_window (window);
}

static void
test_unnamed_signals (void)
{
  EntWindow *window = desk_open_window ();

  open_table (window, "plain.csv", "time (s);A1;A2\n", N_ROWS);
  desk_wait_until (is_read ());
  g_assert_nonnull (recording (window));
  accept (window);
  open_file (window, "plain.csv");
  desk_wait_until (recording (window));
  g_assert_null (dialog ());

  /* It may be closed while it reads. */
  desk_act (window, "import-options");
  gtk_window_close (dialog ());
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/import/unknown-layout", test_unknown_layout },
    { "/import/unnamed-signals", test_unnamed_signals },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
