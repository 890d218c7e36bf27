/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/subject.h"

#include <math.h>

#include "acquire/wander.h"

#define STRIDE_VARIATION 0.02
#define FREE_BREATH_VARIATION 0.06
#define FREE_RATIO 2.27         /* near none of the ratios that runners use */
#define LOCKED_BREATH_PLAY 0.02 /* of a stride: locked breathing is not clockwork */
#define INSPIRATION_DELAY 0.12  /* of a stride, after the left foot lands */
#define INSPIRATORY_SHARE 0.47  /* of a breath */
#define STEP_DRIVEN_SHARE 0.004 /* of the tidal volume, either way */
#define USUAL_TIDAL_L 1.2
#define MOST_VENTILATION_L_MIN 50.4 /* peaks near 175 L/min */
#define BEAT_VARIATION 0.03
#define EXPIRED_CO2_PERCENT 3.6
#define EXPIRED_O2_PERCENT 17.0
/* In a ramp, from breath to breath (SD). The scatter of VO2 does not grow with the load. */
#define VO2_VARIATION 0.025 /* of the peak */
#define GAS_VARIATION 0.015
#define NEWTON_STEPS 4
#define SOUND_PA_PER_MV 4.0

/* The noises that must not resemble each other. Each muscle has two, and one for its sound. */
enum {
  NOISE_STRIDE,
  NOISE_BREATH = NOISE_STRIDE + ENT_WANDER_OCTAVES,
  NOISE_EFFORT = NOISE_BREATH + ENT_WANDER_OCTAVES,
  NOISE_MUSCLE = NOISE_EFFORT + 2,
  NOISE_DEPTH = 900,
  NOISE_O2,
  NOISE_CO2,
  NOISE_HEART = 1000,
  NOISE_SOUND = NOISE_HEART + ENT_WANDER_OCTAVES,
};

/* A bell in a cycle: the place and the standard deviation are in cycles. */
typedef struct {
  double at;
  double width;
  double height;
} Bell;

/* An ankle, in g, from one landing to the next. X runs up the shin, Y forward and Z outward. */
static const Bell ankle[3][8] = {
  {
      { 0.000, 0.013, 4.8 },  /* impact */
      { 0.042, 0.014, -1.0 }, /* rebound, then the quiet of stance */
      { 0.270, 0.040, 1.2 },  /* push-off */
      { 0.365, 0.025, -0.7 }, /* toe-off */
      { 0.500, 0.060, 1.0 },  /* the heel rises */
      { 0.690, 0.050, -0.6 }, /* mid-swing */
      { 0.860, 0.050, 1.4 },  /* the leg reaches out */
  },
  {
      { 0.004, 0.011, -1.8 },
      { 0.055, 0.014, -1.0 },
      { 0.330, 0.040, 0.9 },
      { 0.500, 0.060, 1.3 },
      { 0.900, 0.045, -2.0 },
  },
  {
      { 0.000, 0.012, 1.3 },
      { 0.034, 0.012, -0.9 },
      { 0.365, 0.025, 0.8 },
      { 0.800, 0.090, 0.5 },
  },
};

/* The same ankle turning, in °/s. The leg swings about Z. */
static const Bell ankle_turn[3][4] = {
  { { 0.030, 0.020, 180 }, { 0.400, 0.060, -60 } },
  { { 0.020, 0.015, -120 }, { 0.360, 0.030, 60 } },
  { { 0.150, 0.110, -300 }, { 0.420, 0.050, -200 }, { 0.760, 0.095, 453 } },
};

/* P, Q, R, S and T in mV, from one R wave to the next. */
static const Bell heartbeat[] = {
  { -0.28, 0.040, 0.12 }, { -0.05, 0.015, -0.12 }, { 0, 0.018, 1.1 },
  { 0.05, 0.016, -0.25 }, { 0.42, 0.075, 0.28 },   { 0 },
};

/* Bursts in mV RMS, in the breath and in the step. */
static const struct {
  Bell breath;
  Bell step;
} muscles[] = {
  { { 0.25, 0.10, 0.16 }, { 0.15, 0.10, 0.02 } }, /* external intercostal */
  { { 0.22, 0.11, 0.22 }, { 0.15, 0.10, 0.02 } }, /* diaphragm */
  { { 0.30, 0.10, 0.08 }, { 0.60, 0.10, 0.10 } }, /* serratus anterior */
  { { 0.75, 0.11, 0.14 }, { 0.10, 0.09, 0.12 } }, /* external oblique */
};
#define MUSCLE_TONE_MV 0.01
#define MUSCLE_HOLD_MV 0.15
/* Shares of a fresh muscle's frequencies and amplitude, once it is wholly tired. */
#define TIRED_SLOWING 0.4
#define TIRED_GROWTH 0.6

static double
mean_breaths_per_s (const EntSubject *subject)
{
  return subject->cadence / 120 / (subject->ratio > 0 ? subject->ratio : FREE_RATIO);
}

