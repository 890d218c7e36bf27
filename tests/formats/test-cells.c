/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "formats/banner.h"
#include "formats/cells.h"
#include "formats/number.h"
#include "formats/vocabulary.h"

static void
test_numbers_round_as_libc_does (void)
{
  static const char *const formats[] = {
    "%.0f", "%.3f", "%.7f", "%.12f", "%.15g", "%.17g", "%.9e"
  };

  for (guint i = 0; i < 100000; i++) {
    double source = g_test_rand_double_range (-1, 1) * pow (10, g_test_rand_int_range (-8, 18));
    char text[64];
    double number = 0;

    g_ascii_formatd (text, sizeof text, formats[i % G_N_ELEMENTS (formats)], source);
    double expected = g_ascii_strtod (text, NULL);

    g_assert_true (ent_number_parse (text, '.', &number));
    g_assert_cmpfloat (number, ==, expected);
    g_assert_true (ent_number_parse (g_strdelimit (text, ".", ','), ',', &number));
    g_assert_cmpfloat (number, ==, expected);
  }
}

static void
test_number_forms (void)
{
  static const struct {
    const char *cell;
    char decimal;
    double value;
  } cases[] = {
    { "+.5", '.', 0.5 },
    { "5.", '.', 5 },
    { "1.2E+003", '.', 1200 },
    { "1,234.5", '.', 1234.5 },
    { "-1.234.567,5", ',', -1234567.5 },
    { "1\u202f234,5", ',', 1234.5 },
    { "1'234", '.', 1234 },
    { "−2.5", '.', -2.5 },
    { "１２.５", '.', 12.5 },
    { "(1.5)", '.', -1.5 },
    { "1.5-", '.', -1.5 },
    { "", '.', NAN },
    { "-", '.', NAN },
    { ">.39", '.', NAN },
    { "1e", '.', NAN },
    { "1e999", '.', NAN },
    { "0x10", '.', NAN },
    { "1,5", '.', NAN },
    { "0,123", '.', NAN },
    { "1,2345", '.', NAN },
    { "1.5,000", '.', NAN },
    { "1 2", '.', NAN },
    { "(1)", '.', NAN },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    double number = 0;
    gboolean read = ent_number_parse (cases[i].cell, cases[i].decimal, &number);

    if (isnan (cases[i].value) ? read : !read || number != cases[i].value)
      g_test_fail_printf ("“%s” was misread", cases[i].cell);
  }
}

static void
test_splitting (void)
{
  static const char *const cases[][3] = {
    { ",", "a, b ,,c", "a|b||c" },
    { ",", "\"a,b\", \"say \"\"x\"\"\" ,", "a,b|say \"x\"|" },
    { ",", "5\" disc,\"open", "5\" disc|\"open" },
    { "\t", "\t1\t\t2", "|1||2" },
    { " ", "  1 \t 2   3 ", "1|2|3" },
    { " ", "time (s) \"left foot\" x [m s-2]", "time (s)|left foot|x [m s-2]" },
  };
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *line = g_strdup (cases[i][1]);

    ent_cells_split (line, *cases[i][0], cells);
    g_ptr_array_add (cells, NULL);

    g_autofree char *joined = g_strjoinv ("|", (GStrv) cells->pdata);
    g_assert_cmpstr (joined, ==, cases[i][2]);
  }
}

