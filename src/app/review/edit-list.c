/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/edit-list.h"

#include <glib/gi18n-lib.h>

#include "app/review/number-entry.h"
#include "app/review/span-row.h"
#include "app/widgets.h"
#include "core/text.h"

#define INDEX "ent-index"

struct _EntEditList {
  AdwBin parent_instance;
  GtkWidget *every;
  EntNumberEntry *common_distance;
  GtkWidget *trials;
  GtkWidget *no_trials;
  GtkWidget *excluded;
  GtkWidget *no_excluded;
  GtkWidget *events;
  GtkWidget *no_events;
  GtkWidget *clear_button;
  EntDocument *document;
  EntTimeline *timeline;
};

G_DEFINE_FINAL_TYPE (EntEditList, ent_edit_list, ADW_TYPE_BIN)

static guint
index_of (GtkWidget *button)
{
  return GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (gtk_widget_get_parent (button)), INDEX));
}

static void
on_show_event (EntEditList *self, GtkWidget *button)
{
  double time =
      g_array_index (ent_document_edits (self->document)->events, EntEventEdit, index_of (button))
          .time;

  gtk_widget_activate_action (button, "review.show", "(dd)", time, time);
}

static void
on_take_back (EntEditList *self, GtkWidget *button)
{
  ent_editing_take_back (ent_document_edits (self->document), index_of (button));
  ent_document_commit (self->document);
}

static void
add_button (EntEditList *self, GtkWidget *row, const char *icon, const char *label,
            GCallback clicked)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", icon, "has-frame", FALSE,
                                    "tooltip-text", label, NULL);

  ent_widget_set_label (button, label);
  ent_listen (button, "clicked", clicked, self);
  gtk_box_append (GTK_BOX (row), button);
}

static GtkWidget *
new_event_row (EntEditList *self, guint index)
{
  GtkWidget *row =
      g_object_new (GTK_TYPE_BOX, "spacing", 6, "margin-start", 10, "margin-end", 6, NULL);

  g_object_set_data (G_OBJECT (row), INDEX, GUINT_TO_POINTER (index));
  gtk_box_append (GTK_BOX (row), g_object_new (GTK_TYPE_LABEL, "hexpand", TRUE, "xalign", 0.0,
                                               "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  add_button (self, row, "edit-find-symbolic", _ ("Show in the strips"),
              G_CALLBACK (on_show_event));
  add_button (self, row, "edit-undo-symbolic", _ ("Take back"), G_CALLBACK (on_take_back));
  return row;
}

static void
describe_event (GtkWidget *row, const EntEventEdit *edit)
{
  const char *channel = strchr (edit->trace, ':');
  const char *step = edit->added ? _ ("◇ Step added") : _ ("× Step removed");
  const char *breath = edit->added ? _ ("◇ Breath added") : _ ("× Breath removed");
  g_autofree char *time = ent_format_fixed (edit->time, 3);
  g_autofree char *text = g_strdup_printf (_ ("%s at %s s, %s"),
                                           g_str_has_prefix (edit->trace, "step:") ? step : breath,
                                           time, channel ? channel + 1 : edit->trace);
  GtkLabel *label = GTK_LABEL (gtk_widget_get_first_child (row));

  ent_label_show (label, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (label), gtk_label_get_text (label));
}

/* Rows are kept and filled anew, so that the focus stays. */
static void
fill (EntEditList *self, GtkWidget *list, GtkWidget *placeholder, guint count)
{
  EntSpans kind = list == self->trials ? ENT_SPANS_TRIALS : ENT_SPANS_EXCLUDED;
  GtkWidget *row = gtk_widget_get_first_child (list);

  for (guint i = 0; i < count; i++, row = gtk_widget_get_next_sibling (row)) {
    if (!row) {
      row = list == self->events ? new_event_row (self, i)
                                 : ent_span_row_new (self->document, kind, i);
      gtk_box_append (GTK_BOX (list), row);
    }
    if (list == self->events)
      describe_event (
          row, &g_array_index (ent_document_edits (self->document)->events, EntEventEdit, i));
    else
      ent_span_row_refresh (ENT_SPAN_ROW (row));
  }
  while (row) {
    GtkWidget *next = gtk_widget_get_next_sibling (row);

    gtk_box_remove (GTK_BOX (list), row);
    row = next;
  }
  gtk_widget_set_visible (list, count > 0);
  gtk_widget_set_visible (placeholder, count == 0);
}

static void
refresh (EntEditList *self)
{
  const EntEdits *edits = ent_document_edits (self->document);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  fill (self, self->trials, self->no_trials, edits->trials->len);
  fill (self, self->excluded, self->no_excluded, edits->excluded->len);
  fill (self, self->events, self->no_events, edits->events->len);
  ent_number_entry_show (self->common_distance, ent_trials_common_distance (edits), 2);
  gtk_widget_set_visible (self->every, edits->trials->len > 1);
  gtk_widget_set_visible (self->clear_button, edits->events->len > 0);
}

static gboolean
on_common_distance (EntEditList *self, double distance)
{
  GArray *trials = ent_document_edits (self->document)->trials;

  if (distance <= 0)
    return FALSE;
  for (guint i = 0; i < trials->len; i++)
    g_array_index (trials, EntTrial, i).distance = distance;
  ent_document_commit (self->document);
  return TRUE;
}

static void
add_visible (EntEditList *self, EntSpans kind)
{
  ent_spans_add (ent_document_edits (self->document), kind, ent_timeline_span (self->timeline));
  ent_document_commit (self->document);
}

static void
on_add_trial (EntEditList *self)
{
  add_visible (self, ENT_SPANS_TRIALS);
}

static void
on_add_excluded (EntEditList *self)
{
  add_visible (self, ENT_SPANS_EXCLUDED);
}

static void
on_clear (EntEditList *self)
{
  ent_edits_clear_events (ent_document_edits (self->document));
  ent_document_commit (self->document);
}

static void
ent_edit_list_finalize (GObject *object)
{
  g_clear_object (&ENT_EDIT_LIST (object)->document);
  g_clear_object (&ENT_EDIT_LIST (object)->timeline);
  G_OBJECT_CLASS (ent_edit_list_parent_class)->finalize (object);
}

static void
ent_edit_list_class_init (EntEditListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_edit_list_finalize;
  g_type_ensure (ENT_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("edit-list.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntEditList, every);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, common_distance);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, trials);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, no_trials);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, excluded);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, no_excluded);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, events);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, no_events);
  gtk_widget_class_bind_template_child (widget_class, EntEditList, clear_button);
  gtk_widget_class_bind_template_callback (widget_class, on_common_distance);
  gtk_widget_class_bind_template_callback (widget_class, on_add_trial);
  gtk_widget_class_bind_template_callback (widget_class, on_add_excluded);
  gtk_widget_class_bind_template_callback (widget_class, on_clear);
}

static void
ent_edit_list_init (EntEditList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_edit_list_set_document (EntEditList *self, EntDocument *document, EntTimeline *timeline)
{
  self->document = g_object_ref (document);
  self->timeline = g_object_ref (timeline);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh), NULL);
  ent_listen (document, "edited", G_CALLBACK (refresh), self);
}
