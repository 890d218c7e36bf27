/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "cli/bench.h"
#include "cli/cli.h"
#include "core/text.h"
#include "formats/import.h"
#include "report/report.h"

typedef struct {
  gboolean is_syringe;
  EntSettings *options;
  char *device;
  char *measured;
  char *manometer;
  char *sensor;
  char *report;
  GStrv files;
  gboolean simulated;
  gboolean json;
  gboolean dry_run;
  gboolean forget;
} Request;

static void
request_clear (Request *request)
{
  g_clear_pointer (&request->options, ent_settings_free);
  g_free (request->device);
  g_free (request->measured);
  g_free (request->manometer);
  g_free (request->sensor);
  g_free (request->report);
  g_strfreev (request->files);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, request_clear)

static GArray *
parse_numbers (const char *option, const char *text, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text ? text : "", ",", -1);
  g_autoptr (GArray) numbers = g_array_new (FALSE, TRUE, sizeof (double));
  gboolean valid = items[0] != NULL;

  g_array_set_size (numbers, g_strv_length (items));
  for (guint i = 0; valid && items[i]; i++)
    valid = ent_parse_number (items[i], &g_array_index (numbers, double, i));
  if (!valid)
    ent_fail (error, ENT_ERROR_USAGE,
              _ ("%s takes numbers with commas between them, such as 1.5,2.5"), option);
  return valid ? g_steal_pointer (&numbers) : NULL;
}

static EntResult *
check_typed_volumes (const Request *request, GError **error)
{
  g_autoptr (GArray) volumes = parse_numbers ("--measured", request->measured, error);

  return volumes ? ent_calibrate_volumes ((double *) volumes->data, volumes->len, request->options,
                                          error)
                 : NULL;
}

static EntResult *
check_columns (const Request *request, const double *manometer, const double *sensor, gsize count)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (EntPressurePoint));

  for (gsize i = 0; i < count; i++)
    g_array_append_vals (points, &(EntPressurePoint){ manometer[i], sensor[i] }, 1);
  return ent_calibrate_pressure ((EntPressurePoint *) points->data, count, NULL, request->options);
}

static EntResult *
check_typed_pressures (const Request *request, GError **error)
{
  g_autoptr (GArray) manometer = parse_numbers ("--manometer", request->manometer, error);
  g_autoptr (GArray) sensor = manometer ? parse_numbers ("--sensor", request->sensor, error) : NULL;

  if (!sensor)
    return NULL;
  if (sensor->len == manometer->len)
    return check_columns (request, (double *) manometer->data, (double *) sensor->data,
                          sensor->len);
  ent_fail (error, ENT_ERROR_USAGE, _ ("--manometer has %u values, but --sensor has %u"),
            manometer->len, sensor->len);
  return NULL;
}

static EntResult *
check_recorded_strokes (const Request *request, GError **error)
{
  g_autoptr (EntRecording) recording =
      ent_recording_open (request->files[0], request->options, NULL, error);
  g_autoptr (EntWorkspace) workspace = recording ? ent_workspace_new (recording) : NULL;

  return workspace
             ? ent_analysis_run (&ent_syringe_analysis,
                                 &(EntJob){ workspace, request->options, ENT_SPAN_ALL }, error)
             : NULL;
}

static EntResult *
check (const Request *request, const EntDeviceConfig *device, GError **error)
{
  if (request->measured)
    return check_typed_volumes (request, error);
  if (request->manometer || request->sensor)
    return check_typed_pressures (request, error);
  if (request->files[0])
    return check_recorded_strokes (request, error);
  if (request->is_syringe)
    return ent_cli_pump_syringe (device, request->options, error);
  return ent_cli_read_manometer (device, request->options, error);
}

static int
conclude (const Request *request, const EntDeviceConfig *device, const EntResult *result)
{
  g_autofree char *text = request->json ? ent_report_json (result) : ent_report_text (result);
  g_autoptr (EntCalibration) calibration = ent_calibration_from_result (result);
  g_autoptr (GError) error = NULL;

  g_print ("%s%s", text, request->json ? "\n" : "");
  if (calibration && device && !request->dry_run) {
    g_autofree char *description = ent_calibration_describe (calibration);

    if (!ent_calibration_save (device, device->simulated || result->recording->simulated,
                               calibration, &error))
      return ent_cli_fail (error);
    ent_cli_say ("%s: %s", device->name, description);
  } else if (calibration && !request->dry_run) {
    ent_cli_say (_ ("Nothing was stored. Name the device with --device to keep this calibration."));
  }
  if (request->report && !ent_report_write (&result, 1, request->report, &error))
    return ent_cli_fail (error);
  return calibration ? ENT_EXIT_DONE : ENT_EXIT_FAILED;
}

