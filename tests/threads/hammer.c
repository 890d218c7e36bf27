/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Records the demo's devices in real time while every other thread that may touch them does. */

#include <glib/gstdio.h>

#include "session/take.h"

#define N_READERS 2
#define N_TAKES 3
#define TAKE_S 1.5
#define POLL_S 0.01
#define N_COLUMNS 64

typedef struct {
  GMutex mutex;
  GPtrArray *lives;
  gboolean done;
} Showcase;

static GPtrArray *
borrow_lives (Showcase *showcase)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&showcase->mutex);

  return showcase->done
             ? NULL
             : g_ptr_array_copy (showcase->lives, (GCopyFunc) (GCallback) ent_live_ref, NULL);
}

/* Returns how many samples it has seen. */
static gpointer
read_lives (gpointer showcase)
{
  gsize n_seen = 0;

  for (GPtrArray *lives; (lives = borrow_lives (showcase)); g_ptr_array_unref (lives)) {
    for (guint i = 0; i < lives->len; i++) {
      EntSpan span = { ent_now () - 0.5, ent_now () };
      g_autoptr (EntStream) snapshot = ent_live_snapshot (lives->pdata[i], span, 0);
      float low[N_COLUMNS];
      float high[N_COLUMNS];

      ent_live_columns (lives->pdata[i], 0, 1, span, N_COLUMNS, low, high);
      ent_live_rate (lives->pdata[i]);
      ent_live_sensor (lives->pdata[i]);
      n_seen += snapshot->n_samples;
    }
    g_usleep (G_TIME_SPAN_MILLISECOND);
  }
  return GSIZE_TO_POINTER (n_seen);
}

/* Returns whether every device has delivered. */
static gboolean
poll_recorder (EntRecorder *recorder, Showcase *showcase)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&showcase->mutex);
  gboolean all_deliver = TRUE;

  g_free (ent_recorder_take_warning (recorder));
  g_ptr_array_set_size (showcase->lives, 0);
  for (guint d = 0; d < ent_recorder_n_devices (recorder); d++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, d);

    all_deliver &= status->has_delivered;
    for (guint s = 0; s < status->streams->len; s++)
      g_ptr_array_add (showcase->lives, ent_live_ref (status->streams->pdata[s]));
  }
  return all_deliver;
}

static void
record (EntRecorder *recorder, EntTake *take, Showcase *showcase)
{
  guint last = ent_recorder_n_devices (recorder) - 1;
  g_autoptr (EntDeviceConfig) config =
      ent_device_config_copy (ent_recorder_config (recorder, last));
  double end = ent_now () + TAKE_S;

  g_assert_true (ent_recorder_replace (recorder, last, config, NULL));
  while (!poll_recorder (recorder, showcase) || ent_now () < end) {
    g_assert_true (ent_take_check (take, NULL));
    ent_take_add_marker (take, ent_now (), "marker");
    ent_recorder_log (recorder, 0, "line");
    ent_recorder_stimulate (recorder, last, ENT_STIMULUS_SUBJECT, 0);
    ent_recorder_command (recorder, last, "lamp-on", "1", NULL);
    ent_sleep_until (ent_now () + POLL_S, NULL);
  }
  ent_take_stop (take);
}

/* As in the window, a session is built while the next one is recorded. */
static gpointer
finish (gpointer data)
{
  g_autoptr (EntTake) take = data;
  g_autoptr (GError) error = NULL;

  ent_take_finish (take, &error);
  g_assert_no_error (error);
  g_assert_cmpint (g_unlink (ent_take_path (take)), ==, 0);
  return NULL;
}

static void
test_hammer (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autoptr (EntSetup) setup = ent_setup_load_demo (NULL);
  g_autoptr (EntRecorder) recorder = ent_recorder_new ();
  g_autoptr (GPtrArray) lives = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);
  Showcase showcase = { .lives = lives };
  GThread *readers[N_READERS];
  GThread *builders[N_TAKES];

  g_assert_true (ent_setup_add (
      setup, ent_device_config_parse ("bitalino:disconnect-at=2", TRUE, NULL), NULL));
  g_assert_true (
      ent_setup_add (setup, ent_device_config_parse ("belt-hub:ids=1+2", TRUE, NULL), NULL));
  for (guint i = 0; i < setup->devices->len; i++)
    g_assert_true (ent_recorder_add (recorder, setup->devices->pdata[i], NULL));
  for (guint i = 0; i < N_READERS; i++)
    readers[i] = g_thread_new ("reader", read_lives, &showcase);

  for (guint i = 0; i < N_TAKES; i++) {
    g_autofree char *path = g_strdup_printf ("%s/%u.h5", folder, i);
    EntTake *take = ent_take_start (recorder, setup, path, NULL);

    g_assert_nonnull (take);
    record (recorder, take, &showcase);
    builders[i] = g_thread_new ("builder", finish, take);
  }
  ent_recorder_clear (recorder);

  g_mutex_lock (&showcase.mutex);
  showcase.done = TRUE;
  g_mutex_unlock (&showcase.mutex);
  for (guint i = 0; i < N_READERS; i++)
    g_assert_cmpuint (GPOINTER_TO_SIZE (g_thread_join (readers[i])), >, 0);
  for (guint i = 0; i < N_TAKES; i++)
    g_thread_join (builders[i]);
  g_assert_cmpint (g_rmdir (folder), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/threads/hammer", test_hammer);
  return g_test_run ();
}
