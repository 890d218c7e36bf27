/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* An entry for a number. Emits "entered" when the user has typed another; its handler returns
 * whether it takes the value. An empty entry is NaN, and "1:05" is 65. */
#define ENT_TYPE_NUMBER_ENTRY (ent_number_entry_get_type ())
G_DECLARE_FINAL_TYPE (EntNumberEntry, ent_number_entry, ENT, NUMBER_ENTRY, GtkEntry)

/* Rounds what is shown. An unchanged value leaves alone what is being typed. */
void ent_number_entry_show (EntNumberEntry *self, double value, int decimals);
