/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/belt-tile.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

#define TRACE_S 30.0
#define LINE_WIDTH 2.0
/* A still belt must look still, so the scale never shrinks to its noise. */
#define LEAST_RANGE_IN_HYSTERESES 4.0
#define SILENCE_SHOWN_S 10.0
/* Some devices hand over their samples in bursts. */
#define ABSENCE_SHOWN_S 3.0

struct _EntBeltTile {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkImage *fit_icon;
  GtkLabel *fit;
  GtkDrawingArea *trace;
  GtkLabel *rate;
  GtkImage *alert_icon;
  GtkLabel *alert;
  EntLive *live;
  guint channel;
  double hysteresis;
};

G_DEFINE_FINAL_TYPE (EntBeltTile, ent_belt_tile, GTK_TYPE_BOX)

static void
draw_trace (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  EntBeltTile *self = data;
  g_autofree float *low = g_new (float, width);
  g_autofree float *high = g_new (float, width);
  double now = ent_now ();
  double bottom = INFINITY;
  double top = -INFINITY;
  GdkRGBA colour;

  if (!self->live || width == 0)
    return;
  ent_live_columns (self->live, self->channel, 1, (EntSpan){ now - TRACE_S, now }, width, low,
                    high);
  for (int x = 0; x < width; x++) {
    bottom = fmin (bottom, low[x]);
    top = fmax (top, high[x]);
  }

  double range = fmax (top - bottom, LEAST_RANGE_IN_HYSTERESES * self->hysteresis);
  double scale = range > 0 ? (height - LINE_WIDTH) / range : 0;

  for (int x = 0; x < width; x++)
    if (isfinite (low[x]) && isfinite (high[x]))
      cairo_rectangle (cr, x - LINE_WIDTH / 2,
                       (height - LINE_WIDTH) / 2 - (high[x] - (top + bottom) / 2) * scale,
                       LINE_WIDTH, (high[x] - low[x]) * scale + LINE_WIDTH);
  gtk_style_context_get_color (gtk_widget_get_style_context (GTK_WIDGET (area)), &colour);
  gdk_cairo_set_source_rgba (cr, &colour);
  cairo_fill (cr);
}

static void
show_fit (EntBeltTile *self, const EntBelt *belt)
{
  static const struct {
    const char *icon;
    const char *words;
  } looks[] = {
    [ENT_SENSOR_UNJUDGED] = { "dialog-question-symbolic", N_ ("Fit unknown") },
    [ENT_SENSOR_FITS] = { "object-select-symbolic", N_ ("Fits") },
    [ENT_SENSOR_MISFITS] = { "dialog-warning-symbolic", N_ ("Bad fit") },
    [ENT_SENSOR_ABSENT] = { "action-unavailable-symbolic", N_ ("No signal") },
  };
  EntLiveSensor sensor = ent_live_sensor (belt->live);

  if (sensor.state != ENT_SENSOR_ABSENT && belt->alerts.absence > ABSENCE_SHOWN_S)
    sensor = (EntLiveSensor){ ENT_SENSOR_ABSENT };
  if (sensor.state >= G_N_ELEMENTS (looks))
    sensor.state = ENT_SENSOR_UNJUDGED;
  gtk_image_set_from_icon_name (self->fit_icon, looks[sensor.state].icon);
  ent_label_show (self->fit, sensor.words ? sensor.words : _ (looks[sensor.state].words));
}

static void
show_alerts (EntBeltTile *self, const EntBelt *belt)
{
  const EntBeltAlerts *alerts = &belt->alerts;
  g_autoptr (GString) text = g_string_new (NULL);
  gboolean urgent = FALSE;
  guint count = 0;

  for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++)
    count += alerts->raised[a];
  for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++) {
    if (!alerts->raised[a])
      continue;
    urgent |= !belt->acknowledged[a];
    g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "",
                            ent_belt_alert_label (belt, a));
    if (count == 1 && (a == ENT_BELT_LOST || a == ENT_BELT_NO_BREATH)) {
      g_autofree char *time =
          ent_format_duration (a == ENT_BELT_LOST ? alerts->absence : alerts->silence);

      g_string_append_printf (text, " %s", time);
    }
  }

  gboolean raised = count > 0;

  if (!raised && alerts->silence >= SILENCE_SHOWN_S)
    g_string_printf (text, _ ("Still for %.0f s"), floor (alerts->silence));
  gtk_label_set_text (self->alert, text->str);
  ent_widget_set_style (GTK_WIDGET (self->alert), "title-3", count < 2);
  ent_widget_set_style (GTK_WIDGET (self->alert), "heading", count >= 2);
  gtk_widget_set_visible (GTK_WIDGET (self->alert_icon), raised);
  gtk_image_set_from_icon_name (self->alert_icon,
                                urgent ? "dialog-warning-symbolic" : "audio-volume-muted-symbolic");
  ent_widget_set_label (GTK_WIDGET (self->alert_icon), urgent ? _ ("Alert") : _ ("Acknowledged"));
  ent_widget_set_style (GTK_WIDGET (self), "raised", raised);
  ent_widget_set_style (GTK_WIDGET (self), "urgent", urgent);
}

void
ent_belt_tile_show (EntBeltTile *self, const EntBelt *belt)
{
  g_autofree char *rate = ent_format_fixed (belt->alerts.rate, 0);

  g_clear_pointer (&self->live, ent_live_unref);
  self->live = ent_live_ref (belt->live);
  self->channel = belt->channel;
  self->hysteresis = belt->alerts.hysteresis;
  ent_label_show (self->title, belt->title);
  ent_widget_set_label (GTK_WIDGET (self), gtk_label_get_text (self->title));
  ent_label_show (self->rate, isnan (belt->alerts.rate) ? "–" : rate);
  show_fit (self, belt);
  show_alerts (self, belt);
  gtk_widget_queue_draw (GTK_WIDGET (self->trace));
}

static void
ent_belt_tile_finalize (GObject *object)
{
  g_clear_pointer (&ENT_BELT_TILE (object)->live, ent_live_unref);
  G_OBJECT_CLASS (ent_belt_tile_parent_class)->finalize (object);
}

static void
ent_belt_tile_class_init (EntBeltTileClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_belt_tile_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("belt-tile.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, title);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, fit_icon);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, fit);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, trace);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, rate);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, alert_icon);
  gtk_widget_class_bind_template_child (widget_class, EntBeltTile, alert);
}

static void
ent_belt_tile_init (EntBeltTile *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->trace, draw_trace, self, NULL);
}
