/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/strip-chart.h"
#include "core/text.h"
#include "operator.h"

static GPtrArray *
strips (EntWindow *window)
{
  return ent_strip_chart_strips (desk_find (window, "live_chart"));
}

static EntStrip *
strip_of (EntWindow *window, const char *stream)
{
  for (guint i = 0; i < strips (window)->len; i++)
    if (g_str_equal (((EntStrip *) strips (window)->pdata[i])->source, stream))
      return strips (window)->pdata[i];
  return NULL;
}

static gboolean
reads (EntWindow *window, const char *readout, double value, double tolerance)
{
  double shown = NAN;

  return ent_parse_number (gtk_label_get_text (desk_find (window, readout)), &shown) &&
         fabs (shown - value) <= tolerance;
}

/* The virtual subject: 168 steps a minute, two strides a breath, 1.2 L a breath. */
static void
test_readouts_and_events (void)
{
  EntWindow *window = operator_open ("unused", TRIGNO ("") "," FLOW (""));

  desk_wait_until (reads (window, "cadence", 168, 4) && reads (window, "breathing-rate", 42, 1) &&
                   reads (window, "strides-per-breath", 2, 0) &&
                   reads (window, "ventilation", 50.4, 1.5));
  g_assert_false (desk_shows (window, "Heart rate"));
  g_assert_cmpuint (strip_of (window, "trigno.acc")->event_times->len, >, 1);
  g_assert_cmpuint (strip_of (window, "flow.flow")->event_times->len, >, 1);
  g_assert_null (strip_of (window, "trigno.emg")->event_times);
  desk_close_window (window);
}

static void
test_gas_readouts (void)
{
  EntWindow *window = operator_open ("unused", SIMULATED ("gas-mask", ""));

  desk_wait_until (reads (window, "vo2", 1.85, 0.06) && reads (window, "rer", 0.88, 0.02) &&
                   reads (window, "energy-rate", 9.1, 0.3));
  desk_close_window (window);
}

static void
test_faulty_signals (void)
{
  EntWindow *window =
      operator_open ("unused", TRIGNO (", \"dead\": \"1\"") "," FLOW (", \"tidal\": 3"));

  desk_wait_until (desk_shows (window, ": Drop-out") && desk_shows (window, ": Clipping") &&
                   desk_shows (window, "Flow is clipping") && desk_shows (window, "No signal"));
  g_assert_cmpstr (strip_of (window, "trigno.acc")->alert, ==, "Drop-out");
  g_assert_cmpstr (strip_of (window, "flow.flow")->alert, ==, "Clipping");
  g_assert_null (strip_of (window, "trigno.emg")->alert);
  desk_close_window (window);
}

static EntWindow *
open_channels (const char *folder)
{
  EntWindow *window = operator_open (folder, TRIGNO (""));

  desk_wait_until (strip_of (window, "trigno.acc") &&
                   !isnan (strip_of (window, "trigno.acc")->min));
  gtk_menu_button_popup (desk_find (window, "channels_button"));
  return window;
}

/* The control in the row of the accelerometer, which is the only one with axes. */
static gpointer
sensor_control (EntWindow *window, int column)
{
  GtkWidget *axes = gtk_widget_get_parent (desk_find (window, "Magnitude"));
  GtkGrid *grid = GTK_GRID (gtk_widget_get_parent (axes));
  int row = 0;

  gtk_grid_query_child (grid, axes, NULL, &row, NULL, NULL);
  return gtk_grid_get_child_at (grid, column, row);
}

