/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/notices.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"

/* More than this would crowd out the plots. */
#define MOST_WARNINGS 3

struct _EntNotices {
  GtkBox parent_instance;
};

G_DEFINE_FINAL_TYPE (EntNotices, ent_notices, GTK_TYPE_BOX)

static void
ent_notices_class_init (EntNoticesClass *klass)
{
}

static void
ent_notices_init (EntNotices *self)
{
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_hexpand (GTK_WIDGET (self), FALSE);
}

static void
dismiss (GtkWidget *notice)
{
  gtk_box_remove (GTK_BOX (gtk_widget_get_parent (notice)), notice);
}

static void
add (EntNotices *self, const char *style, const char *icon, const char *text)
{
  GtkWidget *notice = g_object_new (GTK_TYPE_BOX, "spacing", 10, "accessible-role",
                                    GTK_ACCESSIBLE_ROLE_ALERT, NULL);
  GtkWidget *label = ent_label_new (text, NULL);
  GtkWidget *button = gtk_button_new_from_icon_name ("window-close-symbolic");

  g_object_set_data_full (G_OBJECT (notice), "text", g_strdup (text), g_free);
  gtk_widget_set_css_classes (notice, (const char *[]){ "notice", style, NULL });
  gtk_widget_set_hexpand (label, TRUE);
  g_object_set (button, "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, "tooltip-text",
                _ ("Dismiss"), NULL);
  ent_widget_set_label (button, _ ("Dismiss"));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (dismiss), notice);
  gtk_box_append (GTK_BOX (notice), gtk_image_new_from_icon_name (icon));
  gtk_box_append (GTK_BOX (notice), label);
  gtk_box_append (GTK_BOX (notice), button);
  gtk_box_append (GTK_BOX (self), notice);
}

/* Drops an earlier copy of the text, and the oldest warnings. */
static void
make_room (EntNotices *self, const char *text)
{
  GtkWidget *next = gtk_widget_get_last_child (GTK_WIDGET (self));
  guint warnings = 0;

  while (next) {
    GtkWidget *notice = next;

    next = gtk_widget_get_prev_sibling (notice);
    if (g_str_equal (g_object_get_data (G_OBJECT (notice), "text"), text) ||
        (gtk_widget_has_css_class (notice, "caution") && ++warnings >= MOST_WARNINGS))
      dismiss (notice);
  }
}

void
ent_notices_warn (EntNotices *self, const char *text)
{
  make_room (self, text);
  add (self, "caution", "dialog-warning-symbolic", text);
}

void
ent_notices_error (EntNotices *self, const char *text)
{
  make_room (self, text);
  add (self, "failure", "dialog-error-symbolic", text);
}
