/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/conditions-dialog.h"

#include <glib/gi18n-lib.h>

#include "app/rig/form-dialog.h"

static void
on_applied (EntFormDialog *dialog, EntRig *rig)
{
  ent_rig_set_conditions (rig, ent_form_dialog_settings (dialog, 0),
                          ent_form_dialog_settings (dialog, 1));
}

void
ent_conditions_dialog_present (GtkWindow *parent, EntRig *rig)
{
  EntFormDialog *dialog = ent_form_dialog_new (parent, _ ("Subject and Room"));

  ent_form_dialog_add (dialog, _ ("Subject"), "", ent_rig_setup (rig)->subject);
  ent_form_dialog_add (dialog, _ ("Room"), "", ent_rig_setup (rig)->ambient);
  g_signal_connect_object (dialog, "applied", G_CALLBACK (on_applied), rig, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}
