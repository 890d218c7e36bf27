/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/plot/timeline.h"
#include "app/review/document.h"

/* Makes a drop-down choose what is analysed: everything, what is visible, or one trial. */
void ent_range_choice_attach (GtkDropDown *choice, EntDocument *document, EntTimeline *timeline);
void ent_range_choice_select_trial (GtkDropDown *choice, guint index);
