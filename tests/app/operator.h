/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "desk.h"

/* What an operator does in the Record view. */

#define SIMULATED(module, settings)                                                                \
  "{\"module\": \"" module "\", \"simulated\": true, \"settings\": {" settings "}}"
#define FLOW(settings) SIMULATED ("flow", "\"warm-up\": 0" settings)
#define TRIGNO(settings) SIMULATED ("trigno", "\"acc\": \"1\", \"emg\": \"9\"" settings)

/* A window with the devices of a JSON list, given without its brackets. It records to a folder of
 * that name. */
EntWindow *operator_open (const char *folder, const char *devices);

/* The status of a device, which the caller frees. */
EntDeviceStatus *operator_status (EntWindow *window, guint device);
gboolean operator_sees_live (EntWindow *window, guint device);

/* Runs the window for a while. */
void operator_wait (double seconds);

/* A real key press, from the display. Skips the test and returns FALSE without xdotool. */
gboolean operator_press (const char *key);

/* Whether the warning tone was played since the last time that this was TRUE. */
gboolean operator_hears_tone (void);

/* Stops if need be, and opens the one session in the window's folder once it is summarised. */
EntRecording *operator_collect (EntWindow *window);
