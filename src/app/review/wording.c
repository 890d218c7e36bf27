/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/wording.h"

#include <glib/gi18n-lib.h>

static gboolean
replace_option (const GMatchInfo *match, GString *text, gpointer options)
{
  g_autofree char *whole = g_match_info_fetch (match, 0);
  g_autofree char *key = g_match_info_fetch (match, 1);
  const EntSettingSpec *spec = ent_settings_find_spec (options, key);

  if (spec && spec->label)
    g_string_append_printf (text, _ ("“%s”"), _ (spec->label));
  else
    g_string_append (text, whole);
  return FALSE;
}

char *
ent_name_options (const char *message, const EntSettings *options)
{
  g_autoptr (GRegex) option =
      g_regex_new ("(?<!\\S)--([a-z][a-z-]*)( [A-Z]{2,}(=[A-Z,]*[A-Z])?\\b)?", 0, 0, NULL);
  g_autofree char *valid = g_utf8_make_valid (message, -1);

  return g_regex_replace_eval (option, valid, -1, 0, 0, replace_option, (gpointer) options, NULL);
}
