/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/device-row.h"

#include <glib/gi18n-lib.h>

#include "acquire/modules.h"
#include "app/rig/calibration-dialog.h"
#include "app/rig/commands.h"
#include "app/rig/device-dialog.h"
#include "app/rig/labels-dialog.h"
#include "app/widgets.h"
#include "core/text.h"

/* From this many streams of one rate on, they are summed up. */
#define CROWD 4

struct _EntDeviceRow {
  GtkListBoxRow parent_instance;
  GtkLabel *name;
  GtkLabel *kind;
  GtkWidget *state_box;
  GtkImage *state_icon;
  GtkLabel *state;
  GtkLabel *note;
  GtkLabel *message;
  GtkProgressBar *progress;
  GtkLabel *rates;
  GtkLabel *loss;
  GtkLabel *calibration;
  GMenu *commands;
  EntRig *rig;
  const EntModule *module; /* whose commands are in the menu */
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
  [ENT_DEVICE_DOWNLOADING] = { "folder-download-symbolic", "accent" },
  [ENT_DEVICE_DONE] = { "object-select-symbolic", "success" },
};

static void
on_action (GtkWidget *row, const char *action, GVariant *parameter)
{
  EntRig *rig = ENT_DEVICE_ROW (row)->rig;
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (row));
  guint index = gtk_list_box_row_get_index (GTK_LIST_BOX_ROW (row));

  if (g_str_equal (action, "device.settings"))
    gtk_window_present (GTK_WINDOW (
        ent_device_dialog_new (window, rig, ent_rig_setup (rig)->devices->pdata[index])));
  else if (g_str_equal (action, "device.labels"))
    ent_labels_dialog_present (window, rig, index);
  else if (g_str_equal (action, "device.calibrate"))
    ent_calibration_dialog_present (window, rig, index);
  else if (g_str_equal (action, "device.command"))
    ent_command_request (row, rig, ent_recorder_config (ent_rig_recorder (rig), index)->name,
                         g_variant_get_string (parameter, NULL));
  else
    ent_rig_remove (rig, index);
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
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, note);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, message);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, progress);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, rates);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, loss);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, calibration);
  gtk_widget_class_bind_template_child (widget_class, EntDeviceRow, commands);
  gtk_widget_class_install_action (widget_class, "device.command", "s", on_action);
  gtk_widget_class_install_action (widget_class, "device.settings", NULL, on_action);
  gtk_widget_class_install_action (widget_class, "device.labels", NULL, on_action);
  gtk_widget_class_install_action (widget_class, "device.calibrate", NULL, on_action);
  gtk_widget_class_install_action (widget_class, "device.remove", NULL, on_action);
}

static void
ent_device_row_init (EntDeviceRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ent_device_row_new (EntRig *rig)
{
  EntDeviceRow *self = g_object_new (ENT_TYPE_DEVICE_ROW, NULL);

  self->rig = rig;
  return GTK_WIDGET (self);
}

static char *
format_rate (double rate)
{
  return isnan (rate) ? g_strdup ("–") : ent_format_fixed (rate, 1);
}

/* The streams that share a nominal rate. */
typedef struct {
  guint first;
  guint count;
  double slowest;
  double fastest;
} Peers;

static Peers
find_peers (const GPtrArray *streams, guint index)
{
  double nominal = ent_live_description (streams->pdata[index])->nominal_rate;
  Peers peers = { index, 0, NAN, NAN };

  for (guint i = 0; i < streams->len; i++) {
    double other = ent_live_description (streams->pdata[i])->nominal_rate;

    if (other != nominal && !(isnan (other) && isnan (nominal)))
      continue;
    peers.first = MIN (peers.first, i);
    peers.count++;
    peers.slowest = fmin (peers.slowest, ent_live_rate (streams->pdata[i]));
    peers.fastest = fmax (peers.fastest, ent_live_rate (streams->pdata[i]));
  }
  return peers;
}

static char *
describe_crowd (const Peers *peers)
{
  g_autofree char *slowest = format_rate (peers->slowest);
  g_autofree char *fastest = format_rate (peers->fastest);
  g_autofree char *range =
      g_strjoin ("–", slowest, g_str_equal (slowest, fastest) ? NULL : fastest, NULL);

  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u\u00A0stream\u00A0at\u00A0%s\u00A0Hz",
                                       "%u\u00A0streams\u00A0at\u00A0%s\u00A0Hz", peers->count),
                          peers->count, range);
}

static char *
describe_rate (EntLive *live, gboolean with_name)
{
  const char *name = ent_live_description (live)->name;
  g_autofree char *rate = format_rate (ent_live_rate (live));

  if (!with_name)
    return g_strdup_printf ("%s\u00A0Hz", rate);
  return g_strdup_printf ("%s\u00A0%s\u00A0Hz", strchr (name, '.') ? strchr (name, '.') + 1 : name,
                          rate);
}

