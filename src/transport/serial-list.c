/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libserialport.h>
#include <stdlib.h>

#include "transport/found.h"

/* The system names the USB ports here by make and serial number. */
#define LASTING_NAMES "/dev/serial/by-id"

static char *
lasting_name (const char *node)
{
  g_autoptr (GDir) folder = g_dir_open (LASTING_NAMES, 0, NULL);

  for (const char *name; folder && (name = g_dir_read_name (folder));) {
    g_autofree char *path = g_build_filename (LASTING_NAMES, name, NULL);
    g_autofree char *target = realpath (path, NULL);

    if (g_strcmp0 (target, node) == 0)
      return g_steal_pointer (&path);
  }
  return g_strdup (node);
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  return strverscmp ((*(EntFound *const *) a)->id, (*(EntFound *const *) b)->id);
}

GPtrArray *
ent_serial_list (void)
{
  GPtrArray *found = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_found_free);
  struct sp_port **ports = NULL;

  if (sp_list_ports (&ports) != SP_OK)
    return found;
  for (struct sp_port **port = ports; *port; port++) {
    g_autofree char *path = lasting_name (sp_get_port_name (*port));

    g_ptr_array_add (found, ent_found_new (path, sp_get_port_description (*port)));
  }
  sp_free_port_list (ports);
  g_ptr_array_sort (found, compare_ids);
  return found;
}
