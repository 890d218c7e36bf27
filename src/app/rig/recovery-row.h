/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Offers to recover one interrupted recording, and then to review it. */
#define ENT_TYPE_RECOVERY_ROW (ent_recovery_row_get_type ())
G_DECLARE_FINAL_TYPE (EntRecoveryRow, ent_recovery_row, ENT, RECOVERY_ROW, GtkBox)

GtkWidget *ent_recovery_row_new (const char *journal_path);
const char *ent_recovery_row_journal (EntRecoveryRow *self);

/* Into `folder`, or beside the journal if that is NULL. */
void ent_recovery_row_recover (EntRecoveryRow *self, const char *folder);
