/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/words.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LONGEST_QUOTE 40
#define SHORTEST_STEM 3

static char *
fold (const char *word)
{
  g_autofree char *narrow = g_utf8_normalize (word, -1, G_NORMALIZE_ALL_COMPOSE);
  char *folded = g_utf8_casefold (narrow, -1);
  char *end = folded;

  for (const char *at = folded; *at; at++)
    if (!strchr (" \t-_/", *at))
      *end++ = *at;
  *end = '\0';
  return folded;
}

gboolean
words_equal (const char *a, const char *b)
{
  g_autofree char *folded_a = fold (a);
  g_autofree char *folded_b = fold (b);

  return g_str_equal (folded_a, folded_b);
}

int
words_find (const char *choices, const char *word)
{
  g_auto (GStrv) list = g_strsplit (choices, "|", -1);

  for (int i = 0; list[i]; i++)
    if (words_equal (list[i], word))
      return i;
  return -1;
}

/* How many letters must be added, dropped, changed or swapped with their neighbour. */
static guint
count_slips (const char *a, const char *b)
{
  guint slips[LONGEST_QUOTE + 1][LONGEST_QUOTE + 1];
  gsize n_a = strnlen (a, LONGEST_QUOTE);
  gsize n_b = strnlen (b, LONGEST_QUOTE);

  for (gsize i = 0; i <= n_a; i++) {
    for (gsize j = 0; j <= n_b; j++) {
      guint least = i + j;

      if (i > 0 && j > 0)
        least = MIN (MIN (slips[i - 1][j], slips[i][j - 1]) + 1,
                     slips[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        least = MIN (least, slips[i - 2][j - 2] + 1);
      slips[i][j] = least;
    }
  }
  return slips[n_a][n_b];
}

/* A choice that is a slip or two away, or that shares a stem, as “baud” does with “baudrate”. */
static const char *
find_near_miss (GStrv choices, const char *word)
{
  g_autofree char *typed = fold (word);
  const char *nearest = NULL;
  guint fewest = G_MAXUINT;

  for (guint i = 0; choices[i]; i++) {
    g_autofree char *choice = fold (choices[i]);
    guint slips = count_slips (typed, choice);
    gboolean shares_stem = MIN (strlen (typed), strlen (choice)) >= SHORTEST_STEM &&
                           (strstr (typed, choice) || strstr (choice, typed));

    if (slips < fewest && (shares_stem || slips <= MAX (1, strlen (choice) / 3))) {
      nearest = choices[i];
      fewest = slips;
    }
  }
  return nearest;
}

char *
words_advise (const char *choices, const char *word)
{
  g_auto (GStrv) list = g_strsplit (choices, "|", -1);
  g_autofree char *all = g_strjoinv (", ", list);
  const char *near_miss = find_near_miss (list, word);

  return near_miss ? g_strdup_printf (_ ("Did you mean “%s”? Use one of: %s."), near_miss, all)
                   : g_strdup_printf (_ ("Use one of: %s."), all);
}

char *
words_shorten (const char *text)
{
  if (g_utf8_strlen (text, -1) <= LONGEST_QUOTE)
    return g_strdup (text);

  g_autofree char *start = g_utf8_substring (text, 0, LONGEST_QUOTE);
  return g_strconcat (start, "…", NULL);
}
