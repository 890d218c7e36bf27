/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "transport/found.h"

#include "core/text.h"
#include "transport/uuid.h"

EntFound *
ent_found_new (const char *id, const char *name)
{
  EntFound *found = g_new (EntFound, 1);

  *found = (EntFound){ g_strdup (id), ent_printable (name ? name : ""), 0, g_new0 (char *, 1) };
  return found;
}

void
ent_found_free (EntFound *found)
{
  g_free (found->id);
  g_free (found->name);
  g_strfreev (found->services);
  g_free (found);
}

gboolean
ent_found_matches (const EntFound *found, const char *choices)
{
  g_auto (GStrv) signs = g_strsplit (choices ? choices : "", "|", -1);

  for (GStrv sign = signs; *sign; sign++)
    if (g_strv_contains ((const char *const *) found->services, ent_uuid (*sign)) ||
        (**sign && g_ascii_strncasecmp (found->name, *sign, strlen (*sign)) == 0))
      return TRUE;
  return FALSE;
}
