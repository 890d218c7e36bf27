/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "core/settings.h"

/* Shows how files are read, and lets the user correct that. Emits "chosen" with the options, an
 * EntSettings that it keeps, once the user asks to open the files with them. */
#define ENT_TYPE_IMPORT_DIALOG (ent_import_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntImportDialog, ent_import_dialog, ENT, IMPORT_DIALOG, AdwWindow)

EntImportDialog *ent_import_dialog_new (GtkWindow *parent, const char *name,
                                        const char *const *paths, const EntSettings *options);
