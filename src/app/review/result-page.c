/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/result-page.h"

#include "app/review/result-widgets.h"
#include "app/review/wording.h"
#include "app/widgets.h"

/* Figures that change faster than this cannot be read, and laying them out holds up the plot. */
#define LEAST_INTERVAL_MS 200

struct _EntResultPage {
  AdwBin parent_instance;
  GtkStack *pages;
  GtkBox *content;
  GtkLabel *reason;
  EntDocument *document;
  const EntAnalysis *analysis;
  EntRun *shown;
  guint rest_source;
};

G_DEFINE_FINAL_TYPE (EntResultPage, ent_result_page, ADW_TYPE_BIN)

static void refresh (EntResultPage *self);

static gboolean
on_rested (gpointer data)
{
  EntResultPage *self = data;

  self->rest_source = 0;
  refresh (self);
  return G_SOURCE_REMOVE;
}

static void
show_run (EntResultPage *self, EntRun *run)
{
  if (run->result) {
    ent_result_widgets_show (self->content, run->blocks, self->shown ? self->shown->blocks : NULL);
  } else {
    g_autofree char *reason = ent_name_options (run->error->message, run->options);

    ent_box_empty (self->content);
    ent_label_show (self->reason, reason);
  }
  gtk_stack_set_visible_child_name (self->pages, run->result ? "result" : "reason");
  g_clear_pointer (&self->shown, ent_run_unref);
  self->shown = ent_run_ref (run);
  self->rest_source = g_timeout_add (LEAST_INTERVAL_MS, on_rested, self);
}

static void
refresh (EntResultPage *self)
{
  EntRun *run = ent_document_latest (self->document, self->analysis);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (run != self->shown && !self->rest_source)
    show_run (self, run);
  ent_widget_set_style (GTK_WIDGET (self->content), "stale",
                        !ent_document_is_current (self->document, self->analysis));
}

static void
set_option (GtkWidget *page, const char *action, GVariant *parameter)
{
  EntDocument *document = ENT_RESULT_PAGE (page)->document;
  EntSettings *options = ent_document_options (document);
  const char *key = NULL;
  double value = NAN;

  g_variant_get (parameter, "(&sd)", &key, &value);

  const EntSettingSpec *spec = ent_settings_find_spec (options, key);
  g_return_if_fail (spec);
  /* A pointer gives no more than four significant digits. */
  double unit = spec->type == ENT_SETTING_INTEGER || value == 0
                    ? 1
                    : pow (10, 3 - floor (log10 (fabs (value))));
  value = round (value * unit) / unit;
  if (spec->min < spec->max)
    value = CLAMP (value, spec->min, spec->max);
  if (ent_settings_set_number (options, key, value, NULL))
    ent_document_commit (document);
}

static void
ent_result_page_dispose (GObject *object)
{
  EntResultPage *self = ENT_RESULT_PAGE (object);

  g_clear_handle_id (&self->rest_source, g_source_remove);
  G_OBJECT_CLASS (ent_result_page_parent_class)->dispose (object);
  g_clear_pointer (&self->shown, ent_run_unref);
  g_clear_object (&self->document);
}

static void
ent_result_page_class_init (EntResultPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_result_page_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("result-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntResultPage, pages);
  gtk_widget_class_bind_template_child (widget_class, EntResultPage, content);
  gtk_widget_class_bind_template_child (widget_class, EntResultPage, reason);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_install_action (widget_class, "result.set-option", "(sd)", set_option);
}

static void
ent_result_page_init (EntResultPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_result_page_new (EntDocument *document, const EntAnalysis *analysis)
{
  EntResultPage *self = g_object_new (ENT_TYPE_RESULT_PAGE, "name", analysis->id, NULL);

  self->document = g_object_ref (document);
  self->analysis = analysis;
  g_signal_connect_object (document, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
