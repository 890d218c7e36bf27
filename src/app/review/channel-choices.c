/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/channel-choices.h"

#include <glib/gi18n-lib.h>

#include "app/rig/form-dialog.h"
#include "app/widgets.h"

#define INDEX "ent-strip-index"
#define MOST_HEIGHT 420

static const EntSettingSpec scope_settings[] = {
  { "alike", ENT_SETTING_FLAG, N_ ("All channels of this kind"),
    N_ ("Gives the same filter to every muscle, for example."), .fallback = "false" },
  { NULL },
};

static guint
index_of (gpointer widget)
{
  return GPOINTER_TO_UINT (g_object_get_data (widget, INDEX));
}

static void
on_filter_applied (EntChannelStrips *strips, EntFormDialog *dialog)
{
  ent_channel_strips_set_filter (strips, index_of (dialog), ent_form_dialog_settings (dialog, 0),
                                 ent_settings_flag (ent_form_dialog_settings (dialog, 1), "alike"));
}

static void
on_filter_clicked (EntChannelStrips *strips, GtkWidget *button)
{
  EntFormDialog *dialog =
      ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (button)),
                           ent_channel_strips_get (strips, index_of (button))->title);
  g_autoptr (EntSettings) filter = ent_channel_strips_filter (strips, index_of (button));
  g_autoptr (EntSettings) scope = ent_settings_new (scope_settings);

  gtk_popover_popdown (GTK_POPOVER (gtk_widget_get_ancestor (button, GTK_TYPE_POPOVER)));
  ent_form_dialog_add (dialog, _ ("Display Filter"),
                       _ ("It changes only how the strip is drawn. Analyses, reports and exports "
                          "use the recorded samples."),
                       filter);
  ent_form_dialog_add (dialog, "", "", scope);
  gtk_window_set_default_size (GTK_WINDOW (dialog), 540, 520);
  g_object_set_data (G_OBJECT (dialog), INDEX, GUINT_TO_POINTER (index_of (button)));
  ent_listen (dialog, "applied", G_CALLBACK (on_filter_applied), strips);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_toggled (EntChannelStrips *strips, GtkCheckButton *check)
{
  ent_channel_strips_set_shown (strips, index_of (check), gtk_check_button_get_active (check));
}

static void
add_row (GtkGrid *grid, EntChannelStrips *strips, guint index)
{
  const EntStrip *strip = ent_channel_strips_get (strips, index);
  g_autofree char *purpose = g_strdup_printf (_ ("Display filter of %s"), strip->title);
  GtkWidget *title =
      g_object_new (GTK_TYPE_LABEL, "label", strip->title, "xalign", 0.0, "ellipsize",
                    PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 36, "margin-start", 4, NULL);
  GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", title, "hexpand", TRUE, "name",
                                   "shown", "active", ent_channel_strips_is_shown (strips, index),
                                   "tooltip-text", strip->source, NULL);
  GtkWidget *button = g_object_new (
      GTK_TYPE_BUTTON, "label", strip->note ? _ ("Filtered…") : _ ("Filter…"), "has-frame",
      strip->note != NULL, "name", "filter", "tooltip-text", purpose, NULL);

  ent_widget_set_label (check, strip->title);
  g_object_set_data (G_OBJECT (check), INDEX, GUINT_TO_POINTER (index));
  g_object_set_data (G_OBJECT (button), INDEX, GUINT_TO_POINTER (index));
  ent_listen (check, "toggled", G_CALLBACK (on_toggled), strips);
  ent_listen (button, "clicked", G_CALLBACK (on_filter_clicked), strips);
  gtk_grid_attach (grid, check, 0, (int) index, 1, 1);
  gtk_grid_attach (grid, button, 1, (int) index, 1, 1);
}

static void
fill (EntChannelStrips *strips, GtkPopover *popover)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 2, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (grid), "channel-menu");
  for (guint i = 0; i < ent_channel_strips_count (strips); i++)
    add_row (grid, strips, i);
  gtk_popover_set_child (popover,
                         g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                       "propagate-natural-width", TRUE, "max-content-height",
                                       MOST_HEIGHT, NULL));
}

void
ent_channel_choices_attach (GtkMenuButton *button, EntChannelStrips *strips)
{
  GtkWidget *popover = gtk_popover_new ();

  gtk_menu_button_set_popover (button, popover);
  /* Which strips are filtered changes only while the list is closed. */
  ent_listen (popover, "show", G_CALLBACK (fill), strips);
}
