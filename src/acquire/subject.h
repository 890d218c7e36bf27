/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "acquire/ramp.h"

/* The virtual runner behind every simulator. It has no state: each signal is a function of the
 * time, so simulators in different processes agree. */
typedef struct {
  double cadence; /* steps per minute */
  double ratio;   /* strides per breath; 0 if breathing ignores the stride */
  double tidal;   /* L; 0 for a volume that keeps the flow within a mask's range */
  guint32 seed;
  EntRamp ramp;      /* if it has a length, it sets breathing and the heart */
  double fatigue;    /* the time constant of the muscles' tiring, in s; 0 if they never tire */
  double tired_from; /* by ent_now() */
} EntSubject;

/* Where the subject is in its two rhythms at one moment. */
typedef struct {
  double time;
  double strides; /* a whole number as the left foot lands; the right lands half-way */
  double breaths; /* a whole number as inspiration starts */
  double strides_per_s;
  double breaths_per_s;
  double tidal; /* these three are of the present breath */
  double expired_o2;
  double expired_co2;
} EntPose;

EntPose ent_subject_pose (const EntSubject *subject, double time);

/* Free of sensor noise. */
double ent_subject_signal (const EntSubject *subject, const EntPose *pose, EntSignal signal,
                           guint index);

/* The tidal volume at a constant load, in L. */
double ent_subject_tidal (const EntSubject *subject);
