/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cases.h"

typedef struct {
  Property property;
  guint n_cases;
} Trial;

static void
try_cases (gconstpointer data)
{
  const Trial *trial = data;

  for (guint seed = 1; seed <= trial->n_cases && !g_test_failed (); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (GString) story = g_string_new (NULL);

    if (!trial->property (random, story))
      g_test_fail_printf ("seed %u: %s", seed, story->str);
  }
}

void
add_property (const char *path, Property property, guint n_cases)
{
  g_test_add_data_func_full (path, g_memdup2 (&(Trial){ property, n_cases }, sizeof (Trial)),
                             try_cases, g_free);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_filter_properties ();
  add_level_properties ();
  add_peak_properties ();
  add_turn_properties ();
  return g_test_run ();
}
