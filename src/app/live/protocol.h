/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/fatigue/trend.h"
#include "app/live/station.h"

/* The timed fatigue protocol, apart from how it is shown. Each phase is a trial. It emits "phase"
 * when one begins and when the protocol ends. */
#define ENT_TYPE_PROTOCOL (ent_protocol_get_type ())
G_DECLARE_FINAL_TYPE (EntProtocol, ent_protocol, ENT, PROTOCOL, GObject)

typedef enum {
  ENT_PROTOCOL_READY,
  ENT_PROTOCOL_RUNNING,
  ENT_PROTOCOL_FINISHED,
  ENT_PROTOCOL_BROKEN_OFF,
} EntProtocolState;

EntProtocol *ent_protocol_new (EntStation *station);

/* `before`, `loaded` and `after` in seconds, and `exhaustion`. They are remembered. */
const EntSettings *ent_protocol_settings (EntProtocol *self);
void ent_protocol_set_settings (EntProtocol *self, const EntSettings *settings);

/* Infinite for a load to exhaustion. */
double ent_protocol_length (EntProtocol *self, EntFatiguePhase phase);

/* Starts a recording if there is none, and then also stops it when the last phase is over. */
void ent_protocol_start (EntProtocol *self);

/* Ends the phase early. Ending its trial in any other way does the same. */
void ent_protocol_skip (EntProtocol *self);

/* The recording goes on. */
void ent_protocol_cancel (EntProtocol *self);

EntProtocolState ent_protocol_state (EntProtocol *self);

/* While it runs: the phase, and its start and its planned end by ent_now(). */
EntFatiguePhase ent_protocol_phase (EntProtocol *self, EntSpan *span);
