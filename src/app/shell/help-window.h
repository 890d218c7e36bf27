/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* The built-in help. It is not modal, so it can stay open beside the work. */
#define ENT_TYPE_HELP_WINDOW (ent_help_window_get_type ())
G_DECLARE_FINAL_TYPE (EntHelpWindow, ent_help_window, ENT, HELP_WINDOW, AdwWindow)

void ent_help_window_show_topic (EntHelpWindow *self, const char *id);
