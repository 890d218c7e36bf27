/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "core/recording.h"

/* What was just saved and how complete it is, with the way to Review. Hidden until then. */
#define ENT_TYPE_SUMMARY (ent_summary_get_type ())
G_DECLARE_FINAL_TYPE (EntSummary, ent_summary, ENT, SUMMARY, GtkBox)

void ent_summary_show (EntSummary *self, EntRecording *session);
