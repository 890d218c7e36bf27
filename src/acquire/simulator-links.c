/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/simulator-private.h"
#include "core/settings.h"
#include "transport/local.h"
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

/* A random static address, as a device with no registered one has. */
static const char *
choose_address (EntSimulator *simulator)
{
  if (!ent_settings_has (simulator->settings, "address")) {
    g_autoptr (GString) address = g_string_new ("C2");

    while (address->len < strlen ("00:00:00:00:00:00"))
      g_string_append_printf (address, ":%02X", g_random_int_range (0, 256));
    ent_settings_set (simulator->settings, "address", address->str, NULL);
  }
  return ent_settings_text (simulator->settings, "address");
}

/* An LE device has a spec, and a classic one only a name. */
static EntLink *
accept_driver (EntSimulator *simulator, const EntPeripheralSpec *spec, const char *name,
               GError **error)
{
  if (!simulator->peripheral) {
    const char *adapter = ent_settings_text (simulator->settings, "adapter");
    const char *address = choose_address (simulator);

    g_return_val_if_fail (address, NULL);
    simulator->peripheral =
        spec ? ent_ble_peripheral_new (spec, adapter, address, simulator->cancellable, error)
             : ent_classic_peripheral_new (name, adapter, address, simulator->cancellable, error);
    if (!simulator->peripheral)
      return NULL;
    ent_settings_set (simulator->settings, "address", simulator->peripheral->address, NULL);
    ent_simulator_ready (simulator);
  }

  EntLink *link = simulator->peripheral->accept (simulator->peripheral, error);
  if (link)
    ent_link_mark_simulated (link);
  return link;
}

EntLink *
ent_simulator_accept_ble (EntSimulator *simulator, const EntPeripheralSpec *spec, GError **error)
{
  return accept_driver (simulator, spec, NULL, error);
}

EntLink *
ent_simulator_accept_classic (EntSimulator *simulator, const char *name, GError **error)
{
  return accept_driver (simulator, NULL, name, error);
}

void
ent_simulator_tell_place (EntSimulator *simulator, EntSettings *settings)
{
  static const char *const keys[] = { "path", "address" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (ent_settings_has (simulator->settings, keys[i]))
      ent_settings_set (settings, keys[i], ent_settings_text (simulator->settings, keys[i]), NULL);
}
