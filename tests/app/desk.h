/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/window.h"

/* A display and a home folder of the tests' own, and ways to work the real window. */

typedef struct {
  const char *path;
  GTestFunc run;
} DeskTest;

/* Runs the tests, which end with an empty one. Without Xvfb they are reported as skipped. */
int desk_main (int argc, char **argv, const DeskTest *tests);

/* Call before desk_main(). Otherwise there is no system bus, and so no Bluetooth. */
void desk_use_system_bus (const char *address);

/* Runs the main loop until the condition holds. The limit only turns a hang into a failure. */
#define desk_wait_until(condition)                                                                 \
  for (gint64 limit = g_get_monotonic_time () + 120 * G_TIME_SPAN_SECOND; !(condition);)           \
  desk_turn (limit, #condition)
void desk_turn (gint64 limit, const char *condition);

EntWindow *desk_open_window (void);

/* Returns once the window has been laid out and drawn anew. */
void desk_draw (EntWindow *window);

/* Closes it, and waits for its workers to let go of it. */
void desk_close_window (EntWindow *window);

/* The first widget with this id in its template or this name, or NULL. */
gpointer desk_find (gpointer root, const char *id);

/* Whether a label on show contains the text. */
gboolean desk_shows (gpointer root, const char *text);

/* The open window of this type, or NULL. */
gpointer desk_toplevel (GType type);

void desk_act (EntWindow *window, const char *action);

/* Moves the real pointer to a place in the widget, and then does what `rest` says. */
void desk_point (gpointer widget, double x, double y, const char *rest);

/* Sound goes to this file in the home folder, as raw samples. */
#define DESK_SOUND "sound.raw"

/* A path in the tests' home folder. */
char *desk_path (const char *name);

/* Under AddressSanitizer, looks for leaks now instead of at the end. */
void desk_check_leaks (void);
