/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/messages.h"

#define QUOTED_BYTES 24
#define WARNING_INTERVAL_S 10.0

char *
quote_bytes (const void *bytes, gsize size)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < MIN (size, QUOTED_BYTES); i++) {
    guint8 byte = ((const guint8 *) bytes)[i];

    g_string_append_printf (text, g_ascii_isprint (byte) ? "%c" : "\\x%02x", byte);
  }
  if (size > QUOTED_BYTES)
    g_string_append (text, "…");
  return g_string_free (text, FALSE);
}

gboolean
is_time_to_warn (double *last_told)
{
  if (*last_told != 0 && ent_now () - *last_told < WARNING_INTERVAL_S)
    return FALSE;
  *last_told = ent_now ();
  return TRUE;
}
