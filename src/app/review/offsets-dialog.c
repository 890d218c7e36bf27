/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/offsets-dialog.h"

#include <glib/gi18n-lib.h>

#include "analysis/align.h"
#include "app/plot/navigation.h"
#include "app/review/number-entry.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/text.h"

#define DEVICE "ent-device"
#define DEVICES_PER_ROW 3
#define LEAST_MARGIN_S 0.25
#define LARGEST_OFFSET_S 1e10

struct _EntOffsetsDialog {
  AdwWindow parent_instance;
  GtkGrid *devices;
  GtkLabel *instruction;
  GtkDropDown *reference;
  GtkDropDown *other;
  GtkLabel *outcome;
  GtkWidget *apply_button;
  EntStripChart *before;
  EntStripChart *after;

  EntDocument *document;
  EntSpan span;
  GPtrArray *entries;
  GCancellable *cancellable;
  double measured;
};

G_DEFINE_FINAL_TYPE (EntOffsetsDialog, ent_offsets_dialog, ADW_TYPE_WINDOW)

/* Every revision of a recording lists its channels in the same order. */
static EntInput
chosen (GtkDropDown *choice, const EntRecording *recording)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, NULL);

  return g_array_index (inputs, EntInput, gtk_drop_down_get_selected (choice));
}

static void
add_strip (GPtrArray *strips, EntInput input)
{
  EntStrip *strip = ent_strip_new ();
  EntCurve curve = { ent_stream_ref (input.stream), .channel = input.index, .color = strips->len };
  g_autofree char *title = ent_channel_title (ent_input_channel (input));

  strip->title = ent_printable (title);
  strip->unit = ent_printable (ent_input_channel (input)->unit);
  g_array_append_val (strip->curves, curve);
  g_ptr_array_add (strips, strip);
}

/* `event` is the time to mark, or NaN. */
static void
plot (EntOffsetsDialog *self, EntStripChart *chart, const EntRecording *recording, EntSpan span,
      double event)
{
  g_autoptr (GPtrArray) strips = ent_strips_new ();
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (EntMark));
  EntMark mark = { { event, event } };

  if (recording) {
    add_strip (strips, chosen (self->reference, recording));
    add_strip (strips, chosen (self->other, recording));
  }
  g_array_append_val (marks, mark);
  ent_strip_chart_set_strips (chart, strips);
  ent_strip_chart_set_marks (chart, marks, NULL);
  ent_timeline_reset (ent_strip_chart_timeline (chart), span);
}

/* A measurement holds only for the channels and offsets that it was made with. */
static void
forget (EntOffsetsDialog *self)
{
  if (!self->document)
    return;
  g_cancellable_cancel (self->cancellable);
  gtk_label_set_text (self->outcome, "");
  gtk_widget_set_sensitive (self->apply_button, FALSE);
  plot (self, self->before, ent_document_recording (self->document), self->span, NAN);
  plot (self, self->after, NULL, self->span, NAN);
}

static char *
moved_device (EntOffsetsDialog *self)
{
  return ent_stream_device (chosen (self->other, ent_document_recording (self->document)).stream);
}

static void
shift (EntOffsetsDialog *self, EntEdits *edits)
{
  g_autofree char *device = moved_device (self);

  ent_edits_set_offset (edits, device, ent_edits_offset (edits, device) + self->measured);
}

static void
show_alignment (EntOffsetsDialog *self, const EntAlignment *found)
{
  g_autoptr (EntEdits) edits = ent_edits_copy (ent_document_edits (self->document));
  g_autofree char *device = moved_device (self);
  g_autofree char *size = ent_format_fixed (1000 * fabs (found->offset), 1);
  g_autofree char *doubt = ent_format_fixed (1000 * found->uncertainty, 1);
  g_autofree char *text =
      g_strdup_printf (found->offset < 0 ? _ ("“%s” shows the event %s ± %s ms later.")
                                         : _ ("“%s” shows the event %s ± %s ms earlier."),
                       device, size, doubt);
  double margin = fmax (LEAST_MARGIN_S, 1.5 * fabs (found->offset));
  EntSpan around = { found->reference_time - margin, found->reference_time + margin };

  self->measured = found->offset;
  shift (self, edits);

  g_autoptr (EntRecording) aligned =
      ent_recording_revise (ent_document_original (self->document), edits);
  plot (self, self->before, ent_document_recording (self->document), around, found->reference_time);
  plot (self, self->after, aligned, around, found->reference_time);
  ent_label_show (self->outcome, text);
  gtk_widget_set_sensitive (self->apply_button, TRUE);
}

typedef struct {
  EntRecording *recording;
  EntInput reference;
  EntInput other;
  EntSpan span;
  GCancellable *cancellable;
  EntAlignment found;
  GError *error;
} Measuring;

static void
measuring_run (gpointer data)
{
  Measuring *job = data;

  ent_align (job->reference, job->other, job->span, &job->found, job->cancellable, &job->error);
}

static void
measuring_finish (gpointer owner, gpointer data)
{
  Measuring *job = data;

  if (g_cancellable_is_cancelled (job->cancellable))
    return;
  if (job->error)
    ent_label_show (ENT_OFFSETS_DIALOG (owner)->outcome, job->error->message);
  else
    show_alignment (owner, &job->found);
}

static void
measuring_free (gpointer data)
{
  Measuring *job = data;

  ent_recording_unref (job->recording);
  g_object_unref (job->cancellable);
  g_clear_error (&job->error);
  g_free (job);
}

