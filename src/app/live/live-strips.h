/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/live/monitor.h"
#include "app/live/view-choices.h"
#include "app/plot/strip.h"

/* A strip for each live channel or sensor, as the operator has arranged them. Emits "changed". */
#define ENT_TYPE_LIVE_STRIPS (ent_live_strips_get_type ())
G_DECLARE_FINAL_TYPE (EntLiveStrips, ent_live_strips, ENT, LIVE_STRIPS, GObject)

EntLiveStrips *ent_live_strips_new (void);
EntViewChoices *ent_live_strips_choices (EntLiveStrips *self);

/* Takes an array of EntLive. Returns whether they are other streams than before; if so, the strips
 * are new and not frozen. */
gboolean ent_live_strips_set_streams (EntLiveStrips *self, GPtrArray *lives);

/* Of EntStrip, the hidden ones too. The functions below take an index into it. */
const GPtrArray *ent_live_strips_all (EntLiveStrips *self);

/* A new array of the strips that are not hidden. */
GPtrArray *ent_live_strips_shown (EntLiveStrips *self);

EntStripChoice ent_live_strips_choice (EntLiveStrips *self, guint index);
void ent_live_strips_choose (EntLiveStrips *self, guint index, EntStripChoice choice);

/* While frozen the strips show a copy of the samples, which new ones do not push out. */
void ent_live_strips_freeze (EntLiveStrips *self, gboolean frozen);

/* Marks the steps and breaths, and flags faulty signals. */
void ent_live_strips_annotate (EntLiveStrips *self, const EntCheckup *checkup);
