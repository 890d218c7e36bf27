/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/shell/preferences-window.h"

#include "app/preferences.h"
#include "app/rig/actions.h"
#include "app/widgets.h"

#define SCHEME_KEY "color-scheme"

/* As listed in preferences-window.ui. */
static const struct {
  const char *name;
  AdwColorScheme scheme;
} schemes[] = {
  { "system", ADW_COLOR_SCHEME_DEFAULT },
  { "light", ADW_COLOR_SCHEME_FORCE_LIGHT },
  { "dark", ADW_COLOR_SCHEME_FORCE_DARK },
};

struct _EntPreferencesWindow {
  AdwPreferencesWindow parent_instance;
  AdwComboRow *scheme_row;
  AdwActionRow *folder_row;
  EntStation *station; /* outlived by no dialog of its window */
};

G_DEFINE_FINAL_TYPE (EntPreferencesWindow, ent_preferences_window, ADW_TYPE_PREFERENCES_WINDOW)

static guint
preferred_scheme (void)
{
  g_autofree char *name = g_settings_get_string (ent_preferences (), SCHEME_KEY);

  for (guint i = 0; i < G_N_ELEMENTS (schemes); i++)
    if (g_str_equal (name, schemes[i].name))
      return i;
  return 0;
}

static void
apply_scheme (AdwStyleManager *style)
{
  adw_style_manager_set_color_scheme (style, schemes[preferred_scheme ()].scheme);
}

void
ent_color_scheme_follow (void)
{
  ent_listen (ent_preferences (), "changed::" SCHEME_KEY, G_CALLBACK (apply_scheme),
              adw_style_manager_get_default ());
  apply_scheme (adw_style_manager_get_default ());
}

static void
on_scheme_chosen (AdwComboRow *row)
{
  g_settings_set_string (ent_preferences (), SCHEME_KEY,
                         schemes[adw_combo_row_get_selected (row)].name);
}

static void
on_choose_folder (EntPreferencesWindow *self)
{
  ent_rig_choose_sessions_folder (GTK_WINDOW (self), self->station);
}

static void
show_folder (EntPreferencesWindow *self)
{
  g_autofree char *name = g_filename_display_name (ent_station_folder (self->station));
  g_autofree char *markup = g_markup_escape_text (name, -1);

  if (g_strcmp0 (markup, adw_action_row_get_subtitle (self->folder_row)) != 0)
    adw_action_row_set_subtitle (self->folder_row, markup);
}

static void
ent_preferences_window_class_init (EntPreferencesWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               ENT_RESOURCE ("preferences-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntPreferencesWindow, scheme_row);
  gtk_widget_class_bind_template_child (widget_class, EntPreferencesWindow, folder_row);
  gtk_widget_class_bind_template_callback (widget_class, on_choose_folder);
}

static void
ent_preferences_window_init (EntPreferencesWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  adw_combo_row_set_selected (self->scheme_row, preferred_scheme ());
  g_signal_connect (self->scheme_row, "notify::selected", G_CALLBACK (on_scheme_chosen), NULL);
}

GtkWindow *
ent_preferences_window_new (EntStation *station)
{
  EntPreferencesWindow *self = g_object_new (ENT_TYPE_PREFERENCES_WINDOW, NULL);

  self->station = station;
  ent_listen (station, "changed", G_CALLBACK (show_folder), self);
  show_folder (self);
  return GTK_WINDOW (self);
}
