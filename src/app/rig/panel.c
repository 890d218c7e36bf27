/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/panel.h"

#include <glib/gi18n-lib.h>

#include "app/rig/actions.h"
#include "app/rig/device-row.h"
#include "app/rig/urgent.h"
#include "app/widgets.h"
#include "core/keywords.h"

struct _EntRigPanel {
  GtkBox parent_instance;
  GtkMenuButton *setups;
  GtkListBox *devices;
  GtkBox *urgent_buttons;
  GtkLabel *subject;
  GtkLabel *room;
  GtkLabel *folder;
};

G_DEFINE_FINAL_TYPE (EntRigPanel, ent_rig_panel, GTK_TYPE_BOX)

static void
show_devices (EntRigPanel *self, EntRig *rig)
{
  int count = (int) ent_rig_setup (rig)->devices->len;
  GtkListBoxRow *spare = NULL;

  for (int i = 0; i < count; i++) {
    if (!gtk_list_box_get_row_at_index (self->devices, i))
      gtk_list_box_append (self->devices, ent_device_row_new (rig));
    ent_device_row_refresh (ENT_DEVICE_ROW (gtk_list_box_get_row_at_index (self->devices, i)));
  }
  while ((spare = gtk_list_box_get_row_at_index (self->devices, count)))
    gtk_list_box_remove (self->devices, GTK_WIDGET (spare));
}

/* "S01 · female · 61.5 kg" */
static void
show_settings (GtkLabel *label, const EntSettings *settings)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < ent_settings_n_specs (settings); i++) {
    const EntSettingSpec *spec = ent_settings_spec (settings, i);
    const char *value = ent_settings_text (settings, spec->key);

    if (value && spec->type == ENT_SETTING_CHOICE)
      value = ent_keyword_label (value);
    if (value)
      g_string_append_printf (text, "%s%s%s%s", text->len > 0 ? " · " : "", value,
                              spec->unit ? "\u00A0" : "", spec->unit ? _ (spec->unit) : "");
  }
  ent_label_show (label, text->len > 0 ? text->str : _ ("Not entered"));
}

static char *
describe_folder (const char *folder)
{
  g_autoptr (GFile) home = g_file_new_for_path (g_get_home_dir ());
  g_autoptr (GFile) file = g_file_new_for_path (folder);
  g_autofree char *within = g_file_get_relative_path (home, file);

  return within ? g_build_filename ("~", within, NULL) : g_strdup (folder);
}

static void
refresh (EntRigPanel *self, EntStation *station)
{
  EntRig *rig = ent_station_rig (station);
  g_autofree char *folder = describe_folder (ent_station_folder (station));

  show_devices (self, rig);
  show_settings (self->subject, ent_rig_setup (rig)->subject);
  show_settings (self->room, ent_rig_setup (rig)->ambient);
  ent_label_show (self->folder, folder);
}

static void
ent_rig_panel_class_init (EntRigPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("rig-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, setups);
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, devices);
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, urgent_buttons);
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, subject);
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, room);
  gtk_widget_class_bind_template_child (widget_class, EntRigPanel, folder);
}

static void
ent_rig_panel_init (EntRigPanel *self)
{
  g_autoptr (GMenuModel) menu = ent_rig_setups_menu ();

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_menu_model (self->setups, menu);
}

void
ent_rig_panel_set_station (EntRigPanel *self, EntStation *station)
{
  g_signal_connect_object (station, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  ent_urgent_follow (self->urgent_buttons, ent_station_rig (station));
  refresh (self, station);
}
