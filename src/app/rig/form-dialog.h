/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "core/settings.h"

/* Groups of settings with Cancel and Apply. Emits "applied" once every value has been accepted. */
#define ENT_TYPE_FORM_DIALOG (ent_form_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntFormDialog, ent_form_dialog, ENT, FORM_DIALOG, AdwWindow)

EntFormDialog *ent_form_dialog_new (GtkWindow *parent, const char *title);

/* Edits a copy of the settings. Neither text may be a user's. */
void ent_form_dialog_add (EntFormDialog *self, const char *heading, const char *description,
                          const EntSettings *settings);
const EntSettings *ent_form_dialog_settings (EntFormDialog *self, guint group);
