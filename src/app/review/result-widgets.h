/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "report/content.h"

/* Shows a report's blocks in the box, so the window says what the report says. No document is
 * needed. Pass the blocks of the last call as `before`, or NULL, to keep the widgets that can be.
 */
void ent_result_widgets_show (GtkBox *box, const GPtrArray *blocks, const GPtrArray *before);
