/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "app/shell/about.h"

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "app/plot/renderer.h"
#include "core/program.h"
#include "core/sandbox.h"

/* For a bug report, and so not translated. */
static char *
describe_system (void)
{
  GString *text = g_string_new (ent_program_version ());
  g_autofree char *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);

  g_string_append_printf (text, "\nSystem: %s%s\n", system ? system : "unknown",
                          ent_sandbox_is_active () ? " (Flatpak)" : "");
  g_string_append_printf (text, "GLib %u.%u.%u\n", glib_major_version, glib_minor_version,
                          glib_micro_version);
  g_string_append_printf (text, "GTK %u.%u.%u\n", gtk_get_major_version (),
                          gtk_get_minor_version (), gtk_get_micro_version ());
  g_string_append_printf (text, "libadwaita %u.%u.%u\n", adw_get_major_version (),
                          adw_get_minor_version (), adw_get_micro_version ());
  g_string_append_printf (text, "Pango %s\nCairo %s\nHDF5 %s (at build time)\n",
                          pango_version_string (), cairo_version_string (), ENT_HDF5_VERSION);
  g_string_append_printf (text, "Display: %s\nPlots: %s\nLanguage: %s\nModules:",
                          G_OBJECT_TYPE_NAME (gdk_display_get_default ()),
                          ent_renderer_uses_gl () ? "OpenGL" : "processor",
                          g_get_language_names ()[0]);
  for (const EntModule *const *module = ent_modules (); *module; module++)
    g_string_append_printf (text, " %s", (*module)->id);
  for (const char *const *problem = ent_module_problems (); *problem; problem++)
    g_string_append_printf (text, "\n%s", *problem);
  return g_string_free (text, FALSE);
}

GtkWindow *
ent_about_window_new (void)
{
  g_autofree char *system = describe_system ();
  g_autofree char *comments = g_markup_printf_escaped (
      "%s\n\n%s", _ ("Records and analyses breathing, movement and muscle."),
      _ ("Entrain is for research and is not a medical device. Its device modules were tested "
         "against simulators, and with no physical device."));

  return g_object_new (ADW_TYPE_ABOUT_WINDOW, "application-name", "Entrain", "application-icon",
                       ENT_APP_ID, "version", ENT_VERSION, "developer-name",
                       _ ("For research. Not a medical device."), "comments", comments,
                       "license-type", GTK_LICENSE_GPL_3_0, "translator-credits",
                       /* Translators: say who or what made the translation. */
                       _ ("translator-credits"), "debug-info", system, "debug-info-filename",
                       "entrain-versions.txt", NULL);
}
