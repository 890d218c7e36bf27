/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/muscle-tile.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "dsp/stats.h"
#include "report/palette.h"

/* The lines fill the tile only once they are this long and stray this far. */
#define SHORTEST_S 60.0
#define LEAST_REACH 0.2
#define LINE_WIDTH 2.0

enum {
  FREQUENCY,
  AMPLITUDE,
  N_LINES
};

struct _EntMuscleTile {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkLabel *frequency;
  GtkLabel *amplitude;
  GtkLabel *note;
  GtkDrawingArea *course;
  GArray *times;
  GArray *shares[N_LINES];
};

G_DEFINE_FINAL_TYPE (EntMuscleTile, ent_muscle_tile, GTK_TYPE_BOX)

static EntColor
color_of (guint line)
{
  return ent_palette_color (line, adw_style_manager_get_dark (adw_style_manager_get_default ()));
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  EntMuscleTile *self = data;
  guint count = self->times ? self->times->len : 0;
  double middle = floor (height / 2.0) + 0.5;
  double reach = LEAST_REACH;

  cairo_set_source_rgba (cr, 0.5, 0.5, 0.5, 0.5);
  cairo_rectangle (cr, 0, middle - 0.5, width, 1);
  cairo_fill (cr);
  if (count == 0)
    return;

  const double *times = ent_numbers (self->times);
  double length = fmax (SHORTEST_S, times[count - 1] - times[0]);

  for (guint line = 0; line < N_LINES; line++)
    for (guint i = 0; i < count; i++)
      reach = fmax (reach, fabs (ent_numbers (self->shares[line])[i] - 1));
  cairo_set_line_width (cr, LINE_WIDTH);
  for (guint line = N_LINES; line-- > 0;) {
    EntColor color = color_of (line);

    for (guint i = 0; i < count; i++)
      cairo_line_to (cr, width * (times[i] - times[0]) / length,
                     middle -
                         (middle - LINE_WIDTH) * (ent_numbers (self->shares[line])[i] - 1) / reach);
    cairo_set_source_rgb (cr, color.red, color.green, color.blue);
    cairo_stroke (cr);
  }
}

static void
forget_course (EntMuscleTile *self)
{
  g_clear_pointer (&self->times, g_array_unref);
  for (guint line = 0; line < N_LINES; line++)
    g_clear_pointer (&self->shares[line], g_array_unref);
}

static void
ent_muscle_tile_finalize (GObject *object)
{
  forget_course (ENT_MUSCLE_TILE (object));
  G_OBJECT_CLASS (ent_muscle_tile_parent_class)->finalize (object);
}

static void
ent_muscle_tile_class_init (EntMuscleTileClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_muscle_tile_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("muscle-tile.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntMuscleTile, title);
  gtk_widget_class_bind_template_child (widget_class, EntMuscleTile, frequency);
  gtk_widget_class_bind_template_child (widget_class, EntMuscleTile, amplitude);
  gtk_widget_class_bind_template_child (widget_class, EntMuscleTile, note);
  gtk_widget_class_bind_template_child (widget_class, EntMuscleTile, course);
}

static void
ent_muscle_tile_init (EntMuscleTile *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->course, draw, self, NULL);
}

/* A figure has the colour of its line. */
static void
show_change (GtkLabel *label, double share, guint line)
{
  long percent = isnan (share) ? 0 : lround (100 * (share - 1));
  g_autofree char *text = g_strdup_printf ("%s%ld %%",
                                           percent < 0   ? "−"
                                           : percent > 0 ? "+"
                                                         : "",
                                           labs (percent));
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  EntColor color = color_of (line);

  pango_attr_list_insert (attributes,
                          pango_attr_foreground_new ((guint16) (G_MAXUINT16 * color.red),
                                                     (guint16) (G_MAXUINT16 * color.green),
                                                     (guint16) (G_MAXUINT16 * color.blue)));
  gtk_label_set_attributes (label, attributes);
  ent_label_show (label, isnan (share) ? "–" : text);
}

void
ent_muscle_tile_show (EntMuscleTile *self, const EntMuscleReading *reading)
{
  g_autofree char *median = g_strdup_printf (_ ("Median %.0f Hz"), reading->median_hz);

  ent_label_show (self->title, reading->title);
  ent_label_show (self->note, reading->note ? reading->note : median);
  show_change (self->frequency, reading->frequency, FREQUENCY);
  show_change (self->amplitude, reading->amplitude, AMPLITUDE);
  forget_course (self);
  self->times = g_array_ref (reading->times);
  self->shares[FREQUENCY] = g_array_ref (reading->frequencies);
  self->shares[AMPLITUDE] = g_array_ref (reading->amplitudes);
  gtk_widget_queue_draw (GTK_WIDGET (self->course));
}
