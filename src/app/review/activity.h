/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* The progress of an analysis that takes a while, with a button to cancel it or go on. */
#define ENT_TYPE_ACTIVITY (ent_activity_get_type ())
G_DECLARE_FINAL_TYPE (EntActivity, ent_activity, ENT, ACTIVITY, GtkBox)

/* Call once. */
void ent_activity_set_document (EntActivity *self, EntDocument *document);
