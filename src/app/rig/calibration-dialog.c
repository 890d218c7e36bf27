/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/calibration-dialog.h"

#include <glib/gi18n-lib.h>

#include "analysis/calibrate.h"
#include "app/rig/verdict.h"
#include "app/widgets.h"
#include "core/text.h"

#define TICK_MS 200
#define SHOWN_READING_TIME 0.5

struct _EntCalibrationDialog {
  AdwWindow parent_instance;
  AdwWindowTitle *heading;
  GtkWidget *save_button;
  GtkWidget *forget_button;
  GtkLabel *instructions;
  GtkLabel *problem;
  GtkWidget *syringe_controls;
  GtkSpinButton *volume;
  GtkWidget *manometer_controls;
  GtkEditable *manometer_entry;
  GtkWidget *take_button;
  GtkWidget *undo_button;
  GtkLabel *reading;
  EntVerdict *verdict;

  EntRig *rig;
  guint device;
  gboolean simulated;
  gboolean is_syringe;
  EntLive *live;
  EntSettings *options;
  EntResult *result;
  GArray *points;
  double since;     /* when the strokes, or the readings of a point, began */
  double manometer; /* of the point being taken, or NaN */
  guint tick;
};

G_DEFINE_FINAL_TYPE (EntCalibrationDialog, ent_calibration_dialog, ADW_TYPE_WINDOW)

static void
stimulate (EntCalibrationDialog *self, EntStimulus stimulus, double size)
{
  ent_recorder_stimulate (ent_rig_recorder (self->rig), self->device, stimulus, size);
  self->since = ent_now () + ENT_CALIBRATION_SETTLING_TIME;
}

/* Takes the result. */
static void
show_result (EntCalibrationDialog *self, EntResult *result, const char *progress)
{
  g_clear_pointer (&self->result, ent_result_unref);
  self->result = result;
  ent_verdict_show (self->verdict, result, progress);
  gtk_widget_set_sensitive (self->save_button,
                            result && !isnan (ent_item_find (result->values, "gain")->number));
}

static void
follow_strokes (EntCalibrationDialog *self)
{
  if (self->result && !isnan (ent_item_find (self->result->values, "passed")->number))
    return;

  EntResult *result =
      ent_calibrate_live_strokes (self->live, self->since, self->simulated, self->options, NULL);
  g_autofree char *progress =
      g_strdup_printf (_ ("Strokes: %u of %d"),
                       result ? ent_item_find (result->values, "strokes")->children->len : 0,
                       2 * ent_settings_integer (self->options, "strokes"));
  show_result (self, result, progress);
}

static void
show_points (EntCalibrationDialog *self)
{
  g_autoptr (EntStream) source =
      ent_live_snapshot (self->live, (EntSpan){ ent_now (), INFINITY }, 0);
  g_autofree char *progress = g_strdup_printf (_ ("Points taken: %u"), self->points->len);

  show_result (self,
               ent_calibrate_pressure ((EntPressurePoint *) self->points->data, self->points->len,
                                       source, self->options),
               progress);
  gtk_widget_set_sensitive (self->take_button, isnan (self->manometer));
  gtk_widget_set_sensitive (self->undo_button, self->points->len > 0);
}

static void
finish_point (EntCalibrationDialog *self)
{
  g_autoptr (EntStream) readings =
      ent_live_snapshot (self->live, (EntSpan){ self->since, INFINITY }, 0);
  EntPressurePoint point = { self->manometer };
  g_autoptr (GError) error = NULL;

  if (ent_read_steady_pressure (readings, &point.sensor, &error)) {
    g_array_append_val (self->points, point);
    gtk_editable_set_text (self->manometer_entry, "");
  }
  ent_label_show (self->problem, error ? error->message : NULL);
  self->manometer = NAN;
  show_points (self);
}

