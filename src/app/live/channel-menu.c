/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/channel-menu.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

#define TALLEST 440
#define LIMIT_WIDTH_CHARS 7

enum {
  SHOWN_COLUMN,
  AXES_COLUMN,
  FIXED_COLUMN,
  MIN_COLUMN,
  MAX_COLUMN,
  UNIT_COLUMN,
  N_COLUMNS
};

/* The controls of one strip. */
typedef struct {
  EntLiveStrips *strips;
  guint index;
  GtkCheckButton *shown;
  GtkCheckButton *fixed;
  GtkWidget *min;
  GtkWidget *max;
  char axis;
} Row;

static const EntStrip *
row_strip (const Row *row)
{
  return ent_live_strips_all (row->strips)->pdata[row->index];
}

static double
read_limit (GtkWidget *entry)
{
  double limit = NAN;

  return ent_parse_number (gtk_editable_get_text (GTK_EDITABLE (entry)), &limit) ? limit : NAN;
}

/* Limits that make no scale are marked, and leave the last good ones in force. */
static void
apply (Row *row)
{
  EntStripChoice choice = ent_live_strips_choice (row->strips, row->index);
  gboolean fixed = gtk_check_button_get_active (row->fixed);
  gboolean valid = read_limit (row->max) > read_limit (row->min);

  choice.hidden = !gtk_check_button_get_active (row->shown);
  choice.axis = row->axis;
  if (!fixed || valid) {
    choice.min = fixed ? read_limit (row->min) : NAN;
    choice.max = fixed ? read_limit (row->max) : NAN;
  }
  ent_widget_set_style (row->min, "error", fixed && !valid);
  ent_widget_set_style (row->max, "error", fixed && !valid);
  ent_live_strips_choose (row->strips, row->index, choice);
}

static void
write_limit (GtkWidget *entry, double limit)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE] = "";

  if (!isnan (limit))
    g_ascii_formatd (text, sizeof text, "%.10g", limit);
  gtk_editable_set_text (GTK_EDITABLE (entry), text);
}

/* A fixed scale starts as the one on show, rounded outward. */
static void
on_fixed_toggled (Row *row)
{
  const EntStrip *strip = row_strip (row);
  double step = pow (10, floor (log10 (strip->max - strip->min)) - 1);
  gboolean fixed = gtk_check_button_get_active (row->fixed);
  double min = isnan (step) ? -1 : floor (strip->min / step) * step;
  double max = isnan (step) ? 1 : ceil (strip->max / step) * step;

  write_limit (row->min, fixed ? min : NAN);
  write_limit (row->max, fixed ? max : NAN);
  apply (row);
}

static void
on_axis_toggled (GtkToggleButton *button, Row *row)
{
  if (!gtk_toggle_button_get_active (button))
    return;
  row->axis = (char) GPOINTER_TO_INT (g_object_get_data (G_OBJECT (button), "axis"));
  apply (row);
}

static void
add_axis (Row *row, GtkWidget *box, char axis, const char *label)
{
  GtkWidget *button = gtk_toggle_button_new_with_label (label);
  GtkToggleButton *first = GTK_TOGGLE_BUTTON (gtk_widget_get_first_child (box));

  g_object_set (button, "group", first, "active", axis == row->axis, "name", label, NULL);
  g_object_set_data (G_OBJECT (button), "axis", GINT_TO_POINTER (axis));
  g_signal_connect (button, "toggled", G_CALLBACK (on_axis_toggled), row);
  gtk_box_append (GTK_BOX (box), button);
}

static GtkWidget *
new_axes (Row *row)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_widget_add_css_class (box, "linked");
  ent_widget_set_label (box, row_strip (row)->title);
  add_axis (row, box, 0, C_ ("axes", "All"));
  for (const char *axis = row_strip (row)->axes; *axis; axis++)
    add_axis (row, box, *axis, (char[]){ g_ascii_toupper (*axis), '\0' });
  add_axis (row, box, ENT_MAGNITUDE, _ ("Magnitude"));
  return box;
}

static GtkWidget *
new_limit (Row *row, const char *name, const char *label, double limit)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "name", name, "width-chars", LIMIT_WIDTH_CHARS,
                                   "max-width-chars", LIMIT_WIDTH_CHARS, "xalign", 1.0,
                                   "placeholder-text", label, NULL);

  ent_widget_set_label (entry, label);
  write_limit (entry, limit);
  g_object_bind_property (row->fixed, "active", entry, "sensitive", G_BINDING_SYNC_CREATE);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (apply), row);
  return entry;
}

