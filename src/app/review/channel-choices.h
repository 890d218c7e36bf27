/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/review/channel-strips.h"

/* Gives the button a list in which to show, hide and filter the strips. */
void ent_channel_choices_attach (GtkMenuButton *button, EntChannelStrips *strips);
