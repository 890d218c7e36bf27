/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/review/document.h"

/* Dialogs made from declarations of settings. Applying one is a step that can be undone. */

void ent_options_form_present (GtkWidget *parent, EntDocument *document,
                               const EntAnalysis *analysis);
void ent_subject_form_present (GtkWidget *parent, EntDocument *document);
