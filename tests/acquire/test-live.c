/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/live-clock.h"
#include "acquire/live.h"
#include "network.h"

static EntLive *
make_live (void)
{
  g_autoptr (EntStream) description =
      ent_stream_new ("board.acc", "bench", ent_channel_array_new ());

  g_ptr_array_add (description->channels, ent_channel_new ("x", "g", NULL));
  g_ptr_array_add (description->channels, ent_channel_new ("y", "g", NULL));
  return ent_live_new (description);
}

static void
test_keeps_the_last_minute (void)
{
  g_autoptr (EntLive) live = make_live ();

  /* The rate rises midway, so the ring has to grow after it has wrapped. */
  for (guint i = 0; i < 3000; i++)
    ent_live_append (live, (float[]){ i / 10.0F, 0 }, 1, i / 10.0, 0.1);
  for (guint i = 30000; i < 33000; i++)
    ent_live_append (live, (float[]){ i / 100.0F, 0 }, 1, i / 100.0, 0.01);

  g_autoptr (EntStream) kept = ent_live_snapshot (live, ENT_SPAN_ALL, 0);
  g_assert_cmpfloat (kept->span.start, <=, 330 - ENT_LIVE_SECONDS);
  g_assert_cmpfloat (kept->span.start, >, 100);
  for (gsize i = 0; i < kept->n_samples; i++) {
    double time = 0;
    double value = 0;

    ent_stream_read_times (kept, i, 1, &time, NULL);
    ent_stream_read_channel (kept, 0, i, 1, &value, NULL);
    g_assert_cmpfloat_with_epsilon (value, time, 1e-4);
  }
}

static void
test_magnitude_and_gap (void)
{
  g_autoptr (EntLive) live = make_live ();
  float low[5];
  float high[5];

  ent_live_append (live, (float[]){ 3, 4, 3, -4 }, 2, 1.5, 1);
  ent_live_break (live);
  ent_live_append (live, (float[]){ 0, 1 }, 1, 4.5, 1);
  ent_live_columns (live, 0, 2, (EntSpan){ 0, 5 }, 5, low, high);
  g_assert_cmpfloat (low[1], ==, 5);
  g_assert_true (isnan (low[2]) && isnan (low[3]));
  g_assert_cmpfloat (high[4], ==, 1);
}

/* A stall must not show as loss, and loss must show within a second. */
static void
test_clock (gconstpointer data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  Network network = { 0.01, 300e-6, 0, 0.02, 2, 100, 10, 20.005, 1.5, random };
  EntLiveClock clock;
  double lost = 0;

  ent_live_clock_init (&clock, GPOINTER_TO_INT (data));
  for (guint i = 0; i < 3000; i++) {
    lost += ent_live_clock_advance (&clock, 1, network_deliver (&network, i * 0.01));
    if (i > 100 && i < 2000)
      g_assert_cmpfloat (lost, ==, 0);
    if ((i > 100 && i < 1000) || (i > 1300 && i < 2000) || i > 2100)
      g_assert_cmpfloat_with_epsilon (clock.last_time, network_true_time (&network, i * 0.01),
                                      0.03);
  }
  g_assert_cmpfloat_with_epsilon (lost, 1.5, 0.05);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/live/last-minute", test_keeps_the_last_minute);
  g_test_add_func ("/live/magnitude-and-gap", test_magnitude_and_gap);
  g_test_add_data_func ("/live/clock/known-rate", GINT_TO_POINTER (100), test_clock);
  g_test_add_data_func ("/live/clock/estimated-rate", GINT_TO_POINTER (0), test_clock);
  return g_test_run ();
}
