/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Gives a view of EntSessionItem its columns, with the newest session first. An interrupted
 * recording has a button for the action "sessions.recover". */
void ent_session_columns_add (GtkColumnView *view);