static void
on_measure (EntOffsetsDialog *self)
{
  static const EntWork work = { measuring_run, measuring_finish, measuring_free };
  EntRecording *recording = ent_document_recording (self->document);
  g_autofree char *kept = ent_stream_device (chosen (self->reference, recording).stream);
  g_autofree char *moved = moved_device (self);

  forget (self);
  if (g_str_equal (kept, moved)) {
    ent_label_show (self->outcome, _ ("Choose channels of two different devices."));
    return;
  }

  Measuring *job = g_new (Measuring, 1);
  *job = (Measuring){ ent_recording_ref (recording), chosen (self->reference, recording),
                      chosen (self->other, recording), self->span, g_cancellable_new () };
  g_set_object (&self->cancellable, job->cancellable);
  ent_label_show (self->outcome, _ ("Measuring…"));
  ent_work_start (&work, self, job);
}

static void
show_offsets (EntOffsetsDialog *self)
{
  for (guint i = 0; i < self->entries->len; i++) {
    const char *device = g_object_get_data (self->entries->pdata[i], DEVICE);

    ent_number_entry_show (self->entries->pdata[i],
                           1000 * ent_edits_offset (ent_document_edits (self->document), device),
                           1);
  }
}

static void
on_apply (EntOffsetsDialog *self)
{
  shift (self, ent_document_edits (self->document));
  ent_document_commit (self->document);
  show_offsets (self);
  gtk_widget_set_sensitive (self->apply_button, FALSE);
  ent_label_show (self->outcome, _ ("The offset is applied."));
}

static gboolean
on_typed (EntOffsetsDialog *self, double milliseconds, GObject *entry)
{
  double seconds = isnan (milliseconds) ? 0 : milliseconds / 1000;

  if (!self->document || fabs (seconds) > LARGEST_OFFSET_S)
    return FALSE;
  ent_edits_set_offset (ent_document_edits (self->document), g_object_get_data (entry, DEVICE),
                        seconds);
  ent_document_commit (self->document);
  show_offsets (self);
  forget (self);
  return TRUE;
}

static void
add_device (EntOffsetsDialog *self, const char *device)
{
  g_autofree char *printable = ent_printable (device);
  GtkBox *row = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkWidget *entry = g_object_new (ENT_TYPE_NUMBER_ENTRY, "name", device, NULL);
  GtkWidget *name = gtk_label_new (printable);
  int place = (int) self->entries->len;

  gtk_widget_set_hexpand (name, TRUE);
  gtk_label_set_mnemonic_widget (GTK_LABEL (name), entry);
  g_object_set_data_full (G_OBJECT (entry), DEVICE, g_strdup (device), g_free);
  ent_listen (entry, "entered", G_CALLBACK (on_typed), self);
  gtk_box_append (row, name);
  gtk_box_append (row, entry);
  gtk_box_append (row, gtk_label_new (_ ("ms")));
  gtk_grid_attach (self->devices, GTK_WIDGET (row), place % DEVICES_PER_ROW,
                   place / DEVICES_PER_ROW, 1, 1);
  g_ptr_array_add (self->entries, entry);
}

static void
list_channels (EntOffsetsDialog *self, const EntRecording *recording)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  guint second_device = 0;

  for (guint i = 0; i < inputs->len; i++) {
    EntInput input = g_array_index (inputs, EntInput, i);
    g_autofree char *device = ent_stream_device (input.stream);
    g_autofree char *title = ent_channel_title (ent_input_channel (input));
    g_autofree char *name = g_strdup_printf ("%s: %s", device, title);

    gtk_string_list_take (names, ent_printable (name));
    if (g_hash_table_add (seen, g_strdup (device)))
      add_device (self, device);
    if (self->entries->len == 2 && second_device == 0)
      second_device = i;
  }
  gtk_drop_down_set_model (self->reference, G_LIST_MODEL (names));
  gtk_drop_down_set_model (self->other, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->other, second_device);
}

static void
ent_offsets_dialog_dispose (GObject *object)
{
  EntOffsetsDialog *self = ENT_OFFSETS_DIALOG (object);

  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_object (&self->document);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  G_OBJECT_CLASS (ent_offsets_dialog_parent_class)->dispose (object);
}

static void
ent_offsets_dialog_class_init (EntOffsetsDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_offsets_dialog_dispose;
  g_type_ensure (ENT_TYPE_STRIP_CHART);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("offsets-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, devices);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, instruction);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, reference);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, other);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, outcome);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, apply_button);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, before);
  gtk_widget_class_bind_template_child (widget_class, EntOffsetsDialog, after);
  gtk_widget_class_bind_template_callback (widget_class, forget);
  gtk_widget_class_bind_template_callback (widget_class, on_measure);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_offsets_dialog_init (EntOffsetsDialog *self)
{
  self->entries = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  ent_navigation_attach (self->before, TRUE);
  ent_navigation_attach (self->after, TRUE);
}

void
ent_offsets_dialog_present (GtkWidget *parent, EntDocument *document, EntSpan span)
{
  EntOffsetsDialog *self =
      g_object_new (ENT_TYPE_OFFSETS_DIALOG, "transient-for", gtk_widget_get_root (parent), NULL);
  g_autofree char *start = ent_format_fixed (span.start, 2);
  g_autofree char *end = ent_format_fixed (span.end, 2);
  g_autofree char *text =
      g_strdup_printf (_ ("Looks for one tap, jump or trigger that both channels show, in the "
                          "range that is visible in the strips: %s to %s s."),
                       start, end);

  list_channels (self, ent_document_recording (document));
  self->document = g_object_ref (document);
  self->span = span;
  ent_label_show (self->instruction, text);
  show_offsets (self);
  forget (self);
  gtk_window_present (GTK_WINDOW (self));
}
