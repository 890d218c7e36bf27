/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/review/document.h"

/* Which channels hold steps and breathing, for recordings that do not say. */
#define ENT_TYPE_SIGNAL_CHOICES (ent_signal_choices_get_type ())
G_DECLARE_FINAL_TYPE (EntSignalChoices, ent_signal_choices, ENT, SIGNAL_CHOICES, GtkPopover)

/* Call once. */
void ent_signal_choices_set_document (EntSignalChoices *self, EntDocument *document);
