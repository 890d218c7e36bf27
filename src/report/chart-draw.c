/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "report/chart-private.h"

/* Lengths are in units of the font size. */
#define LEGEND_FONT 0.9
#define SWATCH_WIDTH 1.4
#define SWATCH_GAP 0.35
#define ENTRY_GAP 1.0
#define SMALLEST_CHART 10 /* below this, the type shrinks with the chart */

#define LEGEND_SHARE 0.3 /* of the height, at most */

static void
take_top (EntPlot *plot, double height)
{
  plot->area.y += height;
  plot->area.height -= height;
}

static void
draw_title (EntPlot *plot)
{
  int lines = plot->area.height > 1.5 * SMALLEST_CHART * plot->em ? 2 : 1;
  EntType type = { plot->em, TRUE, PANGO_ALIGN_LEFT, plot->area.width, lines };

  if (!plot->chart->title)
    return;

  g_autoptr (PangoLayout) title = ent_type_set (plot->context, plot->chart->title, type);
  ent_type_show (plot->cr, title, 0, plot->area.y, plot->ink);
  take_top (plot, ent_type_height (title) + 0.15 * plot->em);
}

static guint
count_labels (const EntChart *chart, guint first)
{
  guint count = 0;

  for (guint i = first; i < chart->series->len; i++)
    count += ((const EntSeries *) chart->series->pdata[i])->label != NULL;
  return count;
}

/* In rows above the plot, so that it never covers data. What does not fit is counted. */
static void
draw_legend (EntPlot *plot)
{
  double em = plot->em;
  double line = ENT_CHART_LINE * em;
  double indent = (SWATCH_WIDTH + SWATCH_GAP) * em;
  int rows_left = (int) fmax (1, LEGEND_SHARE * plot->area.height / line) - 1;
  EntType type = { .size = LEGEND_FONT * em, .width = plot->area.width - indent, .max_lines = 1 };
  double x = 0;

  for (guint i = 0; i < plot->chart->series->len; i++) {
    const EntSeries *series = plot->chart->series->pdata[i];

    if (!series->label)
      continue;

    g_autoptr (PangoLayout) label = ent_type_set (plot->context, series->label, type);
    double width = indent + ent_type_width (label);
    if (x > 0 && x + width > plot->area.width) {
      x = 0;
      take_top (plot, line);
      if (rows_left-- == 0) {
        guint count = count_labels (plot->chart, i);
        g_autofree char *text = g_strdup_printf (
            g_dngettext (GETTEXT_PACKAGE, "and %u more", "and %u more", count), count);
        g_autoptr (PangoLayout) rest = ent_type_set (plot->context, text, type);

        ent_type_show (plot->cr, rest, 0, plot->area.y, plot->soft_ink);
        break;
      }
    }
    ent_plot_draw_swatch (plot, i, (EntPoint){ x, plot->area.y + line / 2 }, SWATCH_WIDTH * em);
    ent_type_show (plot->cr, label, x + indent, plot->area.y + (line - ent_type_height (label)) / 2,
                   plot->soft_ink);
    x += width + ENTRY_GAP * em;
  }
  if (count_labels (plot->chart, 0) > 0)
    take_top (plot, line);
}

static void
draw_placeholder (const EntPlot *plot)
{
  const cairo_rectangle_t *area = &plot->area;
  EntType type = { plot->em, FALSE, PANGO_ALIGN_CENTER, area->width, 1 };
  g_autoptr (PangoLayout) text = ent_type_set (plot->context, _ ("No data"), type);

  ent_set_color (plot->cr, plot->ink, 0.04);
  cairo_rectangle (plot->cr, area->x, area->y, area->width, area->height);
  cairo_fill (plot->cr);
  ent_type_show (plot->cr, text, area->x, area->y + (area->height - ent_type_height (text)) / 2,
                 plot->soft_ink);
}

static void
draw_plot (EntPlot *plot)
{
  draw_legend (plot);
  if (plot->chart->type == ENT_CHART_POLAR)
    ent_plot_draw_dial (plot);
  else
    ent_plot_draw_axes (plot);
  for (guint i = 0; plot->area.width > 0 && plot->area.height > 0 && i < plot->chart->series->len;
       i++)
    ent_plot_draw_series (plot, i);
}

void
ent_chart_draw (const EntChart *chart, cairo_t *cr, double width, double height,
                const EntChartLook *look)
{
  if (!(width >= SMALLEST_CHART && height >= SMALLEST_CHART && look->font_size > 0))
    return;

  g_autoptr (EntTypesetter) context = ent_type_context (cr);
  EntPlot plot = {
    .chart = chart,
    .cr = cr,
    .context = context,
    .dark = look->dark,
    .em = fmin (look->font_size, fmin (width, height) / SMALLEST_CHART),
    .ink = look->dark ? (EntColor){ 0.94, 0.94, 0.95 } : (EntColor){ 0.11, 0.12, 0.14 },
    .soft_ink = look->dark ? (EntColor){ 0.76, 0.77, 0.79 } : (EntColor){ 0.31, 0.33, 0.36 },
    .area = { 0, 0, width, height },
  };

  cairo_save (cr);
  cairo_new_path (cr);
  cairo_rectangle (cr, 0, 0, width, height);
  cairo_clip (cr);
  draw_title (&plot);
  if (ent_plot_fit (&plot))
    draw_plot (&plot);
  else
    draw_placeholder (&plot);
  cairo_restore (cr);
}

double
ent_chart_height (const EntChart *chart, double width, double font_size)
{
  return fmax ((chart->wide ? 18 : 23) * font_size, (chart->wide ? 0.32 : 0.6) * width);
}
