/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* What a single optical chest belt and those on a hub have in common. */

#define BELT_BAUD 9600
#define BELT_USUAL_RATE_HZ 40.0
#define BELT_FIT_SLICES 12

#define BELT_FIT_WINDOW_SETTING                                                                    \
  {                                                                                                \
    "fit-window", ENT_SETTING_NUMBER, N_ ("Time to judge the fit"),                                \
        N_ ("It must span the slowest breath."), "s", "8", 0.5, 120, .advanced = TRUE              \
  }

double belt_to_mm (guint8 reading);

/* A channel in mm that clips where the sensor stops being linear. */
EntChannelSpec belt_channel (const char *name);

/* What a simulated belt that rests at `rest` reads with this much air in the lungs. */
guint8 belt_reading_for (double rest, double litres);

typedef enum {
  BELT_UNJUDGED,
  BELT_ON,
  BELT_TOO_LOOSE,
  BELT_TOO_TIGHT,
  BELT_BREAKING,
} BeltVerdict;

/* Judges a belt by its extremes over the last `window` seconds. Set that and zero the rest. */
typedef struct {
  double window;

  BeltVerdict verdict;
  guint n_slices; /* begun so far */
  double slice_end;
  struct {
    guint8 low;
    guint8 high;
  } slices[BELT_FIT_SLICES + 1];
} BeltFit;

/* Returns whether the verdict has changed. */
gboolean belt_fit_add (BeltFit *fit, guint8 reading, double time);

/* "Too tight" */
const char *belt_verdict_label (BeltVerdict verdict);

/* Makes the verdict the state of the belt's stream. */
void belt_show_verdict (EntOutlet *outlet, BeltVerdict verdict);

/* Warns of a bad fit, or logs a good one. `belt` starts the sentence: "Belt 3". */
void belt_tell_verdict (EntDevice *device, const char *belt, BeltVerdict verdict);
