/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/commands.h"

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "app/widgets.h"

#define ENT_TYPE_COMMAND_DIALOG (ent_command_dialog_get_type ())
G_DECLARE_FINAL_TYPE (EntCommandDialog, ent_command_dialog, ENT, COMMAND_DIALOG, AdwMessageDialog)

struct _EntCommandDialog {
  AdwMessageDialog parent_instance;
  GtkWidget *question;
  GtkLabel *prompt;
  GtkEditable *argument;
  EntRig *rig;
  char *device;
  const EntCommandSpec *command;
};

G_DEFINE_FINAL_TYPE (EntCommandDialog, ent_command_dialog, ADW_TYPE_MESSAGE_DIALOG)

static char *
read_argument (EntCommandDialog *self)
{
  return g_strstrip (g_strdup (gtk_editable_get_text (self->argument)));
}

static void
on_typed (EntCommandDialog *self)
{
  g_autofree char *argument = read_argument (self);

  adw_message_dialog_set_response_enabled (ADW_MESSAGE_DIALOG (self), "send",
                                           !self->command->argument || *argument);
}

static void
on_response (EntCommandDialog *self, const char *response)
{
  g_autofree char *argument = read_argument (self);

  if (g_str_equal (response, "send"))
    ent_rig_command (self->rig, self->device, self->command->id, *argument ? argument : NULL);
}

static void
ent_command_dialog_finalize (GObject *object)
{
  g_object_unref (ENT_COMMAND_DIALOG (object)->rig);
  g_free (ENT_COMMAND_DIALOG (object)->device);
  G_OBJECT_CLASS (ent_command_dialog_parent_class)->finalize (object);
}

static void
ent_command_dialog_class_init (EntCommandDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_command_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("command-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntCommandDialog, question);
  gtk_widget_class_bind_template_child (widget_class, EntCommandDialog, prompt);
  gtk_widget_class_bind_template_child (widget_class, EntCommandDialog, argument);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_response);
}

static void
ent_command_dialog_init (EntCommandDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
ask (GtkWidget *widget, EntRig *rig, const EntDeviceConfig *device, const EntCommandSpec *command)
{
  EntCommandDialog *self =
      g_object_new (ENT_TYPE_COMMAND_DIALOG, "transient-for", gtk_widget_get_root (widget), NULL);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (self);
  const char *label = ent_module_translate (device->module, command->label);

  self->rig = g_object_ref (rig);
  self->device = g_strdup (device->name);
  self->command = command;
  adw_message_dialog_format_heading (dialog, _ ("%s: %s"), device->name, label);
  ent_label_show (self->prompt, ent_module_translate (device->module, command->argument));
  gtk_widget_set_visible (self->question, command->argument != NULL);

  /* A stray Enter must not confirm a caution. */
  if (command->caution) {
    adw_message_dialog_set_body (dialog, ent_module_translate (device->module, command->caution));
    adw_message_dialog_set_response_appearance (dialog, "send", ADW_RESPONSE_DESTRUCTIVE);
  }
  if (!command->caution || !command->argument)
    adw_message_dialog_set_default_response (dialog, command->caution ? "cancel" : "send");
  on_typed (self);
  gtk_window_present (GTK_WINDOW (self));
  if (command->argument)
    gtk_widget_grab_focus (GTK_WIDGET (self->argument));
}

gboolean
ent_command_asks (const EntCommandSpec *command)
{
  return command->argument || command->caution;
}

void
ent_command_request (GtkWidget *widget, EntRig *rig, const char *device, const char *id)
{
  const EntDeviceConfig *config = ent_rig_setup (rig)->devices->pdata[ent_rig_find (rig, device)];

  for (const EntCommandSpec *command = config->module->commands; command && command->id;
       command++) {
    if (g_str_equal (command->id, id) && ent_command_asks (command))
      ask (widget, rig, config, command);
    else if (g_str_equal (command->id, id))
      ent_rig_command (rig, device, id, NULL);
  }
}

GMenuModel *
ent_commands_menu (const EntModule *module, const char *action)
{
  GMenu *menu = g_menu_new ();

  for (const EntCommandSpec *command = module->commands; command && command->id; command++) {
    g_autoptr (GString) label = g_string_new (ent_module_translate (module, command->label));

    g_string_replace (label, "_", "__", 0);
    g_string_append (label,
                     ent_command_asks (command) && !g_str_has_suffix (label->str, "…") ? "…" : "");

    g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
    g_menu_item_set_action_and_target (item, action, "s", command->id);
    g_menu_append_item (menu, item);
  }
  return G_MENU_MODEL (menu);
}
