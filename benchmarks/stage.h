/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <time.h>

#include "../tests/app/analyst.h"

/* The real window, for the drivers that time it. */

#define STAGE_WIDTH 1400
#define STAGE_HEIGHT 900

/* Starts the application, and returns its window once that has been painted. */
EntWindow *stage_open (void);

/* Runs the main loop, which sleeps only until its next event. */
#define stage_wait_until(condition)                                                                \
  for (double limit = stage_ms (CLOCK_MONOTONIC) + 120e3; !(condition);)                           \
  stage_turn (limit, #condition)
void stage_turn (double limit, const char *condition);
void stage_wait (double seconds);

/* The frames painted so far, and when the display had taken the last. */
guint stage_n_frames (void);
double stage_last_frame_ms (void);
void stage_wait_for_frame (void);

/* The processor time that this thread has spent between the end of the window's snapshot and the
 * end of the frame: in GTK's renderer and the graphics driver. */
double stage_rendering_ms (void);

double stage_ms (clockid_t clock);
