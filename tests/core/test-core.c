/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "core/channel.h"
#include "core/error.h"
#include "core/settings.h"
#include "core/text.h"
#include "core/units.h"

static void
test_sensor_names (void)
{
  static const struct {
    const char *name;
    const char *unit;
    const char *sensor;
    char axis;
  } cases[] = {
    { "left_acc_x_m/s2", "m/s²", "left_acc", 'x' },
    { "acc12_z", "g", "acc12", 'z' },
    { "Accelerometer Y", "", "Accelerometer", 'y' },
    { "AccZ (g)", "g", "Acc", 'z' },
    { "ax", "", "a", 'x' },
    { "thorax", "", "thorax", 0 },
    { "flow_L/min", "L/min", "flow", 0 },
    { "emg9", "mV", "emg9", 0 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (EntChannel) channel = ent_channel_new (cases[i].name, cases[i].unit, NULL);
    char axis = '?';
    g_autofree char *sensor = ent_channel_sensor (channel, &axis);

    g_assert_cmpstr (sensor, ==, cases[i].sensor);
    g_assert_cmpuint ((guchar) axis, ==, (guchar) cases[i].axis);
  }
}

static void
test_units (void)
{
  g_assert_cmpfloat_with_epsilon (ent_unit_factor ("m/s^2", "g"), 0.1019716, 1e-7);
  g_assert_cmpfloat_with_epsilon (ent_unit_factor ("cmH2O", "mmHg"), 0.735559, 1e-6);
  g_assert_cmpfloat (ent_unit_factor ("l/s", "L/min"), ==, 60);
  g_assert_true (isnan (ent_unit_factor ("g", "mV")));
  g_assert_null (ent_unit_canonical ("counts"));
}

static void
assert_text (char *text, const char *expected)
{
  g_assert_cmpstr (text, ==, expected);
  g_free (text);
}

static void
test_text (void)
{
  double number = 0;

  g_assert_true (ent_parse_number (" -2.5e1 ", &number));
  g_assert_cmpfloat (number, ==, -25);
  for (const char *const *bad =
           (const char *const[]){ "", "20,66", "nan", "1e999", "0x10", "2 s", NULL };
       *bad; bad++)
    g_assert_false (ent_parse_number (*bad, &number));

  assert_text (ent_format_exact (0.1), "0.1");
  assert_text (ent_format_exact (0.1 + 0.2), "0.30000000000000004");
  assert_text (ent_format_fixed (-0.004, 2), "0.00");
  assert_text (ent_format_duration (3845), "1:04:05");
  assert_text (ent_printable ("a\033[0m\nb\xFF"), "a\uFFFD[0m b\uFFFD");
}

static const EntSettingSpec specs[] = {
  { "port", ENT_SETTING_PORT, .fallback = "30000" },
  { "gain", ENT_SETTING_NUMBER, .min = 0.1, .max = 10 },
  { "emg", ENT_SETTING_INTEGER_LIST, .min = 1, .max = 16 },
  { "site", ENT_SETTING_CHOICE, .choices = "foot|trunk" },
  { "invert", ENT_SETTING_FLAG },
  { NULL },
};

static void
test_settings (void)
{
  g_autoptr (EntSettings) settings = ent_settings_new (specs);

  g_assert_cmpint (ent_settings_integer (settings, "port"), ==, 30000);
  g_assert_false (ent_settings_has (settings, "gain"));
  g_assert_true (ent_settings_set (settings, "emg", "9+2", NULL));

  g_autoptr (EntSettings) copy = ent_settings_copy (settings);
  ent_settings_reset (settings, "emg");
  g_autoptr (GArray) sensors = ent_settings_integers (copy, "emg");
  g_assert_cmpmem (sensors->data, sensors->len * sizeof (int), ((int[]){ 9, 2 }), 2 * sizeof (int));
}

static void
test_wrong_settings (void)
{
  static const char *const cases[][3] = {
    { "port", "70000", "between 1 and 65535" },
    { "port", "1.5", "whole number" },
    { "gain", "1,5", "takes a number" },
    { "emg", "1+17", "between 1 and 16" },
    { "emg", "3+3", "twice" },
    { "site", "hand", "foot, trunk" },
    { "invert", "perhaps", "true or false" },
    { "prot", "1", "port, gain" },
  };
  g_autoptr (EntSettings) settings = ent_settings_new (specs);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_false (ent_settings_set (settings, cases[i][0], cases[i][1], &error));
    g_assert_error (error, ENT_ERROR, ENT_ERROR_USAGE);
    g_assert_nonnull (strstr (error->message, cases[i][2]));
    g_assert_null (ent_settings_assigned (settings, cases[i][0]));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/core/sensor-names", test_sensor_names);
  g_test_add_func ("/core/units", test_units);
  g_test_add_func ("/core/text", test_text);
  g_test_add_func ("/core/settings", test_settings);
  g_test_add_func ("/core/wrong-settings", test_wrong_settings);
  return g_test_run ();
}
