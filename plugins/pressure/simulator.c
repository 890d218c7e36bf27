/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "common/callers.h"
#include "pressure/module.h"

/* 37 °C, on the chip's scale of -50 to 150 °C. */
#define BODY_TEMPERATURE 890

static EntLink *
await_driver (EntSimulator *simulator, const char *host, GError **error)
{
  g_autoptr (EntListener) listener =
      ent_tcp_listen (host, ent_settings_integer (ent_simulator_settings (simulator), "port"),
                      ent_simulator_cancellable (simulator), error);

  if (!listener)
    return NULL;
  ent_simulator_ready (simulator);
  return ent_listener_accept (listener, INFINITY, error);
}

static EntLink *
reach_driver (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  const char *host = pressure_host (settings);

  if (pressure_is_serial (settings))
    return ent_simulator_open_serial (simulator, ent_settings_integer (settings, "baud"), error);
  return host ? await_driver (simulator, host, error) : call_driver (simulator, error);
}

/* The simulated radio delays a request as much as its reply. */
static gboolean
reply (EntSimulator *simulator, EntLink *link, double asked, GError **error)
{
  PressureSensor sensor = pressure_sensor (ent_simulator_settings (simulator));
  double mmhg = ent_simulator_sample (simulator, ENT_SIGNAL_PRESSURE, 0, (asked + ent_now ()) / 2);
  PressureReply reading = { PRESSURE_VALID, pressure_to_bridge (&sensor, mmhg), BODY_TEMPERATURE };
  guint8 bytes[PRESSURE_REPLY_SIZE];

  pressure_encode (&reading, bytes);
  return ent_simulator_send (simulator, link, bytes, sizeof bytes, error);
}

gboolean
pressure_simulate (EntSimulator *simulator, GError **error)
{
  double latency = ent_settings_number (ent_simulator_settings (simulator), "latency") / 1000;
  g_autoptr (EntLink) link = reach_driver (simulator, error);
  guint8 request;
  double asked;

  if (!link)
    return FALSE;
  ent_simulator_start_clock (simulator);
  while (ent_link_read (link, &request, 1, INFINITY, &asked, error) > 0) {
    EntFate fate;
    double due;

    if (request != PRESSURE_REQUEST)
      continue;
    fate = ent_simulator_schedule (simulator, asked + latency, &due);
    if (!ent_sleep_until (due, ent_simulator_cancellable (simulator)) ||
        fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (fate == ENT_FATE_DELIVERED && !reply (simulator, link, asked, error))
      break;
  }
  return FALSE;
}
