/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "app/application.h"

#include <glib-unix.h>
#include <glib/gi18n-lib.h>

#include "app/plot/renderer.h"
#include "app/preferences.h"
#include "app/rig/urgent.h"
#include "app/shell/preferences-window.h"
#include "app/window.h"
#include "core/program.h"

#define EXIT_USAGE 2

static const int ending_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct _EntApplication {
  AdwApplication parent_instance;
  gboolean demo;
  char *setup_path;
  gboolean understood; /* the command line */
  gboolean failed;
  guint signal_sources[G_N_ELEMENTS (ending_signals)];
};

G_DEFINE_FINAL_TYPE (EntApplication, ent_application, ADW_TYPE_APPLICATION)

static const struct {
  const char *action;
  const char *keys[4];
} shortcuts[] = {
  { "window.close", { "<Control>q", "<Control>w" } },
  { "win.help", { "F1" } },
  { "win.shortcuts", { "<Control>question" } },
  { "win.preferences", { "<Control>comma" } },
  { "win.view::record", { "<Alt>1" } },
  { "win.view::review", { "<Alt>2" } },
  { "win.view::sessions", { "<Alt>3" } },
  { "win.add-device", { "<Control>n" } },
  { "win.record", { "<Control>r" } },
  { "win.urgent", { ENT_URGENT_KEY } },
  { "win.open", { "<Control>o" } },
  { "win.export", { "<Control>e" } },
  { "win.zoom-in", { "<Control>plus", "<Control>equal", "<Control>KP_Add" } },
  { "win.zoom-out", { "<Control>minus", "<Control>KP_Subtract" } },
  { "win.zoom-fit", { "<Control>0" } },
};

static void
on_unsaved (EntApplication *self, const char *message)
{
  g_printerr ("%s\n", message);
  self->failed = TRUE;
}

static EntWindow *
present_window (EntApplication *self)
{
  EntWindow *window = ent_window_new (GTK_APPLICATION (self));

  g_signal_connect_object (ent_window_station (window), "unsaved", G_CALLBACK (on_unsaved), self,
                           G_CONNECT_SWAPPED);
  if (self->demo || self->setup_path)
    ent_station_load_setup (ent_window_station (window), self->setup_path);
  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
ent_application_activate (GApplication *application)
{
  present_window (ENT_APPLICATION (application));
}

static void
ent_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  ent_window_open (present_window (ENT_APPLICATION (application)), files, n_files);
}

static gboolean
on_ending_signal (gpointer data)
{
  for (GList *item = gtk_application_get_windows (data); item; item = item->next) {
    if (ENT_IS_WINDOW (item->data)) {
      ent_window_close_unasked (item->data);
      break;
    }
  }
  return G_SOURCE_CONTINUE;
}

static void
ent_application_startup (GApplication *application)
{
  EntApplication *self = ENT_APPLICATION (application);

  /* Screen readers are reached through the session bus. Without one GTK would only complain. */
  if (!g_application_get_dbus_connection (application) && !g_getenv ("AT_SPI_BUS_ADDRESS"))
    g_setenv ("GTK_A11Y", "none", FALSE);
  /* dconf needs it too, and would forget every change. */
  if (!g_application_get_dbus_connection (application))
    g_setenv ("GSETTINGS_BACKEND", "keyfile", FALSE);
  G_APPLICATION_CLASS (ent_application_parent_class)->startup (application);
  g_set_application_name ("Entrain");
  gtk_window_set_default_icon_name (ENT_APP_ID);
  ent_renderer_uses_gl ();
  ent_color_scheme_follow ();
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (self), shortcuts[i].action,
                                           shortcuts[i].keys);
  for (gsize i = 0; i < G_N_ELEMENTS (ending_signals); i++)
    self->signal_sources[i] = g_unix_signal_add (ending_signals[i], on_ending_signal, self);
}

static int
ent_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  EntApplication *self = ENT_APPLICATION (application);
  g_autoptr (GError) error = NULL;

  self->demo = g_variant_dict_contains (options, "demo");
  g_variant_dict_lookup (options, "setup", "^ay", &self->setup_path);
  if (self->demo && self->setup_path) {
    g_printerr ("%s\n", _ ("Give either --demo or --setup, not both."));
    return EXIT_USAGE;
  }
  self->understood = TRUE;
  if (g_variant_dict_contains (options, "version")) {
    g_print ("%s\n", ent_program_version ());
    return EXIT_SUCCESS;
  }
  if (ent_preferences_check (&error))
    return -1;
  g_printerr ("%s\n", error->message);
  return EXIT_FAILURE;
}

static void
ent_application_finalize (GObject *object)
{
  EntApplication *self = ENT_APPLICATION (object);

  for (gsize i = 0; i < G_N_ELEMENTS (ending_signals); i++)
    g_clear_handle_id (&self->signal_sources[i], g_source_remove);
  g_free (self->setup_path);
  G_OBJECT_CLASS (ent_application_parent_class)->finalize (object);
}

static void
ent_application_class_init (EntApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_application_finalize;
  application_class->startup = ent_application_startup;
  application_class->activate = ent_application_activate;
  application_class->open = ent_application_open;
  application_class->handle_local_options = ent_application_handle_local_options;
}

static void
ent_application_init (EntApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  g_application_set_option_context_parameter_string (application, _ ("[FILE…]"));
  g_application_set_option_context_summary (
      application, _ ("Records and reviews breathing and movement. Files open as one recording."));
  g_application_add_main_option (application, "demo", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Start with simulated devices"), NULL);
  g_application_add_main_option (application, "setup", 0, 0, G_OPTION_ARG_FILENAME,
                                 _ ("Start with the devices of a set-up file"), _ ("FILE"));
  g_application_add_main_option (application, "version", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Print the version"), NULL);
}

EntApplication *
ent_application_new (void)
{
  return g_object_new (ENT_TYPE_APPLICATION, "application-id", ENT_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN, NULL);
}

int
ent_application_run (EntApplication *self, int argc, char **argv)
{
  int status = g_application_run (G_APPLICATION (self), argc, argv);

  if (status != EXIT_SUCCESS && !self->understood)
    return EXIT_USAGE;
  return self->failed ? EXIT_FAILURE : status;
}
