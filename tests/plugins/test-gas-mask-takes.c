/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "../session/scratch.h"
#include "session/reader.h"
#include "session/take.h"

#define STORED_SAMPLES (200 * 40)

static void
await_status (EntRecorder *recorder, gboolean (*is_there) (const EntDeviceStatus *))
{
  for (double deadline = ent_now () + 120;; g_usleep (1000)) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, 0);

    if (is_there (status))
      return;
    g_assert_cmpfloat (ent_now (), <, deadline);
  }
}

static gboolean
offers_activity (const EntDeviceStatus *status)
{
  g_assert_false (status->has_delivered);
  return status->message && strstr (status->message, "0:03:20");
}

static gboolean
has_delivered (const EntDeviceStatus *status)
{
  return status->has_delivered;
}

static gboolean
is_busy (const EntDeviceStatus *status)
{
  return status->state != ENT_DEVICE_DONE;
}

static gboolean
is_done (const EntDeviceStatus *status)
{
  return status->state == ENT_DEVICE_DONE;
}

static EntTake *
start (EntRecorder *recorder, const char *name)
{
  g_autoptr (EntSetup) setup = ent_setup_new ();
  g_autofree char *path = scratch_path (name);

  return ent_take_start (recorder, setup, path, NULL);
}

static void
assert_whole_activity (EntRecorder *recorder, EntTake *take)
{
  await_status (recorder, is_busy);
  await_status (recorder, is_done);
  ent_take_stop (take);
  g_assert_true (ent_take_finish (take, NULL));

  g_autoptr (EntRecording) session = ent_session_open (ent_take_path (take), NULL);
  const EntStream *flow = ent_recording_stream (session, 0);
  g_assert_cmpuint (flow->n_samples, ==, STORED_SAMPLES);
  g_assert_cmpuint (flow->gaps->len, ==, 0);
  g_assert_cmpfloat_with_epsilon (flow->span.start, 0, 1e-6);
  g_assert_cmpuint (session->warnings->len, ==, 0);
}

/* As in the window, where the device stays connected from one recording to the next. */
static void
test_each_take_gets_everything (void)
{
  g_autoptr (EntRecorder) recorder = ent_recorder_new ();
  g_autoptr (EntDeviceConfig) config =
      ent_device_config_parse ("gas-mask:mode=download,stored=200,transfer-rate=1500", TRUE, NULL);

  g_assert_true (ent_recorder_add (recorder, config, NULL));
  await_status (recorder, offers_activity);

  g_autoptr (EntTake) abandoned = start (recorder, "abandoned.h5");
  await_status (recorder, has_delivered);
  ent_take_stop (abandoned);

  g_autoptr (EntTake) second = start (recorder, "second.h5");
  assert_whole_activity (recorder, second);

  g_autoptr (EntTake) third = start (recorder, "third.h5");
  assert_whole_activity (recorder, third);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/gas-mask/each-take-gets-everything", test_each_take_gets_everything);
  return scratch_run_tests ();
}
