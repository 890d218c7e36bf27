/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records every module on a virtual clock, into the current folder. soak.py checks the result. */

#include <malloc.h>

#include "fibres.h"
#include "rig.h"
#include "session/take.h"

#define POLL_S 1.0
#define POLLS_PER_LOOK 10
#define N_COLUMNS 100
#define N_MEMORY_READINGS 24
#define MOST_DRIFT_PPM 200

static void
check (gboolean succeeded, GError *const *error)
{
  if (succeeded)
    return;
  g_printerr ("%s\n", (*error)->message);
  exit (1);
}

static guint64
read_kilobytes (const char *key)
{
  g_autofree char *status = NULL;

  g_assert_true (g_file_get_contents ("/proc/self/status", &status, NULL, NULL));
  return g_ascii_strtoull (strstr (status, key) + strlen (key), NULL, 10);
}

static void
add_device (EntRecorder *recorder, Rig *rig)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EntDeviceConfig) config = ent_device_config_parse (rig->spec->device, TRUE, &error);
  int drift = g_rand_int_range (rig->faults.dice, -MOST_DRIFT_PPM, MOST_DRIFT_PPM + 1);

  check (config && ent_settings_set_number (config->settings, "drift", drift, &error), &error);
  fibre_set_data (rig);
  check (ent_recorder_add (recorder, config, &error), &error);
  fibre_set_data (NULL);
}

/* As the window does. */
static void
look_at_plots (EntRecorder *recorder)
{
  EntSpan span = { ent_now () - POLLS_PER_LOOK * POLL_S, ent_now () };
  float low[N_COLUMNS];
  float high[N_COLUMNS];

  for (guint d = 0; d < ent_recorder_n_devices (recorder); d++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, d);

    for (guint s = 0; s < status->streams->len; s++) {
      ent_live_columns (status->streams->pdata[s], 0, 1, span, N_COLUMNS, low, high);
      ent_stream_unref (ent_live_snapshot (status->streams->pdata[s], span, 0));
    }
  }
}

static void
watch (EntRecorder *recorder, EntTake *take, guint n_polls)
{
  g_autoptr (GError) error = NULL;

  for (guint poll = 1; poll <= n_polls; poll++) {
    guint last = ent_recorder_n_devices (recorder) - 1;

    ent_sleep_until (ent_take_origin (take) + poll * POLL_S, NULL);
    for (char *warning; (warning = ent_recorder_take_warning (recorder));)
      g_free (warning);
    check (ent_take_check (take, &error), &error);
    if (poll % POLLS_PER_LOOK == 0)
      look_at_plots (recorder);
    if (rig_specs[last].leaves_after > 0 && poll * POLL_S > rig_specs[last].leaves_after)
      ent_recorder_remove (recorder, last);
    if (poll % MAX (1, n_polls / N_MEMORY_READINGS) == 0)
      g_print ("memory\t%" G_GUINT64_FORMAT "\n", read_kilobytes ("RssAnon:"));
  }
}

static void
tell_sent (const Rig *rig)
{
  for (guint i = 0; i < rig->n_probes; i++)
    g_print ("%s\t%" G_GUINT64_FORMAT "\n", rig->probes[i].spec->stream, rig->probes[i].n_entered);
}

static void
tell_faults (const GPtrArray *rigs)
{
  for (Fault fault = 0; fault < N_FAULTS; fault++) {
    guint count = 0;

    for (guint i = 0; i < rigs->len; i++)
      count += ((const Rig *) rigs->pdata[i])->faults.counts[fault];
    g_print ("fault\t%u %s\n", count, fault_name (fault));
  }
}

/* Returns the peak of resident memory while it builds, in kB. */
static guint64
finish (EntTake *take)
{
  g_autoptr (GError) error = NULL;
  FILE *peak = fopen ("/proc/self/clear_refs", "we");

  malloc_trim (0);
  if (peak) {
    fputs ("5", peak);
    fclose (peak);
  }
  check (ent_take_finish (take, &error), &error);
  return read_kilobytes ("VmHWM:");
}

int
main (int argc, char **argv)
{
  if (argc != 3) {
    g_printerr ("Usage: %s SECONDS SEED\n", argv[0]);
    return 2;
  }

  double seconds = g_ascii_strtod (argv[1], NULL);
  g_autoptr (GRand) seeds = g_rand_new_with_seed (g_ascii_strtoull (argv[2], NULL, 10));
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) rigs = g_ptr_array_new_with_free_func ((GDestroyNotify) rig_free);
  g_autoptr (EntSetup) setup = ent_setup_new ();
  g_autoptr (EntRecorder) recorder = ent_recorder_new ();
  g_autoptr (EntTake) take = ent_take_start (recorder, setup, "soak.h5", &error);

  check (take != NULL, &error);
  g_print ("origin\t%.9f\n", ent_take_origin (take));
  for (const RigSpec *spec = rig_specs; spec->device; spec++) {
    g_ptr_array_add (rigs, rig_new (spec, g_rand_int (seeds), CLAMP (seconds / 100, 20, 1000)));
    add_device (recorder, rigs->pdata[rigs->len - 1]);
  }
  watch (recorder, take, (guint) (seconds / POLL_S));
  for (guint i = 0; i < rigs->len; i++)
    tell_sent (rigs->pdata[i]);
  ent_recorder_clear (recorder);
  ent_take_stop (take);
  tell_faults (rigs);
  g_print ("building\t%" G_GUINT64_FORMAT "\n", finish (take));
  return 0;
}
