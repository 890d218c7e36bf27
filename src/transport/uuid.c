/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/uuid.h"

#include <string.h>

#define SHORT_LENGTH 4
#define BEFORE_SHORT "0000"
#define AFTER_SHORT "-0000-1000-8000-00805f9b34fb"

const char *
ent_uuid (const char *text)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_autofree char *full =
      strlen (lower) == SHORT_LENGTH ? g_strconcat (BEFORE_SHORT, lower, AFTER_SHORT, NULL) : NULL;

  return g_intern_string (full ? full : lower);
}

gboolean
ent_uuid_is (const char *uuid, const char *text)
{
  if (strlen (text) != SHORT_LENGTH)
    return g_ascii_strcasecmp (uuid, text) == 0;
  return g_str_has_prefix (uuid, BEFORE_SHORT) &&
         g_ascii_strncasecmp (uuid + strlen (BEFORE_SHORT), text, SHORT_LENGTH) == 0 &&
         g_str_equal (uuid + strlen (BEFORE_SHORT) + SHORT_LENGTH, AFTER_SHORT);
}
