/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "chest-simulator/chest.h"
#include "chest-simulator/protocol.h"

static void
test_volume (void)
{
  double all[CHEST_N_PANELS] = { 12, 12, 12, 12, 12, 12, 12, 12 };
  double abdomen[CHEST_N_PANELS] = { [3] = 10 };

  g_assert_cmpfloat_with_epsilon (chest_volume (all), 2.006, 0.0005);
  g_assert_cmpfloat_with_epsilon (chest_volume (abdomen), 0.18328, 1e-9);
}

/* Every accepted pattern gets up to speed, and ends in time but not much sooner. */
static void
test_profiles (void)
{
  ChestProfile profile;

  for (guint tenths = 10; tenths <= 120; tenths++)
    for (guint rate = 10; rate <= 60; rate++) {
      double stroke = tenths / 10.0;

      if (!chest_profile_for_breathing (stroke, rate, &profile)) {
        g_assert_cmpfloat (stroke * rate / 30, <, 0.75);
        continue;
      }

      double duration = stroke / profile.speed + (double) profile.speed / profile.acceleration;
      g_assert_cmpint (profile.speed, >=, 1);
      g_assert_cmpfloat (pow (profile.speed, 2) / profile.acceleration, <=, stroke + 0.5);
      g_assert_cmpfloat (duration, <=, 30.0 / rate + 1e-9);
      g_assert_cmpfloat (duration, >, 0.75 * 30 / rate);
    }
  g_assert_false (chest_profile_for_breathing (1, 10, &profile));
}

static void
test_travel (void)
{
  ChestProfile profile = { 4, 8 };

  g_assert_cmpfloat (chest_profile_duration (&profile, 12), ==, 3.5);
  g_assert_cmpfloat (chest_profile_travel (&profile, 12, 0.25), ==, 0.25);
  g_assert_cmpfloat (chest_profile_travel (&profile, 12, 1.75), ==, 6);
  g_assert_cmpfloat (chest_profile_travel (&profile, 12, 3.25), ==, 11.75);
  g_assert_cmpfloat (chest_profile_travel (&profile, 12, 9), ==, 12);
  g_assert_cmpfloat (chest_profile_duration (&profile, 0.5), ==, 0.5);
}

static void
test_orders (void)
{
  DriveOrder order;
  char text[DRIVE_LONGEST_LINE];

  g_assert_true (drive_order_decode ("3 ll -250", &order));
  g_assert_cmpuint (drive_order_encode (&order, text), ==, 8);
  g_assert_cmpstr (text, ==, "3LL-250\r");
  g_assert_true (drive_order_decode ("POS", &order));
  drive_order_encode (&order, text);
  g_assert_cmpstr (text, ==, "0POS\r");
  g_assert_false (drive_order_decode ("1LA12x", &order));
}

static void
test_answers (void)
{
  static const char bytes[] = "3000\r\nOK\r\n-1\x13"
                              "2\x11\r\n30?0\r\n12\0\r\n\r\n99999999999\r\n7\r\n";
  g_autoptr (GString) seen = g_string_new (NULL);
  DriveLine line = { 0 };
  int number;

  for (gsize i = 0; i < sizeof bytes - 1; i++) {
    if (!drive_line_add (&line, bytes[i], '\n'))
      continue;
    if (drive_line_number (&line, &number))
      g_string_append_printf (seen, "%d ", number);
    else
      g_string_append (seen, drive_line_is_ok (&line) ? "ok " : "bad ");
  }
  g_assert_cmpstr (seen->str, ==, "3000 ok -12 bad bad bad bad 7 ");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/chest/volume", test_volume);
  g_test_add_func ("/chest/profiles", test_profiles);
  g_test_add_func ("/chest/travel", test_travel);
  g_test_add_func ("/chest/orders", test_orders);
  g_test_add_func ("/chest/answers", test_answers);
  return g_test_run ();
}
