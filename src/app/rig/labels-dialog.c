/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/labels-dialog.h"

#include <glib/gi18n-lib.h>

#include "app/rig/form-dialog.h"

/* A scrolling page has no height of its own. */
#define WIDTH 480
#define HEAD_HEIGHT 160
#define ROW_HEIGHT 55
#define TALLEST 680

/* A text setting for each sensor, keyed by its name. */
typedef struct {
  EntRig *rig;
  guint device;
  GArray *specs;
} Labelling;

static void
labelling_free (gpointer data, GClosure *closure)
{
  Labelling *labelling = data;

  g_object_unref (labelling->rig);
  g_array_unref (labelling->specs);
  g_free (labelling);
}

static void
on_applied (EntFormDialog *dialog, const Labelling *labelling)
{
  const EntSettings *labels = ent_form_dialog_settings (dialog, 0);
  g_autoptr (EntDeviceConfig) config =
      ent_device_config_copy (ent_rig_setup (labelling->rig)->devices->pdata[labelling->device]);
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < ent_settings_n_specs (labels); i++) {
    const char *sensor = ent_settings_spec (labels, i)->key;
    const char *label = ent_settings_text (labels, sensor);

    if (label)
      g_hash_table_insert (config->labels, g_strdup (sensor), g_strdup (label));
    else
      g_hash_table_remove (config->labels, sensor);
  }
  if (!ent_rig_replace (labelling->rig, labelling->device, config, &error))
    g_signal_emit_by_name (labelling->rig, "error", error->message);
}

static void
add_sensors (GArray *specs, const EntStream *stream)
{
  for (guint c = 0; c < stream->channels->len; c++) {
    const EntChannel *channel = ent_stream_channel (stream, c);
    g_autofree char *sensor = ent_channel_sensor (channel, NULL);
    /* The form keeps using these strings, and there are only ever a few. */
    EntSettingSpec spec = { g_intern_string (*sensor ? sensor : channel->name), ENT_SETTING_TEXT,
                            .unit = *channel->unit ? g_intern_string (channel->unit) : NULL };

    g_array_append_val (specs, spec);
  }
}

void
ent_labels_dialog_present (GtkWindow *parent, EntRig *rig, guint device)
{
  const EntDeviceConfig *config = ent_rig_setup (rig)->devices->pdata[device];
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (ent_rig_recorder (rig), device);
  EntFormDialog *dialog = ent_form_dialog_new (parent, _ ("Channel Labels"));
  Labelling *labelling = g_new (Labelling, 1);

  *labelling =
      (Labelling){ g_object_ref (rig), device, g_array_new (TRUE, TRUE, sizeof (EntSettingSpec)) };
  for (guint i = 0; i < status->streams->len; i++)
    add_sensors (labelling->specs, ent_live_description (status->streams->pdata[i]));

  /* The axes of a sensor repeat its key, which the settings take once. */
  g_autoptr (EntSettings) labels = ent_settings_new ((EntSettingSpec *) labelling->specs->data);
  for (guint i = 0; i < ent_settings_n_specs (labels); i++) {
    const char *sensor = ent_settings_spec (labels, i)->key;

    if (g_hash_table_contains (config->labels, sensor))
      ent_settings_set (labels, sensor, g_hash_table_lookup (config->labels, sensor), NULL);
  }
  ent_form_dialog_add (dialog, "",
                       _ ("Say where each sensor is, such as “left ankle” or “diaphragm”. Step "
                          "detection goes by these words."),
                       labels);
  gtk_window_set_default_size (
      GTK_WINDOW (dialog), WIDTH,
      MIN (TALLEST, HEAD_HEIGHT + ROW_HEIGHT * (int) ent_settings_n_specs (labels)));
  g_signal_connect_data (dialog, "applied", G_CALLBACK (on_applied), labelling, labelling_free, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}
