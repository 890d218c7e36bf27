/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <float.h>
#include <math.h>

#include "core/channel.h"
#include "core/error.h"
#include "core/json.h"
#include "core/parallel.h"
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

static void
assert_written_as_by_printf (double number)
{
  char expected[32];

  for (int digits = 15; digits <= 17; digits++) {
    g_snprintf (expected, sizeof expected, "%.*g", digits, number);
    if (strtod (expected, NULL) == number)
      break;
  }
  assert_text (ent_format_exact (number), expected);
}

static void
test_exact_numbers (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 10000; i++) {
    double power = pow (10, g_rand_int_range (random, -6, 18));
    double number = power * g_rand_double_range (random, -1, 1);

    assert_written_as_by_printf (number);
    assert_written_as_by_printf ((float) number);
    assert_written_as_by_printf (g_rand_int_range (random, 0, 100000) / power);
    assert_written_as_by_printf (power * (1 + (i % 41 - 20) * DBL_EPSILON / 2));
    assert_written_as_by_printf (ldexp (1 + (i % 3 - 1) * DBL_EPSILON, i % 70 - 20));
  }
}

#define N_TASKS 2000

typedef struct {
  gsize first_to_fail;
  int runs[N_TASKS];
  int busy[ENT_MOST_WORKERS];
} Tally;

static gboolean
count_task (gsize index, guint worker, gpointer data, GError **error)
{
  Tally *tally = data;

  g_assert_cmpuint (worker, <, ent_parallel_n_workers ());
  g_assert_cmpint (g_atomic_int_add (&tally->busy[worker], 1), ==, 0);
  tally->runs[index]++;
  if (index == tally->first_to_fail)
    g_usleep (2000); /* so that a later one fails sooner */
  g_atomic_int_add (&tally->busy[worker], -1);
  return index < tally->first_to_fail || ent_fail (error, ENT_ERROR_INPUT, "%zu", index);
}

static void
test_parallel (void)
{
  g_autoptr (GError) error = NULL;
  Tally whole = { N_TASKS };
  Tally cut = { 1500 };

  g_assert_true (ent_parallel_for (0, count_task, NULL, NULL));
  g_assert_true (ent_parallel_for (N_TASKS, count_task, &whole, NULL));
  g_assert_false (ent_parallel_for (N_TASKS, count_task, &cut, &error));
  g_assert_cmpstr (error->message, ==, "1500");
  for (gsize i = 0; i < N_TASKS; i++) {
    g_assert_cmpint (whole.runs[i], ==, 1);
    if (i <= 1500 || i >= 1500 + ENT_MOST_WORKERS)
      g_assert_cmpint (cut.runs[i], ==, i <= 1500);
  }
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

static gboolean
is_json (const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  g_autoptr (JsonObject) object = ent_json_parse_document (bytes, "text", NULL, 0, NULL);

  return object != NULL;
}

/* A quote in a comment or in single quotes must not hide the brackets after it. */
static void
test_deep_json (void)
{
  static const char *const starts[] = { "", "/* \" */", "['\"'," };
  g_autofree char *brackets = g_strnfill (500000, '[');

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++) {
    g_autofree char *text = g_strconcat (starts[i], brackets, NULL);

    g_assert_false (is_json (text));
  }
  g_assert_true (is_json ("/* a note */ {'a': [[1], \"it's a/b\"]}"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/core/sensor-names", test_sensor_names);
  g_test_add_func ("/core/units", test_units);
  g_test_add_func ("/core/text", test_text);
  g_test_add_func ("/core/exact-numbers", test_exact_numbers);
  g_test_add_func ("/core/deep-json", test_deep_json);
  g_test_add_func ("/core/parallel", test_parallel);
  g_test_add_func ("/core/settings", test_settings);
  g_test_add_func ("/core/wrong-settings", test_wrong_settings);
  return g_test_run ();
}
