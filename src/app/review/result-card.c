/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-card.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/review/chart-view.h"
#include "app/review/excerpt.h"
#include "app/review/result-table.h"
#include "app/widgets.h"
#include "report/folder.h"

struct _EntResultCard {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkLabel *caption;
  GtkWidget *enlarge_button;
  GtkMenuButton *menu_button;
  GMenuModel *table_menu;
  GMenuModel *figure_menu;
  AdwBin *body;

  EntExcerpt excerpt;
  const char *extension;  /* of the file being chosen */
  EntChartView *enlarged; /* weak */
};

G_DEFINE_FINAL_TYPE (EntResultCard, ent_result_card, GTK_TYPE_BOX)

static void
copy_action (GSimpleAction *action, GVariant *parameter, gpointer card)
{
  ent_excerpt_copy (&ENT_RESULT_CARD (card)->excerpt, card);
}

static void
save_to (gpointer card, GFile **files, int n_files)
{
  EntResultCard *self = card;
  g_autofree char *path = ent_file_name_with_ending (files[0], self->extension);

  ent_excerpt_save (&self->excerpt, path, card);
}

static void
save_action (GSimpleAction *action, GVariant *extension, gpointer card)
{
  EntResultCard *self = card;
  const EntRecording *recording = self->excerpt.result->recording;
  g_autofree char *beside = recording && recording->path ? g_path_get_dirname (recording->path)
                                                         : g_strdup (g_get_home_dir ());
  g_autofree char *stem = ent_export_name (self->excerpt.result, gtk_label_get_text (self->title));

  self->extension = g_intern_string (g_variant_get_string (extension, NULL));

  g_autofree char *name = g_strconcat (stem, self->extension, NULL);
  ent_choose_export (self, self->excerpt.table ? _ ("Save Table") : _ ("Save Figure"), beside, name,
                     save_to);
}

static void
change_width (GSimpleAction *action, GVariant *width, gpointer card)
{
  ENT_RESULT_CARD (card)->excerpt.figure.width =
      g_str_equal (g_variant_get_string (width, NULL), "page") ? ENT_FIGURE_PAGE
                                                               : ENT_FIGURE_COLUMN;
  g_simple_action_set_state (action, width);
}

static void
on_rule_moved (GtkWidget *card, const char *option, double value)
{
  gtk_widget_activate_action (card, "result.set-option", "(sd)", option, value);
}

static GtkWidget *
new_chart_view (EntResultCard *self, gboolean enlarged)
{
  GtkWidget *view = ent_chart_view_new (enlarged);

  ent_listen (view, "rule-moved", G_CALLBACK (on_rule_moved), self);
  return view;
}

static GtkWindow *
enlarged_window (EntResultCard *self)
{
  return self->enlarged ? GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self->enlarged))) : NULL;
}

static void
enlarge_action (GSimpleAction *action, GVariant *parameter, gpointer card)
{
  EntResultCard *self = card;

  if (!self->excerpt.figure.chart)
    return;
  if (!enlarged_window (self)) {
    g_autoptr (GtkBuilder) builder =
        gtk_builder_new_from_resource (ENT_RESOURCE ("chart-window.ui"));
    GtkWidget *view = new_chart_view (self, TRUE);

    g_object_set (gtk_builder_get_object (builder, "window"), "title",
                  gtk_label_get_text (self->title), "transient-for", gtk_widget_get_root (card),
                  NULL);
    adw_bin_set_child (ADW_BIN (gtk_builder_get_object (builder, "place")), view);
    g_set_weak_pointer (&self->enlarged, ENT_CHART_VIEW (view));
    ent_chart_view_show (self->enlarged, self->excerpt.result, self->excerpt.figure.chart);
  }
  gtk_window_present (enlarged_window (self));
}

/* A menu costs many widgets, and most are never opened. */
static void
make_menu (GtkMenuButton *button, gpointer menu)
{
  if (!gtk_menu_button_get_menu_model (button))
    gtk_menu_button_set_menu_model (button, menu);
}

static void
add_actions (EntResultCard *self, gboolean wide)
{
  const GActionEntry entries[] = {
    { "copy", copy_action },
    { "save", save_action, "s" },
    { "enlarge", enlarge_action },
    { "width", NULL, "s", wide ? "'page'" : "'column'", change_width },
  };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "card", G_ACTION_GROUP (actions));
}

static void
ent_result_card_dispose (GObject *object)
{
  EntResultCard *self = ENT_RESULT_CARD (object);

  if (enlarged_window (self))
    gtk_window_destroy (enlarged_window (self));
  g_clear_weak_pointer (&self->enlarged);
  g_clear_pointer (&self->excerpt.result, ent_result_unref);
  G_OBJECT_CLASS (ent_result_card_parent_class)->dispose (object);
}

static void
ent_result_card_class_init (EntResultCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_result_card_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("result-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, title);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, caption);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, enlarge_button);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, menu_button);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, table_menu);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, figure_menu);
  gtk_widget_class_bind_template_child (widget_class, EntResultCard, body);
}

static void
ent_result_card_init (EntResultCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_result_card_new (const EntBlock *block)
{
  EntResultCard *self = g_object_new (ENT_TYPE_RESULT_CARD, "name",
                                      block->chart ? "chart_card" : block->table->key, NULL);

  add_actions (self, block->chart && block->chart->wide);
  adw_bin_set_child (self->body, block->chart ? new_chart_view (self, FALSE)
                                              : g_object_new (ENT_TYPE_RESULT_TABLE, NULL));
  gtk_widget_set_visible (self->enlarge_button, block->chart != NULL);
  gtk_menu_button_set_create_popup_func (self->menu_button, make_menu,
                                         block->chart ? self->figure_menu : self->table_menu, NULL);
  ent_result_card_show (self, block);
  return GTK_WIDGET (self);
}

void
ent_result_card_show (EntResultCard *self, const EntBlock *block)
{
  g_autoptr (EntResult) earlier = self->excerpt.result;
  GtkWidget *body = adw_bin_get_child (self->body);

  self->excerpt =
      (EntExcerpt){ ent_result_ref (block->result),
                    block->table,
                    { block->chart, block->result->simulated, self->excerpt.figure.width } };
  ent_label_show (self->title, block->chart ? block->chart->title : block->text);
  ent_label_show (self->caption, block->chart ? block->chart->caption : NULL);
  if (block->chart)
    ent_chart_view_show (ENT_CHART_VIEW (body), block->result, block->chart);
  else
    ent_result_table_show (ENT_RESULT_TABLE (body), block);
  if (self->enlarged)
    ent_chart_view_show (self->enlarged, block->result, block->chart);
}
