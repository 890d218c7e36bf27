/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "report/content.h"

/* A table, shown a page at a time so that its length costs nothing. Selecting a row that stands for
 * a part of the recording activates "review.show" with its start and end. */
#define ENT_TYPE_RESULT_TABLE (ent_result_table_get_type ())
G_DECLARE_FINAL_TYPE (EntResultTable, ent_result_table, ENT, RESULT_TABLE, GtkBox)

/* Stays on its page. The block need not outlive the call. */
void ent_result_table_show (EntResultTable *self, const EntBlock *block);
