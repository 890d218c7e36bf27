/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/device-row.h"

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "app/widgets.h"
#include "core/text.h"

struct _EntDeviceRow {
  GtkListBoxRow parent_instance;
  GtkLabel *name;
  GtkLabel *kind;
  GtkWidget *state_box;
  GtkImage *state_icon;
  GtkLabel *state;
  GtkLabel *message;
  GtkLabel *rates;
  GtkLabel *loss;
  GtkWidget *remove_button;
  EntStation *station;
};

G_DEFINE_FINAL_TYPE (EntDeviceRow, ent_device_row, GTK_TYPE_LIST_BOX_ROW)

static const struct {
  const char *icon;
  const char *style;
} looks[] = {
  [ENT_DEVICE_WAITING] = { "content-loading-symbolic", "dim-label" },
  [ENT_DEVICE_LIVE] = { "object-select-symbolic", "success" },
  [ENT_DEVICE_STALLED] = { "dialog-warning-symbolic", "warning" },
  [ENT_DEVICE_LOST] = { "dialog-error-symbolic", "error" },
};

static void
on_remove (EntDeviceRow *self)
{
  g_autofree char *name = g_strdup (gtk_label_get_text (self->name));

  ent_station_remove_device (self->station, name);
}

static void
ent_device_row_class_init (EntDeviceRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("device-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, name);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, kind);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, state_box);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, state_icon);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, state);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, message);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, rates);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, loss);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, remove_button);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
}

static void
ent_device_row_init (EntDeviceRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_device_row_new (EntStation *station)
{
  EntDeviceRow *self = g_object_new (ENT_TYPE_DEVICE_ROW, NULL);

  self->station = station;
  return GTK_WIDGET (self);
}

static char *
describe_rates (const EntDeviceStatus *status)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; status->state == ENT_DEVICE_LIVE && i < status->streams->len; i++) {
    EntLive *live = status->streams->pdata[i];
    const char *name = ent_live_description (live)->name;
    double rate = ent_live_rate (live);
    g_autofree char *number = isnan (rate) ? g_strdup ("–") : ent_format_fixed (rate, 1);

    if (i > 0)
      g_string_append (text, " · ");
    if (status->streams->len > 1)
      g_string_append_printf (text, "%s\u00A0", strchr (name, '.') ? strchr (name, '.') + 1 : name);
    g_string_append_printf (text, "%s\u00A0Hz", number);
  }
  return g_string_free (text, FALSE);
}

static char *
describe_loss (const EntDeviceStatus *status)
{
  g_autofree char *seconds = ent_format_fixed (status->lost_time, status->lost_time < 1 ? 3 : 1);

  if (status->lost_time > 0)
    return g_strdup_printf (_ ("%s s lost"), seconds);
  return g_strdup (status->state == ENT_DEVICE_LIVE ? _ ("No loss") : NULL);
}

void
ent_device_row_show (EntDeviceRow *self, const EntDeviceConfig *config,
                     const EntDeviceStatus *status)
{
  const char *title = ent_module_translate (config->module, config->module->title);
  g_autofree char *simulated = g_strdup_printf (_ ("%s, simulated"), title);
  g_autofree char *rates = describe_rates (status);
  g_autofree char *loss = describe_loss (status);

  ent_label_show (self->name, config->name);
  ent_label_show (self->kind, status->simulated ? simulated : title);
  ent_label_show (self->state, ent_device_state_label (status->state));
  ent_label_show (self->message, status->message);
  ent_label_show (self->rates, rates);
  ent_label_show (self->loss, loss);
  ent_widget_set_style (GTK_WIDGET (self->loss), "warning", status->lost_time > 0);
  if (!gtk_widget_has_css_class (self->state_box, looks[status->state].style)) {
    gtk_image_set_from_icon_name (self->state_icon, looks[status->state].icon);
    for (gsize i = 0; i < G_N_ELEMENTS (looks); i++)
      ent_widget_set_style (self->state_box, looks[i].style, i == status->state);
  }
  gtk_widget_set_sensitive (self->remove_button, !ent_station_is_recording (self->station));
}
