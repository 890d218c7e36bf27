/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/calibration.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/facts.h"
#include "core/files.h"
#include "core/json.h"

#define CALIBRATION_FORMAT "entrain-calibration"
#define CALIBRATION_VERSION 1
/* Far beyond this, the samples would be recorded as infinite or as 0. */
#define LARGEST_FACTOR 1e6

EntCalibration *
ent_calibration_new (const char *kind, const char *method, double gain, double offset)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  EntCalibration *calibration = g_new (EntCalibration, 1);

  *calibration = (EntCalibration){ g_strdup (kind), g_strdup (method),
                                   g_date_time_format (now, "%Y-%m-%dT%H:%M:%S%:z"), gain, offset };
  return calibration;
}

void
ent_calibration_free (EntCalibration *calibration)
{
  g_free (calibration->kind);
  g_free (calibration->method);
  g_free (calibration->date);
  g_free (calibration);
}

static char *
path_for (const EntDeviceConfig *device, gboolean simulated)
{
  return g_strdup_printf ("%s/entrain/calibrations/%s.%s%s.json", g_get_user_data_dir (),
                          device->module->id, device->name, simulated ? ".simulated" : "");
}

gboolean
ent_calibration_load (const EntDeviceConfig *device, gboolean simulated,
                      EntCalibration **calibration, GError **error)
{
  g_autofree char *path = path_for (device, simulated);

  *calibration = NULL;
  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return TRUE;

  g_autoptr (JsonObject) saved =
      ent_json_load_document (path, CALIBRATION_FORMAT, CALIBRATION_VERSION, error);
  if (!saved)
    return FALSE;

  g_autoptr (EntCalibration) found = g_new (EntCalibration, 1);
  *found = (EntCalibration){ g_strdup (ent_json_text (saved, "kind")),
                             g_strdup (ent_json_text (saved, "method")),
                             g_strdup (ent_json_text (saved, "date")),
                             ent_json_number (saved, "gain"), ent_json_number (saved, "offset") };
  if (!found->kind || !found->method || !found->date || !g_str_is_ascii (found->date) ||
      !(found->gain > 0) || isnan (found->offset))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("%s lacks a kind, a method, a date, a positive gain or an offset"), path);
  if (found->gain > LARGEST_FACTOR || found->gain < 1 / LARGEST_FACTOR ||
      fabs (found->offset) > LARGEST_FACTOR)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("%s has a gain or an offset that no sensor could need"), path);
  *calibration = g_steal_pointer (&found);
  return TRUE;
}

gboolean
ent_calibration_save (const EntDeviceConfig *device, gboolean simulated,
                      const EntCalibration *calibration, GError **error)
{
  g_autoptr (JsonObject) saved = ent_json_new_document (CALIBRATION_FORMAT, CALIBRATION_VERSION);
  g_autofree char *path = path_for (device, simulated);

  json_object_set_string_member (saved, "kind", calibration->kind);
  json_object_set_string_member (saved, "method", calibration->method);
  json_object_set_string_member (saved, "date", calibration->date);
  json_object_set_double_member (saved, "gain", calibration->gain);
  json_object_set_double_member (saved, "offset", calibration->offset);
  return ent_file_make_folder_for (path, error) && ent_json_save_document (saved, path, error);
}

gboolean
ent_calibration_forget (const EntDeviceConfig *device, gboolean simulated, GError **error)
{
  g_autofree char *path = path_for (device, simulated);

  return g_unlink (path) == 0 || errno == ENOENT || ent_fail_to_write (error, path);
}

char *
ent_calibration_describe (const EntCalibration *calibration)
{
  if (calibration->offset == 0)
    return g_strdup_printf (_ ("Calibrated on %.10s: gain %.4f"), calibration->date,
                            calibration->gain);
  return g_strdup_printf (_ ("Calibrated on %.10s: gain %.4f, offset %+.3f"), calibration->date,
                          calibration->gain, calibration->offset);
}

gboolean
ent_calibration_attach (const EntCalibration *calibration, EntStream *description)
{
  GVariantDict *attributes = description->attributes;

  for (guint i = 0; i < description->channels->len; i++)
    if (!g_str_equal (ent_stream_channel (description, i)->kind, calibration->kind))
      return FALSE;

  for (guint i = 0; i < description->channels->len; i++) {
    EntChannel *channel = ent_stream_channel (description, i);

    channel->low = ent_calibration_apply (calibration, channel->low);
    channel->high = ent_calibration_apply (calibration, channel->high);
  }
  g_variant_dict_insert (attributes, "calibration_gain", "d",
                         calibration->gain * ent_facts_number (attributes, "calibration_gain"));
  g_variant_dict_insert (attributes, "calibration_offset", "d",
                         calibration->gain * ent_facts_number (attributes, "calibration_offset") +
                             calibration->offset);
  g_variant_dict_insert (attributes, "lab_gain", "d", calibration->gain);
  g_variant_dict_insert (attributes, "lab_offset", "d", calibration->offset);
  g_variant_dict_insert (attributes, "calibration_method", "s", calibration->method);
  g_variant_dict_insert (attributes, "calibration_date", "s", calibration->date);
  return TRUE;
}
