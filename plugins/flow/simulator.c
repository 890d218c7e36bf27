/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "common/callers.h"
#include "flow/module.h"
#include "flow/protocol.h"

#define USUAL_RATE_HZ 100.0

/* Obeys commands until the stream should start. Returns FALSE if the connection ends first. */
static gboolean
await_start (EntSimulator *simulator, EntLink *link, GError **error)
{
  static const char serial_number[] = "305419896\r\n";
  double warm_up = ent_settings_number (ent_simulator_settings (simulator), "warm-up");
  double warm = INFINITY;
  double arrival;
  guint8 command;

  while (ent_link_read (link, &command, 1, INFINITY, &arrival, error) > 0 && command != '3') {
    if (command == '1')
      warm = arrival + warm_up;
    else if (command == 'r')
      warm = INFINITY;
    else if (command == 's')
      ent_simulator_send (simulator, link, serial_number, sizeof serial_number - 1, NULL);
    else if (command == '2' && isfinite (warm))
      /* Like the firmware, it needs one more byte. */
      return ent_link_read (link, &command, 1, INFINITY, NULL, error) > 0 &&
             ent_sleep_until (warm, ent_simulator_cancellable (simulator));
  }
  return FALSE;
}

static gboolean
stream (EntSimulator *simulator, EntLink *link, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  double rate =
      ent_settings_has (settings, "rate") ? ent_settings_number (settings, "rate") : USUAL_RATE_HZ;
  double room_factor = flow_room_factor (settings);

  ent_simulator_start_clock (simulator);
  for (guint64 n = 0;; n++) {
    double time = ent_simulator_true_time (simulator, (double) n / rate);
    double slm = ent_simulator_sample (simulator, ENT_SIGNAL_FLOW, 0, time) / room_factor;
    char line[FLOW_LONGEST_LINE];
    gsize length = flow_encode (slm, flow_sends_counts (settings), line);
    double due;
    EntFate fate = ent_simulator_schedule (simulator, time, &due);

    if (!ent_sleep_until (due, ent_simulator_cancellable (simulator)) ||
        fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (fate == ENT_FATE_DELIVERED && !ent_simulator_send (simulator, link, line, length, error))
      return FALSE;
  }
}

gboolean
flow_simulate (EntSimulator *simulator, GError **error)
{
  g_autoptr (EntLink) link = call_driver (simulator, error);

  if (link && await_start (simulator, link, error))
    stream (simulator, link, error);
  return !*error;
}
