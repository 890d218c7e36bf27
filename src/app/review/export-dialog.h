/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* Exports the samples of a document, with the edits that it has now. Closing it cancels. */
#define ENT_TYPE_EXPORT_DIALOG (ent_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntExportDialog, ent_export_dialog, ENT, EXPORT_DIALOG, AdwWindow)

EntExportDialog *ent_export_dialog_new (GtkWindow *parent, EntDocument *document, EntSpan visible);

/* What follows the choice of a name. */
void ent_export_dialog_start (EntExportDialog *self, GFile *file);
