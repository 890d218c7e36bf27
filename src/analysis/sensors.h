/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/inputs.h"

typedef enum {
  ENT_SITE_UNKNOWN,
  ENT_SITE_FOOT,
  ENT_SITE_TRUNK,
  ENT_SITE_ELSEWHERE, /* an arm, say: it may move with the stride, but it does not land */
} EntSite;

/* An accelerometer, as the user named it or as it was found. */
typedef struct {
  char *label;
  EntInput axes[3];
  guint n_axes;
  EntSite site; /* by --site, or else by its label and name */
} EntSensor;

/* What manual edits of its steps go by. It is the same for any choice of the sensor's axes. */
char *ent_sensor_trace_key (const EntSensor *sensor);

/* Whether a channel is known to hold acceleration. */
gboolean ent_has_acceleration (const EntRecording *recording);

/* A new array of EntSensor, with at least one. */
GArray *ent_choose_sensors (const EntJob *job, GError **error);
