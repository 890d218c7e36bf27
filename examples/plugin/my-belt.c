/* SPDX-License-Identifier: GPL-3.0-or-later */

/* An example of a device plugin: a chest belt that listens on a TCP port and sends one byte, its
 * stretch in tenths of a millimetre, 40 times a second. */

#include <acquire/entrain-plugin.h>

#define RATE 40
#define STEPS_PER_MM 10.0f
#define CONNECT_TIMEOUT 2

static const EntSettingSpec settings[] = {
  { .key = "host", .type = ENT_SETTING_TEXT, .label = "Address", .fallback = "127.0.0.1" },
  { .key = "port", .type = ENT_SETTING_PORT, .label = "Port", .fallback = "31000" },
  { 0 },
};

static gboolean
run (EntDevice *device, GError **error)
{
  static const EntChannelSpec channel = { .name = "chest", .unit = "mm", .kind = ENT_KIND_BELT };
  static const EntStreamSpec stream = {
    .name = "belt",
    .channels = &channel,
    .n_channels = 1,
    .timing = ENT_TIMING_CLOCKED,
    .rate = RATE,
  };
  const EntSettings *chosen = ent_device_settings (device);
  g_autoptr (EntLink) link =
      ent_tcp_connect (ent_settings_text (chosen, "host"), ent_settings_integer (chosen, "port"),
                       CONNECT_TIMEOUT, ent_device_cancellable (device), error);
  EntOutlet *outlet = NULL;
  guint8 byte;
  double arrival;

  while (link && ent_link_read (link, &byte, 1, INFINITY, &arrival, error) > 0) {
    if (!outlet) {
      ent_device_identify (device, link);
      outlet = ent_device_open_stream (device, &stream);
    }
    ent_outlet_push (outlet, &(float){ byte / STEPS_PER_MM }, 1, arrival);
  }
  return FALSE;
}

/* Optional: the belt's end of the connection, worn by the virtual subject. */
static gboolean
simulate (EntSimulator *simulator, GError **error)
{
  GCancellable *cancellable = ent_simulator_cancellable (simulator);
  guint16 port = ent_settings_integer (ent_simulator_settings (simulator), "port");
  g_autoptr (EntListener) listener = ent_tcp_listen ("127.0.0.1", port, cancellable, error);

  if (!listener)
    return FALSE;
  ent_simulator_ready (simulator);

  g_autoptr (EntLink) link = ent_listener_accept (listener, INFINITY, error);
  if (!link)
    return FALSE;
  ent_simulator_start_clock (simulator);
  for (guint64 n = 0;; n++) {
    double taken = ent_simulator_true_time (simulator, (double) n / RATE);
    double mm = 2 + 5 * ent_simulator_sample (simulator, ENT_SIGNAL_VOLUME, 0, taken);
    guint8 byte = (guint8) CLAMP (mm * STEPS_PER_MM, 0, G_MAXUINT8);
    double due;
    EntFate fate = ent_simulator_schedule (simulator, taken, &due);

    if (!ent_sleep_until (due, cancellable) || fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (fate == ENT_FATE_DELIVERED && !ent_simulator_send (simulator, link, &byte, 1, error))
      return FALSE;
  }
}

const EntModule *
entrain_module (void)
{
  static const EntModule module = {
    .abi = ENT_PLUGIN_ABI,
    .id = "my-belt",
    .title = "My belt",
    .summary = "Breathing from a chest belt on the network",
    .settings = settings,
    .run = run,
    .simulate = simulate,
  };

  return &module;
}
