/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* Any analysis's latest result, or the reason why it cannot run. */
#define ENT_TYPE_RESULT_PAGE (ent_result_page_get_type ())
G_DECLARE_FINAL_TYPE (EntResultPage, ent_result_page, ENT, RESULT_PAGE, AdwBin)

GtkWidget *ent_result_page_new (EntDocument *document, const EntAnalysis *analysis);
