/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/live/station.h"

#define ENT_TYPE_PREFERENCES_WINDOW (ent_preferences_window_get_type ())
G_DECLARE_FINAL_TYPE (EntPreferencesWindow, ent_preferences_window, ENT, PREFERENCES_WINDOW,
                      AdwPreferencesWindow)

GtkWindow *ent_preferences_window_new (EntStation *station);

/* Gives the program the preferred colour scheme, now and whenever that changes. */
void ent_color_scheme_follow (void);
