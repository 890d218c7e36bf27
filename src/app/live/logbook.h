/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "session/take.h"

/* The trials and markers of a take, numbered as they come. Times are by ent_now(). */
typedef struct {
  GArray *markers; /* of EntMark */
  GArray *trials;  /* of EntMark; one that is still open ends at infinity */
} EntLogbook;

void ent_logbook_init (EntLogbook *logbook);
void ent_logbook_clear (EntLogbook *logbook);

/* NULL unless a trial is running. */
const EntMark *ent_logbook_open_trial (const EntLogbook *logbook);

/* These write to the take as well. */
void ent_logbook_add_marker (EntLogbook *logbook, EntTake *take, double time);
void ent_logbook_start_trial (EntLogbook *logbook, EntTake *take, double time, const char *label);
void ent_logbook_toggle_trial (EntLogbook *logbook, EntTake *take, double time);
