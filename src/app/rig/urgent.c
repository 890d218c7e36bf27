/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/urgent.h"

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "app/rig/commands.h"
#include "app/widgets.h"

#define REACHED_KEY "ent-urgent-reached"

typedef struct {
  const EntDeviceConfig *device;
  const EntCommandSpec *command;
} Urgent;

static GArray *
list_urgent (EntRig *rig)
{
  const GPtrArray *devices = ent_rig_setup (rig)->devices;
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Urgent));

  for (guint i = 0; i < devices->len; i++) {
    Urgent urgent = { devices->pdata[i] };

    for (urgent.command = urgent.device->module->commands; urgent.command && urgent.command->id;
         urgent.command++)
      if (urgent.command->urgent)
        g_array_append_val (list, urgent);
  }
  return list;
}

void
ent_urgent_send (EntRig *rig)
{
  g_autoptr (GArray) list = list_urgent (rig);

  for (guint i = 0; i < list->len; i++) {
    const Urgent *urgent = &g_array_index (list, Urgent, i);

    if (!ent_command_asks (urgent->command))
      ent_rig_command (rig, urgent->device->name, urgent->command->id, NULL);
  }
}

static GtkWidget *
new_urgent_button (const Urgent *urgent)
{
  const char *label = ent_module_translate (urgent->device->module, urgent->command->label);
  g_autofree char *text = g_strdup_printf (_ ("%s: %s"), urgent->device->name, label);
  GtkWidget *button = gtk_button_new_with_label (text);

  g_object_set (gtk_button_get_child (GTK_BUTTON (button)), "wrap", TRUE, "wrap-mode",
                PANGO_WRAP_WORD_CHAR, "justify", GTK_JUSTIFY_CENTER, NULL);
  g_object_set (button, "name", "urgent", "focus-on-click", FALSE, "tooltip-text",
                ent_command_asks (urgent->command) ? NULL : _ ("Also F12"), NULL);
  gtk_widget_add_css_class (button, "destructive-action");
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "(ss)", urgent->device->name,
                                    urgent->command->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.command");
  return button;
}

static void
show_urgent (GtkBox *box, EntRig *rig)
{
  g_autoptr (GArray) list = list_urgent (rig);

  ent_box_empty (box);
  for (guint i = 0; i < list->len; i++)
    gtk_box_append (box, new_urgent_button (&g_array_index (list, Urgent, i)));
  gtk_widget_set_visible (GTK_WIDGET (box), list->len > 0);
}

void
ent_urgent_follow (GtkBox *box, EntRig *rig)
{
  ent_listen (rig, "changed", G_CALLBACK (show_urgent), box);
  show_urgent (box, rig);
}

/* Dialogs and popovers */

typedef struct {
  GtkWidget *window;
  EntRig *rig;
  gulong hook;
} Reach;

static gboolean
on_key (GtkWidget *surface, GVariant *arguments, gpointer window)
{
  g_action_group_activate_action (window, "urgent", NULL);
  return TRUE;
}

static void
add_key (GtkWidget *surface, GtkWidget *window)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_shortcut_trigger_parse_string (ENT_URGENT_KEY),
                        gtk_callback_action_new (on_key, window, NULL)));
  gtk_widget_add_controller (surface, keys);
}

static void
add_buttons (AdwWindow *dialog, const Reach *reach)
{
  GtkWidget *content = adw_window_get_content (dialog);

  if (!GTK_IS_BOX (content))
    return;

  GtkWidget *bar = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  /* Not the window itself: a reference to it would keep it, and the devices, from closing. */
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  gtk_widget_add_css_class (bar, "bar");
  g_action_map_add_action (G_ACTION_MAP (actions),
                           g_action_map_lookup_action (G_ACTION_MAP (reach->window), "command"));
  gtk_widget_insert_action_group (bar, "win", G_ACTION_GROUP (actions));
  ent_urgent_follow (GTK_BOX (bar), reach->rig);
  gtk_box_append (GTK_BOX (content), bar);
}

static gboolean
belongs_to (GtkWidget *surface, GtkWidget *window)
{
  GtkRoot *root = gtk_widget_get_root (surface);
  GtkWindow *above = GTK_IS_WINDOW (root) ? GTK_WINDOW (root) : NULL;

  while (above && above != GTK_WINDOW (window))
    above = gtk_window_get_transient_for (above);
  return above && surface != window;
}

/* A hook on the signal sees GTK's own dialogs and menus too, and no new dialog can be forgotten. */
static gboolean
on_realize (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  const Reach *reach = data;
  GtkWidget *surface = g_value_get_object (values);

  if (!GTK_IS_NATIVE (surface) || !belongs_to (surface, reach->window) ||
      g_object_get_data (G_OBJECT (surface), REACHED_KEY))
    return TRUE;
  g_object_set_data (G_OBJECT (surface), REACHED_KEY, surface);
  add_key (surface, reach->window);
  if (ADW_IS_WINDOW (surface) && gtk_window_get_modal (GTK_WINDOW (surface)))
    add_buttons (ADW_WINDOW (surface), reach);
  return TRUE;
}

static void
end_reach (Reach *reach)
{
  g_signal_remove_emission_hook (g_signal_lookup ("realize", GTK_TYPE_WIDGET), reach->hook);
}

void
ent_urgent_reach_dialogs (GtkApplicationWindow *window, EntRig *rig)
{
  Reach *reach = g_new (Reach, 1);

  *reach = (Reach){ GTK_WIDGET (window), rig,
                    g_signal_add_emission_hook (g_signal_lookup ("realize", GTK_TYPE_WIDGET), 0,
                                                on_realize, reach, g_free) };
  g_signal_connect_swapped (window, "destroy", G_CALLBACK (end_reach), reach);
}
