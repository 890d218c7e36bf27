/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/verdict.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "report/chart-draw.h"

#define FONT_SIZE 12.0
#define GUTTER 18.0
#define WIDE_SHARE 0.62

struct _EntVerdict {
  GtkBox parent_instance;
  GtkWidget *banner;
  GtkImage *icon;
  GtkLabel *headline;
  GtkLabel *correction;
  GtkLabel *cautions;
  GtkDrawingArea *charts;
  EntResult *result;
};

G_DEFINE_FINAL_TYPE (EntVerdict, ent_verdict, GTK_TYPE_BOX)

/* Time courses are stacked on the left, and the other charts stand beside them. */
static void
draw_charts (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  const GPtrArray *charts = ENT_VERDICT (data)->result ? ENT_VERDICT (data)->result->charts : NULL;
  const EntChartLook look = { adw_style_manager_get_dark (adw_style_manager_get_default ()),
                              FONT_SIZE };
  guint n_wide = 0;
  guint placed[2] = { 0, 0 };

  for (guint i = 0; charts && i < charts->len; i++)
    n_wide += ((EntChart *) charts->pdata[i])->wide;

  double left = n_wide > 0 ? WIDE_SHARE * (width + GUTTER) : 0;
  for (guint i = 0; charts && i < charts->len; i++) {
    const EntChart *chart = charts->pdata[i];
    guint place = placed[chart->wide]++;
    double across = chart->wide ? left : (width + GUTTER - left) / (charts->len - n_wide);
    double down = (height + GUTTER) / (chart->wide ? MAX (n_wide, 1) : 1);

    cairo_save (cr);
    cairo_translate (cr, chart->wide ? 0 : left + place * across, chart->wide ? place * down : 0);
    ent_chart_draw (chart, cr, across - GUTTER, down - GUTTER, &look);
    cairo_restore (cr);
  }
}

static char *
describe_correction (const EntResult *result)
{
  const EntItem *gain = ent_item_find (result->values, "gain");
  const EntItem *offset = ent_item_find (result->values, "offset");
  g_autofree char *gain_text = ent_item_format (gain);
  g_autofree char *offset_text = ent_item_format (offset);

  if (isnan (gain->number))
    return NULL;
  if (!offset->unit)
    return g_strdup_printf (_ ("Save stores a gain of %s, with today's date."), gain_text);
  return g_strdup_printf (_ ("Save stores a gain of %s and an offset of %s %s, with today's date."),
                          gain_text, offset_text, offset->unit);
}

void
ent_verdict_show (EntVerdict *self, EntResult *result, const char *progress)
{
  double passed = result ? ent_item_find (result->values, "passed")->number : NAN;
  g_autofree char *correction = result ? describe_correction (result) : NULL;
  g_autoptr (GString) cautions = g_string_new (NULL);

  for (guint i = 0; result && i < result->warnings->len; i++)
    g_string_append_printf (cautions, i > 0 ? " %s" : "%s",
                            (const char *) result->warnings->pdata[i]);
  ent_label_show (self->headline, result && !isnan (passed) ? result->finding : progress);
  ent_label_show (self->correction, correction);
  ent_label_show (self->cautions, cautions->str);
  gtk_image_set_from_icon_name (self->icon, isnan (passed) ? "content-loading-symbolic"
                                            : passed != 0  ? "object-select-symbolic"
                                                           : "dialog-error-symbolic");
  ent_widget_set_style (self->banner, "passed", passed == 1);
  ent_widget_set_style (self->banner, "failure", passed == 0);

  g_autoptr (EntResult) previous = self->result;
  self->result = result ? ent_result_ref (result) : NULL;
  gtk_widget_queue_draw (GTK_WIDGET (self->charts));
}

static void
ent_verdict_finalize (GObject *object)
{
  g_clear_pointer (&ENT_VERDICT (object)->result, ent_result_unref);
  G_OBJECT_CLASS (ent_verdict_parent_class)->finalize (object);
}

static void
ent_verdict_class_init (EntVerdictClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_verdict_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("verdict.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, banner);
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, icon);
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, headline);
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, correction);
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, cautions);
  gtk_widget_class_bind_template_child (widget_class, EntVerdict, charts);
}

static void
ent_verdict_init (EntVerdict *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->charts, draw_charts, self, NULL);
}
