/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <sys/mount.h>

#include "acquire/entrain-plugin.h"
#include "operator.h"

#define WARN_WITHIN_S 2.0
#define CLOCK ", \"pattern\": \"clock\""
#define EMG_PERIOD_S 0.0005
#define PATTERN_PERIOD_S 10.0

static const EntStream *
find_stream (const EntRecording *session, const char *name)
{
  for (guint i = 0; i < session->streams->len; i++)
    if (g_str_equal (ent_recording_stream (session, i)->name, name))
      return ent_recording_stream (session, i);
  g_assert_not_reached ();
}

/* By the clock pattern no EMG sample is missing. Returns the greatest error of their times. */
static double
check_emg (const EntRecording *session, double origin)
{
  const EntStream *emg = find_stream (session, "trigno.emg");
  g_autofree double *times = g_new (double, emg->n_samples);
  g_autofree double *values = g_new (double, emg->n_samples);
  double worst = 0;

  g_assert_cmpuint (emg->gaps->len, ==, 0);
  g_assert_true (ent_stream_read_times (emg, 0, emg->n_samples, times, NULL));
  g_assert_true (ent_stream_read_channel (emg, 0, 0, emg->n_samples, values, NULL));
  for (gsize i = 1; i < emg->n_samples; i++) {
    g_assert_cmpfloat_with_epsilon (remainder (values[i] - values[i - 1], PATTERN_PERIOD_S),
                                    EMG_PERIOD_S, EMG_PERIOD_S / 10);
    worst = fmax (worst, fabs (remainder (origin + times[i] - (values[i] + 5), PATTERN_PERIOD_S)));
  }
  return worst;
}

static double
record (EntWindow *window)
{
  desk_act (window, "record");
  return ent_station_origin (ent_window_station (window));
}

/* The delays count from the second device's last sample, or from Record if it has none. */
static void
expect_warning (EntWindow *window, const char *text)
{
  double onset = ent_station_origin (ent_window_station (window));

  desk_wait_until (desk_shows (desk_find (window, "alarm"), text));

  double seen = ent_now ();
  g_autoptr (EntDeviceStatus) status = operator_status (window, 1);

  if (status->has_delivered) {
    g_autoptr (EntStream) samples = ent_live_snapshot (status->streams->pdata[0], ENT_SPAN_ALL, 0);

    onset = samples->span.end;
  }
  desk_wait_until (operator_hears_tone ());
  g_test_message ("seen after %.2f s, heard after %.2f s", seen - onset, ent_now () - onset);
  g_assert_cmpfloat (ent_now () - onset, <, WARN_WITHIN_S);
}

static void
test_stall (void)
{
  EntWindow *window =
      operator_open ("stall", TRIGNO (CLOCK) "," FLOW (", \"stall\": 2.5, \"stall-at\": 2"));
  double origin = record (window);

  expect_warning (window, "“flow” has stalled");
  desk_wait_until (desk_shows (window, "“flow” is back, with no loss found"));
  operator_wait (1);

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_cmpuint (find_stream (session, "flow.flow")->gaps->len, ==, 0);
  g_assert_true (desk_shows (window, "No stream has a gap"));
  check_emg (session, origin);
  desk_close_window (window);
}

static void
test_stop_during_a_stall (void)
{
  EntWindow *window =
      operator_open ("held", TRIGNO (CLOCK) "," FLOW (", \"stall\": 2.5, \"stall-at\": 1"));
  double origin = record (window);

  desk_wait_until (desk_shows (window, "“flow” has stalled"));

  double stopped = ent_now () - origin;
  g_autoptr (EntRecording) session = operator_collect (window);
  const EntStream *flow = find_stream (session, "flow.flow");

  g_assert_cmpuint (flow->gaps->len, ==, 0);
  g_assert_cmpfloat (flow->span.end, >, stopped);
  desk_close_window (window);
}

static void
test_disconnect (void)
{
  EntWindow *window = operator_open (
      "disconnect",
      TRIGNO (CLOCK) "," SIMULATED ("flow", "\"warm-up\": 0.6, \"disconnect-at\": 3.5"));

  desk_wait_until (operator_sees_live (window, 1));

  double origin = record (window);
  expect_warning (window, "“flow” is lost");
  desk_wait_until (desk_shows (desk_find (window, "alarm"), " s lost"));
  operator_wait (0.5);

  g_autoptr (EntRecording) session = operator_collect (window);
  const EntStream *flow = find_stream (session, "flow.flow");
  const char *headline = gtk_label_get_text (desk_find (desk_find (window, "alarm"), "headline"));

  g_assert_cmpuint (flow->gaps->len, ==, 1);
  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (strchr (headline, ',') + 1, NULL),
                                  ent_stream_lost_time (flow), 0.25);
  g_assert_true (desk_shows (window, "in 1 gap"));
  check_emg (session, origin);
  desk_close_window (window);
}