static EntCurve
locked_breaths (const EntSubject *subject, EntCurve strides, double time)
{
  double per_s = mean_breaths_per_s (subject);
  EntCurve play = ent_smooth_noise (subject->seed, NOISE_BREATH, time * per_s);

  return (EntCurve){
    (strides.value - INSPIRATION_DELAY + LOCKED_BREATH_PLAY * play.value) / subject->ratio,
    (strides.slope + LOCKED_BREATH_PLAY * play.slope * per_s) / subject->ratio,
  };
}

/* The same rhythm, at a pace that changes. */
static EntCurve
paced_rhythm (const EntSubject *subject, guint noise, EntCycles even, double variation)
{
  EntCurve cycles = ent_rhythm (subject->seed, noise, 1, variation, even.count);

  return (EntCurve){ cycles.value, cycles.slope * even.per_s };
}

static EntCurve
ramp_breaths (const EntSubject *subject, double time)
{
  return paced_rhythm (subject, NOISE_BREATH, ent_ramp_breaths (&subject->ramp, time),
                       FREE_BREATH_VARIATION);
}

static double
start_of_breath (const EntSubject *subject, double breath, double near)
{
  for (guint i = 0; i < NEWTON_STEPS; i++) {
    EntCurve breaths = ramp_breaths (subject, near);

    near -= (breaths.value - breath) / breaths.slope;
  }
  return near;
}

/* A factor around 1. The body's stores are small, so the next breath makes up for each excess. */
static double
scatter (const EntSubject *subject, guint noise, double breath, double sd)
{
  return 1 + sd * sqrt (1.5) *
                 (ent_knot_value (subject->seed, noise, breath) -
                  ent_knot_value (subject->seed, noise, breath - 1));
}

/* A breath carries the gas exchange of its own length. */
static EntPose
ramp_pose (const EntSubject *subject, EntCurve strides, double time)
{
  EntCurve breaths = ramp_breaths (subject, time);
  double breath = floor (breaths.value);
  double start = start_of_breath (subject, breath, time);
  double end = start_of_breath (subject, breath + 1, time);
  EntMetabolism now = ent_ramp_metabolism (&subject->ramp, (start + end) / 2);
  double depth =
      scatter (subject, NOISE_DEPTH, breath, VO2_VARIATION * subject->ramp.peak_vo2 / now.vo2);
  double tidal = depth * now.ventilation * (end - start) / 60;

  now.vo2 *= scatter (subject, NOISE_O2, breath, GAS_VARIATION);
  now.vco2 *= scatter (subject, NOISE_CO2, breath, GAS_VARIATION);
  return (EntPose){ time,          strides.value, breaths.value,        strides.slope,
                    breaths.slope, tidal,         ent_expired_o2 (now), ent_expired_co2 (now) };
}

EntPose
ent_subject_pose (const EntSubject *subject, double time)
{
  EntCurve strides = ent_rhythm (subject->seed, NOISE_STRIDE, subject->cadence / 120,
                                 STRIDE_VARIATION, time - subject->ramp.start);

  if (subject->ramp.length > 0)
    return ramp_pose (subject, strides, time);

  EntCurve breaths = subject->ratio > 0
                         ? locked_breaths (subject, strides, time)
                         : ent_rhythm (subject->seed, NOISE_BREATH, mean_breaths_per_s (subject),
                                       FREE_BREATH_VARIATION, time);

  return (EntPose){ time,
                    strides.value,
                    breaths.value,
                    strides.slope,
                    breaths.slope,
                    ent_subject_tidal (subject),
                    EXPIRED_O2_PERCENT,
                    EXPIRED_CO2_PERCENT };
}

double
ent_subject_tidal (const EntSubject *subject)
{
  if (subject->tidal > 0)
    return subject->tidal;
  return fmin (USUAL_TIDAL_L, MOST_VENTILATION_L_MIN / (60 * mean_breaths_per_s (subject)));
}

/* In L and L/s. Each half of a breath is half a cosine, and each step adds a ripple. */
static EntCurve
lung_volume (const EntPose *pose)
{
  double tidal = pose->tidal;
  double phase = pose->breaths - floor (pose->breaths);
  double share = phase < INSPIRATORY_SHARE ? INSPIRATORY_SHARE : 1 - INSPIRATORY_SHARE;
  double angle = G_PI * (1 + (phase - INSPIRATORY_SHARE) / share);
  double step_angle = 4 * G_PI * (pose->strides - floor (pose->strides));

  return (EntCurve){
    tidal * ((1 - cos (angle)) / 2 + STEP_DRIVEN_SHARE * cos (step_angle)),
    tidal * G_PI *
        (sin (angle) / 2 / share * pose->breaths_per_s -
         STEP_DRIVEN_SHARE * sin (step_angle) * 4 * pose->strides_per_s),
  };
}

static double
bell_at (const Bell *bell, double cycles)
{
  double from_top = cycles - bell->at;
  double z = (from_top - rint (from_top)) / bell->width;

  return bell->height * exp (-z * z / 2);
}

