/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "belt/module.h"
#include "common/belts.h"

#define READ_SIZE 256

static EntOutlet *
open_stream (EntDevice *device, EntLink *link)
{
  EntChannelSpec channel = belt_channel ("belt");
  EntStreamSpec stream = { "belt", &channel, 1, ENT_TIMING_CLOCKED };

  ent_device_identify (device, link);
  ent_device_note (device, belt_verdict_label (BELT_UNJUDGED));
  return ent_device_open_stream (device, &stream);
}

gboolean
belt_run (EntDevice *device, GError **error)
{
  g_autoptr (EntLink) link = ent_device_open_serial (device, BELT_BAUD, NULL, error);
  BeltFit fit = { .window = ent_settings_number (ent_device_settings (device), "fit-window") };
  EntOutlet *outlet = NULL;
  guint8 readings[READ_SIZE];
  float mm[READ_SIZE];
  double arrival;
  gssize count;

  if (!link)
    return FALSE;
  while ((count = ent_link_read (link, readings, sizeof readings, INFINITY, &arrival, error)) > 0) {
    if (!outlet)
      outlet = open_stream (device, link);
    for (gssize i = 0; i < count; i++) {
      mm[i] = (float) belt_to_mm (readings[i]);
      if (belt_fit_add (&fit, readings[i], arrival)) {
        ent_device_note (device, belt_verdict_label (fit.verdict));
        belt_show_verdict (outlet, fit.verdict);
        belt_tell_verdict (device, _ ("The belt"), fit.verdict);
      }
    }
    ent_outlet_push (outlet, mm, count, arrival);
  }
  return FALSE;
}
