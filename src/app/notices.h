/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Messages that stay in place until they are dismissed, and block nothing. */
#define ENT_TYPE_NOTICES (ent_notices_get_type ())
G_DECLARE_FINAL_TYPE (EntNotices, ent_notices, ENT, NOTICES, GtkBox)

/* Only the latest few warnings are kept. Errors stay. */
void ent_notices_warn (EntNotices *self, const char *text);
void ent_notices_error (EntNotices *self, const char *text);
