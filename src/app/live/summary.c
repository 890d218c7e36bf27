/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/summary.h"

#include <glib/gi18n-lib.h>

#include "analysis/analysis.h"
#include "app/widgets.h"
#include "app/work.h"
#include "core/text.h"

/* The rest are in Review. */
#define MOST_WARNINGS 3
#define MOST_NAMES 4

struct _EntSummary {
  GtkBox parent_instance;
  GtkImage *icon;
  GtkLabel *title;
  GtkLabel *details;
  GtkBox *warnings;
  GtkActionable *review_button;
  GCancellable *checking;
};

G_DEFINE_FINAL_TYPE (EntSummary, ent_summary, GTK_TYPE_BOX)

/* The quality analysis reads every sample. */
typedef struct {
  EntJob job;
  EntResult *result;
  GError *error;
} Check;

static void
check_run (gpointer data)
{
  Check *check = data;
  const EntAnalysis *quality = ent_analysis_find ("quality");
  g_autoptr (EntSettings) options = ent_analysis_new_options (quality);
  EntJob job = check->job;

  job.options = options;
  check->result = ent_analysis_run (quality, &job, &check->error);
}

static char *
describe_loss (const EntItem *stream)
{
  guint gaps = (guint) ent_item_find (stream, "gaps")->number;
  g_autofree char *seconds = ent_item_format (ent_item_find (stream, "lost_s"));

  if (gaps == 0)
    return NULL;
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%s lost %s s in %u gap", "%s lost %s s in %u gaps", gaps),
      ent_item_find (stream, "name")->text, seconds, gaps);
}

static char *
describe_fault (const EntItem *channel)
{
  GString *text = g_string_new (ent_item_find (channel, "title")->text);
  const char *separator = ":";

  for (guint i = 0; i < channel->children->len; i++) {
    const EntItem *item = channel->children->pdata[i];
    g_autofree char *amount = ent_item_format (item);

    if (item->type == ENT_ITEM_NUMBER && item->number > 0) {
      g_string_append_printf (text, "%s %s %s %s", separator, item->label, amount, item->unit);
      separator = ",";
    }
  }
  return g_string_free (text, FALSE);
}

/* One line for the rows of a table that `describe` has something to say of. */
static void
list_rows (EntSummary *self, const EntItem *table, char *(*describe) (const EntItem *row))
{
  g_autoptr (GString) line = g_string_new (NULL);
  guint count = 0;

  for (guint i = 0; i < table->children->len && count <= MOST_NAMES; i++) {
    g_autofree char *text = describe (table->children->pdata[i]);

    if (text)
      g_string_append_printf (line, "%s%s", line->len ? " · " : "",
                              ++count > MOST_NAMES ? "…" : text);
  }
  gtk_box_append (self->warnings, ent_label_new (line->str, NULL));
}

static void
check_finish (gpointer owner, gpointer data)
{
  EntSummary *self = owner;
  Check *check = data;
  const EntResult *result = check->result;

  if (g_cancellable_is_cancelled (check->job.cancellable))
    return;

  gboolean sound = result && ent_item_find (result->values, "sound")->number == 1;

  gtk_image_set_from_icon_name (self->icon,
                                sound ? "object-select-symbolic" : "dialog-warning-symbolic");
  ent_widget_set_style (GTK_WIDGET (self), "caution", !sound);
  ent_label_show (self->details, result ? result->finding : check->error->message);
  if (!result)
    return;
  list_rows (self, ent_item_find (result->values, "streams"), describe_loss);
  list_rows (self, ent_item_find (result->values, "channels"), describe_fault);
  for (guint i = 0; i < MIN (result->warnings->len, MOST_WARNINGS); i++)
    gtk_box_append (self->warnings, ent_label_new (result->warnings->pdata[i], NULL));
}

static void
check_free (gpointer data)
{
  Check *check = data;

  ent_workspace_unref (check->job.workspace);
  g_object_unref (check->job.cancellable);
  g_clear_pointer (&check->result, ent_result_unref);
  g_clear_error (&check->error);
  g_free (check);
}

static void
stop_checking (EntSummary *self)
{
  g_cancellable_cancel (self->checking);
  g_clear_object (&self->checking);
}

static void
start_checking (EntSummary *self, EntRecording *session)
{
  static const EntWork work = { check_run, check_finish, check_free };
  Check *check = g_new0 (Check, 1);

  stop_checking (self);
  self->checking = g_cancellable_new ();
  check->job =
      (EntJob){ ent_workspace_new (session), NULL, ENT_SPAN_ALL, g_object_ref (self->checking) };
  ent_work_start (&work, self, check);
}

static void
on_dismiss (GtkWidget *self)
{
  gtk_widget_set_visible (self, FALSE);
}

static void
ent_summary_dispose (GObject *object)
{
  stop_checking (ENT_SUMMARY (object));
  G_OBJECT_CLASS (ent_summary_parent_class)->dispose (object);
}

static void
ent_summary_class_init (EntSummaryClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_summary_dispose;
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

static char *
describe_session (const EntRecording *session)
{
  EntSpan span = ent_recording_span (session);
  g_autofree char *name = g_filename_display_basename (session->path);
  g_autofree char *length = ent_format_duration (span.end - span.start);
  guint trials = session->trials->len;
  guint markers = session->markers->len;
  GString *text = g_string_new (NULL);

  g_string_printf (text, _ ("Saved as %s"), name);
  g_string_append_printf (text, " · %s · ", length);
  g_string_append_printf (text, g_dngettext (GETTEXT_PACKAGE, "%u trial", "%u trials", trials),
                          trials);
  g_string_append (text, " · ");
  g_string_append_printf (text, g_dngettext (GETTEXT_PACKAGE, "%u marker", "%u markers", markers),
                          markers);
  return g_string_free (text, FALSE);
}

void
ent_summary_show (EntSummary *self, EntRecording *session)
{
  g_autofree char *title = describe_session (session);

  ent_box_empty (self->warnings);
  gtk_image_set_from_icon_name (self->icon, "content-loading-symbolic");
  gtk_widget_remove_css_class (GTK_WIDGET (self), "caution");
  ent_label_show (self->title, title);
  ent_label_show (self->details, _ ("Checking the quality of the data…"));
  gtk_actionable_set_action_target_value (self->review_button,
                                          g_variant_new_bytestring (session->path));
  gtk_actionable_set_action_name (self->review_button, "win.review");
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  start_checking (self, session);
}
