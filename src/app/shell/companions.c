/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/shell/companions.h"

#include "app/shell/about.h"
#include "app/shell/help-window.h"
#include "app/shell/preferences-window.h"
#include "app/widgets.h"

typedef GtkWindow *(*Make) (EntWindow *window);

static void
forget (GObject *action)
{
  g_object_set_data (action, "companion", NULL);
}

static gpointer
present (GSimpleAction *action, EntWindow *window, Make make)
{
  GtkWindow *companion = g_object_get_data (G_OBJECT (action), "companion");

  if (!companion) {
    companion = make (window);
    g_object_set (companion, "transient-for", window, "modal", FALSE, "destroy-with-parent", TRUE,
                  NULL);
    g_object_set_data (G_OBJECT (action), "companion", companion);
    ent_listen (companion, "unrealize", G_CALLBACK (forget), action);
  }
  gtk_window_present (companion);
  return companion;
}

static GtkWindow *
make_help (EntWindow *window)
{
  return g_object_new (ENT_TYPE_HELP_WINDOW, NULL);
}

static void
help_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const char *view = ent_window_view (window);
  gboolean is_bare =
      ent_recorder_n_devices (ent_station_recorder (ent_window_station (window))) == 0;

  ent_help_window_show_topic (present (action, window, make_help),
                              is_bare && g_str_equal (view, "record") ? "devices" : view);
}

static GtkWindow *
make_shortcuts (EntWindow *window)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (ENT_RESOURCE ("shortcuts.ui"));

  return GTK_WINDOW (gtk_builder_get_object (builder, "shortcuts"));
}

static void
shortcuts_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_object_set (present (action, window, make_shortcuts), "section-name",
                g_str_equal (ent_window_view (window), "review") ? "review" : "general", NULL);
}

static GtkWindow *
make_preferences (EntWindow *window)
{
  return ent_preferences_window_new (ent_window_station (window));
}

static void
preferences_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  present (action, window, make_preferences);
}

static GtkWindow *
make_about (EntWindow *window)
{
  return ent_about_window_new ();
}

static void
about_action (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  present (action, window, make_about);
}

void
ent_companions_install (EntWindow *window)
{
  static const GActionEntry actions[] = {
    { "help", help_action },
    { "shortcuts", shortcuts_action },
    { "preferences", preferences_action },
    { "about", about_action },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (window), actions, G_N_ELEMENTS (actions), window);
}
