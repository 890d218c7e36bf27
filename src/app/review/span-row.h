/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"
#include "app/review/editing.h"

/* The fields of one trial or excluded span. It stands for a place in the list, not for one span,
 * so the focus stays where it is while the spans change. */
#define ENT_TYPE_SPAN_ROW (ent_span_row_get_type ())
G_DECLARE_FINAL_TYPE (EntSpanRow, ent_span_row, ENT, SPAN_ROW, GtkBox)

GtkWidget *ent_span_row_new (EntDocument *document, EntSpans kind, guint index);
void ent_span_row_refresh (EntSpanRow *self);
