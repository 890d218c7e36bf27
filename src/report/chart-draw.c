/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "report/chart-private.h"

/* Lengths are in units of the font size. */
#define SWATCH_WIDTH 1.4
#define SWATCH_GAP 0.35
#define ENTRY_GAP 1.0
#define NARROWEST_PANEL 16
#define PANEL_GAP 1.0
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
  EntType type = { .size = ENT_CHART_SMALL * em,
                   .width = plot->area.width - indent,
                   .max_lines = 1 };
  double x = 0;

  for (guint i = 0; i < plot->chart->series->len; i++) {
    const EntSeries *series = plot->chart->series->pdata[i];

    if (!series->label)
      continue;

    g_autofree char *name = series->right && plot->has_y2
                                ? g_strdup_printf (_ ("%s (right)"), series->label)
                                : g_strdup (series->label);
    g_autoptr (PangoLayout) label = ent_type_set (plot->context, name, type);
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
draw_plot (EntPlot *plot, GArray *handles)
{
  gboolean polar = plot->chart->type == ENT_CHART_POLAR;

  draw_legend (plot);
  if (polar)
    ent_plot_draw_dial (plot);
  else
    ent_plot_draw_axes (plot);
  if (plot->area.width <= 0 || plot->area.height <= 0)
    return;
  if (!polar && plot->chart->heat)
    ent_plot_draw_heat_map (plot);
  if (!polar)
    ent_plot_draw_shades (plot);
  for (guint i = 0; i < plot->chart->series->len; i++)
    ent_plot_draw_series (plot, i);
  if (!polar)
    ent_plot_draw_rules (plot, handles);
}

static guint
count_columns (const EntChart *grid, double width, double em)
{
  guint most = MAX (MIN (grid->abreast, grid->panels->len), 1);

  return (guint) CLAMP (width / (NARROWEST_PANEL * em), 1, most);
}

static guint
count_rows (const EntChart *grid, guint columns)
{
  return MAX ((grid->panels->len + columns - 1) / columns, 1);
}

static void
draw_panel (const EntPlot *plot, const EntChart *panel, cairo_rectangle_t box, GArray *handles)
{
  EntChartLook look = { plot->dark, ENT_CHART_SMALL * plot->em, .handles = handles };
  guint first = handles ? handles->len : 0;

  cairo_save (plot->cr);
  cairo_translate (plot->cr, box.x, box.y);
  ent_chart_draw (panel, plot->cr, box.width, box.height, &look);
  cairo_restore (plot->cr);
  for (guint i = first; handles && i < handles->len; i++) {
    g_array_index (handles, EntRuleHandle, i).area.x += box.x;
    g_array_index (handles, EntRuleHandle, i).area.y += box.y;
  }
}

static void
draw_panels (const EntPlot *plot, GArray *handles)
{
  const EntChart *grid = plot->chart;
  guint columns = count_columns (grid, plot->area.width, plot->em);
  double gap = PANEL_GAP * plot->em;
  double width = (plot->area.width + gap) / columns;
  double height = plot->area.height / count_rows (grid, columns);

  for (guint i = 0; i < grid->panels->len; i++) {
    guint row = i / columns;
    cairo_rectangle_t box = { (i % columns) * width, plot->area.y + row * height + gap / 2,
                              width - gap, height - gap / 2 };

    draw_panel (plot, grid->panels->pdata[i], box, handles);
  }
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
  if (!look->untitled)
    draw_title (&plot);
  if (chart->panels->len > 0)
    draw_panels (&plot, look->handles);
  else if (ent_plot_fit (&plot))
    draw_plot (&plot, look->handles);
  else
    draw_placeholder (&plot);
  cairo_restore (cr);
}

double
ent_chart_height (const EntChart *chart, double width, double font_size)
{
  if (chart->panels->len > 0)
    return (2 + 18 * count_rows (chart, count_columns (chart, width, font_size))) * font_size;
  if (chart->type == ENT_CHART_POLAR)
    return fmax (23 * font_size, 0.55 * width);
  return chart->wide ? fmax (18 * font_size, 0.32 * width) : fmax (21 * font_size, 0.5 * width);
}
