/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "report/output.h"
#include "report/report.h"

typedef struct {
  const char *extension;
  const char *mark;
  GBytes *(*render) (const EntReport *report, GError **error);
} Format;

static const Format formats[] = {
  { ".pdf", "/Creator (Entrain ", ent_pdf_render },
  { ".html", ENT_EXPORT_MARK, ent_html_render },
};

static const Format *
find_format (const char *path)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (ent_output_has_extension (path, formats[i].extension))
      return &formats[i];
  return NULL;
}

gboolean
ent_report_check_path (const char *path, GError **error)
{
  const Format *format = find_format (path);

  if (!format)
    return ent_output_refuse (
        error, ENT_ERROR_USAGE, path,
        _ ("Reports are written as PDF or HTML. Give a name that ends in .pdf or .html."));
  return ent_output_check (path, format->mark, error);
}

gboolean
ent_report_advance (const EntReport *report, gsize index, double fraction, GError **error)
{
  if (report->progress)
    g_atomic_int_set (report->progress,
                      (int) (1000 * ((double) index + fraction) / (double) report->n_results));
  return !g_cancellable_set_error_if_cancelled (report->cancellable, error);
}

gboolean
ent_report_save (const EntReport *report, const char *path, GError **error)
{
  const Format *format = find_format (path);

  if (!ent_report_check_path (path, error))
    return FALSE;
  if (report->n_results == 0)
    return ent_output_refuse (error, ENT_ERROR_INPUT, path, _ ("There is no result to put in it."));

  g_autoptr (GBytes) bytes = format->render (report, error);
  return bytes && ent_report_advance (report, report->n_results, 0, error) &&
         ent_output_write (path, format->mark, bytes, error);
}

gboolean
ent_report_write (const EntResult *const *results, gsize n_results, const char *path,
                  GError **error)
{
  return ent_report_save (&(EntReport){ results, n_results }, path, error);
}

gboolean
ent_report_write_table (const EntItem *table, const char *path, GError **error)
{
  if (!ent_output_has_extension (path, ".csv"))
    return ent_output_refuse (error, ENT_ERROR_USAGE, path,
                              _ ("Tables are written as CSV. Give a name that ends in .csv."));
  if (table->children->len == 0)
    return ent_output_refuse (error, ENT_ERROR_INPUT, path, _ ("The table has no rows."));

  g_autofree char *text = ent_report_csv (table, ',');
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  /* CSV has no place for a mark, so the headings stand in for one. */
  g_autofree char *headings = g_strndup (text, strcspn (text, "\n") + 1);

  return ent_output_write (path, headings, bytes, error);
}

gboolean
ent_report_write_figure (const EntFigure *figure, const char *path, GError **error)
{
  gboolean png = ent_output_has_extension (path, ".png");

  if (!png && !ent_output_has_extension (path, ".svg"))
    return ent_output_refuse (
        error, ENT_ERROR_USAGE, path,
        _ ("Figures are written as SVG or PNG. Give a name that ends in .svg or .png."));

  g_autoptr (GBytes) bytes = png ? ent_figure_png (figure, error) : ent_figure_svg (figure, error);
  return bytes && ent_output_write (path, ENT_EXPORT_MARK, bytes, error);
}
