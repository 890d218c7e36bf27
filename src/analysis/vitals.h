/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"

/* What the subject is doing now, by the same detectors as the analyses of a whole recording. */

typedef enum {
  ENT_VITAL_CADENCE,        /* steps/min */
  ENT_VITAL_BREATHING_RATE, /* breaths/min */
  ENT_VITAL_STRIDES_PER_BREATH,
  ENT_VITAL_VENTILATION, /* L/min */
  ENT_VITAL_HEART_RATE,  /* beats/min */
  ENT_VITAL_VO2,         /* L/min, STPD */
  ENT_VITAL_RER,
  ENT_VITAL_ENERGY, /* kcal/min */
  ENT_N_VITALS,
} EntVitalId;

typedef struct {
  gboolean offered;   /* some stream is of a kind that could supply it */
  double value;       /* NaN if it is unknown or out of date */
  const char *reason; /* why it is NaN, in a few translated words; NULL otherwise */
  gboolean estimated; /* it rests on an assumed RER */
  char *source;       /* which of several channels that could supply it is used; else NULL */
} EntVital;

/* The foot contacts of a sensor, or the starts of inspiration. */
typedef struct {
  EntLive *live;
  guint channel;     /* of a sensor, its first axis */
  const char *label; /* translated */
  double since;      /* earlier events are left out, as the detector had too little to go on */
  GArray *times;     /* of double, by ent_now() */
} EntLiveEvents;

typedef struct {
  EntVital vitals[ENT_N_VITALS];
  GArray *events; /* of EntLiveEvents */
} EntVitals;

/* What is unknown is NaN. */
typedef struct {
  double temperature_c;
  double pressure_hpa;
} EntRoom;

/* Looks at the samples before `now` in an array of EntLive. Any thread may call it. */
EntVitals *ent_vitals_measure (const GPtrArray *lives, EntRoom room, double now);
void ent_vitals_free (EntVitals *vitals);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntVitals, ent_vitals_free)
