/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip-chart.h"
#include "app/review/document.h"
#include "desk.h"

/* Ways to work the Review view. */

EntDocument *document (EntWindow *window);
gboolean is_settled (EntWindow *window);
EntStripChart *chart (EntWindow *window);

/* The peaks drawn on the first strip; -1 if it has no events. */
int peaks (EntWindow *window);

/* Enters text in the entry with this id. */
void type (gpointer root, const char *id, const char *text);

/* Moves the real pointer to a place in the widget, and has xdotool do what `rest` says. */
void point (gpointer widget, double x, double y, const char *rest);
gboolean skip_without_xdotool (void);