static gboolean
parse (GStrv arguments, Request *request, GError **error)
{
  const GOptionEntry common[] = {
    { "device", 0, 0, G_OPTION_ARG_FILENAME, &request->device,
      _ ("The device to keep the calibration for, and to read if no values are given"),
      _ ("MODULE[:KEY=VALUE,…]") },
    { "simulated", 0, 0, G_OPTION_ARG_NONE, &request->simulated,
      _ ("Practise on the device's simulator") },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &request->dry_run, _ ("Only check, and store nothing") },
    { "forget", 0, 0, G_OPTION_ARG_NONE, &request->forget, _ ("Remove the device's calibration") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &request->json, _ ("Print JSON") },
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &request->report, _ ("Write a report with charts"),
      "OUT.pdf" },
  };
  const GOptionEntry syringe[] = {
    { "measured", 0, 0, G_OPTION_ARG_FILENAME, &request->measured,
      _ ("Volumes that the uncalibrated sensor measured"), "L[,L…]" },
  };
  const GOptionEntry pressure[] = {
    { "manometer", 0, 0, G_OPTION_ARG_FILENAME, &request->manometer, _ ("The manometer's readings"),
      "MMHG,MMHG,…" },
    { "sensor", 0, 0, G_OPTION_ARG_FILENAME, &request->sensor,
      _ ("The uncalibrated sensor's readings"), "MMHG,MMHG,…" },
  };
  g_autoptr (GArray) entries = g_array_new (TRUE, FALSE, sizeof (GOptionEntry));

  g_array_append_vals (entries, common, G_N_ELEMENTS (common));
  if (request->is_syringe) {
    g_array_append_vals (entries, syringe, G_N_ELEMENTS (syringe));
    request->options = ent_analysis_new_options (&ent_syringe_analysis);
    ent_settings_extend (request->options, ent_import_options ());
  } else {
    g_array_append_vals (entries, pressure, G_N_ELEMENTS (pressure));
    request->options = ent_settings_new (ent_manometer_options);
  }
  request->files = ent_cli_parse (
      arguments, request->is_syringe ? _ ("[FILE]") : NULL,
      request->is_syringe
          ? _ ("Checks a flow sensor against a syringe: live, or from a recording or typed "
               "volumes.")
          : _ ("Checks a pressure sensor against a manometer: live, or from typed readings."),
      (GOptionEntry *) entries->data, request->options, error);
  if (!request->files || (request->report && !ent_report_check_path (request->report, error)))
    return FALSE;

  guint n_files = g_strv_length (request->files);
  gboolean typed = request->measured || request->manometer || request->sensor;
  if (n_files > (request->is_syringe && !typed ? 1 : 0))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("Unexpected argument “%s”."),
                     request->files[n_files - 1]);
  if (!request->device && (request->forget || (!typed && n_files == 0)))
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("Name the device with --device, or give its readings."));
  return TRUE;
}

int
ent_command_calibrate (GStrv arguments)
{
  const char *kind = arguments[1];
  g_auto (Request) request = { .is_syringe = g_strcmp0 (kind, "syringe") == 0 };
  g_autoptr (EntDeviceConfig) device = NULL;
  g_autoptr (GError) error = NULL;

  if (!request.is_syringe && g_strcmp0 (kind, "pressure") != 0) {
    const char *usage = _ ("Usage: entrain-cli calibrate syringe|pressure [OPTION…]\n\n"
                           "“entrain-cli calibrate syringe --help” lists the options.");
    gboolean asked = g_strcmp0 (kind, "--help") == 0 || g_strcmp0 (kind, "-h") == 0;

    (asked ? g_print : g_printerr) ("%s\n", usage);
    return asked ? ENT_EXIT_DONE : ENT_EXIT_USAGE;
  }

  g_autofree char *command = g_strconcat (g_get_prgname (), " ", kind, NULL);
  g_set_prgname (command);
  if (!parse (arguments + 1, &request, &error) ||
      (request.device &&
       !(device = ent_device_config_parse (request.device, request.simulated, &error))))
    return ent_cli_fail (error);
  if (request.forget)
    return ent_calibration_forget (device, request.simulated, &error) ? ENT_EXIT_DONE
                                                                      : ent_cli_fail (error);

  g_autoptr (EntResult) result = check (&request, device, &error);
  return result ? conclude (&request, device, result) : ent_cli_fail (error);
}
