/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "report/content.h"

/* A chart or a table under its title. Its actions:
 *   card.copy, card.save (".csv", ".svg" or ".png"), card.width ("column" or "page"), card.enlarge
 * Dragging a chart's rule activates "result.set-option" with the option's key and value. */
#define ENT_TYPE_RESULT_CARD (ent_result_card_get_type ())
G_DECLARE_FINAL_TYPE (EntResultCard, ent_result_card, ENT, RESULT_CARD, GtkBox)

GtkWidget *ent_result_card_new (const EntBlock *block);

/* Shows a newer block of the same type. Blocks need not outlive these calls. */
void ent_result_card_show (EntResultCard *self, const EntBlock *block);
