/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/error.h"

GQuark
ent_error_quark (void)
{
  return g_quark_from_static_string ("entrain-error");
}

gboolean
ent_fail (GError **error, EntError code, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = g_strdup_vprintf (format, args);
  va_end (args);

  /* It may quote a file's name or its bytes, and windows and JSON take only UTF-8. */
  g_autofree char *valid = g_utf8_make_valid (message, -1);
  g_propagate_error (error, g_error_new_literal (ENT_ERROR, code, valid));
  return FALSE;
}
