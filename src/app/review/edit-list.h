/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/plot/timeline.h"
#include "app/review/document.h"

/* The trials, the excluded spans and the corrected events, to adjust or delete. */
#define ENT_TYPE_EDIT_LIST (ent_edit_list_get_type ())
G_DECLARE_FINAL_TYPE (EntEditList, ent_edit_list, ENT, EDIT_LIST, AdwBin)

/* Call once. A new span covers what `timeline` shows. */
void ent_edit_list_set_document (EntEditList *self, EntDocument *document, EntTimeline *timeline);
