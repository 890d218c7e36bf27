/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/program.h"
#include "report/chart-draw.h"
#include "report/formats.h"
#include "report/pdf-page.h"

#define FINDING_SIZE 11.5
#define WARNING_INDENT 15.0

#define HEADLINE_SIZE 19.0
#define HEADLINE_PADDING 8.0
#define HEADLINE_GAP 6.0
#define MOST_HEADLINES_ABREAST 5

#define CHART_FONT_SIZE 8.5
#define CHART_GUTTER 22.0
#define TALLEST_CHART (ENT_PAGE_BOTTOM - ENT_PAGE_TOP - 90) /* leaves room for a caption */
#define MOST_CAPTION_LINES 20

static void
add_paragraph (EntPage *page, const char *text, double size)
{
  g_autoptr (PangoLayout) layout =
      ent_type_set (page->context, text, (EntType){ .size = size, .width = ENT_TEXT_WIDTH });

  ent_page_flow (page, layout, ENT_PAGE_LEFT, ENT_INK);
  page->y += 0.7 * size;
}

static void
add_warning (EntPage *page, const char *text)
{
  EntType type = { .size = ENT_BODY_SIZE, .width = ENT_TEXT_WIDTH - WARNING_INDENT };
  g_autoptr (PangoLayout) layout = ent_type_set (page->context, text, type);
  double x = ENT_PAGE_LEFT + 5;

  ent_page_reserve (page, fmin (ent_type_height (layout), 6 * ENT_BODY_SIZE));
  ent_set_color (page->cr, ENT_ALERT, 1);
  cairo_move_to (page->cr, x, page->y + 1.5);
  cairo_rel_line_to (page->cr, 5, 9);
  cairo_rel_line_to (page->cr, -10, 0);
  cairo_fill (page->cr);
  ent_page_fill (page, (cairo_rectangle_t){ x - 0.5, page->y + 4.6, 1, 3 }, ENT_PAPER);
  ent_page_fill (page, (cairo_rectangle_t){ x - 0.5, page->y + 8.4, 1, 1 }, ENT_PAPER);
  ent_page_flow (page, layout, ENT_PAGE_LEFT + WARNING_INDENT, ENT_INK);
  page->y += ENT_BLOCK_GAP / 2;
}

/* The value large and its unit small, both shrunk if need be to fit on one line. */
static PangoLayout *
set_headline_value (const EntPage *page, const char *const *fact, double width)
{
  const double unit_scale = 0.5;
  g_autofree char *quantity = ent_fact_quantity (fact);
  EntType type = { HEADLINE_SIZE, TRUE, PANGO_ALIGN_LEFT, width, 3 };
  double natural =
      ent_type_measure (page->context, fact[ENT_FACT_VALUE], type) +
      unit_scale * ent_type_measure (page->context, quantity + strlen (fact[ENT_FACT_VALUE]), type);

  type.size = CLAMP (HEADLINE_SIZE * (width - 1) / natural, ENT_BODY_SIZE, HEADLINE_SIZE);

  PangoLayout *layout = ent_type_set (page->context, quantity, type);
  g_autoptr (PangoAttrList) attributes =
      pango_attr_list_copy (pango_layout_get_attributes (layout));
  PangoAttribute *small = pango_attr_size_new_absolute (unit_scale * type.size * PANGO_SCALE);

  small->start_index = strlen (fact[ENT_FACT_VALUE]);
  pango_attr_list_insert (attributes, small);
  pango_layout_set_attributes (layout, attributes);
  return layout;
}

