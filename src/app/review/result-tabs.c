/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-tabs.h"

#include <glib/gi18n-lib.h>

#include "app/review/forms.h"
#include "app/review/result-page.h"
#include "app/widgets.h"

struct _EntResultTabs {
  AdwBin parent_instance;
  GtkNotebook *tabs;
  GtkMenuButton *analyses_button;
  EntDocument *document;
  gboolean seeking; /* the first tab that has a result */
};

G_DEFINE_FINAL_TYPE (EntResultTabs, ent_result_tabs, ADW_TYPE_BIN)

static const EntAnalysis *
page_analysis (GtkWidget *page)
{
  return ent_analysis_find (gtk_widget_get_name (page));
}

/* A tab comes once the analyst has named channels for it, and then it stays. */
static void
offer_tabs (EntResultTabs *self)
{
  for (int i = 0; i < gtk_notebook_get_n_pages (self->tabs); i++) {
    GtkWidget *page = gtk_notebook_get_nth_page (self->tabs, i);

    if (!gtk_widget_get_visible (page) &&
        ent_document_offers (self->document, page_analysis (page)))
      gtk_widget_show (page);
  }
}

static void
on_switched (EntResultTabs *self, GtkWidget *page)
{
  g_autoptr (EntSettings) options = ent_analysis_new_options (page_analysis (page));

  self->seeking = FALSE;
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "tabs.options",
                                 ent_settings_n_specs (options) > 0);
  ent_document_watch (self->document, page_analysis (page));
}

static void
seek_result (EntResultTabs *self)
{
  while (self->seeking) {
    const EntRun *run = ent_document_latest (self->document, ent_document_watched (self->document));
    int before = gtk_notebook_get_current_page (self->tabs);

    if (!run)
      return;
    if (!run->result)
      gtk_notebook_next_page (self->tabs);
    self->seeking = gtk_notebook_get_current_page (self->tabs) != before;
  }
}

static void
turn_action (GtkWidget *widget, const char *name, GVariant *index)
{
  EntResultTabs *self = ENT_RESULT_TABS (widget);

  gtk_widget_show (gtk_notebook_get_nth_page (self->tabs, g_variant_get_int32 (index)));
  gtk_notebook_set_current_page (self->tabs, g_variant_get_int32 (index));
}

static void
options_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntDocument *document = ENT_RESULT_TABS (widget)->document;

  ent_options_form_present (widget, document, ent_document_watched (document));
}

static void
ent_result_tabs_dispose (GObject *object)
{
  EntResultTabs *self = ENT_RESULT_TABS (object);

  if (self->document) {
    g_signal_handlers_disconnect_by_data (self->tabs, self);
    g_signal_handlers_disconnect_by_data (self->document, self);
  }
  g_clear_object (&self->document);
  G_OBJECT_CLASS (ent_result_tabs_parent_class)->dispose (object);
}

static void
ent_result_tabs_class_init (EntResultTabsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_result_tabs_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("result-tabs.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntResultTabs, tabs);
  gtk_widget_class_bind_template_child (widget_class, EntResultTabs, analyses_button);
  gtk_widget_class_install_action (widget_class, "tabs.turn", "i", turn_action);
  gtk_widget_class_install_action (widget_class, "tabs.options", NULL, options_action);
}

static void
ent_result_tabs_init (EntResultTabs *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static GtkWidget *
new_tab (const EntAnalysis *analysis)
{
  /* Its title would take the room of three tabs. */
  const char *name = g_str_equal (analysis->id, "lrc") ? _ ("Coupling") : _ (analysis->title);

  return g_object_new (GTK_TYPE_LABEL, "label", name, "tooltip-text", _ (analysis->summary), NULL);
}

static void
add_page (EntResultTabs *self, const EntAnalysis *analysis, GMenu *section)
{
  GtkWidget *page = ent_result_page_new (self->document, analysis);
  GtkWidget *tab = new_tab (analysis);
  g_autofree char *action =
      g_strdup_printf ("tabs.turn(%d)", gtk_notebook_get_n_pages (self->tabs));

  gtk_widget_set_visible (page, ent_document_offers (self->document, analysis));
  gtk_notebook_append_page (self->tabs, page, tab);
  /* GTK calls every tab "Tab". */
  ent_widget_set_label (gtk_widget_get_parent (tab), _ (analysis->title));
  g_menu_append (section, _ (analysis->title), action);
}

void
ent_result_tabs_set_document (EntResultTabs *self, EntDocument *document)
{
  g_autoptr (GList) analyses = ent_document_list_analyses ();
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) suited = g_menu_new ();
  g_autoptr (GMenu) others = g_menu_new ();

  self->document = g_object_ref (document);
  ent_listen (self->tabs, "switch-page", G_CALLBACK (on_switched), self);
  for (GList *item = analyses; item; item = item->next)
    add_page (self, item->data, ent_document_offers (document, item->data) ? suited : others);
  g_menu_append_section (menu, NULL, G_MENU_MODEL (suited));
  if (g_menu_model_get_n_items (G_MENU_MODEL (others)) > 0)
    g_menu_append_section (menu, _ ("No channels were recognised for"), G_MENU_MODEL (others));
  gtk_menu_button_set_menu_model (self->analyses_button, G_MENU_MODEL (menu));

  self->seeking = ent_document_watched (document) != NULL;
  ent_listen (document, "edited", G_CALLBACK (offer_tabs), self);
  ent_listen (document, "changed", G_CALLBACK (seek_result), self);
}
