/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/summary.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

/* The rest are in Review. */
#define MOST_WARNINGS 3

struct _EntSummary {
  GtkBox parent_instance;
  GtkImage *icon;
  GtkLabel *title;
  GtkLabel *details;
  GtkBox *warnings;
  GtkActionable *review_button;
};

G_DEFINE_FINAL_TYPE (EntSummary, ent_summary, GTK_TYPE_BOX)

static void
on_dismiss (GtkWidget *self)
{
  gtk_widget_set_visible (self, FALSE);
}

static void
ent_summary_class_init (EntSummaryClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("summary.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntSummary, icon);
  gtk_widget_class_bind_template_child (widget_class, EntSummary, title);
  gtk_widget_class_bind_template_child (widget_class, EntSummary, details);
  gtk_widget_class_bind_template_child (widget_class, EntSummary, warnings);
  gtk_widget_class_bind_template_child (widget_class, EntSummary, review_button);
  gtk_widget_class_bind_template_callback (widget_class, on_dismiss);
}

static void
ent_summary_init (EntSummary *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

/* Returns whether there are any. */
static gboolean
append_gaps (GString *text, const EntRecording *session)
{
  gsize before = text->len;

  for (guint i = 0; i < session->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (session, i);
    g_autofree char *seconds = ent_format_fixed (ent_stream_lost_time (stream), 2);
    guint gaps = stream->gaps->len;

    if (gaps == 0)
      continue;
    g_string_append (text, " · ");
    g_string_append_printf (
        text,
        g_dngettext (GETTEXT_PACKAGE, "%s lost %s s in %u gap", "%s lost %s s in %u gaps", gaps),
        stream->name, seconds, gaps);
  }
  return text->len > before;
}

void
ent_summary_show (EntSummary *self, const EntRecording *session)
{
  EntSpan span = ent_recording_span (session);
  guint streams = session->streams->len;
  g_autofree char *name = g_filename_display_basename (session->path);
  g_autofree char *title = g_strdup_printf (_ ("Saved as %s"), name);
  g_autofree char *length = ent_format_duration (span.end - span.start);
  g_autoptr (GString) details = g_string_new (NULL);

  g_string_printf (details,
                   g_dngettext (GETTEXT_PACKAGE, "%s of %u stream", "%s of %u streams", streams),
                   length, streams);
  gboolean has_gaps = append_gaps (details, session);
  if (!has_gaps)
    g_string_append_printf (details, " · %s", _ ("no gaps"));

  ent_box_empty (self->warnings);
  for (guint i = 0; i < MIN (session->warnings->len, MOST_WARNINGS); i++)
    gtk_box_append (self->warnings, ent_label_new (session->warnings->pdata[i], NULL));
  gtk_image_set_from_icon_name (self->icon, has_gaps || session->warnings->len > 0
                                                ? "dialog-warning-symbolic"
                                                : "object-select-symbolic");
  ent_label_show (self->title, title);
  ent_label_show (self->details, details->str);
  gtk_actionable_set_action_target_value (self->review_button,
                                          g_variant_new_bytestring (session->path));
  gtk_actionable_set_action_name (self->review_button, "win.review");
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
}
