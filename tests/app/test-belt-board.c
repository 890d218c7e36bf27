/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/belts.h"
#include "operator.h"

#define HUB(trouble)                                                                               \
  SIMULATED ("belt-hub", "\"ids\": \"1+2+3+4+5+6+7+8+9+10+11+12+13+14+15+16\", " trouble)

static guint
count_logged (const EntRecording *session, const char *text)
{
  guint count = 0;

  for (guint i = 0; i < session->log->len; i++)
    count += strstr (g_array_index (session->log, EntMark, i).label, text) != NULL;
  return count;
}

static void
set_apnoea (EntBelts *belts, const char *seconds)
{
  g_autoptr (EntSettings) limits = ent_settings_copy (ent_belts_limits (belts));

  g_assert_true (ent_settings_set (limits, "apnoea", seconds, NULL));
  /* A loaded computer can hold up the simulator. */
  g_assert_true (ent_settings_set (limits, "alert-lost", "false", NULL));
  g_assert_true (ent_belts_set_limits (belts, limits, NULL));
}

/* With -m thorough it is a pause of 25 s against the usual 20 s. */
static void
test_pause (void)
{
  EntWindow *window = operator_open (
      "pause", g_test_thorough ()
                   ? HUB ("\"paused\": \"7\", \"trouble-at\": 15, \"trouble-for\": 25")
                   : HUB ("\"paused\": \"7\", \"trouble-at\": 0, \"trouble-for\": 13"));
  EntBelts *belts = ent_station_belts (ent_window_station (window));
  GtkWidget *alarm = desk_find (window, "alarm");
  GtkWidget *board = desk_find (window, "board");

  if (!g_test_thorough ())
    set_apnoea (belts, "6");
  desk_act (window, "record");
  desk_wait_until (desk_shows (board, "belt16") && desk_shows (board, "Not a medical monitor"));
  g_assert_false (desk_shows (window, "Live Signals"));

  /* The alert needs no board. */
  gtk_toggle_button_set_active (desk_find (board, "strips_button"), TRUE);
  desk_wait_until (desk_shows (window, "Live Signals"));
  desk_wait_until (desk_shows (alarm, "No breath: belt7"));
  g_signal_emit_by_name (desk_find (alarm, "acknowledge_button"), "clicked");
  gtk_toggle_button_set_active (desk_find (board, "board_button"), TRUE);
  desk_wait_until (!desk_shows (alarm, "No breath") && desk_shows (board, "No breath"));
  desk_wait_until (operator_hears_tone ());
  desk_wait_until (!desk_shows (board, "No breath"));
  operator_wait (1);

  g_autoptr (EntRecording) session = operator_collect (window);
  g_assert_cmpuint (count_logged (session, "Alert raised"), ==, 1);
  g_assert_cmpuint (count_logged (session, "belt7: No breath. Alert"), ==, 3);
  g_assert_cmpuint (count_logged (session, "The lamp of belt"), ==, 2);
  g_assert_cmpuint (count_logged (session, "The lamp of belt 7 is on"), ==, 1);
  g_assert_cmpuint (count_logged (session, "The lamp of belt 7 is off"), ==, 1);

  g_autoptr (EntBelts) next_time = ent_belts_new (NULL);
  g_assert_cmpfloat (ent_settings_number (ent_belts_limits (next_time), "apnoea"), ==,
                     g_test_thorough () ? 20 : 6);
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = { { "/belt-board/pause", test_pause }, { NULL } };

  return desk_main (argc, argv, tests);
}