static void
test_choices_are_remembered (void)
{
  enum {
    SHOWN,
    AXES,
    FIXED,
    MIN,
    MAX
  };
  EntWindow *window = open_channels ("unused");
  EntStrip *sensor = strip_of (window, "trigno.acc");

  gtk_toggle_button_set_active (desk_find (window, "Y"), TRUE);
  g_assert_cmpuint (sensor->curves->len, ==, 1);
  g_assert_cmpuint (ent_strip_curve (sensor, 0)->channel, ==, 1);
  gtk_toggle_button_set_active (desk_find (window, "Magnitude"), TRUE);
  gtk_check_button_set_active (sensor_control (window, FIXED), TRUE);
  gtk_editable_set_text (sensor_control (window, MIN), "-0.5");
  gtk_editable_set_text (sensor_control (window, MAX), "12");
  gtk_editable_set_text (sensor_control (window, MAX), "-3");
  g_assert_true (gtk_widget_has_css_class (sensor_control (window, MAX), "error"));
  gtk_drop_down_set_selected (desk_find (window, "window_length"), 0);
  gtk_check_button_set_active (sensor_control (window, SHOWN), FALSE);
  g_assert_null (strip_of (window, "trigno.acc"));
  gtk_menu_button_popdown (desk_find (window, "channels_button"));
  desk_close_window (window);

  window = operator_open ("unused", TRIGNO (""));
  desk_wait_until (desk_shows (window, "1 strip is hidden"));
  gtk_menu_button_popup (desk_find (window, "channels_button"));
  gtk_check_button_set_active (sensor_control (window, SHOWN), TRUE);
  sensor = strip_of (window, "trigno.acc");
  desk_wait_until (sensor->n_columns > 0);
  g_assert_cmpint (ent_strip_curve (sensor, 0)->axis, ==, ENT_MAGNITUDE);
  g_assert_true (sensor->min == -0.5 && sensor->max == 12);
  g_assert_cmpfloat_with_epsilon (sensor->span.end - sensor->span.start, 1, 1e-6);
  gtk_menu_button_popdown (desk_find (window, "channels_button"));
  desk_close_window (window);
}

static void
test_pause (void)
{
  EntWindow *window = operator_open ("pause", FLOW (""));

  desk_act (window, "record");
  operator_wait (0.6);
  gtk_toggle_button_set_active (desk_find (window, "pause_button"), TRUE);
  operator_wait (0.2);

  double shown = strip_of (window, "flow.flow")->span.end;
  double origin = ent_station_origin (ent_window_station (window));

  operator_wait (1);
  g_assert_true (desk_shows (window, "The recording goes on"));
  g_assert_cmpfloat_with_epsilon (strip_of (window, "flow.flow")->span.end, shown, 0.02);

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_cmpfloat (origin + ent_recording_span (session).end, >, shown + 0.9);
  desk_close_window (window);
}

static void
test_keys_follow_the_focus (void)
{
  EntWindow *window = open_channels ("keys");
  const EntLogbook *logbook = ent_station_logbook (ent_window_station (window));
  GtkCheckButton *fixed = desk_find (window, "fixed");
  GtkEditable *lowest = desk_find (window, "min");

  desk_act (window, "record");
  gtk_check_button_set_active (fixed, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (fixed));
  operator_wait (0.3);
  if (operator_press ("space")) {
    desk_wait_until (desk_shows (window, "End Trial 1"));
    gtk_widget_grab_focus (GTK_WIDGET (lowest));
    operator_press ("m");
    desk_wait_until (strchr (gtk_editable_get_text (lowest), 'm'));
    g_assert_true (gtk_check_button_get_active (fixed));
    g_assert_cmpuint (logbook->markers->len, ==, 0);
  } else {
    g_signal_emit_by_name (desk_find (window, "trial_button"), "clicked");
  }
  gtk_menu_button_popdown (desk_find (window, "channels_button"));
  g_signal_emit_by_name (desk_find (window, "marker_button"), "clicked");

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_true (desk_shows (window, "1 trial · 1 marker"));
  g_signal_emit_by_name (desk_find (desk_find (window, "summary"), "review_button"), "clicked");
  desk_wait_until (desk_shows (window, "Data quality"));
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/signals/readouts-and-events", test_readouts_and_events },
    { "/signals/gas-readouts", test_gas_readouts },
    { "/signals/faulty-signals", test_faulty_signals },
    { "/signals/pause", test_pause },
    { "/signals/keys-follow-the-focus", test_keys_follow_the_focus },
    { "/signals/choices-are-remembered", test_choices_are_remembered },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
