/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/span-row.h"

#include "app/review/number-entry.h"
#include "app/widgets.h"

struct _EntSpanRow {
  GtkBox parent_instance;
  GtkWidget *naming;
  GtkEditable *label;
  EntNumberEntry *distance;
  EntNumberEntry *start;
  EntNumberEntry *end;
  EntDocument *document;
  EntSpans kind;
  guint index;
};

G_DEFINE_FINAL_TYPE (EntSpanRow, ent_span_row, GTK_TYPE_BOX)

/* The focus leaves a row as it is taken away. */
static gboolean
exists (EntSpanRow *self)
{
  return self->index < ent_spans_count (ent_document_edits (self->document), self->kind);
}

static EntSpan
span (EntSpanRow *self)
{
  return ent_spans_get (ent_document_edits (self->document), self->kind, self->index);
}

static EntTrial *
trial (EntSpanRow *self)
{
  return &g_array_index (ent_document_edits (self->document)->trials, EntTrial, self->index);
}

static gboolean
move (EntSpanRow *self, EntSpan to)
{
  EntSpan whole = ent_recording_span (ent_document_recording (self->document));

  if (!(to.start < to.end && to.start < whole.end && to.end > whole.start))
    return FALSE;
  ent_spans_move (ent_document_edits (self->document), self->kind, self->index, to);
  ent_document_commit (self->document);
  return TRUE;
}

static gboolean
on_start (EntSpanRow *self, double time)
{
  return exists (self) && move (self, (EntSpan){ time, span (self).end });
}

static gboolean
on_end (EntSpanRow *self, double time)
{
  return exists (self) && move (self, (EntSpan){ span (self).start, time });
}

static gboolean
on_distance (EntSpanRow *self, double distance)
{
  if (!exists (self) || distance <= 0)
    return FALSE;
  trial (self)->distance = distance;
  ent_document_commit (self->document);
  return TRUE;
}

static void
on_label (EntSpanRow *self)
{
  if (!exists (self) || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  g_free (trial (self)->label);
  trial (self)->label = g_strdup (gtk_editable_get_text (self->label));
  ent_document_commit (self->document);
}

static void
on_show (EntSpanRow *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "review.show", "(dd)", span (self).start,
                              span (self).end);
}

static void
on_analyse (EntSpanRow *self)
{
  on_show (self);
  gtk_widget_activate_action (GTK_WIDGET (self), "review.analyse-trial", "u", self->index);
}

static void
on_delete (EntSpanRow *self)
{
  ent_spans_remove (ent_document_edits (self->document), self->kind, self->index);
  ent_document_commit (self->document);
}

static void
ent_span_row_finalize (GObject *object)
{
  g_object_unref (ENT_SPAN_ROW (object)->document);
  G_OBJECT_CLASS (ent_span_row_parent_class)->finalize (object);
}

static void
ent_span_row_class_init (EntSpanRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_span_row_finalize;
  g_type_ensure (ENT_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("span-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntSpanRow, naming);
  gtk_widget_class_bind_template_child (widget_class, EntSpanRow, label);
  gtk_widget_class_bind_template_child (widget_class, EntSpanRow, distance);
  gtk_widget_class_bind_template_child (widget_class, EntSpanRow, start);
  gtk_widget_class_bind_template_child (widget_class, EntSpanRow, end);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_end);
  gtk_widget_class_bind_template_callback (widget_class, on_distance);
  gtk_widget_class_bind_template_callback (widget_class, on_label);
  gtk_widget_class_bind_template_callback (widget_class, on_show);
  gtk_widget_class_bind_template_callback (widget_class, on_analyse);
  gtk_widget_class_bind_template_callback (widget_class, on_delete);
}

static void
ent_span_row_init (EntSpanRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_span_row_new (EntDocument *document, EntSpans kind, guint index)
{
  EntSpanRow *self = g_object_new (ENT_TYPE_SPAN_ROW, NULL);

  self->document = g_object_ref (document);
  self->kind = kind;
  self->index = index;
  gtk_widget_set_visible (self->naming, kind == ENT_SPANS_TRIALS);
  return GTK_WIDGET (self);
}

void
ent_span_row_refresh (EntSpanRow *self)
{
  ent_number_entry_show (self->start, span (self).start, 3);
  ent_number_entry_show (self->end, span (self).end, 3);
  if (self->kind != ENT_SPANS_TRIALS)
    return;
  ent_number_entry_show (self->distance, trial (self)->distance, 2);
  if (!g_str_equal (gtk_editable_get_text (self->label), trial (self)->label))
    gtk_editable_set_text (self->label, trial (self)->label);
}
