/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analyst.h"

#include "app/review/review-view.h"

EntDocument *
document (EntWindow *window)
{
  return ent_review_view_document (desk_find (window, "review_view"));
}

gboolean
is_settled (EntWindow *window)
{
  return document (window) && !ent_document_running (document (window));
}

EntStripChart *
chart (EntWindow *window)
{
  return desk_find (window, "review_chart");
}

int
peaks (EntWindow *window)
{
  const EntStrip *strip = ent_strip_chart_strips (chart (window))->pdata[0];

  return strip->event_label ? (int) strip->event_times->len : -1;
}

void
type (gpointer root, const char *id, const char *text)
{
  gtk_editable_set_text (desk_find (root, id), text);
  g_signal_emit_by_name (desk_find (root, id), "activate");
}

void
point (gpointer widget, double x, double y, const char *rest)
{
  desk_point (widget, x, y, rest);
}

gboolean
skip_without_xdotool (void)
{
  g_autofree char *xdotool = g_find_program_in_path ("xdotool");

  if (!xdotool)
    g_test_skip ("xdotool is not installed");
  return xdotool == NULL;
}
