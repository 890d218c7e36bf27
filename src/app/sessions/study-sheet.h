/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* A study's blocks (EntBlock) for a wide pane: its first table leads, and its charts stand side by
 * side. The blocks must outlive it. */
GtkWidget *ent_study_sheet_new (const GPtrArray *blocks);
