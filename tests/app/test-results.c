/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/chart-view.h"
#include "app/review/export.h"
#include "app/review/result-card.h"
#include "app/review/result-widgets.h"
#include "app/review/review-view.h"
#include "desk.h"

/* The table has a breath every two seconds. */
#define RATE 25
#define SECONDS 120

static EntDocument *
document (EntWindow *window)
{
  return ent_review_view_document (desk_find (window, "review_view"));
}

static gpointer
breaths_page (EntWindow *window)
{
  return desk_find (window, "breaths");
}

/* The table of breaths has its analysis's name. */
static gpointer
breaths_card (EntWindow *window)
{
  return breaths_page (window) ? desk_find (desk_find (breaths_page (window), "content"), "breaths")
                               : NULL;
}

static const EntItem *
breaths (EntWindow *window)
{
  EntRun *run = ent_document_latest (document (window), ent_analysis_find ("breaths"));

  return ent_item_find (run->result->values, "breaths");
}

static EntWindow *
open_breathing (void)
{
  EntWindow *window = desk_open_window ();
  g_autoptr (GString) table = g_string_new ("time_s,flow_l_min\n");
  g_autofree char *path = desk_path ("breathing.csv");
  g_autoptr (GFile) file = g_file_new_for_path (path);

  for (int i = 0; i < RATE * SECONDS; i++)
    g_string_append_printf (table, "%.2f,%.3f\n", (double) i / RATE, 60 * sin (G_PI * i / RATE));
  g_assert_true (g_file_set_contents (path, table->str, -1, NULL));
  ent_window_open (window, &file, 1);
  desk_wait_until (breaths_card (window));
  return window;
}

static void
test_selecting_a_row (void)
{
  EntWindow *window = open_breathing ();
  GtkListBox *rows = desk_find (breaths_card (window), "rows");
  EntTimeline *timeline = ent_review_view_timeline (desk_find (window, "review_view"));
  EntSpan breath = ent_table_span (breaths (window), 2 * 12 + 3);

  gtk_spin_button_set_value (desk_find (breaths_card (window), "page_chooser"), 3);
  g_assert_true (desk_shows (window, "Rows 25–36 of"));
  gtk_list_box_select_row (rows, gtk_list_box_get_row_at_index (rows, 3));

  EntSpan shown = ent_timeline_span (timeline);
  g_assert_cmpfloat (shown.start, <=, breath.start);
  g_assert_cmpfloat (shown.end, >=, breath.end);
  g_assert_cmpfloat (shown.end - shown.start, <, SECONDS / 2.0);

  g_assert_true (gtk_widget_keynav_failed (GTK_WIDGET (rows), GTK_DIR_DOWN));
  g_assert_true (desk_shows (window, "Rows 37–48 of"));
  g_assert_cmpint (gtk_list_box_row_get_index (gtk_list_box_get_selected_row (rows)), ==, 0);
  desk_close_window (window);
}

static void
test_dragging_a_rule (void)
{
  g_autofree char *xdotool = g_find_program_in_path ("xdotool");

  if (!xdotool) {
    g_test_skip ("xdotool is not installed");
    return;
  }

  EntWindow *window = open_breathing ();
  g_autoptr (EntResult) result = ent_result_new ("sample", "Sample", NULL);
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, "Thresholds");
  graphene_point_t from;
  graphene_point_t to;

  ent_chart_add_series (chart, ENT_SERIES_LINE, NULL, (double[]){ 0, 10 }, (double[]){ 0, 1 }, 2);
  ent_chart_add_rule (chart, 3, "From", "threshold")->scale = 0.5;
  ent_chart_add_rule (chart, 7, "To", "other");

  GtkWidget *card = ent_result_card_new (&(EntBlock){ .result = result, .chart = chart });
  EntChartView *view = desk_find (card, "chart_view");
  gtk_box_prepend (desk_find (breaths_page (window), "content"), card);
  desk_wait_until (ent_chart_view_is_drawn (view));
  g_assert_true (ent_chart_view_locate_rule (view, "threshold", &from));
  g_assert_true (ent_chart_view_locate_rule (view, "other", &to));
  desk_point (view, from.x, from.y, "mousedown 1");
  desk_point (view, to.x, to.y, "mouseup 1");

  desk_wait_until (ent_document_can_move (document (window), -1));
  g_assert_cmpfloat_with_epsilon (
      ent_settings_number (ent_document_options (document (window)), "threshold"), 3.5, 0.05);
  ent_document_move (document (window), -1);
  desk_close_window (window);
}

static EntResult *
make_large_result (int n_rows)
{
  EntResult *result = ent_result_new ("study", "Study", NULL);
  EntItem *table = ent_item_add_table (result->values, "long", "Long");

  for (int i = 0; i < n_rows; i++)
    ent_item_add_number (ent_item_add_row (table), "n", "Number", NULL, 0, 1000000 + i);
  for (int i = 0; i < 20; i++)
    ent_chart_add_series (ent_result_add_chart (result, ENT_CHART_XY, "Chart"), ENT_SERIES_POINTS,
                          NULL, &(double){ i }, &(double){ n_rows }, 1);
  return result;
}

static int
count_drawn_charts (GtkWidget *box)
{
  int count = 0;

  for (GtkWidget *child = gtk_widget_get_first_child (box); child;
       child = gtk_widget_get_next_sibling (child))
    count += desk_find (child, "chart_view") &&
             ent_chart_view_is_drawn (desk_find (child, "chart_view"));
  return count;
}

