/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt/module.h"
#include "common/belts.h"

gboolean
belt_simulate (EntSimulator *simulator, GError **error)
{
  g_autoptr (EntLink) link = ent_simulator_open_serial (simulator, BELT_BAUD, error);
  double rest = ent_settings_number (ent_simulator_settings (simulator), "rest");

  if (!link)
    return FALSE;
  ent_simulator_start_clock (simulator);
  for (guint64 n = 0;; n++) {
    double time = ent_simulator_true_time (simulator, (double) n / BELT_USUAL_RATE_HZ);
    guint8 reading =
        belt_reading_for (rest, ent_simulator_sample (simulator, ENT_SIGNAL_VOLUME, 0, time));
    double due;
    EntFate fate = ent_simulator_schedule (simulator, time, &due);

    if (fate == ENT_FATE_DISCONNECTED ||
        !ent_sleep_until (due, ent_simulator_cancellable (simulator)))
      return TRUE;
    if (fate == ENT_FATE_DELIVERED && !ent_simulator_send (simulator, link, &reading, 1, error))
      return FALSE;
  }
}
