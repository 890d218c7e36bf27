/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "report/content.h"

/* Shows a table that outlives the widget. A long one is shown a page at a time, so its length costs
 * nothing. */
GtkWidget *ent_result_table_new (const EntBlock *table);
