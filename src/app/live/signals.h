/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* The middle of the Record view: the read-outs, the live strips and their controls. */
#define ENT_TYPE_SIGNALS (ent_signals_get_type ())
G_DECLARE_FINAL_TYPE (EntSignals, ent_signals, ENT, SIGNALS, GtkBox)

void ent_signals_set_station (EntSignals *self, EntStation *station);
