/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/counter.h"

#define PERIOD 0.01

/* Packets `from` to `to` - 1 come on time, and none is found missing. */
static void
run (PacketCounter *counter, guint64 from, guint64 to)
{
  for (guint64 n = from; n < to; n++)
    g_assert_cmpint (packet_counter_advance (counter, n % counter->modulus, n * PERIOD), ==, 0);
}

static void
test_loss (void)
{
  static const guint64 moduli[] = { 16, 100, 256, G_GUINT64_CONSTANT (1) << 32 };

  for (gsize i = 0; i < G_N_ELEMENTS (moduli); i++) {
    PacketCounter counter = { moduli[i], PERIOD };

    run (&counter, 7, 1020);
    g_assert_cmpint (packet_counter_advance (&counter, 1030 % moduli[i], 1030 * PERIOD), ==, 10);
    g_assert_cmpint (packet_counter_advance (&counter, 1030, 1030 * PERIOD), ==, COUNTER_REPEATED);
    run (&counter, 1031, 1100);
  }
}

/* The link is out for 20 s. The device has kept the first 5 s, and sends them in a burst. */
static void
test_loss_after_a_burst (void)
{
  PacketCounter counter = { 65536, PERIOD };

  run (&counter, 0, 1000);
  for (guint n = 1000; n < 1500; n++)
    g_assert_cmpint (packet_counter_advance (&counter, n, 30 + (n - 1000) * 1e-4), ==, 0);
  g_assert_cmpint (packet_counter_advance (&counter, 3005, 30.05), ==, 1505);
}

static void
test_late_first_packet (void)
{
  PacketCounter counter = { 65536, PERIOD };

  g_assert_cmpint (packet_counter_advance (&counter, 0, 1.5), ==, 0);
  g_assert_cmpint (packet_counter_advance (&counter, 151, 1.51), ==, 150);
}

/* Taken for loss, the jump would put later samples in the future. */
static void
test_restart (void)
{
  static const struct {
    guint64 modulus;
    guint64 n_packets;
  } cases[] = {
    { 65536, 1000 },
    { 256, 1100 },               /* it is only 1.8 s short of wrapping */
    { 65536, 6 * 65536 - 3000 }, /* 30 s short, after an hour of allowing for drift */
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    PacketCounter counter = { cases[i].modulus, PERIOD };
    double back = cases[i].n_packets * PERIOD + 0.5;

    run (&counter, 0, cases[i].n_packets);
    g_assert_cmpint (packet_counter_advance (&counter, 0, back), ==, COUNTER_RESET);
    g_assert_cmpint (packet_counter_advance (&counter, 3, back + 3 * PERIOD), ==, 2);
  }
}

static void
test_unknown_period (void)
{
  PacketCounter counter = { 256 };

  run (&counter, 0, 250);
  g_assert_cmpint (packet_counter_advance (&counter, 100, 2.5), ==, 106);
  g_assert_cmpint (packet_counter_advance (&counter, 0, 2.5), ==, COUNTER_RESET);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/counter/loss", test_loss);
  g_test_add_func ("/counter/loss-after-a-burst", test_loss_after_a_burst);
  g_test_add_func ("/counter/late-first-packet", test_late_first_packet);
  g_test_add_func ("/counter/restart", test_restart);
  g_test_add_func ("/counter/unknown-period", test_unknown_period);
  return g_test_run ();
}