/* The bells end with one of no width. */
static double
bells_at (const Bell *bells, double cycles)
{
  double sum = 0;

  for (; bells->width > 0; bells++)
    sum += bell_at (bells, cycles);
  return sum;
}

static double
beats (const EntSubject *subject, double time)
{
  double per_minute = 60 + subject->cadence / 2;

  if (subject->ramp.length > 0)
    return paced_rhythm (subject, NOISE_HEART, ent_ramp_beats (&subject->ramp, time),
                         BEAT_VARIATION)
        .value;
  return ent_rhythm (subject->seed, NOISE_HEART, per_minute / 60, BEAT_VARIATION, time).value;
}

/* Pleural pressure: below the air's at rest, and lower with the lungs' recoil and resistance. */
static double
thoracic_pressure (const EntPose *pose)
{
  static const Bell jolt = { 0.08, 0.07, 1.0 };
  EntCurve volume = lung_volume (pose);

  return -4 - 3.7 * volume.value - 1.5 * volume.slope + bell_at (&jolt, 2 * pose->strides);
}

static double
acceleration (const EntSubject *subject, const EntPose *pose, guint axis, guint side)
{
  double strides = pose->strides - side / 2.0;
  double effort = 1 + 0.1 * ent_smooth_noise (subject->seed, NOISE_EFFORT + side, strides).value;
  double motion = bells_at (ankle[axis], strides);

  if (axis == 2 && side == 1)
    motion = -motion;
  return effort * motion + (axis == 0 ? 1 : 0);
}

/* Noise of about unit RMS with nothing at 0 Hz. */
static double
noise_band (const EntSubject *subject, guint noise, double knots)
{
  return ent_smooth_noise (subject->seed, noise, knots).value -
         ent_smooth_noise (subject->seed, noise, knots - 1).value;
}

/* From 0 towards 1. */
static double
tiredness (const EntSubject *subject, double time)
{
  return subject->fatigue > 0 ? -expm1 (-fmax (0, time - subject->tired_from) / subject->fatigue)
                              : 0;
}

/* A clock that slows as the muscle tires, and so compresses its spectrum. */
static double
muscle_time (const EntSubject *subject, double time)
{
  if (subject->fatigue == 0)
    return time;
  return time - TIRED_SLOWING * (fmax (0, time - subject->tired_from) -
                                 subject->fatigue * tiredness (subject, time));
}

/* In mV RMS. */
static double
activity (const EntSubject *subject, const EntPose *pose, guint index)
{
  guint muscle = index % G_N_ELEMENTS (muscles);

  if (subject->fatigue > 0)
    return MUSCLE_HOLD_MV * (1 + TIRED_GROWTH * tiredness (subject, pose->time));
  return MUSCLE_TONE_MV + bell_at (&muscles[muscle].breath, pose->breaths) +
         bell_at (&muscles[muscle].step, 2 * pose->strides);
}

static double
emg (const EntSubject *subject, const EntPose *pose, guint index)
{
  guint noise = NOISE_MUSCLE + 2 * index;
  double rms = activity (subject, pose, index);
  double time = muscle_time (subject, pose->time);

  /* Together the two bands span 30-250 Hz, as surface EMG does. */
  return rms * (1.25 * noise_band (subject, noise, time * 210) +
                0.9 * noise_band (subject, noise + 1, time * 470));
}

double
ent_subject_signal (const EntSubject *subject, const EntPose *pose, EntSignal signal, guint index)
{
  switch (signal) {
  case ENT_SIGNAL_FLOW:
    return 60 * lung_volume (pose).slope;
  case ENT_SIGNAL_VOLUME:
    return lung_volume (pose).value;
  case ENT_SIGNAL_PRESSURE:
    return thoracic_pressure (pose);
  case ENT_SIGNAL_EMG:
    return emg (subject, pose, index);
  case ENT_SIGNAL_ACC_X:
  case ENT_SIGNAL_ACC_Y:
  case ENT_SIGNAL_ACC_Z:
    return acceleration (subject, pose, signal - ENT_SIGNAL_ACC_X, index % 2);
  case ENT_SIGNAL_GYRO_X:
  case ENT_SIGNAL_GYRO_Y:
  case ENT_SIGNAL_GYRO_Z:
    return bells_at (ankle_turn[signal - ENT_SIGNAL_GYRO_X], pose->strides - index % 2 / 2.0);
  case ENT_SIGNAL_BEATS:
    return beats (subject, pose->time);
  case ENT_SIGNAL_ECG:
    return bells_at (heartbeat, beats (subject, pose->time));
  case ENT_SIGNAL_SOUND:
    /* A muscle rumbles at 5-40 Hz. */
    return SOUND_PA_PER_MV * activity (subject, pose, index) *
           noise_band (subject, NOISE_SOUND + index, muscle_time (subject, pose->time) * 55);
  case ENT_SIGNAL_CO2:
    return pose->expired_co2;
  case ENT_SIGNAL_O2:
    return pose->expired_o2;
  default:
    return NAN;
  }
}