static void
follow_pressure (EntCalibrationDialog *self)
{
  g_autoptr (EntStream) latest =
      ent_live_snapshot (self->live, (EntSpan){ ent_now () - SHOWN_READING_TIME, INFINITY }, 0);
  double value = NAN;

  if (latest->n_samples > 0)
    ent_stream_read_channel (latest, 0, latest->n_samples - 1, 1, &value, NULL);

  g_autofree char *number = isnan (value) ? g_strdup ("–") : ent_format_fixed (value, 1);
  g_autofree char *text = g_strdup_printf (
      isnan (self->manometer) ? _ ("Sensor: %s mmHg") : _ ("Hold still… %s mmHg"), number);
  ent_label_show (self->reading, text);
  if (!isnan (self->manometer) && ent_now () > self->since + ENT_PRESSURE_READING_TIME)
    finish_point (self);
}

static gboolean
on_tick (gpointer data)
{
  EntCalibrationDialog *self = data;
  g_autoptr (EntDeviceStatus) status =
      ent_recorder_status (ent_rig_recorder (self->rig), self->device);

  if (self->is_syringe) {
    ent_label_show (self->problem, status->message);
    follow_strokes (self);
  } else {
    follow_pressure (self);
  }
  return G_SOURCE_CONTINUE;
}

static void
on_take_point (EntCalibrationDialog *self)
{
  if (!isnan (self->manometer))
    return;
  if (!ent_parse_number (gtk_editable_get_text (self->manometer_entry), &self->manometer)) {
    ent_label_show (self->problem, _ ("Type what the manometer shows, with a decimal point."));
    return;
  }
  ent_label_show (self->problem, NULL);
  stimulate (self, ENT_STIMULUS_PRESSURE, self->manometer);
  show_points (self);
}

static void
on_undo_point (EntCalibrationDialog *self)
{
  g_array_set_size (self->points, self->points->len - 1);
  show_points (self);
}

static void
on_start_over (EntCalibrationDialog *self)
{
  ent_label_show (self->problem, NULL);
  g_clear_pointer (&self->result, ent_result_unref);
  g_array_set_size (self->points, 0);
  self->manometer = NAN;
  if (self->is_syringe) {
    ent_settings_set_number (self->options, "volume", gtk_spin_button_get_value (self->volume),
                             NULL);
    stimulate (self, ENT_STIMULUS_SYRINGE, gtk_spin_button_get_value (self->volume));
    follow_strokes (self);
  } else {
    stimulate (self, ENT_STIMULUS_PRESSURE, 0);
    gtk_editable_set_text (self->manometer_entry, "0");
    gtk_widget_grab_focus (GTK_WIDGET (self->manometer_entry));
    show_points (self);
  }
}

/* A device reads its calibration as it connects. NULL forgets it. */
static void
store (EntCalibrationDialog *self, const EntCalibration *calibration)
{
  g_autoptr (EntDeviceConfig) config =
      ent_device_config_copy (ent_rig_setup (self->rig)->devices->pdata[self->device]);
  g_autoptr (GError) error = NULL;

  ent_settings_reset (config->settings, "calibrated");
  if ((calibration ? ent_calibration_save (config, self->simulated, calibration, &error)
                   : ent_calibration_forget (config, self->simulated, &error)) &&
      ent_rig_replace (self->rig, self->device, config, &error))
    gtk_window_destroy (GTK_WINDOW (self));
  else
    ent_label_show (self->instructions, error->message);
}

static void
on_save (EntCalibrationDialog *self)
{
  g_autoptr (EntCalibration) calibration = ent_calibration_from_result (self->result);

  store (self, calibration);
}

static void
on_forget (EntCalibrationDialog *self)
{
  store (self, NULL);
}

static void
ent_calibration_dialog_unmap (GtkWidget *widget)
{
  EntCalibrationDialog *self = ENT_CALIBRATION_DIALOG (widget);

  g_clear_handle_id (&self->tick, g_source_remove);
  stimulate (self, ENT_STIMULUS_SUBJECT, 0);
  GTK_WIDGET_CLASS (ent_calibration_dialog_parent_class)->unmap (widget);
}