static char *
describe_rates (const EntDeviceStatus *status)
{
  const GPtrArray *streams = status->streams;
  GString *text = g_string_new (NULL);

  for (guint i = 0; status->state == ENT_DEVICE_LIVE && i < streams->len; i++) {
    Peers peers = find_peers (streams, i);
    g_autofree char *part = peers.count < CROWD
                                ? describe_rate (streams->pdata[i], streams->len > 1)
                            : peers.first == i ? describe_crowd (&peers)
                                               : NULL;

    if (part)
      g_string_append_printf (text, "%s%s", text->len > 0 ? " · " : "", part);
  }
  return g_string_free (text, FALSE);
}

static char *
describe_loss_and_battery (const EntDeviceStatus *status)
{
  g_autofree char *seconds = ent_format_fixed (status->lost_time, status->lost_time < 1 ? 3 : 1);
  GString *text = g_string_new (NULL);

  if (status->lost_time > 0)
    g_string_printf (text, _ ("%s s lost"), seconds);
  else if (status->state == ENT_DEVICE_LIVE)
    g_string_assign (text, _ ("No loss"));
  if (!isnan (status->battery)) {
    g_string_append (text, text->len > 0 ? " · " : "");
    g_string_append_printf (text, _ ("Battery %.0f %%"), status->battery);
  }
  return g_string_free (text, FALSE);
}

/* All but a command restart the device. A recording allows that only if it is not delivering. */
static void
enable_actions (EntDeviceRow *self, const EntDeviceStatus *status)
{
  GtkWidget *row = GTK_WIDGET (self);
  gboolean idle = !ent_rig_is_recording (self->rig);
  gboolean absent = status->state == ENT_DEVICE_WAITING || status->state == ENT_DEVICE_LOST ||
                    status->state == ENT_DEVICE_DONE;

  gtk_widget_action_set_enabled (row, "device.command", status->has_delivered && !absent);
  gtk_widget_action_set_enabled (row, "device.settings", idle || absent);
  gtk_widget_action_set_enabled (row, "device.labels", idle && status->streams->len > 0);
  gtk_widget_action_set_enabled (row, "device.calibrate",
                                 idle && ent_calibration_is_possible (status));
  gtk_widget_action_set_enabled (row, "device.remove",
                                 idle || (absent && ent_rig_setup (self->rig)->devices->len > 1));
}

static void
show_state (EntDeviceRow *self, const EntDeviceStatus *status)
{
  g_autofree char *share = g_strdup_printf (_ ("%.0f %%"), floor (100 * status->progress));

  ent_label_show (self->state, ent_device_state_label (status->state));
  if (g_strcmp0 (gtk_image_get_icon_name (self->state_icon), looks[status->state].icon) != 0) {
    gtk_image_set_from_icon_name (self->state_icon, looks[status->state].icon);
    gtk_widget_set_css_classes (self->state_box,
                                (const char *[]){ looks[status->state].style, NULL });
  }
  g_object_set (self->progress, "visible", status->state == ENT_DEVICE_DOWNLOADING, NULL);
  if (status->state == ENT_DEVICE_DOWNLOADING)
    g_object_set (self->progress, "fraction", status->progress, "text", share, NULL);
}

static void
offer_commands (EntDeviceRow *self, const EntModule *module)
{
  if (self->module == module)
    return;

  g_autoptr (GMenuModel) section = ent_commands_menu (module, "device.command");
  self->module = module;
  g_menu_remove_all (self->commands);
  if (module->commands)
    g_menu_append_section (self->commands, NULL, section);
}

void
ent_device_row_refresh (EntDeviceRow *self)
{
  guint index = gtk_list_box_row_get_index (GTK_LIST_BOX_ROW (self));
  const EntDeviceConfig *config = ent_rig_setup (self->rig)->devices->pdata[index];
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (ent_rig_recorder (self->rig), index);
  const char *title = ent_module_translate (config->module, config->module->title);
  g_autofree char *simulated = g_strdup_printf (_ ("%s, simulated"), title);
  g_autofree char *rates = describe_rates (status);
  g_autofree char *loss = describe_loss_and_battery (status);

  ent_label_show (self->name, config->name);
  ent_label_show (self->kind, status->simulated ? simulated : title);
  show_state (self, status);
  ent_label_show (self->note, status->note);
  ent_label_show (self->message, status->message);
  ent_label_show (self->rates, rates);
  ent_label_show (self->loss, loss);
  ent_widget_set_style (GTK_WIDGET (self->loss), "warning", status->lost_time > 0);
  ent_label_show (self->calibration, status->calibration);
  offer_commands (self, config->module);
  enable_actions (self, status);
}
