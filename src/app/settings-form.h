/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "acquire/modules.h"
#include "core/settings.h"

/* A row for each setting, made from its declaration. Each editor is named after its key. */
#define ENT_TYPE_SETTINGS_FORM (ent_settings_form_get_type ())
G_DECLARE_FINAL_TYPE (EntSettingsForm, ent_settings_form, ENT, SETTINGS_FORM, AdwBin)

/* `module` translates the words, and may be NULL. Ports can be left out, as a simulated device
 * picks its own. Serial ports and Bluetooth addresses always are: see rig/place-picker.h. */
void ent_settings_form_show (EntSettingsForm *self, const EntSettings *settings,
                             const EntModule *module, gboolean with_ports);

/* A setting whose row is hidden goes back to its default. */
void ent_settings_form_reveal (EntSettingsForm *self, const char *key, gboolean visible);

/* Assigns what differs from the defaults. A value that is refused has its row say why. */
gboolean ent_settings_form_apply (EntSettingsForm *self, EntSettings *settings);

void ent_settings_form_focus (EntSettingsForm *self);
