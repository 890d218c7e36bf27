/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/health.h"
#include "analysis/vitals.h"

/* Analyses the live streams in a worker, a few times a second. Emits "measured" with an
 * EntCheckup, which lasts only for the call. */
#define ENT_TYPE_MONITOR (ent_monitor_get_type ())
G_DECLARE_FINAL_TYPE (EntMonitor, ent_monitor, ENT, MONITOR, GObject)

typedef struct {
  GPtrArray *lives;
  GPtrArray *health; /* for each of them, the EntHealth of its channels over the last seconds */
  EntVitals *vitals;
} EntCheckup;

EntMonitor *ent_monitor_new (void);

/* Starts a check-up of an array of EntLive, unless the last was too recent for what it cost. */
void ent_monitor_poll (EntMonitor *self, GPtrArray *lives, EntRoom room);