static void
test_moments (void)
{
  static const char *const cases[][2] = {
    { "2024-02-29T23:59:58.25+01:00", "2024-02-29T23:59:58.250000+01:00" },
    { "2024-02-29 10:00:00 -0330", "2024-02-29T10:00:00-03:30" },
    { "2024/3/1 7:05", "2024-03-01T07:05:00" },
    { "1.2.24 10:00:00,5", "2024-02-01T10:00:00.500000" },
    { "4/28/2023 12:43:00 AM", "2023-04-28T00:43:00" },
    { "28/4/2023 5:43 pm", "2023-04-28T17:43:00" },
    { "31 Jan 2024", "2024-01-31T00:00:00" },
    { "March 3, 2024 10:00:00:125", "2024-03-03T10:00:00.125000" },
    { "01/02/2024", NULL },
  };
  static const char *const others[] = { "2023-02-29", "1.5", "12:75", "1-2", "10:00 sharp" };
  EntMoment moment;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    EntCalendar calendar = { 0 };
    double seconds = 0;

    g_assert_true (ent_moment_parse (cases[i][0], &moment));
    g_assert_true (ent_calendar_seconds (&calendar, &moment, &seconds));

    g_autofree char *text = ent_calendar_format (&calendar, seconds);
    g_assert_cmpstr (text, ==, cases[i][1]);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_false (ent_moment_parse (others[i], &moment));
}

static void
test_vocabulary (void)
{
  static const char *const cases[][3] = {
    { "left_acc_x_m/s2", "m/s²", "acceleration" },
    { "ACC X (G)", "g", "acceleration" },
    { "x [m s^-2]", "m/s²", "acceleration" },
    { "accel_z_m_s2", "m/s²", "acceleration" },
    { "Acc X（m/s²）", "m/s²", "acceleration" },
    { "AccX", "", "acceleration" },
    { "ay", "", "acceleration" },
    { "acc_ml", "", "acceleration" },
    { "acc_v", "", "acceleration" },
    { "chest_x_g", "g", "acceleration" },
    { "Gyr_X", "", "other" },
    { "Mag_X (mG)", "mG", "other" },
    { "mass (g)", "g", "other" },
    { "grf_bodyweights", "bodyweights", "other" },
    { "thoracic_counts", "counts", "belt" },
    { "resp_au", "au", "belt" },
    { "Thorax_L", "", "belt" },
    { "belt (mm)", "mm", "belt" },
    { "chest_x_mm", "mm", "position" },
    { "resp_rate", "", "other" },
    { "airflow_raw", "", "flow" },
    { "flow_l_per_min", "L/min", "flow" },
    { "Breathing (L/s)", "L/s", "flow" },
    { "V'O2 (mL/min)", "mL/min", "other" },
    { "pressure_cmH2O", "cmH2O", "pressure" },
    { "hull_volume_L", "L", "volume" },
    { "EMG (left) [uV]", "µV", "emg" },
    { "EMG (left)", "", "emg" },
    { "EMG_L", "", "emg" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (EntChannel) channel = ent_vocabulary_channel (cases[i][0], NULL);

    if (!g_str_equal (channel->unit, cases[i][1]) || !g_str_equal (channel->kind, cases[i][2]))
      g_test_fail_printf ("“%s” gave %s in “%s”", cases[i][0], channel->kind, channel->unit);
  }
}

static void
test_banner_rate (void)
{
  g_assert_cmpfloat (ent_banner_rate ("Sampling Rate (Hz):= 1000.00\n"), ==, 1000);
  g_assert_cmpfloat (ent_banner_rate ("Trial 3\nfs = 2 kHz\n"), ==, 2000);
  g_assert_cmpfloat (ent_banner_rate ("Sample rate;204,8\n"), ==, 204.8);
  g_assert_true (
      isnan (ent_banner_rate ("Notch at 50 Hz\nCut-off frequency: 20 Hz\nHeart rate: 60")));
  g_assert_true (isnan (ent_banner_rate ("Sample rate: 100 Hz\nSample rate: 200 Hz\n")));
  g_assert_true (isnan (ent_banner_rate ("Sample rate: 1,000 Hz\n")));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cells/numbers-round-as-libc-does", test_numbers_round_as_libc_does);
  g_test_add_func ("/cells/number-forms", test_number_forms);
  g_test_add_func ("/cells/splitting", test_splitting);
  g_test_add_func ("/cells/moments", test_moments);
  g_test_add_func ("/cells/vocabulary", test_vocabulary);
  g_test_add_func ("/cells/banner-rate", test_banner_rate);
  return g_test_run ();
}
