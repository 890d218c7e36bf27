/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/live/station.h"

/* The views, and the actions that the menu, the buttons and the shortcuts share. */
#define ENT_TYPE_WINDOW (ent_window_get_type ())
G_DECLARE_FINAL_TYPE (EntWindow, ent_window, ENT, WINDOW, AdwApplicationWindow)

EntWindow *ent_window_new (GtkApplication *application);
EntStation *ent_window_station (EntWindow *self);

/* "record", "review" or "sessions" */
const char *ent_window_view (EntWindow *self);

/* Opens the files in Review, as one recording. */
void ent_window_open (EntWindow *self, GFile **files, int n_files);

/* Ends a recording, and closes once it is saved. */
void ent_window_close_unasked (EntWindow *self);
