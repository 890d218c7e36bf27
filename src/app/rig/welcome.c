/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/welcome.h"

#include "app/rig/actions.h"
#include "app/widgets.h"

struct _EntWelcome {
  AdwBin parent_instance;
  GtkMenuButton *setups;
};

G_DEFINE_FINAL_TYPE (EntWelcome, ent_welcome, ADW_TYPE_BIN)

static void
ent_welcome_class_init (EntWelcomeClass *klass)
{
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               ENT_RESOURCE ("welcome.ui"));
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), EntWelcome, setups);
}

static void
ent_welcome_init (EntWelcome *self)
{
  g_autoptr (GMenuModel) menu = ent_rig_setups_menu ();

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_menu_model (self->setups, menu);
}