static void
add_headline_row (EntPage *page, const char *const *const *facts, guint count, double width)
{
  g_autoptr (GPtrArray) values = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GPtrArray) labels = g_ptr_array_new_with_free_func (g_object_unref);
  EntType type = { ENT_SMALL_SIZE, FALSE, PANGO_ALIGN_LEFT, width - 2 * HEADLINE_PADDING, 4 };
  double value_height = 0;
  double label_height = 0;

  for (guint i = 0; i < count; i++) {
    g_ptr_array_add (values, set_headline_value (page, facts[i], type.width));
    g_ptr_array_add (labels, ent_type_set (page->context, facts[i][ENT_FACT_LABEL], type));
    value_height = fmax (value_height, ent_type_height (values->pdata[i]));
    label_height = fmax (label_height, ent_type_height (labels->pdata[i]));
  }

  double height = value_height + label_height + 1.5 * HEADLINE_PADDING;
  ent_page_reserve (page, height);
  for (guint i = 0; i < count; i++) {
    double x = ENT_PAGE_LEFT + i * (width + HEADLINE_GAP);
    double divide = page->y + 0.6 * HEADLINE_PADDING + value_height;

    ent_page_fill (page, (cairo_rectangle_t){ x, page->y, width, height }, ENT_TINT);
    ent_type_show (page->cr, values->pdata[i], x + HEADLINE_PADDING,
                   divide - ent_type_height (values->pdata[i]), ENT_ACCENT);
    ent_type_show (page->cr, labels->pdata[i], x + HEADLINE_PADDING, divide, ENT_SOFT_INK);
  }
  page->y += height + HEADLINE_GAP;
}

static void
add_headlines (EntPage *page, const GPtrArray *facts)
{
  guint n_rows = (facts->len + MOST_HEADLINES_ABREAST - 1) / MOST_HEADLINES_ABREAST;
  guint abreast = MAX ((facts->len + n_rows - 1) / n_rows, 2);
  double width = (ENT_TEXT_WIDTH + HEADLINE_GAP) / abreast - HEADLINE_GAP;

  for (guint i = 0; i < facts->len; i += abreast)
    add_headline_row (page, (const char *const *const *) facts->pdata + i,
                      MIN (abreast, facts->len - i), width);
}

/* One chart across the page, or two abreast. A narrow one that stands alone is centred. */
static void
add_charts (EntPage *page, const EntBlock *const *blocks, guint count)
{
  const EntChartLook look = { .font_size = CHART_FONT_SIZE };
  g_autoptr (GPtrArray) captions = g_ptr_array_new_with_free_func (g_object_unref);
  gboolean centred = count == 1 && !blocks[0]->chart->wide;
  double width =
      centred ? 0.64 * ENT_TEXT_WIDTH : (ENT_TEXT_WIDTH + CHART_GUTTER) / count - CHART_GUTTER;
  double left = ENT_PAGE_LEFT + (centred ? (ENT_TEXT_WIDTH - width) / 2 : 0);
  EntType type = { ENT_SMALL_SIZE, FALSE, PANGO_ALIGN_LEFT, width, MOST_CAPTION_LINES };
  double height = 0;
  double caption_height = 0;

  for (guint i = 0; i < count; i++) {
    g_autofree char *caption = ent_block_figure_caption (blocks[i], ++page->n_figures);

    g_ptr_array_add (captions, ent_type_set (page->context, caption, type));
    height = fmax (
        height, fmin (ent_chart_height (blocks[i]->chart, width, CHART_FONT_SIZE), TALLEST_CHART));
    caption_height = fmax (caption_height, ent_type_height (captions->pdata[i]));
  }

  double total = height + ENT_BLOCK_GAP / 2 + caption_height;
  ent_page_reserve (page, total);
  for (guint i = 0; page->total > 0 && i < count; i++) {
    double x = left + i * (width + CHART_GUTTER);

    cairo_save (page->cr);
    cairo_translate (page->cr, x, page->y);
    ent_chart_draw (blocks[i]->chart, page->cr, width, height, &look);
    cairo_restore (page->cr);
    ent_type_show (page->cr, captions->pdata[i], x, page->y + height + ENT_BLOCK_GAP / 2,
                   ENT_SOFT_INK);
  }
  page->y += total + 1.4 * ENT_BLOCK_GAP;
}

static gboolean
is_narrow_chart (const EntBlock *block)
{
  return block->type == ENT_BLOCK_CHART && !block->chart->wide;
}

