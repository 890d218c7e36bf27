/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/uuid.h"

#include <string.h>

#define SHORT_LENGTH 4

const char *
ent_uuid (const char *text)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_autofree char *full = strlen (lower) == SHORT_LENGTH
                              ? g_strconcat ("0000", lower, "-0000-1000-8000-00805f9b34fb", NULL)
                              : NULL;

  return g_intern_string (full ? full : lower);
}
