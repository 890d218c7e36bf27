/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/actions.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/rig/commands.h"
#include "app/rig/conditions-dialog.h"
#include "app/rig/device-dialog.h"
#include "app/rig/urgent.h"

#define STATION_KEY "ent-station"

static EntStation *
station_of (gpointer window)
{
  return g_object_get_data (window, STATION_KEY);
}

/* Whatever changes the rig is done where it can be seen. */
static EntRig *
show_rig (gpointer window)
{
  g_action_group_activate_action (window, "view", g_variant_new_string ("record"));
  return ent_station_rig (station_of (window));
}

static void
add_device (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  gtk_window_present (GTK_WINDOW (ent_device_dialog_new (window, show_rig (window), NULL)));
}

static void
edit_conditions (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_conditions_dialog_present (window, show_rig (window));
}

static void
load_demo (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_rig_load (show_rig (window), NULL);
}

static void
load_last (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_autofree char *path = ent_rig_last_setup_path ();

  ent_rig_load (show_rig (window), path);
}

static void
load_preset (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const char *id = NULL;
  gboolean simulated = FALSE;

  g_variant_get (parameter, "(&sb)", &id, &simulated);
  ent_rig_load_preset (show_rig (window), id, simulated);
}

static void
load_chosen (gpointer window, GFile **files, int n_files)
{
  g_autofree char *path = ent_file_name (files[0]);

  ent_rig_load (show_rig (window), path);
}

static void
save_chosen (gpointer window, GFile **files, int n_files)
{
  g_autofree char *path = ent_file_name (files[0]);

  ent_rig_save (show_rig (window), path);
}

static void
load_setup (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_choose (window, _ ("Open Set-up"), GTK_FILE_CHOOSER_ACTION_OPEN,
              ent_station_folder (station_of (window)), NULL, load_chosen);
}

static void
save_setup (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_choose (window, _ ("Save Set-up"), GTK_FILE_CHOOSER_ACTION_SAVE,
              ent_station_folder (station_of (window)), _ ("set-up.json"), save_chosen);
}

static void
use_folder (gpointer window, GFile **files, int n_files)
{
  g_autofree char *path = g_file_get_path (files[0]);

  ent_station_set_folder (station_of (window), path);
}

void
ent_rig_choose_sessions_folder (GtkWindow *window, EntStation *station)
{
  g_object_set_data (G_OBJECT (window), STATION_KEY, station);
  ent_choose (window, _ ("Sessions Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
              ent_station_folder (station), NULL, use_folder);
}

static void
choose_folder (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_rig_choose_sessions_folder (window, station_of (window));
}

static void
send_command (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const char *device = NULL;
  const char *id = NULL;

  g_variant_get (parameter, "(&s&s)", &device, &id);
  ent_command_request (window, ent_station_rig (station_of (window)), device, id);
}

static void
send_urgent (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  ent_urgent_send (ent_station_rig (station_of (window)));
}

static void
refresh (GActionMap *window, EntRig *rig)
{
  g_autofree char *last = ent_rig_last_setup_path ();
  gboolean idle = !ent_rig_is_recording (rig);
  gboolean has_devices = ent_rig_setup (rig)->devices->len > 0;
  const struct {
    const char *action;
    gboolean enabled;
  } states[] = {
    { "conditions", idle },
    { "demo", idle && !has_devices },
    { "last-setup", idle && g_file_test (last, G_FILE_TEST_EXISTS) },
    { "load-setup", idle },
    { "preset", idle },
    { "save-setup", has_devices },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (states); i++)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (g_action_map_lookup_action (window, states[i].action)), states[i].enabled);
}

void
ent_rig_actions_install (GtkApplicationWindow *window, EntStation *station)
{
  static const GActionEntry actions[] = {
    { "add-device", add_device },
    { "conditions", edit_conditions },
    { "demo", load_demo },
    { "last-setup", load_last },
    { "load-setup", load_setup },
    { "preset", load_preset, "(sb)" },
    { "save-setup", save_setup },
    { "sessions-folder", choose_folder },
    { "command", send_command, "(ss)" },
    { "urgent", send_urgent },
  };

  g_object_set_data (G_OBJECT (window), STATION_KEY, station);
  g_action_map_add_action_entries (G_ACTION_MAP (window), actions, G_N_ELEMENTS (actions), window);
  g_signal_connect_object (ent_station_rig (station), "changed", G_CALLBACK (refresh), window,
                           G_CONNECT_SWAPPED);
  refresh (G_ACTION_MAP (window), ent_station_rig (station));
}

static GMenuModel *
list_presets (gboolean simulated)
{
  GMenu *section = g_menu_new ();

  for (const EntPreset *preset = ent_setup_presets (); preset->id; preset++) {
    g_autoptr (GMenuItem) item = g_menu_item_new (_ (preset->title), NULL);

    g_menu_item_set_action_and_target (item, "win.preset", "(sb)", preset->id, simulated);
    g_menu_append_item (section, item);
  }
  return G_MENU_MODEL (section);
}

GMenuModel *
ent_rig_setups_menu (void)
{
  GMenu *menu = g_menu_new ();
  g_autoptr (GMenuModel) real = list_presets (FALSE);
  g_autoptr (GMenuModel) simulated = list_presets (TRUE);

  g_menu_append (menu, _ ("_Open Set-up…"), "win.load-setup");
  g_menu_append (menu, _ ("_Save Set-up…"), "win.save-setup");
  g_menu_append (menu, _ ("Use the _Last Set-up"), "win.last-setup");
  g_menu_append_submenu (menu, _ ("Presets"), real);
  g_menu_append_submenu (menu, _ ("Simulated Presets"), simulated);
  return G_MENU_MODEL (menu);
}
