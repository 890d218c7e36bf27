/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/review/document.h"

/* Threshold, radius and prominence of the step peaks, and the way back to automatic detection. */
#define ENT_TYPE_TUNING_BAR (ent_tuning_bar_get_type ())
G_DECLARE_FINAL_TYPE (EntTuningBar, ent_tuning_bar, ENT, TUNING_BAR, GtkBox)

/* Call once. */
void ent_tuning_bar_set_document (EntTuningBar *self, EntDocument *document);

/* The analyst's, or else the automatic one; NaN while there is neither. */
double ent_tuning_bar_threshold (EntTuningBar *self);
void ent_tuning_bar_set_threshold (EntTuningBar *self, double threshold);