static void
ent_calibration_dialog_finalize (GObject *object)
{
  EntCalibrationDialog *self = ENT_CALIBRATION_DIALOG (object);

  g_clear_pointer (&self->result, ent_result_unref);
  g_array_unref (self->points);
  ent_settings_free (self->options);
  ent_live_unref (self->live);
  g_object_unref (self->rig);
  G_OBJECT_CLASS (ent_calibration_dialog_parent_class)->finalize (object);
}

static void
ent_calibration_dialog_class_init (EntCalibrationDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_calibration_dialog_finalize;
  widget_class->unmap = ent_calibration_dialog_unmap;
  g_type_ensure (ENT_TYPE_VERDICT);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               ENT_RESOURCE ("calibration-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, save_button);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, forget_button);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, instructions);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, syringe_controls);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, volume);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, manometer_controls);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, manometer_entry);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, take_button);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, undo_button);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, reading);
  gtk_widget_class_bind_template_child (widget_class, EntCalibrationDialog, verdict);
  gtk_widget_class_bind_template_callback (widget_class, on_take_point);
  gtk_widget_class_bind_template_callback (widget_class, on_undo_point);
  gtk_widget_class_bind_template_callback (widget_class, on_start_over);
  gtk_widget_class_bind_template_callback (widget_class, on_save);
  gtk_widget_class_bind_template_callback (widget_class, on_forget);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_calibration_dialog_init (EntCalibrationDialog *self)
{
  self->points = g_array_new (FALSE, FALSE, sizeof (EntPressurePoint));
  gtk_widget_init_template (GTK_WIDGET (self));
}

gboolean
ent_calibration_is_possible (const EntDeviceStatus *status)
{
  g_autoptr (EntLive) flow = ent_device_status_find_stream (status, ENT_KIND_FLOW);
  g_autoptr (EntLive) pressure = ent_device_status_find_stream (status, ENT_KIND_PRESSURE);

  return flow || pressure;
}

void
ent_calibration_dialog_present (GtkWindow *parent, EntRig *rig, guint device)
{
  EntCalibrationDialog *self =
      g_object_new (ENT_TYPE_CALIBRATION_DIALOG, "transient-for", parent, NULL);
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (ent_rig_recorder (rig), device);
  const char *name = ent_recorder_config (ent_rig_recorder (rig), device)->name;
  g_autofree char *subtitle =
      g_strdup_printf (status->simulated ? _ ("%s, simulated") : "%s", name);

  self->rig = g_object_ref (rig);
  self->device = device;
  self->simulated = status->simulated;
  self->live = ent_device_status_find_stream (status, ENT_KIND_FLOW);
  self->is_syringe = self->live != NULL;
  if (!self->is_syringe)
    self->live = ent_device_status_find_stream (status, ENT_KIND_PRESSURE);
  self->options = self->is_syringe ? ent_analysis_new_options (&ent_syringe_analysis)
                                   : ent_settings_new (ent_manometer_options);

  gtk_window_set_title (GTK_WINDOW (self),
                        self->is_syringe ? _ ("Syringe Calibration") : _ ("Manometer Calibration"));
  adw_window_title_set_subtitle (self->heading, subtitle);
  ent_label_show (
      self->instructions,
      self->is_syringe
          ? _ ("Connect the syringe to the sensor. Move the plunger steadily from stop to stop, "
               "three times each way, within a minute.")
          : _ ("Connect the sensor and the manometer to one line. Hold a pressure, type what the "
               "manometer shows, and take the point. Start at 0, and take at least three."));
  gtk_widget_set_visible (self->syringe_controls, self->is_syringe);
  gtk_widget_set_visible (self->manometer_controls, !self->is_syringe);
  gtk_widget_set_visible (self->forget_button, status->calibration != NULL);
  g_signal_connect_swapped (self->volume, "value-changed", G_CALLBACK (on_start_over), self);
  on_start_over (self);
  self->tick = g_timeout_add (TICK_MS, on_tick, self);
  gtk_window_present (GTK_WINDOW (self));
}