static GtkCheckButton *
new_check (const char *name, const char *label, gboolean active)
{
  return g_object_new (GTK_TYPE_CHECK_BUTTON, "name", name, "label", label, "active", active, NULL);
}

static Row *
add_row (GtkGrid *grid, int line, EntLiveStrips *strips, guint index)
{
  EntStripChoice choice = ent_live_strips_choice (strips, index);
  const EntStrip *strip = ent_live_strips_all (strips)->pdata[index];
  Row *row = g_new (Row, 1);

  *row = (Row){ strips, index, new_check ("shown", strip->title, !choice.hidden),
                new_check ("fixed", _ ("Fixed scale"), !isnan (choice.min)), .axis = choice.axis };
  row->min = new_limit (row, "min", _ ("Lowest"), choice.min);
  row->max = new_limit (row, "max", _ ("Highest"), choice.max);
  g_object_set_data_full (G_OBJECT (row->shown), "row", row, g_free);
  g_signal_connect_swapped (row->shown, "toggled", G_CALLBACK (apply), row);
  g_signal_connect_swapped (row->fixed, "toggled", G_CALLBACK (on_fixed_toggled), row);

  gtk_grid_attach (grid, GTK_WIDGET (row->shown), SHOWN_COLUMN, line, 1, 1);
  if (ent_strip_n_channels (strip) > 1)
    gtk_grid_attach (grid, new_axes (row), AXES_COLUMN, line, 1, 1);
  gtk_grid_attach (grid, GTK_WIDGET (row->fixed), FIXED_COLUMN, line, 1, 1);
  gtk_grid_attach (grid, row->min, MIN_COLUMN, line, 1, 1);
  gtk_grid_attach (grid, row->max, MAX_COLUMN, line, 1, 1);
  gtk_grid_attach (grid, g_object_new (GTK_TYPE_LABEL, "label", strip->unit, "xalign", 0.0, NULL),
                   UNIT_COLUMN, line, 1, 1);
  return row;
}

static void
show_row (GtkCheckButton *shown)
{
  gtk_check_button_set_active (shown, TRUE);
}

static void
hide_row (GtkCheckButton *shown)
{
  gtk_check_button_set_active (shown, FALSE);
}

static GtkWidget *
add_button (GtkWidget *box, const char *name, const char *label)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "name", name, "label", label, "has-frame", FALSE, NULL);

  gtk_box_append (GTK_BOX (box), button);
  return button;
}

/* Adds the strips of one stream under its name, and returns the index after them. */
static guint
add_stream (GtkGrid *grid, int *line, EntLiveStrips *strips, guint index)
{
  const GPtrArray *all = ent_live_strips_all (strips);
  const char *source = ((EntStrip *) all->pdata[index])->source;
  GtkWidget *heading = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *name =
      g_object_new (GTK_TYPE_LABEL, "label", source, "xalign", 0.0, "hexpand", TRUE, NULL);

  gtk_widget_add_css_class (name, "heading");
  gtk_box_append (GTK_BOX (heading), name);
  gtk_grid_attach (grid, heading, 0, (*line)++, N_COLUMNS, 1);

  GtkWidget *show = add_button (heading, "show_all", _ ("Show All"));
  GtkWidget *hide = add_button (heading, "hide_all", _ ("Hide All"));
  guint first = index;

  for (; index < all->len && g_str_equal (((EntStrip *) all->pdata[index])->source, source);
       index++) {
    Row *row = add_row (grid, (*line)++, strips, index);

    g_signal_connect_swapped (show, "clicked", G_CALLBACK (show_row), row->shown);
    g_signal_connect_swapped (hide, "clicked", G_CALLBACK (hide_row), row->shown);
  }
  gtk_widget_set_visible (show, index - first > 1);
  gtk_widget_set_visible (hide, index - first > 1);
  return index;
}

GtkWidget *
ent_channel_menu_new (EntLiveStrips *strips)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 10, NULL);
  int line = 0;

  gtk_widget_add_css_class (GTK_WIDGET (grid), "channel-menu");
  for (guint index = 0; index < ent_live_strips_all (strips)->len;)
    index = add_stream (grid, &line, strips, index);
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                       GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                       TALLEST, NULL);
}
