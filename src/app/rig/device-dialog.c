/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/device-dialog.h"

#include <glib/gi18n-lib.h>

#include "acquire/matching.h"
#include "app/rig/place-picker.h"
#include "app/settings-form.h"
#include "app/widgets.h"

struct _EntDeviceDialog {
  AdwWindow parent_instance;
  GtkLabel *problem;
  GtkWidget *fields;
  GtkWidget *add_button;
  AdwComboRow *module_row;
  GtkLabel *summary;
  GtkEditable *name_entry;
  GtkWidget *simulated_row;
  GtkSwitch *simulated_switch;
  EntPlacePicker *place;
  EntSettingsForm *form;
  EntRig *rig;
  int index;               /* of the device being edited, or -1 */
  EntDeviceConfig *config; /* NULL if there is no module */
};

G_DEFINE_FINAL_TYPE (EntDeviceDialog, ent_device_dialog, ADW_TYPE_WINDOW)

static gboolean
is_port_spoken_for (EntDeviceDialog *self, int port)
{
  const GPtrArray *devices = ent_rig_setup (self->rig)->devices;

  for (guint i = 0; i < devices->len; i++) {
    const EntDeviceConfig *other = devices->pdata[i];

    if (!other->simulated && ent_settings_integer (other->settings, "port") == port)
      return TRUE;
  }
  for (const EntModule *const *module = ent_modules (); *module; module++) {
    g_autoptr (EntSettings) defaults = ent_settings_new ((*module)->settings);

    if (*module != self->config->module && ent_settings_integer (defaults, "port") == port)
      return TRUE;
  }
  return FALSE;
}

/* Devices that call this computer each need a port of their own. */
static void
propose_port (EntDeviceDialog *self)
{
  EntSettings *settings = self->config->settings;

  if (!ent_settings_find_spec (settings, "bind") || !ent_settings_has (settings, "port"))
    return;

  int port = ent_settings_integer (settings, "port");
  while (is_port_spoken_for (self, port))
    port++;
  ent_settings_set_number (settings, "port", port, NULL);
}

static void
reveal_bluetooth_settings (EntDeviceDialog *self)
{
  static const char *const keys[] = { "adapter", "pair", "pin" };

  if (!ent_module_setting_of_type (self->config->module, ENT_SETTING_BLUETOOTH))
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    ent_settings_form_reveal (self->form, keys[i], ent_place_picker_uses_bluetooth (self->place));
}

static void
show_config (EntDeviceDialog *self)
{
  const EntDeviceConfig *config = self->config;

  ent_settings_form_show (self->form, config->settings, config->module, !config->simulated);
  ent_place_picker_show (self->place, self->rig, config, self->index < 0);
}

static void
rebuild_form (EntDeviceDialog *self)
{
  const EntModule *module = ent_modules ()[adw_combo_row_get_selected (self->module_row)];
  gboolean simulated = module->simulate && gtk_switch_get_active (self->simulated_switch);
  g_autoptr (EntDeviceConfig) previous = self->config;

  if (previous && previous->module == module) {
    ent_settings_form_apply (self->form, previous->settings);
    ent_place_picker_keep (self->place, previous->settings);
    self->config = ent_device_config_convert (previous, simulated);
  } else {
    self->config = ent_device_config_new (module, simulated);
    propose_port (self);
  }
  show_config (self);
  ent_label_show (self->problem, NULL);
}

static void
choose_module (EntDeviceDialog *self)
{
  const EntModule *module = ent_modules ()[adw_combo_row_get_selected (self->module_row)];
  g_autoptr (GString) name = g_string_new (module->id);

  for (guint number = 2; ent_rig_find (self->rig, name->str) >= 0; number++)
    g_string_printf (name, "%s-%u", module->id, number);
  gtk_editable_set_text (self->name_entry, name->str);
  ent_label_show (self->summary,
                  module->summary ? ent_module_translate (module, module->summary) : NULL);
  gtk_widget_set_visible (self->simulated_row, module->simulate != NULL);
  rebuild_form (self);
}

static void
select_module (EntDeviceDialog *self, const EntModule *module)
{
  for (guint i = 0; ent_modules ()[i]; i++)
    if (ent_modules ()[i] == module)
      adw_combo_row_set_selected (self->module_row, i);
}

static void
on_add (EntDeviceDialog *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (self->name_entry)));

  if (ent_device_config_set_name (self->config, name, &error) &&
      ent_place_picker_apply (self->place, self->config->settings) &&
      ent_settings_form_apply (self->form, self->config->settings) &&
      (self->index < 0 ? ent_rig_add (self->rig, self->config, &error)
                       : ent_rig_replace (self->rig, self->index, self->config, &error)))
    gtk_window_destroy (GTK_WINDOW (self));
  else
    ent_label_show (self->problem, error ? error->message : NULL);
}

static void
ent_device_dialog_finalize (GObject *object)
{
  EntDeviceDialog *self = ENT_DEVICE_DIALOG (object);

  g_clear_object (&self->rig);
  g_clear_pointer (&self->config, ent_device_config_free);
  G_OBJECT_CLASS (ent_device_dialog_parent_class)->finalize (object);
}

static void
ent_device_dialog_class_init (EntDeviceDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_device_dialog_finalize;
  g_type_ensure (ENT_TYPE_PLACE_PICKER);
  g_type_ensure (ENT_TYPE_SETTINGS_FORM);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("device-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, fields);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, add_button);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, module_row);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, name_entry);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, simulated_row);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, simulated_switch);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, place);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceDialog, form);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, rebuild_form);
  gtk_widget_class_bind_template_callback (widget_class, reveal_bluetooth_settings);
  gtk_widget_class_bind_template_callback (widget_class, select_module);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_device_dialog_init (EntDeviceDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
edit_device (EntDeviceDialog *self, const EntDeviceConfig *device)
{
  select_module (self, device->module);
  gtk_switch_set_active (self->simulated_switch, device->simulated);
  gtk_editable_set_text (self->name_entry, device->name);
  gtk_widget_set_sensitive (GTK_WIDGET (self->module_row), FALSE);
  gtk_window_set_title (GTK_WINDOW (self), _ ("Device Settings"));
  gtk_button_set_label (GTK_BUTTON (self->add_button), _ ("_Apply"));

  ent_device_config_free (self->config);
  self->config = ent_device_config_copy (device);
  show_config (self);
}

EntDeviceDialog *
ent_device_dialog_new (GtkWindow *parent, EntRig *rig, const EntDeviceConfig *device)
{
  EntDeviceDialog *self = g_object_new (ENT_TYPE_DEVICE_DIALOG, "transient-for", parent, NULL);
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);

  self->rig = g_object_ref (rig);
  self->index = device ? ent_rig_find (rig, device->name) : -1;
  if (!ent_modules ()[0]) {
    ent_label_show (self->problem,
                    _ ("No device modules were found. Check that Entrain is installed in full."));
    gtk_widget_set_visible (self->fields, FALSE);
    gtk_widget_set_sensitive (self->add_button, FALSE);
    return self;
  }
  for (const EntModule *const *module = ent_modules (); *module; module++)
    gtk_string_list_append (titles, ent_module_translate (*module, (*module)->title));
  adw_combo_row_set_model (self->module_row, G_LIST_MODEL (titles));
  g_signal_connect_swapped (self->module_row, "notify::selected", G_CALLBACK (choose_module), self);
  choose_module (self);
  if (device)
    edit_device (self, device);
  gtk_widget_grab_focus (device ? GTK_WIDGET (self->name_entry) : GTK_WIDGET (self->module_row));
  return self;
}
