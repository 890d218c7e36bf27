/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "pressure/protocol.h"

static void
test_reply (void)
{
  static const guint8 bytes[] = { 0x8a, 0x25, 0x6f, 0x40 };
  PressureReply reply = pressure_decode (bytes);
  guint8 again[PRESSURE_REPLY_SIZE];

  g_assert_cmpint (reply.status, ==, PRESSURE_STALE);
  g_assert_cmpuint (reply.bridge, ==, 0x0a25);
  g_assert_cmpuint (reply.temperature, ==, 890);
  pressure_encode (&reply, again);
  g_assert_cmpmem (again, sizeof again, bytes, sizeof bytes);

  g_assert_cmpint (pressure_decode ((guint8[]){ 0x3f, 0, 0, 0 }).status, ==, PRESSURE_VALID);
  g_assert_cmpint (pressure_decode ((guint8[]){ 0x40, 0, 0, 0 }).status, ==, PRESSURE_COMMAND_MODE);
  g_assert_cmpint (pressure_decode ((guint8[]){ 0xc0, 0, 0, 0 }).status, ==, PRESSURE_FAULT);
}

/* The thesis gives mmHg = 0.063578 Z − 65.104. */
static void
test_conversion (void)
{
  PressureSensor sensor = { 1.0 / 16, 192, 5 };

  for (guint z = 0; z < 6000; z += 250) {
    g_assert_cmpfloat_with_epsilon (pressure_to_mmhg (&sensor, z), 0.063578 * z - 65.104, 0.002);
    g_assert_cmpuint (pressure_to_bridge (&sensor, 0.063578 * z - 65.104), ==, z);
  }
  g_assert_cmpuint (pressure_to_bridge (&sensor, -100), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pressure/reply", test_reply);
  g_test_add_func ("/pressure/conversion", test_conversion);
  return g_test_run ();
}
