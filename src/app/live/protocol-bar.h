/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/protocol.h"

/* Sets up and starts the fatigue protocol, and prompts the operator through it. */
#define ENT_TYPE_PROTOCOL_BAR (ent_protocol_bar_get_type ())
G_DECLARE_FINAL_TYPE (EntProtocolBar, ent_protocol_bar, ENT, PROTOCOL_BAR, GtkBox)

void ent_protocol_bar_attach (EntProtocolBar *self, EntProtocol *protocol, EntStation *station);
