/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/fatigue/follower.h"
#include "app/rig/form-dialog.h"
#include "operator.h"

#define RATE 1000

static void
act (EntWindow *window, const char *action)
{
  g_assert_true (gtk_widget_activate_action (desk_find (window, "protocol_bar"), action, NULL));
}

static void
set_phases (EntWindow *window)
{
  act (window, "protocol.edit");
  desk_wait_until (desk_toplevel (ENT_TYPE_FORM_DIALOG));

  gpointer dialog = desk_toplevel (ENT_TYPE_FORM_DIALOG);
  gtk_editable_set_text (desk_find (dialog, "before"), "1.5");
  gtk_editable_set_text (desk_find (dialog, "after"), "1.5");
  gtk_switch_set_active (desk_find (dialog, "exhaustion"), TRUE);
  gtk_window_set_focus (dialog, NULL);
  g_signal_emit_by_name (gtk_window_get_default_widget (dialog), "clicked");
  desk_wait_until (desk_shows (window, "loaded to exhaustion"));
}

static void
check_analysis (EntRecording *session)
{
  const EntAnalysis *fatigue = ent_analysis_find ("fatigue");
  g_autoptr (EntSettings) options = ent_analysis_new_options (fatigue);
  g_autoptr (EntWorkspace) workspace = ent_workspace_new (session);

  g_assert_true (ent_settings_set (options, "muscle-window", "0.25", NULL));
  g_autoptr (EntResult) result =
      ent_analysis_run (fatigue, &(EntJob){ workspace, options, ENT_SPAN_ALL }, NULL);
  const GPtrArray *rows = ent_item_find (result->values, "before_after")->children;

  g_assert_cmpuint (rows->len, ==, ENT_N_MUSCLE_MEASURES);
  g_assert_true (isfinite (ent_item_find (rows->pdata[0], "change_percent")->number));
}

static void
test_protocol (void)
{
  static const char *const labels[] = { "Before", "Loaded", "After" };
  EntWindow *window = operator_open ("protocol", TRIGNO (""));

  desk_wait_until (desk_shows (window, "Unloaded 2:00 · loaded 3:00 · unloaded 2:00"));
  desk_wait_until (desk_shows (window, "amplitude"));
  set_phases (window);
  act (window, "protocol.start");
  g_assert_true (desk_shows (window, "Hold without the load"));
  desk_wait_until (operator_hears_tone ());
  desk_wait_until (desk_shows (window, "Apply the load"));
  ent_station_toggle_trial (ent_window_station (window), ent_now ());
  g_assert_true (desk_shows (window, "Take the load off"));
  desk_wait_until (!ent_station_is_recording (ent_window_station (window)));
  g_assert_true (desk_shows (window, "Finished"));

  g_autoptr (EntRecording) session = operator_collect (window);
  const EntMark *trials = (EntMark *) session->trials->data;

  g_assert_cmpuint (session->trials->len, ==, G_N_ELEMENTS (labels));
  for (guint i = 0; i < G_N_ELEMENTS (labels); i++)
    g_assert_cmpstr (trials[i].label, ==, labels[i]);
  g_assert_cmpfloat (trials[0].span.end - trials[0].span.start, >=, 1.5);
  g_assert_cmpfloat (trials[1].span.start, ==, trials[0].span.end);
  check_analysis (session);

  act (window, "protocol.start");
  act (window, "protocol.cancel");
  g_assert_true (ent_station_is_recording (ent_window_station (window)));
  g_assert_null (ent_logbook_open_trial (ent_station_logbook (ent_window_station (window))));
  act (window, "protocol.start");
  ent_station_stop (ent_window_station (window));
  g_assert_true (desk_shows (window, "Broken off"));
  desk_wait_until (!ent_station_is_saving (ent_window_station (window)));
  desk_close_window (window);
}

static void
test_needs_a_muscle (void)
{
  EntWindow *window = operator_open ("no-muscle", FLOW (""));

  desk_wait_until (desk_shows (window, "Breathing rate"));
  g_assert_false (desk_shows (window, "Fatigue"));
  desk_close_window (window);
}

/* Feeds 20 s of a tone, and follows it. */
static GPtrArray *
follow_tone (EntMuscleFollower *follower, EntLive *live, double *now, double hz, double height)
{
  g_autoptr (GPtrArray) lives = g_ptr_array_new ();
  GPtrArray *readings = NULL;
  float rows[RATE];

  g_ptr_array_add (lives, live);
  for (guint i = 0; i < RATE; i++)
    rows[i] = (float) (height * sin (2 * G_PI * hz * i / RATE));
  for (guint second = 0; second < 20; second++) {
    ent_live_append (live, rows, RATE, ++*now, 1.0 / RATE);
    g_clear_pointer (&readings, g_ptr_array_unref);
    readings = ent_muscle_follower_update (follower, lives, *now + 0.1);
  }
  return readings;
}

static void
test_trend (void)
{
  GPtrArray *channels = ent_channel_array_new ();

  g_ptr_array_add (channels, ent_channel_new ("biceps", "mV", ENT_KIND_EMG));
  g_autoptr (EntStream) description = ent_stream_new ("arm.emg", "test", channels);
  description->nominal_rate = RATE;

  g_autoptr (EntLive) live = ent_live_new (description);
  g_autoptr (EntMuscleFollower) follower = ent_muscle_follower_new (0);
  double now = 0;

  g_ptr_array_unref (follow_tone (follower, live, &now, 101, 1));

  g_autoptr (GPtrArray) tired = follow_tone (follower, live, &now, 81, 1.5);
  const EntMuscleReading *reading = tired->pdata[0];
  g_assert_null (reading->note);
  g_assert_cmpfloat_with_epsilon (reading->median_hz, 81, 0.1);
  g_assert_cmpfloat_with_epsilon (reading->frequency, 81.0 / 101, 0.002);
  g_assert_cmpfloat_with_epsilon (reading->amplitude, 1.5, 0.02);

  g_autoptr (GPtrArray) resting = follow_tone (follower, live, &now, 203, 0.01);
  reading = resting->pdata[0];
  g_assert_cmpstr (reading->note, ==, "At rest");
  g_assert_cmpfloat_with_epsilon (reading->median_hz, 81, 0.1);

  g_autoptr (GPtrArray) dead = follow_tone (follower, live, &now, 0, 0);
  g_assert_cmpstr (((EntMuscleReading *) dead->pdata[0])->note, ==, "Drop-out");
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/fatigue/trend", test_trend },
    { "/fatigue/protocol", test_protocol },
    { "/fatigue/needs-a-muscle", test_needs_a_muscle },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
