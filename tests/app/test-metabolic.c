/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/strip-chart.h"
#include "app/review/chart-view.h"
#include "app/review/review-view.h"
#include "desk.h"

#define SECONDS 600
#define VT1_S 300.0
#define VT2_S 480.0

static EntDocument *
document (EntWindow *window)
{
  return ent_review_view_document (desk_find (window, "review_view"));
}

static double
time_of (EntWindow *window, const char *threshold)
{
  EntRun *run = ent_document_latest (document (window), ent_analysis_find ("metabolic"));

  return ent_item_find (ent_item_find (run->result->values, threshold), "time_s")->number;
}

static double
vco2_at (double time)
{
  return 700 + 4.5 * time + 2 * fmax (time - VT1_S, 0);
}

static EntWindow *
open_ramp (void)
{
  EntWindow *window = desk_open_window ();
  g_autoptr (GString) table = g_string_new ("time_s,VO2 (mL/min),VCO2 (mL/min),VE (L/min)\n");
  g_autofree char *path = desk_path ("ramp.csv");
  g_autoptr (GFile) file = g_file_new_for_path (path);

  for (int time = 2; time <= SECONDS; time += 2)
    g_string_append_printf (table, "%d,%d,%.0f,%.2f\n", time, 800 + 5 * time, vco2_at (time),
                            vco2_at (time) / 40 + fmax (vco2_at (time) - vco2_at (VT2_S), 0) / 50);
  g_assert_true (g_file_set_contents (path, table->str, -1, NULL));
  ent_window_open (window, &file, 1);
  desk_wait_until (desk_shows (window, "VT1 is at"));
  return window;
}

static void
scroll_to (GtkWidget *widget)
{
  GtkWidget *scroller = gtk_widget_get_ancestor (widget, GTK_TYPE_SCROLLED_WINDOW);
  GtkAdjustment *down = gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (scroller));
  graphene_rect_t bounds;

  g_assert_true (gtk_widget_compute_bounds (widget, scroller, &bounds));
  gtk_adjustment_set_value (down, gtk_adjustment_get_value (down) + bounds.origin.y +
                                      (bounds.size.height - gtk_widget_get_height (scroller)) / 2);
}

static void
test_dragging_a_threshold (void)
{
  g_autofree char *xdotool = g_find_program_in_path ("xdotool");

  if (!xdotool) {
    g_test_skip ("xdotool is not installed");
    return;
  }

  EntWindow *window = open_ramp ();
  EntChartView *view = desk_find (desk_find (window, "metabolic"), "chart_view");
  graphene_point_t vt1;
  graphene_point_t vt2;

  g_assert_cmpuint (ent_strip_chart_strips (desk_find (window, "review_chart"))->len, >=, 3);
  g_assert_cmpfloat_with_epsilon (time_of (window, "vt1"), VT1_S, 5);
  g_assert_cmpfloat_with_epsilon (time_of (window, "vt2"), VT2_S, 5);
  desk_draw (window);
  scroll_to (GTK_WIDGET (view));
  desk_draw (window);
  desk_wait_until (ent_chart_view_is_drawn (view));
  g_assert_true (ent_chart_view_locate_rule (view, "vt1", &vt1));
  g_assert_true (ent_chart_view_locate_rule (view, "vt2", &vt2));
  desk_point (view, vt1.x, vt1.y, "mousedown 1");
  desk_point (view, (vt1.x + vt2.x) / 2, vt1.y, "mouseup 1");
  desk_wait_until (desk_shows (window, "VT1 was set by hand"));
  g_assert_cmpfloat_with_epsilon (time_of (window, "vt1"), (VT1_S + VT2_S) / 2, 8);

  ent_document_move (document (window), -1);
  desk_wait_until (desk_shows (window, "VT1 is at"));
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/metabolic/dragging-a-threshold", test_dragging_a_threshold },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
