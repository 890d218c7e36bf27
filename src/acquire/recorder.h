/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/live.h"
#include "acquire/setup.h"
#include "acquire/simulator.h"
#include "acquire/sink.h"

/* Runs devices, each in its own thread, and reconnects them when they fail. Samples always feed the
 * live buffers, and a sink too while one is attached: see session/take.h.
 *
 * One thread owns the recorder and polls it. No sample waits for that thread. */
typedef struct _EntRecorder EntRecorder;

typedef enum {
  ENT_DEVICE_WAITING, /* has not delivered yet */
  ENT_DEVICE_LIVE,
  ENT_DEVICE_STALLED, /* connected, but silent for over a second */
  ENT_DEVICE_LOST,    /* the connection failed, and is being tried again */
  ENT_DEVICE_DOWNLOADING,
  ENT_DEVICE_DONE, /* has delivered all that it had stored */
} EntDeviceState;

typedef struct {
  EntDeviceState state;
  char *message;          /* what it waits for, what went wrong or how it ended; else NULL */
  char *note;             /* the driver's words on what it is doing, or NULL */
  double progress;        /* of a download, from 0 to 1 */
  gboolean needs_setup;   /* the failure will not mend by itself */
  gboolean simulated;     /* configured so, or found to be a simulator */
  gboolean has_delivered; /* ever */
  double lost_time;       /* seconds of known gaps */
  double battery;         /* per cent; NaN if the device does not say */
  char *calibration;      /* the one in force, in words, or NULL */
  GPtrArray *streams;     /* of EntLive */
} EntDeviceStatus;

EntRecorder *ent_recorder_new (void);

/* Stops every device. Detach the sink first. */
void ent_recorder_free (EntRecorder *recorder);

/* Copies the config and starts the device, and its simulator if it has one. Fails if the name is
 * taken or the simulator cannot start. A device's own failures show in its status. */
gboolean ent_recorder_add (EntRecorder *recorder, const EntDeviceConfig *config, GError **error);
void ent_recorder_remove (EntRecorder *recorder, guint index);

/* Restarts a device in its place, with new settings or labels or a new calibration. After a failure
 * the device is as it was. */
gboolean ent_recorder_replace (EntRecorder *recorder, guint index, const EntDeviceConfig *config,
                               GError **error);

/* Connects a simulated device's sensor to something else. Does nothing to other devices. */
void ent_recorder_stimulate (EntRecorder *recorder, guint index, EntStimulus stimulus, double size);

/* Passes one of the module's commands on to the driver. Fails with ENT_ERROR_USAGE if there is no
 * such command or its argument is amiss, and otherwise if the device is not connected. */
gboolean ent_recorder_command (EntRecorder *recorder, guint index, const char *id,
                               const char *argument, GError **error);

/* Keeps an event of a device with the session, if one is being recorded. */
void ent_recorder_log (EntRecorder *recorder, guint index, const char *text);

/* Stops and removes all devices. What they had already read still reaches the sink. */
void ent_recorder_clear (EntRecorder *recorder);

guint ent_recorder_n_devices (EntRecorder *recorder);
const EntDeviceConfig *ent_recorder_config (EntRecorder *recorder, guint index);
EntDeviceStatus *ent_recorder_status (EntRecorder *recorder, guint index);
void ent_device_status_free (EntDeviceStatus *status);

/* A new reference to its first stream whose first channel is of the kind, or NULL. */
EntLive *ent_device_status_find_stream (const EntDeviceStatus *status, const char *kind);

/* "waiting", "live", …, translated. */
const char *ent_device_state_label (EntDeviceState state);

/* The oldest warning not yet taken, starting with the device's name, or NULL. */
char *ent_recorder_take_warning (EntRecorder *recorder);

/* From now on everything goes to the sink too. NULL detaches it; when that returns, no thread is
 * inside the old one. */
void ent_recorder_set_sink (EntRecorder *recorder, EntSink *sink);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntRecorder, ent_recorder_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntDeviceStatus, ent_device_status_free)
