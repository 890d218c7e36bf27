/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The timed protocol, over a live trend for each muscle. */
#define ENT_TYPE_FATIGUE_PANEL (ent_fatigue_panel_get_type ())
G_DECLARE_FINAL_TYPE (EntFatiguePanel, ent_fatigue_panel, ENT, FATIGUE_PANEL, GtkBox)

/* `toggle` shows the panel. Both are hidden unless there is a muscle. */
void ent_fatigue_panel_attach (EntFatiguePanel *self, EntStation *station, GtkToggleButton *toggle);

/* Call it a few times a second, with an array of EntLive. */
void ent_fatigue_panel_poll (EntFatiguePanel *self, GPtrArray *lives);
