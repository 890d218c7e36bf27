/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* A tab for each analysis that suits the recording, and a menu of them all. */
#define ENT_TYPE_RESULT_TABS (ent_result_tabs_get_type ())
G_DECLARE_FINAL_TYPE (EntResultTabs, ent_result_tabs, ENT, RESULT_TABS, AdwBin)

/* Call once. */
void ent_result_tabs_set_document (EntResultTabs *self, EntDocument *document);
