/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "common/belts.h"

#include <glib/gi18n-lib.h>

#define VOLTS_PER_COUNT (5.0 / 256)
#define SLACK_VOLTS 4.095
#define VOLTS_PER_MM 0.144
#define LINEAR_MM 4.2

#define BREAKING_POINT 248
#define TIGHT_ABOVE 233
#define LOOSE_UNDER 220
#define LEAST_SWING 8

#define SIMULATED_COUNTS_PER_L 13.0
/* Higher bytes are a hub's words for a fault. */
#define HIGHEST_READING 0xfd

double
belt_to_mm (guint8 reading)
{
  return (reading * VOLTS_PER_COUNT - SLACK_VOLTS) / VOLTS_PER_MM;
}

EntChannelSpec
belt_channel (const char *name)
{
  return (EntChannelSpec){ name, "mm", ENT_KIND_BELT, 0, LINEAR_MM };
}

guint8
belt_reading_for (double rest, double litres)
{
  double reading = round (rest + SIMULATED_COUNTS_PER_L * litres);

  return (guint8) CLAMP (reading, 0, HIGHEST_READING);
}

/* A belt that is on stays so while the wearer holds a breath. */
static BeltVerdict
judge (const BeltFit *fit)
{
  guint8 low = G_MAXUINT8;
  guint8 high = 0;

  for (guint i = 0; i < MIN (fit->n_slices, G_N_ELEMENTS (fit->slices)); i++) {
    low = MIN (low, fit->slices[i].low);
    high = MAX (high, fit->slices[i].high);
  }
  if (high >= BREAKING_POINT)
    return BELT_BREAKING;
  if (low <= TIGHT_ABOVE && high >= LOOSE_UNDER)
    return high - low > LEAST_SWING || fit->verdict == BELT_ON ? BELT_ON : BELT_UNJUDGED;
  if (fit->n_slices <= BELT_FIT_SLICES)
    return BELT_UNJUDGED;
  return low > TIGHT_ABOVE ? BELT_TOO_TIGHT : BELT_TOO_LOOSE;
}

gboolean
belt_fit_add (BeltFit *fit, guint8 reading, double time)
{
  BeltVerdict before = fit->verdict;
  gboolean begins = fit->n_slices == 0 || time >= fit->slice_end;

  if (begins) {
    fit->n_slices++;
    fit->slice_end = time + fit->window / BELT_FIT_SLICES;
  }

  guint at = (fit->n_slices - 1) % G_N_ELEMENTS (fit->slices);
  fit->slices[at].low = begins ? reading : MIN (fit->slices[at].low, reading);
  fit->slices[at].high = begins ? reading : MAX (fit->slices[at].high, reading);
  fit->verdict = judge (fit);
  return fit->verdict != before;
}

const char *
belt_verdict_label (BeltVerdict verdict)
{
  static const char *const labels[] = {
    [BELT_UNJUDGED] = N_ ("No breath yet"),     [BELT_ON] = N_ ("On"),
    [BELT_TOO_LOOSE] = N_ ("Too loose"),        [BELT_TOO_TIGHT] = N_ ("Too tight"),
    [BELT_BREAKING] = N_ ("At breaking point"),
  };

  return _ (labels[verdict]);
}

void
belt_show_verdict (EntOutlet *outlet, BeltVerdict verdict)
{
  if (verdict == BELT_UNJUDGED)
    ent_outlet_set_state (outlet, ENT_SENSOR_UNJUDGED, NULL);
  else if (verdict == BELT_ON)
    ent_outlet_set_state (outlet, ENT_SENSOR_FITS, NULL);
  else
    ent_outlet_set_state (outlet, ENT_SENSOR_MISFITS, belt_verdict_label (verdict));
}

void
belt_tell_verdict (EntDevice *device, const char *belt, BeltVerdict verdict)
{
  if (verdict == BELT_ON)
    ent_device_log (device, _ ("%s is on and fits."), belt);
  else if (verdict == BELT_TOO_LOOSE)
    ent_device_warn (device, _ ("%s is too loose. Tighten it."), belt);
  else if (verdict == BELT_TOO_TIGHT)
    ent_device_warn (device, _ ("%s is too tight. Loosen it."), belt);
  else if (verdict == BELT_BREAKING)
    ent_device_warn (device, _ ("%s is stretched to its breaking point. Loosen it now."), belt);
}
