/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/excerpt.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#include "app/work.h"

typedef struct {
  EntExcerpt excerpt;
  char *path; /* NULL for the clipboard */
  char *text;
  GBytes *png;
  GError *error;
} Delivery;

static void
delivery_run (gpointer data)
{
  Delivery *delivery = data;
  const EntExcerpt *excerpt = &delivery->excerpt;

  if (delivery->path && excerpt->table)
    ent_report_write_table (excerpt->table, delivery->path, &delivery->error);
  else if (delivery->path)
    ent_report_write_figure (&excerpt->figure, delivery->path, &delivery->error);
  else if (excerpt->table)
    delivery->text = ent_report_csv (excerpt->table, '\t');
  else
    delivery->png = ent_figure_png (&excerpt->figure, &delivery->error);
}

static void
tell_failure (GtkWidget *widget, const GError *error)
{
  GtkWidget *dialog = adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)),
                                              _ ("Not Exported"), error->message);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
delivery_finish (gpointer widget, gpointer data)
{
  Delivery *delivery = data;

  if (delivery->error) {
    tell_failure (widget, delivery->error);
    return;
  }
  if (delivery->text)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), delivery->text);
  if (delivery->png) {
    g_autoptr (GdkContentProvider) content =
        gdk_content_provider_new_for_bytes ("image/png", delivery->png);

    gdk_clipboard_set_content (gtk_widget_get_clipboard (widget), content);
  }

  g_autofree char *name = delivery->path ? g_filename_display_basename (delivery->path) : NULL;
  g_autofree char *title =
      name ? g_markup_printf_escaped (_ ("Exported “%s”"), name) : g_strdup (_ ("Copied"));
  if (ADW_IS_TOAST_OVERLAY (widget))
    adw_toast_overlay_add_toast (widget, adw_toast_new (title));
}

static void
delivery_free (gpointer data)
{
  Delivery *delivery = data;

  ent_result_unref (delivery->excerpt.result);
  g_free (delivery->path);
  g_free (delivery->text);
  g_clear_pointer (&delivery->png, g_bytes_unref);
  g_clear_error (&delivery->error);
  g_free (delivery);
}

static void
deliver (const EntExcerpt *excerpt, const char *path, GtkWidget *widget)
{
  static const EntWork work = { delivery_run, delivery_finish, delivery_free };
  /* The widget may have made way for another result by the time that there is an outcome. */
  GtkWidget *toasts = gtk_widget_get_ancestor (widget, ADW_TYPE_TOAST_OVERLAY);
  Delivery *delivery = g_new (Delivery, 1);

  *delivery = (Delivery){ *excerpt, g_strdup (path) };
  ent_result_ref (excerpt->result);
  ent_work_start (&work, toasts ? toasts : widget, delivery);
}

void
ent_excerpt_copy (const EntExcerpt *excerpt, GtkWidget *widget)
{
  deliver (excerpt, NULL, widget);
}

void
ent_excerpt_save (const EntExcerpt *excerpt, const char *path, GtkWidget *widget)
{
  deliver (excerpt, path, widget);
}