static void
test_silent_device (void)
{
  EntWindow *window = operator_open ("silent", FLOW ("") "," TRIGNO (", \"start-delay\": 60"));

  operator_wait (0.3);
  g_assert_false (gtk_widget_get_visible (desk_find (window, "alarm")));
  record (window);
  expect_warning (window, "“trigno” has sent nothing");
  if (g_test_slow ()) {
    desk_wait_until (operator_hears_tone ());
    gtk_toggle_button_set_active (desk_find (window, "mute_button"), TRUE);
    operator_wait (11);
    g_assert_false (operator_hears_tone ());
  }

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_true (desk_shows (desk_find (window, "summary"), "trigno"));
  g_assert_false (gtk_widget_get_visible (desk_find (window, "alarm")));
  desk_close_window (window);
}

static void
test_blocked_window (void)
{
  EntWindow *window = operator_open ("blocked", TRIGNO (CLOCK));
  double origin = record (window);

  operator_wait (0.5);

  EntSpan press = { ent_now () };
  gboolean pressed = operator_press ("m");
  press.end = ent_now ();
  g_usleep (5 * (gulong) G_USEC_PER_SEC);
  operator_wait (0.5);

  g_autoptr (EntRecording) session = operator_collect (window);
  double error = check_emg (session, origin);

  g_test_message ("samples are timed within %.3f ms", 1000 * error);
  g_assert_cmpfloat (error, <, 0.002);
  g_assert_cmpfloat (ent_recording_span (session).start, <, 0.1);
  g_assert_cmpfloat (ent_recording_span (session).end, >, 5.9);
  g_assert_false (operator_hears_tone ());
  if (pressed) {
    g_assert_cmpuint (session->markers->len, ==, 1);

    double marked = origin + g_array_index (session->markers, EntMark, 0).span.start;
    g_test_message ("marked %.0f ms into a key press of %.0f ms", 1000 * (marked - press.start),
                    1000 * (press.end - press.start));
    g_assert_true (marked > press.start - 0.005 && marked < press.end + 0.005);
  }
  desk_close_window (window);
}

static void
fill_disk (void)
{
  EntWindow *window = operator_open (
      "disk", SIMULATED ("trigno", "\"emg\": \"1+2+3+4+5+6+7+8+9+10+11+12+13+14+15+16\"" CLOCK));
  EntStation *station = ent_window_station (window);
  double origin = record (window);

  desk_wait_until (desk_shows (window, "The disk is nearly full") && operator_hears_tone ());
  g_assert_true (desk_shows (window, "s left"));

  double foreseen = ent_now () + ent_station_time_left (station);
  g_test_message ("warned after %.1f s", ent_now () - origin);
  desk_wait_until (!ent_station_is_recording (station));

  double stopped = ent_now ();
  g_test_message ("stopped after %.1f s, foreseen for %.1f s", stopped - origin, foreseen - origin);
  desk_wait_until (desk_shows (window, "The recording has stopped") && operator_hears_tone ());
  g_assert_true (desk_shows (window, "The disk is full"));

  g_autoptr (EntRecording) session = operator_collect (window);
  check_emg (session, origin);
  g_assert_cmpfloat (origin + ent_recording_span (session).end, >, stopped - 0.5);
  g_signal_emit_by_name (desk_find (desk_find (window, "alarm"), "dismiss_button"), "clicked");
  desk_wait_until (!gtk_widget_get_visible (desk_find (window, "alarm")));
  desk_close_window (window);
}

static void
test_full_disk (void)
{
  g_autofree char *folder = desk_path ("disk");

  g_mkdir_with_parents (folder, 0700);
  if (mount ("tmpfs", folder, "tmpfs", 0, "size=4500k") != 0) {
    g_test_skip ("a tmpfs cannot be mounted");
    return;
  }
  fill_disk ();
  umount2 (folder, MNT_DETACH);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/faults/stall", test_stall },
    { "/faults/stop-during-a-stall", test_stop_during_a_stall },
    { "/faults/disconnect", test_disconnect },
    { "/faults/silent-device", test_silent_device },
    { "/faults/blocked-window", test_blocked_window },
    { "/faults/full-disk", test_full_disk },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
