/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib-object.h>

#include "app/live/belts.h"
#include "app/live/logbook.h"
#include "app/rig/rig.h"

/* The devices and the recording in progress, apart from how they are shown. Its signals:
 *   changed          a few times a second, and at once when a recording starts, stops or is saved
 *   warning (text)   something to know
 *   error (text)     something did not happen
 *   marked           a marker was added, or a trial started or ended
 *   halted (text)    the recording could not go on, and is being saved
 *   saved (EntRecording *)
 *   unsaved (text)   a recording could not be made into a session */
#define ENT_TYPE_STATION (ent_station_get_type ())
G_DECLARE_FINAL_TYPE (EntStation, ent_station, ENT, STATION, GObject)

EntStation *ent_station_new (void);
EntRig *ent_station_rig (EntStation *self);
EntRecorder *ent_station_recorder (EntStation *self);
EntBelts *ent_station_belts (EntStation *self);

/* Changes to the devices of a set-up file, or of the demo if `path` is NULL. */
void ent_station_load_setup (EntStation *self, const char *path);

/* Whether any device is simulated. */
gboolean ent_station_is_simulated (EntStation *self);

/* Where new sessions go. The choice is remembered. */
const char *ent_station_folder (EntStation *self);
void ent_station_set_folder (EntStation *self, const char *folder);

void ent_station_start (EntStation *self);

/* A stalled device gets a moment more, and then the session is built in a worker. The next
 * recording need not wait for either. */
void ent_station_stop (EntStation *self);

gboolean ent_station_is_recording (EntStation *self);
gboolean ent_station_is_saving (EntStation *self);

/* When the recording started, by ent_now(); NaN if there is none. */
double ent_station_origin (EntStation *self);

/* Seconds until the disk is too full to go on; NaN if that is unknown or nothing is recorded. */
double ent_station_time_left (EntStation *self);

/* The trials and markers of the recording, or of the last one. */
const EntLogbook *ent_station_logbook (EntStation *self);

/* Times are by ent_now(). Without a recording these do nothing. Stopping ends an open trial. */
void ent_station_add_marker (EntStation *self, double time);
void ent_station_toggle_trial (EntStation *self, double time);

/* The same with a label of its own. No trial may be open. */
void ent_station_start_trial (EntStation *self, double time, const char *label);
