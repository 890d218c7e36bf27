/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/bench.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "acquire/recorder.h"
#include "cli/cli.h"
#include "core/text.h"

#define POLL_INTERVAL 0.1
#define CONNECT_TIME 15.0

typedef struct {
  EntRecorder *recorder;
  EntLive *live;
  gboolean simulated;
} Bench;

static void
bench_clear (Bench *bench)
{
  g_clear_pointer (&bench->live, ent_live_unref);
  g_clear_pointer (&bench->recorder, ent_recorder_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Bench, bench_clear)

static void
pause_briefly (Bench *bench)
{
  for (char *warning; (warning = ent_recorder_take_warning (bench->recorder)); g_free (warning))
    ent_cli_say ("%s", warning);
  ent_sleep_until (ent_now () + POLL_INTERVAL, NULL);
}

static gboolean
connect_device (Bench *bench, const EntDeviceConfig *device, const char *kind, GError **error)
{
  double patience = ent_now () + CONNECT_TIME;

  bench->recorder = ent_recorder_new ();
  if (!ent_recorder_add (bench->recorder, device, error))
    return FALSE;
  ent_cli_say (_ ("Waiting for %s."), device->name);

  for (;; pause_briefly (bench)) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (bench->recorder, 0);

    if (status->state == ENT_DEVICE_LIVE) {
      bench->simulated = status->simulated;
      bench->live = ent_device_status_find_stream (status, kind);
      return bench->live ||
             ent_fail (error, ENT_ERROR_INPUT, _ ("%s delivers no %s."), device->name, kind);
    }
    if (status->needs_setup || ent_now () > patience || ent_cli_interrupted ())
      return ent_fail (error, ENT_ERROR_FAILED, _ ("%s delivered nothing. %s"), device->name,
                       status->message ? status->message : "");
  }
}

static double
count_strokes (const EntResult *result)
{
  return ent_item_find (result->values, "strokes")->children->len;
}

EntResult *
ent_cli_pump_syringe (const EntDeviceConfig *device, const EntSettings *options, GError **error)
{
  g_auto (Bench) bench = { 0 };
  double n_told = 0;

  ent_cli_catch_interrupts ();
  if (!connect_device (&bench, device, ENT_KIND_FLOW, error))
    return NULL;
  ent_recorder_stimulate (bench.recorder, 0, ENT_STIMULUS_SYRINGE,
                          ent_settings_number (options, "volume"));
  ent_cli_say (
      _ ("Move the plunger steadily from stop to stop, %d times each way, within a minute."),
      ent_settings_integer (options, "strokes"));

  for (double start = ent_now () + ENT_CALIBRATION_SETTLING_TIME;; pause_briefly (&bench)) {
    g_autoptr (GError) cause = NULL;
    g_autoptr (EntResult) result =
        ent_calibrate_live_strokes (bench.live, start, bench.simulated, options, &cause);

    if (result && count_strokes (result) > n_told) {
      n_told = count_strokes (result);
      ent_cli_say (_ ("Strokes: %.0f"), n_told);
    }
    if (result && !isnan (ent_item_find (result->values, "passed")->number))
      return g_steal_pointer (&result);
    if (ent_cli_interrupted () || ent_now () > start + ENT_LIVE_SECONDS) {
      if (cause)
        g_propagate_error (error, g_steal_pointer (&cause));
      return g_steal_pointer (&result);
    }
  }
}

static gboolean
take_point (Bench *bench, EntPressurePoint *point, GError **error)
{
  double start = ent_now () + ENT_CALIBRATION_SETTLING_TIME;

  ent_recorder_stimulate (bench->recorder, 0, ENT_STIMULUS_PRESSURE, point->manometer);
  while (ent_now () < start + ENT_PRESSURE_READING_TIME)
    pause_briefly (bench);

  g_autoptr (EntStream) readings =
      ent_live_snapshot (bench->live, (EntSpan){ start, INFINITY }, start);
  return ent_read_steady_pressure (readings, &point->sensor, error);
}

EntResult *
ent_cli_read_manometer (const EntDeviceConfig *device, const EntSettings *options, GError **error)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (EntPressurePoint));
  g_auto (Bench) bench = { 0 };
  char line[256];

  if (!connect_device (&bench, device, ENT_KIND_PRESSURE, error))
    return NULL;
  ent_cli_say (_ ("Hold a pressure, type what the manometer shows in mmHg, and press Enter. Start "
                  "with 0. An empty line ends."));

  while (fgets (line, sizeof line, stdin) && *g_strstrip (line)) {
    g_autoptr (GError) cause = NULL;
    EntPressurePoint point = { 0 };

    if (!ent_parse_number (line, &point.manometer)) {
      ent_cli_say (_ ("That is not a number. Use a decimal point."));
    } else if (!take_point (&bench, &point, &cause)) {
      ent_cli_say ("%s", cause->message);
    } else {
      ent_cli_say (_ ("The sensor reads %.2f mmHg."), point.sensor);
      g_array_append_val (points, point);
    }
  }

  g_autoptr (EntStream) source = ent_live_snapshot (bench.live, ENT_SPAN_ALL, 0);
  EntResult *result =
      ent_calibrate_pressure ((EntPressurePoint *) points->data, points->len, source, options);
  result->simulated = result->recording->simulated = bench.simulated;
  return result;
}
