/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Finds markers by what a user or a mesh file calls them. */

#include <glib/gi18n-lib.h>

#include "analysis/chest/markers.h"
#include "core/error.h"
#include "core/text.h"

/* A name as it is spelt among the markers. */
static char *
spell (const char *name)
{
  g_autofree char *full = g_strconcat (name, "_X", NULL);
  g_autoptr (EntChannel) channel = ent_channel_new (full, "mm", NULL);

  return ent_channel_sensor (channel, NULL);
}

typedef enum {
  EXACTLY,
  IN_ANY_CASE,
  AFTER_A_PREFIX
} Match;

static gboolean
matches (const char *name, const char *spelt, Match match)
{
  if (match == EXACTLY)
    return g_str_equal (name, spelt);

  g_autofree char *folded = g_utf8_casefold (name, -1);
  g_autofree char *wanted = g_utf8_casefold (spelt, -1);
  g_autofree char *pattern = g_strconcat (match == AFTER_A_PREFIX ? "*_" : "", wanted, NULL);

  return g_pattern_match_simple (pattern, folded);
}

/* The markers (guint) that match most closely. NULL if none does. */
static GArray *
find_all (const EntMarkers *markers, const char *name, GError **error)
{
  g_autofree char *spelt = spell (name);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (GString) list = g_string_new (NULL);

  for (Match match = EXACTLY; match <= AFTER_A_PREFIX && found->len == 0; match++)
    for (guint m = 0; m < markers->names->len; m++)
      if (matches (ent_marker_name (markers, m), spelt, match))
        g_array_append_val (found, m);
  if (found->len > 0)
    return g_steal_pointer (&found);

  g_autofree char *shown = ent_printable (name);
  for (guint m = 0; m < markers->names->len; m++)
    g_string_append_printf (list, m > 0 ? ", %s" : "%s", ent_marker_name (markers, m));
  ent_fail (error, ENT_ERROR_INPUT,
            _ ("The marker “%s” is missing from the recording. Its markers are: %s"), shown,
            list->str);
  return NULL;
}

gboolean
ent_marker_find (const EntMarkers *markers, const char *name, guint *marker, GError **error)
{
  g_autoptr (GArray) found = find_all (markers, name, error);

  if (!found)
    return FALSE;
  *marker = g_array_index (found, guint, 0);
  return found->len == 1 ||
         ent_fail (error, ENT_ERROR_INPUT, _ ("“%s” fits both “%s” and “%s”. Name one in full."),
                   name, ent_marker_name (markers, *marker),
                   ent_marker_name (markers, g_array_index (found, guint, 1)));
}

gboolean
ent_markers_pick (const EntMarkers *markers, const char *list, GArray *picked, GError **error)
{
  g_auto (GStrv) names = g_strsplit_set (list, ",+", -1);

  for (char **name = names; *name; name++) {
    g_autoptr (GArray) found = *g_strstrip (*name) ? find_all (markers, *name, error) : NULL;

    if (**name && !found)
      return FALSE;
    for (guint i = 0; found && i < found->len; i++) {
      guint at = 0;

      while (at < picked->len &&
             g_array_index (picked, guint, at) != g_array_index (found, guint, i))
        at++;
      if (at == picked->len)
        g_array_append_val (picked, g_array_index (found, guint, i));
    }
  }
  return TRUE;
}
