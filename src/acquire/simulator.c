/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/simulator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "acquire/simulator-private.h"
#include "core/settings.h"
#include "transport/local.h"

/* Between connections: long enough not to spin, short enough not to be noticed. */
#define RESTART_PAUSE_S 0.05
#define SYRINGE_REST_S 0.7
#define SYRINGE_STROKE_S 1.8

/* Each signal's usual noise (SD), and its clock pattern: low + slope × (time mod period). A pattern
 * stays within its sensor's range, and is steep enough to show 0.5 ms on the coarsest wire. */
static const struct {
  double noise;
  double low;
  double slope;
  double period;
} signals[] = {
  [ENT_SIGNAL_FLOW] = { 0.5, -190, 2000, 0.19 }, [ENT_SIGNAL_VOLUME] = { 0.002, 0, 1, 1 },
  [ENT_SIGNAL_PRESSURE] = { 0.08, -25, 250, 1 }, [ENT_SIGNAL_EMG] = { 0.003, -5, 1, 10 },
  [ENT_SIGNAL_ACC_X] = { 0.03, -5, 1, 10 },      [ENT_SIGNAL_ACC_Y] = { 0.03, -5, 1, 10 },
  [ENT_SIGNAL_ACC_Z] = { 0.03, -5, 1, 10 },      [ENT_SIGNAL_GYRO_X] = { 1, -500, 100, 10 },
  [ENT_SIGNAL_GYRO_Y] = { 1, -500, 100, 10 },    [ENT_SIGNAL_GYRO_Z] = { 1, -500, 100, 10 },
  [ENT_SIGNAL_BEATS] = { 0, 0, 2, INFINITY },    [ENT_SIGNAL_ECG] = { 0.01, -1, 2, 1 },
  [ENT_SIGNAL_SOUND] = { 0.005, -4, 8, 1 },      [ENT_SIGNAL_CO2] = { 0.02, 0, 1, 4 },
  [ENT_SIGNAL_O2] = { 0.02, 15, 1, 4 },
};

static double
setting (EntSimulator *simulator, const char *key)
{
  return ent_settings_number (simulator->settings, key);
}

/* Ends the wait in ent_simulator_start(). Returns FALSE if that was over already. */
static gboolean
settle (EntSimulator *simulator, const GError *failure)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&simulator->lock);

  if (simulator->settled)
    return FALSE;
  simulator->settled = TRUE;
  simulator->failure = failure ? g_error_copy (failure) : NULL;
  g_cond_signal (&simulator->changed);
  return TRUE;
}

static gpointer
play (gpointer data)
{
  EntSimulator *simulator = data;

  do {
    g_autoptr (GError) error = NULL;

    simulator->module->simulate (simulator, &error);
    if (settle (simulator, error) && error)
      break;
    if (g_error_matches (error, ENT_ERROR, ENT_ERROR_SETUP)) {
      g_message (_ ("The %s simulator has stopped. %s"), simulator->module->id, error->message);
      break;
    }
  } while (ent_sleep_until (ent_now () + RESTART_PAUSE_S, simulator->cancellable));
  return NULL;
}

static EntSimulator *
simulator_new (const EntModule *module, const EntSettings *settings)
{
  EntSimulator *simulator = g_new0 (EntSimulator, 1);
  guint32 seed;

  simulator->module = module;
  simulator->settings = ent_settings_copy (settings);
  ent_settings_extend (simulator->settings, module->simulator_settings);
  ent_settings_extend (simulator->settings, ent_simulator_common_settings ());
  simulator->cancellable = g_cancellable_new ();
  g_mutex_init (&simulator->lock);
  g_cond_init (&simulator->changed);

  simulator->subject = ent_simulator_read_subject (simulator->settings);
  simulator->pose.time = NAN;
  simulator->shows_clock =
      g_str_equal (ent_settings_text (simulator->settings, "pattern"), "clock");
  simulator->noise = setting (simulator, "noise");
  simulator->sensor_gain = setting (simulator, "sensor-gain");
  simulator->sensor_offset = setting (simulator, "sensor-offset");
  simulator->pace = 1 + setting (simulator, "drift") * 1e-6;
  seed = simulator->subject.seed ^ g_str_hash (module->id);
  simulator->noise_dice = g_rand_new_with_seed (seed);
  simulator->fault_dice = g_rand_new_with_seed (~seed);
  simulator->first_start = NAN;
  return simulator;
}

EntSimulator *
ent_simulator_start (const EntModule *module, const EntSettings *settings, GError **error)
{
  g_autoptr (EntSimulator) simulator = NULL;

  if (!module->simulate) {
    ent_fail (error, ENT_ERROR_USAGE, _ ("The %s module has no simulator."), module->id);
    return NULL;
  }
  simulator = simulator_new (module, settings);
  simulator->thread = g_thread_new ("simulator", play, simulator);

  g_mutex_lock (&simulator->lock);
  while (!simulator->settled)
    g_cond_wait (&simulator->changed, &simulator->lock);
  g_mutex_unlock (&simulator->lock);

  if (simulator->failure) {
    g_propagate_error (error, g_steal_pointer (&simulator->failure));
    return NULL;
  }
  return g_steal_pointer (&simulator);
}

void
ent_simulator_stop (EntSimulator *simulator)
{
  g_cancellable_cancel (simulator->cancellable);
  g_thread_join (simulator->thread);
  ent_simulator_keep (simulator, NULL, NULL);
  if (simulator->peripheral)
    simulator->peripheral->free (simulator->peripheral);
  g_rand_free (simulator->noise_dice);
  g_rand_free (simulator->fault_dice);
  g_cond_clear (&simulator->changed);
  g_mutex_clear (&simulator->lock);
  g_object_unref (simulator->cancellable);
  ent_settings_free (simulator->settings);
  g_free (simulator);
}

