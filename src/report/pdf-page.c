/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/pdf-page.h"

#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>

#include "core/program.h"

#define TITLE_SIZE 21.0
#define HEADING_SIZE 12.0
#define ABOVE_HEADING 7.0
#define HEADING_HEIGHT 21.0
#define HEADER_Y 34.0
#define FOOTER_Y (ENT_PAGE_HEIGHT - 44.0)

void
ent_page_fill (const EntPage *page, cairo_rectangle_t box, EntColor color)
{
  ent_set_color (page->cr, color, 1);
  cairo_rectangle (page->cr, box.x, box.y, box.width, box.height);
  cairo_fill (page->cr);
}

/* White on a solid field, to survive a photocopier. */
static void
draw_simulated_mark (const EntPage *page)
{
  const double padding = 8;
  EntType type = { .size = 10.5, .bold = TRUE };
  g_autoptr (PangoLayout) text = ent_type_set (page->context, _ ("Simulated data"), type);
  double width = ent_type_width (text) + 2 * padding;
  cairo_rectangle_t box = { ENT_PAGE_RIGHT - width, HEADER_Y - 5, width,
                            ent_type_height (text) + 6 };

  ent_page_fill (page, box, ENT_ALERT);
  ent_type_show (page->cr, text, box.x + padding, box.y + 3, ENT_PAPER);
}

static void
draw_margin_note (const EntPage *page, const char *text, PangoAlignment align, double y)
{
  EntType type = { ENT_SMALL_SIZE, FALSE, align, 0.7 * ENT_TEXT_WIDTH, 1 };
  g_autoptr (PangoLayout) layout = ent_type_set (page->context, text, type);

  ent_type_show (page->cr, layout,
                 align == PANGO_ALIGN_LEFT ? ENT_PAGE_LEFT : ENT_PAGE_RIGHT - type.width, y,
                 ENT_SOFT_INK);
}

static void
turn_page (EntPage *page)
{
  if (page->number++ > 0)
    cairo_show_page (page->cr);
  page->y = ENT_PAGE_TOP;

  g_autofree char *number = g_strdup_printf (_ ("Page %d of %d"), page->number, page->total);
  if (page->result->simulated)
    draw_simulated_mark (page);
  draw_margin_note (page, ent_program_version (), PANGO_ALIGN_LEFT, FOOTER_Y);
  draw_margin_note (page, number, PANGO_ALIGN_RIGHT, FOOTER_Y);
}

static int
add_bookmark (const EntPage *page, int parent, const char *name)
{
  g_autofree char *link =
      g_strdup_printf ("page=%d pos=[%d %d]", page->number, (int) ENT_PAGE_LEFT, (int) page->y);

  return cairo_pdf_surface_add_outline (cairo_get_target (page->cr), parent, name, link,
                                        CAIRO_PDF_OUTLINE_FLAG_OPEN);
}

void
ent_page_open (EntPage *page, const EntResult *result)
{
  EntType type = { TITLE_SIZE, TRUE, PANGO_ALIGN_LEFT, ENT_TEXT_WIDTH, 3 };
  g_autoptr (PangoLayout) title = ent_type_set (page->context, result->title, type);
  g_autofree char *name = ent_content_title (result);

  page->result = result;
  turn_page (page);
  page->outline = add_bookmark (page, CAIRO_PDF_OUTLINE_ROOT, name);
  page->y -= ENT_BLOCK_GAP;
  ent_page_flow (page, title, ENT_PAGE_LEFT, ENT_INK);
  ent_page_fill (page, (cairo_rectangle_t){ ENT_PAGE_LEFT, page->y + 4, ENT_TEXT_WIDTH, 1.5 },
                 ENT_ACCENT);
  page->y += ENT_BLOCK_GAP;
}

static void
draw_heading (EntPage *page)
{
  EntType type = { HEADING_SIZE, TRUE, PANGO_ALIGN_LEFT, ENT_TEXT_WIDTH, 1 };
  g_autoptr (PangoLayout) text = ent_type_set (page->context, page->heading, type);

  if (page->y > ENT_PAGE_TOP)
    page->y += ABOVE_HEADING;
  add_bookmark (page, page->outline, page->heading);
  ent_type_show (page->cr, text, ENT_PAGE_LEFT, page->y, ENT_ACCENT);
  page->y += HEADING_HEIGHT;
  page->heading = NULL;
}

gboolean
ent_page_reserve (EntPage *page, double height)
{
  double needed = height + (page->heading ? ABOVE_HEADING + HEADING_HEIGHT : 0);
  gboolean turns = page->y + needed > ENT_PAGE_BOTTOM && page->y > ENT_PAGE_TOP;

  if (turns) {
    g_autofree char *title = ent_content_title (page->result);

    turn_page (page);
    draw_margin_note (page, title, PANGO_ALIGN_LEFT, HEADER_Y);
  }
  if (page->heading)
    draw_heading (page);
  return turns;
}

void
ent_page_flow (EntPage *page, PangoLayout *layout, double x, EntColor color)
{
  g_autoptr (PangoLayoutIter) iter = pango_layout_get_iter (layout);
  int remaining = pango_layout_get_line_count (layout);
  gboolean first = TRUE;

  do {
    PangoRectangle line;

    pango_layout_iter_get_line_extents (iter, NULL, &line);
    double height = pango_units_to_double (line.height);
    double ascent = pango_units_to_double (pango_layout_iter_get_baseline (iter) - line.y);

    /* Neither the first nor the last line stands alone on a page. */
    ent_page_reserve (page, height * (remaining == 2 || (first && remaining > 1) ? 2 : 1));
    ent_set_color (page->cr, color, 1);
    cairo_move_to (page->cr, x + pango_units_to_double (line.x), page->y + ascent);
    pango_cairo_show_layout_line (page->cr, pango_layout_iter_get_line_readonly (iter));
    cairo_new_path (page->cr);
    page->y += height;
    remaining--;
    first = FALSE;
  } while (pango_layout_iter_next_line (iter));
}
