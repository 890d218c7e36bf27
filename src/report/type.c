/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/type.h"

#include "core/text.h"

#define FONT_FAMILIES "Cantarell,Sans"

/* Digits of one width line up in tables; without ligatures every reader's search finds a word. */
#define FONT_FEATURES "tnum 1, liga 0"

EntTypesetter *
ent_type_context (cairo_t *cr)
{
  EntTypesetter *context = pango_cairo_create_context (cr);
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (context, options);
  pango_context_set_round_glyph_positions (context, FALSE);
  cairo_font_options_destroy (options);
  return context;
}

PangoLayout *
ent_type_set (EntTypesetter *context, const char *text, EntType type)
{
  PangoLayout *layout = pango_layout_new (context);
  g_autoptr (PangoFontDescription) font = pango_font_description_new ();
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autofree char *printable = ent_printable (text ? text : "");

  pango_font_description_set_family_static (font, FONT_FAMILIES);
  pango_font_description_set_absolute_size (font, type.size * PANGO_SCALE);
  pango_font_description_set_weight (font, type.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (layout, font);
  pango_attr_list_insert (attributes, pango_attr_font_features_new (FONT_FEATURES));
  /* A hyphen would read as part of a file or channel name. */
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  pango_layout_set_attributes (layout, attributes);
  pango_layout_set_auto_dir (layout, FALSE);
  pango_layout_set_alignment (layout, type.align);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  if (type.width > 0)
    pango_layout_set_width (layout, pango_units_from_double (type.width));
  if (type.max_lines > 0) {
    pango_layout_set_height (layout, -type.max_lines);
    pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  }
  pango_layout_set_text (layout, printable, -1);
  return layout;
}

double
ent_type_width (PangoLayout *layout)
{
  int width;

  pango_layout_get_size (layout, &width, NULL);
  return pango_units_to_double (width);
}

double
ent_type_height (PangoLayout *layout)
{
  int height;

  pango_layout_get_size (layout, NULL, &height);
  return pango_units_to_double (height);
}

double
ent_type_measure (EntTypesetter *context, const char *text, EntType type)
{
  g_autoptr (PangoLayout) layout =
      ent_type_set (context, text, (EntType){ .size = type.size, .bold = type.bold });

  return ent_type_width (layout);
}

void
ent_type_show (cairo_t *cr, PangoLayout *layout, double x, double y, EntColor color)
{
  ent_set_color (cr, color, 1);
  cairo_move_to (cr, x, y);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}
