/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "report/content.h"

/* Shows a report's blocks in the box, so the window says what the report says. They must live until
 * the next call, which passes them as `before`: the widgets of blocks that are the same are kept.
 */
void ent_result_widgets_show (GtkBox *box, const GPtrArray *blocks, const GPtrArray *before);
