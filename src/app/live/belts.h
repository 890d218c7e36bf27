/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/recorder.h"
#include "analysis/belt-alerts.h"

/* Watches every live belt, whatever is on show: logs its alerts and switches its lamp. Emits
 * "rearranged" when belts come or go, and "changed" after each look at them. */
#define ENT_TYPE_BELTS (ent_belts_get_type ())
G_DECLARE_FINAL_TYPE (EntBelts, ent_belts, ENT, BELTS, GObject)

typedef struct {
  EntLive *live;
  guint channel;
  guint device;
  char *title;
  EntBeltAlerts alerts;
  gboolean acknowledged[ENT_BELT_N_ALERTS];
  gboolean lit;      /* what its lamp should be */
  gboolean lamp_due; /* the device has yet to be told */
  gboolean lamp_used;
} EntBelt;

/* The recorder must outlive it. */
EntBelts *ent_belts_new (EntRecorder *recorder);

/* Call it a few times a second. */
void ent_belts_poll (EntBelts *self, gboolean recording);

guint ent_belts_count (EntBelts *self);

/* Valid until "rearranged". */
const EntBelt *ent_belts_get (EntBelts *self, guint index);

/* Whether an alert began since the last call. */
gboolean ent_belts_take_news (EntBelts *self);

/* Of all present alerts. They stay on their tiles and lamps until they clear. */
void ent_belts_acknowledge (EntBelts *self);

/* "No breath" */
const char *ent_belt_alert_label (const EntBelt *belt, EntBeltAlert alert);

/* ent_belt_limits. They are remembered. */
const EntSettings *ent_belts_limits (EntBelts *self);
gboolean ent_belts_set_limits (EntBelts *self, const EntSettings *limits, GError **error);