const EntSettings *
ent_simulator_settings (EntSimulator *simulator)
{
  return simulator->settings;
}

GCancellable *
ent_simulator_cancellable (EntSimulator *simulator)
{
  return simulator->cancellable;
}

void
ent_simulator_ready (EntSimulator *simulator)
{
  settle (simulator, NULL);
}

void
ent_simulator_keep (EntSimulator *simulator, gpointer data, GDestroyNotify destroy)
{
  if (simulator->kept && simulator->kept != data && simulator->destroy_kept)
    simulator->destroy_kept (simulator->kept);
  simulator->kept = data;
  simulator->destroy_kept = destroy;
}

gpointer
ent_simulator_kept (EntSimulator *simulator)
{
  return simulator->kept;
}

void
ent_simulator_start_clock (EntSimulator *simulator)
{
  simulator->clock_start = ent_now ();
  simulator->last_due = simulator->clock_start;
  if (isnan (simulator->first_start))
    simulator->first_start = simulator->clock_start;
}

double
ent_simulator_true_time (EntSimulator *simulator, double device_time)
{
  return simulator->clock_start + device_time / simulator->pace;
}

/* Nearly normal, with unit variance and no wild values. */
static double
roll_noise (GRand *dice)
{
  double sum = 0;

  for (guint i = 0; i < 3; i++)
    sum += g_rand_int (dice) * 0x1p-31 - 1;
  return sum;
}

void
ent_simulator_stimulate (EntSimulator *simulator, EntStimulus stimulus, double size)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&simulator->lock);

  simulator->stimulus = stimulus;
  simulator->stimulus_size = size;
  simulator->stimulus_start = ent_now ();
}

/* L/min. A rest, then half a sine that moves the whole volume, each way in turn. */
static double
syringe_flow (double volume, double elapsed)
{
  double cycles = elapsed / (SYRINGE_REST_S + SYRINGE_STROKE_S);
  double stroke = floor (cycles);
  double progress =
      ((cycles - stroke) * (SYRINGE_REST_S + SYRINGE_STROKE_S) - SYRINGE_REST_S) / SYRINGE_STROKE_S;

  if (elapsed < 0 || progress < 0)
    return 0;
  return cos (G_PI * stroke) * 60 * volume * G_PI / (2 * SYRINGE_STROKE_S) * sin (G_PI * progress);
}

static double
true_value (EntSimulator *simulator, EntSignal signal, guint index, double time)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&simulator->lock);

  if (simulator->stimulus == ENT_STIMULUS_SYRINGE && signal == ENT_SIGNAL_FLOW)
    return syringe_flow (simulator->stimulus_size, time - simulator->stimulus_start);
  if (simulator->stimulus == ENT_STIMULUS_PRESSURE && signal == ENT_SIGNAL_PRESSURE)
    return simulator->stimulus_size;
  if (isnan (simulator->subject.ramp.start))
    simulator->subject.ramp.start = time;
  if (isnan (simulator->subject.tired_from))
    simulator->subject.tired_from = time;
  if (time != simulator->pose.time)
    simulator->pose = ent_subject_pose (&simulator->subject, time);
  return ent_subject_signal (&simulator->subject, &simulator->pose, signal, index);
}

/* A stored activity may be older than the clock of ent_now(). */
static double
wrap (double time, double period)
{
  return fmod (time, period) + (time < 0 ? period : 0);
}

double
ent_simulator_sample (EntSimulator *simulator, EntSignal signal, guint index, double time)
{
  g_return_val_if_fail (signal < G_N_ELEMENTS (signals), NAN);

  if (simulator->shows_clock)
    return signals[signal].low + signals[signal].slope * wrap (time, signals[signal].period);
  if (signal == ENT_SIGNAL_BEATS)
    return true_value (simulator, signal, index, time);
  return simulator->sensor_gain * true_value (simulator, signal, index, time) +
         simulator->sensor_offset +
         simulator->noise * signals[signal].noise * roll_noise (simulator->noise_dice);
}

/* The end of the stall that `time` falls in, or else `time`. */
static double
after_stall (EntSimulator *simulator, double time)
{
  double since = time - simulator->first_start - setting (simulator, "stall-at");
  double every = setting (simulator, "stall-every");
  double left = setting (simulator, "stall") - (every > 0 ? fmod (since, every) : since);

  return since >= 0 && left > 0 ? time + left : time;
}

EntFate
ent_simulator_schedule (EntSimulator *simulator, double ready, double *due)
{
  double delay = g_rand_double (simulator->fault_dice) * setting (simulator, "jitter") / 1000;
  gboolean lost = g_rand_double (simulator->fault_dice) * 100 < setting (simulator, "loss");

  simulator->last_due = fmax (simulator->last_due, after_stall (simulator, ready + delay));
  *due = simulator->last_due;

  if (!simulator->has_disconnected &&
      ready - simulator->first_start >= setting (simulator, "disconnect-at")) {
    simulator->has_disconnected = TRUE;
    return ENT_FATE_DISCONNECTED;
  }
  return lost ? ENT_FATE_LOST : ENT_FATE_DELIVERED;
}

gboolean
ent_simulator_send (EntSimulator *simulator, EntLink *link, const void *bytes, gsize size,
                    GError **error)
{
  ent_link_mark_simulated (link);
  return ent_link_write (link, bytes, size, error);
}
