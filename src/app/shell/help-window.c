/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/shell/help-window.h"

#include <glib/gi18n-lib.h>

#include "app/shell/help-topics.h"
#include "app/widgets.h"

struct _EntHelpWindow {
  AdwWindow parent_instance;
  GtkListBox *topics;
  GtkTextBuffer *text;
};

G_DEFINE_FINAL_TYPE (EntHelpWindow, ent_help_window, ADW_TYPE_WINDOW)

static void
on_selected (EntHelpWindow *self, GtkListBoxRow *row)
{
  if (!row)
    return;

  const EntHelpTopic *topic = &ent_help_topics ()[gtk_list_box_row_get_index (row)];
  GtkTextIter place;

  gtk_text_buffer_set_text (self->text, "", 0);
  gtk_text_buffer_get_start_iter (self->text, &place);
  gtk_text_buffer_insert_with_tags_by_name (self->text, &place, _ (topic->title), -1, "title",
                                            NULL);
  for (const char *const *paragraph = topic->paragraphs; *paragraph; paragraph++) {
    gtk_text_buffer_insert (self->text, &place, "\n", -1);
    gtk_text_buffer_insert (self->text, &place, _ (*paragraph), -1);
  }
  gtk_text_buffer_get_start_iter (self->text, &place);
  gtk_text_buffer_place_cursor (self->text, &place);
}

static void
ent_help_window_class_init (EntHelpWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("help-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntHelpWindow, topics);
  gtk_widget_class_bind_template_child (widget_class, EntHelpWindow, text);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_help_window_init (EntHelpWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (const EntHelpTopic *topic = ent_help_topics (); topic->id; topic++) {
    GtkWidget *row =
        g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", ent_label_new (_ (topic->title), NULL), NULL);

    ent_widget_set_label (row, _ (topic->title));
    gtk_list_box_append (self->topics, row);
  }
}

void
ent_help_window_show_topic (EntHelpWindow *self, const char *id)
{
  for (int i = 0; ent_help_topics ()[i].id; i++) {
    GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->topics, i);

    if (g_str_equal (ent_help_topics ()[i].id, id)) {
      gtk_list_box_select_row (self->topics, row);
      gtk_widget_grab_focus (GTK_WIDGET (row));
    }
  }
}
