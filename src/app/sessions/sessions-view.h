/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/live/station.h"

/* The list of sessions, and the study of those that are selected. */
#define ENT_TYPE_SESSIONS_VIEW (ent_sessions_view_get_type ())
G_DECLARE_FINAL_TYPE (EntSessionsView, ent_sessions_view, ENT, SESSIONS_VIEW, GtkBox)

/* Call once. The list follows the station's folder until the user chooses another. */
void ent_sessions_view_set_station (EntSessionsView *self, EntStation *station);

/* Files and folders join the list. */
void ent_sessions_view_add (EntSessionsView *self, GFile **files, int n_files);
