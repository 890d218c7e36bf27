/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/live/live-strips.h"

/* Controls for each strip: whether it is shown, its axis and its scale. The widget must be dropped
 * when the streams change. */
GtkWidget *ent_channel_menu_new (EntLiveStrips *strips);
