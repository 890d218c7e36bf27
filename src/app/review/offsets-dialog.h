/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* Each device's time offset, and the tool that measures one from an event in `span`. */
#define ENT_TYPE_OFFSETS_DIALOG (ent_offsets_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntOffsetsDialog, ent_offsets_dialog, ENT, OFFSETS_DIALOG, AdwWindow)

void ent_offsets_dialog_present (GtkWidget *parent, EntDocument *document, EntSpan span);
