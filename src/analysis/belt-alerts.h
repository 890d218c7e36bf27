/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"
#include "core/settings.h"

/* The alerts on one live belt. Times are by ent_now(). */

typedef enum {
  ENT_BELT_LOST,
  ENT_BELT_NO_BREATH,
  ENT_BELT_RATE,
  ENT_BELT_FIT,
  ENT_BELT_N_ALERTS,
} EntBeltAlert;

extern const EntSettingSpec ent_belt_limits[];

typedef struct {
  gboolean raised[ENT_BELT_N_ALERTS];
  double rate;    /* breaths/min, or NaN */
  gboolean slow;  /* which way it last left its range */
  double silence; /* seconds of signal without a breath */
  double absence; /* seconds without a sample */

  /* What it remembers from one look to the next. */
  double last_sample;
  double last_edge;
  double quiet_since; /* that edge, or when the signal began or came back */
  double hysteresis;
  double rate_agreed; /* when the rate last agreed with its alert */
  double fitted;      /* when the fit was last not bad */
} EntBeltAlerts;

void ent_belt_alerts_init (EntBeltAlerts *alerts, double now);

/* Looks at the samples up to `now`. Any thread may call it. `limits` are of ent_belt_limits. */
void ent_belt_alerts_update (EntBeltAlerts *alerts, EntLive *live, guint channel,
                             const EntSettings *limits, double now);
