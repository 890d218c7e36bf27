/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/station.h"

/* During a recording, Space starts and ends a trial and M adds a marker, wherever in the window the
 * focus is, unless that is a text field. */
void ent_mark_keys_attach (GtkWindow *window, EntStation *station);
