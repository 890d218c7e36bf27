/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/activity.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"

#define TICK_MS 150
/* A shorter run would only make the bar flicker. */
#define PATIENCE_TICKS 4

struct _EntActivity {
  GtkBox parent_instance;
  GtkProgressBar *bar;
  GtkButton *stop_button;
  EntDocument *document;
  guint source;
  guint ticks; /* since a run last began or ended */
};

G_DEFINE_FINAL_TYPE (EntActivity, ent_activity, GTK_TYPE_BOX)

static void
show (EntActivity *self, const char *text, const char *command)
{
  gtk_progress_bar_set_text (self->bar, text);
  gtk_button_set_label (self->stop_button, command);
  gtk_widget_show (GTK_WIDGET (self));
}

static gboolean
on_tick (gpointer data)
{
  EntActivity *self = data;
  EntRun *run = ent_document_running (self->document);

  if (!run || ++self->ticks < PATIENCE_TICKS)
    return G_SOURCE_CONTINUE;

  g_autofree char *text = g_strdup_printf (_ ("Analysing: %s"), _ (run->analysis->title));
  int progress = g_atomic_int_get (&run->progress);

  if (progress > 0)
    gtk_progress_bar_set_fraction (self->bar, progress / 1000.0);
  else
    gtk_progress_bar_pulse (self->bar);
  show (self, text, _ ("Cancel"));
  return G_SOURCE_CONTINUE;
}

static void
refresh (EntActivity *self)
{
  gboolean stopped = ent_document_is_stopped (self->document);

  self->ticks = 0;
  if (!stopped && ent_document_running (self->document)) {
    if (!self->source)
      self->source = g_timeout_add (TICK_MS, on_tick, self);
    return;
  }
  g_clear_handle_id (&self->source, g_source_remove);
  gtk_progress_bar_set_fraction (self->bar, 0);
  if (stopped)
    show (self, _ ("Cancelled. Results are out of date."), _ ("Analyse"));
  else
    gtk_widget_hide (GTK_WIDGET (self));
}

static void
on_clicked (EntActivity *self)
{
  ent_document_set_stopped (self->document, !ent_document_is_stopped (self->document));
}

static void
ent_activity_dispose (GObject *object)
{
  EntActivity *self = ENT_ACTIVITY (object);

  g_clear_handle_id (&self->source, g_source_remove);
  G_OBJECT_CLASS (ent_activity_parent_class)->dispose (object);
  g_clear_object (&self->document);
}

static void
ent_activity_class_init (EntActivityClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_activity_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("activity.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntActivity, bar);
  gtk_widget_class_bind_template_child (widget_class, EntActivity, stop_button);
  gtk_widget_class_bind_template_callback (widget_class, on_clicked);
}

static void
ent_activity_init (EntActivity *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_activity_set_document (EntActivity *self, EntDocument *document)
{
  self->document = g_object_ref (document);
  ent_listen (document, "changed", G_CALLBACK (refresh), self);
  refresh (self);
}
