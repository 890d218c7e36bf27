/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "flow/protocol.h"

/* The samples, with "_" for each lost one. The decoder takes single bytes, so splits cannot matter.
 */
static char *
decode (const char *bytes, gsize size, gboolean counts)
{
  FlowDecoder decoder = { .counts = counts };
  GString *out = g_string_new (NULL);
  FlowLine line;

  for (gsize i = 0; i < size; i++) {
    if (!flow_decode (&decoder, bytes[i], &line))
      continue;
    for (guint n = 0; n < line.n_lost; n++)
      g_string_append (out, "_ ");
    if (line.has_sample)
      g_string_append_printf (out, "%g ", line.slm);
  }
  return g_strchomp (g_string_free (out, FALSE));
}

static void
test_lines (void)
{
  static const struct {
    const char *wire;
    const char *samples;
    gboolean counts;
  } cases[] = {
    { "0042\r\n-017\r\n0000\r\n-200\r\n", "42 -17 0 -200" },
    /* Junk between samples costs nothing. */
    { "0042\r\n\xff\xfe#0043\r\n", "42 43" },
    { "0042\r\nhello there\r\n\r\n-043\r\n", "42 -43" },
    { "0042\r\n12ab0043\r\n", "42 43" },
    { "0042\r\nerror 404\r\n305419896\r\n0043\r\n", "42 43" },
    { "0042\r\nboot\n0043\r\n", "42 43" },
    /* Remains of a sample. */
    { "0042\r\n43\r\n0044\r\n", "42 _ 44" },
    { "0042\r\n0x43\r\n0044\r\n", "42 _ 44" },
    { "0042\r\n00junk43\r\n0044\r\n", "42 _ 44" },
    { "0042\r\n000044\r\n", "42 _ 44" },
    { "00-017\r\n", "_ -17" },
    { "0039\r0041\r\n", "_ 41" },
    { "0042\r0043\r\n", "_ 43" },
    /* Junk inside a sample that forges another. */
    { "-x0017\r\n", "_" },
    { "00142\r\n", "_" },
    /* Raw counts, also where whole numbers are expected. */
    { "32000\r\n46000\r\n18000\r\n", "0 100 -100", TRUE },
    { "32000\r\n2000\r\nxx32140\r\n", "0 _ 1", TRUE },
    { "11000\r\n9600\r\n", "-150 -160", TRUE },
    { "32000\r\n5400\r\n5540\r\n", "0 _ -189", TRUE },
    { "4000\r\n", "-200", TRUE },
    { "0042\r\n", "_", TRUE },
    { "30042\r\n5400\r\n", "_ _" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *samples = decode (cases[i].wire, strlen (cases[i].wire), cases[i].counts);

    g_assert_cmpstr (samples, ==, cases[i].samples);
  }
}

/* Random bytes at any place in a sample leave it right or lost, and its neighbours alone. */
static void
test_random_junk (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  guint n_lost_between = 0;

  for (guint trial = 0; trial < 20000; trial++) {
    int value = g_rand_int_range (dice, -200, 201);
    guint place = trial % 5;
    g_autoptr (GString) wire = g_string_new (NULL);
    g_autofree char *whole = g_strdup_printf ("1 %d 2", value);
    g_autofree char *samples = NULL;
    g_auto (GStrv) words = NULL;

    g_string_printf (wire, "0001\r\n%04d\r\n0002\r\n", value);
    for (int n = g_rand_int_range (dice, 1, 60); n > 0; n--)
      g_string_insert_c (wire, 6 + place, (char) g_rand_int (dice));
    samples = decode (wire->str, wire->len, FALSE);

    g_assert_true (g_str_has_prefix (samples, "1 ") && g_str_has_suffix (samples, " 2"));
    n_lost_between += place == 0 && !g_str_equal (samples, whole);
    words = g_strsplit (samples, " ", -1);
    for (guint i = 1; words[i + 1]; i++)
      if (!g_str_equal (words[i], "_"))
        g_assert_cmpint (g_ascii_strtoll (words[i], NULL, 10), ==, value);
  }
  /* Junk that starts like a sample is in doubt. */
  g_assert_cmpuint (n_lost_between, <, 40);
}

static void
test_encode (void)
{
  char line[FLOW_LONGEST_LINE];

  g_assert_cmpuint (flow_encode (-17.2, FALSE, line), ==, 6);
  g_assert_cmpstr (line, ==, "-017\r\n");
  flow_encode (260, FALSE, line);
  g_assert_cmpstr (line, ==, "0200\r\n");
  flow_encode (100, TRUE, line);
  g_assert_cmpstr (line, ==, "46000\r\n");
}

static void
test_ambient (void)
{
  g_assert_cmpfloat_with_epsilon (flow_ambient_factor (20, 1008, 20), 1.0052, 5e-5);
  g_assert_cmpfloat_with_epsilon (flow_ambient_factor (20, 1008, 0), 1.0788, 5e-5);
  g_assert_cmpfloat (flow_ambient_factor (NAN, NAN, 0), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/flow/lines", test_lines);
  g_test_add_func ("/flow/random-junk", test_random_junk);
  g_test_add_func ("/flow/encode", test_encode);
  g_test_add_func ("/flow/ambient", test_ambient);
  return g_test_run ();
}
