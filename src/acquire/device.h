/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/calibration.h"
#include "acquire/live-clock.h"
#include "acquire/recorder.h"

/* The inside of the recorder, shared by recorder.c, outlet.c and the device*.c files. */

/* What all devices deliver to. */
typedef struct {
  GRWLock lock; /* held for reading while the sink is called */
  EntSink *sink;
  guint generation; /* rises with each new sink, which must be told everything afresh */
  GAsyncQueue *warnings;
  int last_id; /* atomic: numbers streams and segments, so that a restarted device reuses none */
} EntHub;

typedef struct _EntCommand EntCommand;

struct _EntDevice {
  EntHub *hub;
  EntDeviceConfig *config;
  EntSettings *settings; /* the config's, with the place that a simulator was given */
  EntSimulator *simulator;
  GCancellable *cancellable;
  GThread *thread;

  /* For the driver's thread alone. */
  GPtrArray *outlets;
  guint32 segment;
  char *reported_failure;
  EntCommand *taken;
  guint finished_generation;
  gpointer kept;
  GDestroyNotify destroy_kept;

  /* Under the mutex. Take the hub's lock first where both are needed. */
  GMutex mutex;
  GVariantDict *facts;
  GPtrArray *lives;
  char *waiting_for;
  char *failure;
  double failed_at; /* NaN unless it has failed since its last sample */
  gboolean needs_setup;
  gboolean simulated;
  double delivered_at;   /* NaN before the first sample */
  double longest_period; /* of its streams: silence up to this is normal */
  double lost_time;
  double battery;
  char *calibration;
  char *note;
  GQueue commands;
  double progress;
  double progressed_at; /* NaN unless it is downloading */
  char *summary;        /* NULL unless it has finished */

  /* For the recorder's thread alone. */
  double watched_since;
  gboolean silence_reported;
};

struct _EntOutlet {
  EntDevice *device;
  EntDeclaration declaration;
  EntStream *description;
  EntLive *live;
  EntLiveClock clock;
  EntCalibration *calibration; /* or NULL */
  guint declared_generation;
  guint32 segment;
  guint64 n_rows;   /* in this segment, lost ones included */
  double last_time; /* of the newest row of any segment, or NaN */
  double lost_time;
  gboolean resuming;
};

/* Starts the simulator, if there is one, but not yet the driver. */
EntDevice *ent_device_new (EntHub *hub, const EntDeviceConfig *config, GError **error);
void ent_device_start (EntDevice *device);

/* Asks the driver to stop, without waiting. */
void ent_device_cancel (EntDevice *device);
void ent_device_free (EntDevice *device);

EntDeviceStatus *ent_device_read_status (EntDevice *device);

/* Tells the sink, if there is one, the device's facts. */
void ent_device_publish_facts (EntDevice *device);

gboolean ent_device_command (EntDevice *device, const char *id, const char *argument,
                             GError **error);
void ent_command_free (EntCommand *command);

/* Called by an outlet for each delivery, with all the time that it has lost. */
void ent_device_note_delivery (EntDevice *device, double lost_time);

void ent_outlet_free (EntOutlet *outlet);