/* Without a document or a recording, as for a study. */
static void
test_large_result (void)
{
  g_autoptr (EntResult) first = make_large_result (20000);
  g_autoptr (EntResult) second = make_large_result (30);
  g_autoptr (GPtrArray) before = ent_content_screen (first);
  g_autoptr (GPtrArray) after = ent_content_screen (second);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkScrolledWindow *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", box, NULL);
  GtkWindow *window = g_object_new (GTK_TYPE_WINDOW, "child", scroller, "default-width", 400,
                                    "default-height", 500, NULL);

  ent_result_widgets_show (GTK_BOX (box), before, NULL);
  gtk_window_present (window);
  desk_wait_until (count_drawn_charts (box) == 2);
  gtk_spin_button_set_value (desk_find (box, "page_chooser"), 1667);
  g_assert_true (desk_shows (box, "1019999"));
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (scroller), 3000);
  desk_wait_until (count_drawn_charts (box) > 2);
  g_assert_cmpint (count_drawn_charts (box), <=, 5);

  /* A new result goes into the same widgets, and into an enlarged figure. */
  gpointer card = desk_find (box, "chart_card");
  gtk_widget_activate_action (card, "card.enlarge", NULL);
  desk_wait_until (desk_toplevel (ADW_TYPE_WINDOW));
  ent_result_widgets_show (GTK_BOX (box), after, before);
  g_assert_true (desk_find (box, "chart_card") == card);
  g_assert_true (desk_shows (box, "Rows 25–30 of 30"));
  desk_wait_until (
      ent_chart_view_is_drawn (desk_find (desk_toplevel (ADW_TYPE_WINDOW), "chart_view")));
  gtk_window_destroy (window);
  desk_wait_until (!desk_toplevel (ADW_TYPE_WINDOW));
}

static void
note_cancelled (gpointer owner, const char *path, const GError *error)
{
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_object_set_data (owner, "cancelled", owner);
}

static void
test_cancelling_a_report (void)
{
  EntWindow *window = open_breathing ();
  g_autofree char *path = desk_path ("cancelled.pdf");

  g_signal_emit_by_name (ent_export_start (document (window), path, note_cancelled, window),
                         "button-clicked");
  desk_wait_until (g_object_get_data (G_OBJECT (window), "cancelled"));
  desk_close_window (window);
}

static gboolean
clipboard_offers (gpointer widget, const char *type)
{
  return gdk_content_formats_contain_mime_type (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (widget)), type);
}

static void
test_copying (void)
{
  EntWindow *window = open_breathing ();
  g_auto (GValue) text = G_VALUE_INIT;

  gtk_widget_activate_action (breaths_card (window), "card.copy", NULL);
  desk_wait_until (clipboard_offers (window, "text/plain;charset=utf-8"));
  g_assert_true (gdk_content_provider_get_value (
      gdk_clipboard_get_content (gtk_widget_get_clipboard (GTK_WIDGET (window))),
      g_value_init (&text, G_TYPE_STRING), NULL));

  g_auto (GStrv) lines = g_strsplit (g_value_get_string (&text), "\n", -1);
  g_assert_nonnull (strstr (lines[0], "Start (s)\t"));
  g_assert_cmpuint (g_strv_length (lines), ==, breaths (window)->children->len + 2);

  gtk_widget_activate_action (desk_find (breaths_page (window), "chart_card"), "card.copy", NULL);
  desk_wait_until (clipboard_offers (window, "image/png"));
  desk_close_window (window);
}

/* Takes the name that the file dialog proposes, and expects a file that holds `phrase`. */
static void
accept_proposal (const char *ending, const char *phrase)
{
  g_autoptr (GFile) proposed = NULL;
  g_autofree char *contents = NULL;
  gsize length = 0;

  desk_wait_until (desk_toplevel (GTK_TYPE_FILE_CHOOSER_DIALOG));
  gpointer dialog = desk_toplevel (GTK_TYPE_FILE_CHOOSER_DIALOG);
  desk_wait_until ((proposed = gtk_file_chooser_get_file (dialog)));
  g_assert_true (g_str_has_suffix (g_file_peek_path (proposed), ending));
  gtk_dialog_response (dialog, GTK_RESPONSE_ACCEPT);
  desk_wait_until (g_file_get_contents (g_file_peek_path (proposed), &contents, &length, NULL));
  g_assert_nonnull (memmem (contents, length, phrase, strlen (phrase)));
}

static void
test_saving (void)
{
  EntWindow *window = open_breathing ();
  gpointer chart = desk_find (breaths_page (window), "chart_card");

  /* GTK's file dialog leaks, so this is the last test and leaks are counted before it opens. */
  desk_check_leaks ();
  gtk_widget_activate_action (breaths_card (window), "card.save", "s", ".csv");
  accept_proposal (".csv", "Start (s),");
  desk_wait_until (desk_shows (window, "Exported"));
  gtk_widget_activate_action (chart, "card.width", "s", "column");
  gtk_widget_activate_action (chart, "card.save", "s", ".svg");
  accept_proposal (".svg", "width=\"240.94pt\"");
  desk_act (window, "export-html");
  accept_proposal ("/breathing.html", "<!DOCTYPE html>");
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/results/selecting-a-row", test_selecting_a_row },
    { "/results/dragging-a-rule", test_dragging_a_rule },
    { "/results/large-result", test_large_result },
    { "/results/cancelling-a-report", test_cancelling_a_report },
    { "/results/copying", test_copying },
    { "/results/saving", test_saving },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
