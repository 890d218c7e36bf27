/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/widgets.h"

#include "core/text.h"

GtkWidget *
ent_label_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, NULL);

  ent_label_show (GTK_LABEL (label), text);
  if (style)
    gtk_widget_add_css_class (label, style);
  return label;
}

void
ent_label_show (GtkLabel *label, const char *text)
{
  g_autofree char *printable = ent_printable (text ? text : "");

  if (!g_str_equal (printable, gtk_label_get_text (label)))
    gtk_label_set_text (label, printable);
  gtk_widget_set_visible (GTK_WIDGET (label), *printable != '\0');
}

void
ent_box_empty (GtkBox *box)
{
  while (gtk_widget_get_first_child (GTK_WIDGET (box)))
    gtk_box_remove (box, gtk_widget_get_first_child (GTK_WIDGET (box)));
}

void
ent_widget_set_style (GtkWidget *widget, const char *style, gboolean on)
{
  if (on)
    gtk_widget_add_css_class (widget, style);
  else
    gtk_widget_remove_css_class (widget, style);
}

void
ent_listen (gpointer source, const char *signal, GCallback callback, gpointer listener)
{
  g_signal_connect_object (source, signal, callback, listener, G_CONNECT_SWAPPED);
}

void
ent_widget_set_label (GtkWidget *widget, const char *label)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}
