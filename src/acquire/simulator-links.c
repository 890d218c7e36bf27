/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/simulator-private.h"
#include "core/settings.h"
#include "transport/serial.h"

static const char *
choose_path (EntSimulator *simulator)
{
  if (!ent_settings_has (simulator->settings, "path")) {
    g_autofree char *path = g_strdup_printf ("%s/entrain-%s-%08x", g_get_tmp_dir (),
                                             simulator->module->id, g_random_int ());

    ent_settings_set (simulator->settings, "path", path, NULL);
  }
  return ent_settings_text (simulator->settings, "path");
}

EntLink *
ent_simulator_open_serial (EntSimulator *simulator, guint baud, GError **error)
{
  const char *path = choose_path (simulator);

  g_return_val_if_fail (path, NULL);

  EntLink *link = ent_serial_offer (path, baud, simulator->cancellable, error);
  if (link)
    ent_simulator_ready (simulator);
  return link;
}

void
ent_simulator_tell_place (EntSimulator *simulator, EntSettings *settings)
{
  static const char *const keys[] = { "path", "address" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (ent_settings_has (simulator->settings, keys[i]))
      ent_settings_set (settings, keys[i], ent_settings_text (simulator->settings, keys[i]), NULL);
}