/* Returns how many of the blocks it has set. */
static guint
add_block (EntPage *page, const EntBlock *const *blocks, guint available)
{
  const EntBlock *block = blocks[0];
  guint count = available > 1 && is_narrow_chart (block) && is_narrow_chart (blocks[1]) ? 2 : 1;

  switch (block->type) {
  case ENT_BLOCK_HEADING:
    page->heading = block->text;
    break;
  case ENT_BLOCK_FINDING:
    add_paragraph (page, block->text, FINDING_SIZE);
    break;
  case ENT_BLOCK_PARAGRAPH:
    add_paragraph (page, block->text, ENT_BODY_SIZE);
    break;
  case ENT_BLOCK_WARNING:
    add_warning (page, block->text);
    break;
  case ENT_BLOCK_HEADLINES:
    add_headlines (page, block->rows);
    break;
  case ENT_BLOCK_FACTS:
    ent_page_add_facts (page, block);
    break;
  case ENT_BLOCK_TABLE:
    ent_page_add_table (page, block);
    break;
  case ENT_BLOCK_CHART:
    add_charts (page, blocks, count);
    break;
  }
  return count;
}

static gboolean
set_results (EntPage *page, const EntReport *report, GError **error)
{
  for (gsize i = 0; i < report->n_results; i++) {
    g_autoptr (GPtrArray) blocks = ent_content_chapter (report->results, report->n_results, i);

    ent_page_open (page, report->results[i]);
    for (guint done = 0; done < blocks->len;) {
      if (!ent_report_advance (report, i, (double) done / blocks->len, error))
        return FALSE;
      done += add_block (page, (const EntBlock *const *) blocks->pdata + done, blocks->len - done);
    }
  }
  return TRUE;
}

/* Takes the surface. Returns the number of pages, or 0 on failure. `total` is that number, or 0 to
 * find it out. */
static int
set_pages (cairo_surface_t *surface, const EntReport *report, int total, GError **error)
{
  cairo_t *cr = cairo_create (surface);
  g_autoptr (EntTypesetter) context = ent_type_context (cr);
  EntPage page = { .cr = cr, .context = context, .total = total };
  gboolean done = set_results (&page, report, error);

  cairo_show_page (cr);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (done && status != CAIRO_STATUS_SUCCESS)
    done = ent_fail (error, ENT_ERROR_FAILED, _ ("The report cannot be drawn: %s."),
                     cairo_status_to_string (status));
  return done ? page.number : 0;
}

static void
add_once (GPtrArray *texts, char *text)
{
  if (text && !g_ptr_array_find_with_equal_func (texts, text, g_str_equal, NULL))
    g_ptr_array_add (texts, text);
  else
    g_free (text);
}

static void
set_metadata (cairo_surface_t *surface, const EntResult *const *results, gsize n_results)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autoptr (GPtrArray) files = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *date = g_date_time_format (now, "%Y-%m-%dT%H:%M:%SZ");

  for (gsize i = 0; i < n_results; i++) {
    add_once (titles, g_strdup (results[i]->title));
    add_once (files, ent_content_file_name (results[i]));
    if (results[i]->simulated)
      cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_KEYWORDS, _ ("Simulated data"));
  }

  g_autofree char *title = g_strjoinv (", ", (GStrv) titles->pdata);
  g_autofree char *subject = g_strjoinv (", ", (GStrv) files->pdata);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_SUBJECT, subject);
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATOR, ent_program_version ());
  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_CREATE_DATE, date);
}

static cairo_status_t
append_bytes (void *bytes, const unsigned char *data, unsigned int length)
{
  if (bytes)
    g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
surface_new (GByteArray *bytes)
{
  return cairo_pdf_surface_create_for_stream (append_bytes, bytes, ENT_PAGE_WIDTH, ENT_PAGE_HEIGHT);
}

GBytes *
ent_pdf_render (const EntReport *report, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  /* Every footer gives the number of pages, so a first pass counts them. */
  int total =
      set_pages (surface_new (NULL),
                 &(EntReport){ report->results, report->n_results, report->cancellable }, 0, error);

  if (total == 0)
    return NULL;

  cairo_surface_t *surface = surface_new (bytes);
  /* Later versions may compress the metadata, by which an earlier report is known. */
  cairo_pdf_surface_restrict_to_version (surface, CAIRO_PDF_VERSION_1_4);
  set_metadata (surface, report->results, report->n_results);
  if (set_pages (surface, report, total, error) == 0)
    return NULL;
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}
