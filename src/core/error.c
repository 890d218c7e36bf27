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
  g_propagate_error (error, g_error_new_valist (ENT_ERROR, code, format, args));
  va_end (args);
  return FALSE;
}
