/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* The one header that a device plugin includes. docs/plugins.md explains it.
 *
 * It only grows: enums at their end, structs into their reserved fields, which must be zero. */

#include <math.h>

#include "core/error.h"
#include "core/kinds.h"
#include "core/setting-spec.h"
#include "transport/ble.h"
#include "transport/link.h"

G_BEGIN_DECLS

#define ENT_PLUGIN_ABI 1

/* Driver */

/* One configured device. Its driver has a thread to itself, and makes these calls from it. */
typedef struct _EntDevice EntDevice;

/* Where a driver delivers the samples of one stream. */
typedef struct _EntOutlet EntOutlet;

typedef enum {
  /* Evenly spaced by the device's own clock. Entrain fits that clock to the arrival times. */
  ENT_TIMING_CLOCKED,
  /* Polled or irregular: the driver knows when each sample was taken. */
  ENT_TIMING_STAMPED,
} EntTiming;

typedef struct {
  const char *name; /* the axes of one sensor end in _x, _y and _z */
  const char *unit;
  const char *kind; /* ENT_KIND_… */
  double low;       /* where the sensor clips; unknown if both are 0 */
  double high;
  gpointer reserved[4];
} EntChannelSpec;

/* An alert lamp on a sensor, as the module's commands that switch it. */
typedef struct {
  const char *on;
  const char *off;
  const char *argument; /* of both, or NULL */
  gpointer reserved[3];
} EntLampSpec;

typedef struct {
  const char *name;
  const EntChannelSpec *channels;
  guint n_channels;
  EntTiming timing;
  double rate; /* nominal, in Hz; 0 to have it estimated */
  /* Clocked streams with the same number take their first samples together and never drift apart.
   * A stream of unknown rate needs a number of its own. */
  guint clock;
  double hold; /* how long the device is known to hold a packet's last sample, in seconds */
  /* The calibration in the values: value = gain × uncalibrated + offset. A gain of 0 means none. */
  double gain;
  double offset;
  const EntLampSpec *lamp; /* lit while there is an alert on this stream; may be NULL */
  gpointer reserved[5];
} EntStreamSpec;

ENT_API const EntSettings *ent_device_settings (EntDevice *device);

/* Cancelled when the driver should stop. Open links with it. */
ENT_API GCancellable *ent_device_cancellable (EntDevice *device);

/* These connect as the settings say, with the device's cancellable, and set its status meanwhile.
 *
 * The first opens the port of the setting `path`. `framing` is such as "7E2", or NULL for "8N1".
 * The others reach the setting `address`, through LE or the classic serial profile. `pin` is the
 * one that the device leaves the factory with, or NULL. */
ENT_API EntLink *ent_device_open_serial (EntDevice *device, guint baud, const char *framing,
                                         GError **error);
ENT_API EntLink *ent_device_open_ble (EntDevice *device, GError **error);
ENT_API EntLink *ent_device_open_classic (EntDevice *device, const char *pin, GError **error);

/* What the driver wants to have from one connection to the next. NULL until it keeps something. */
ENT_API void ent_device_keep (EntDevice *device, gpointer data, GDestroyNotify destroy);
ENT_API gpointer ent_device_kept (EntDevice *device);

/* Says what the driver is waiting for, until samples come: "Waiting for the mask on …". */
ENT_API void ent_device_status (EntDevice *device, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Tells the operator of a fault that does not end the connection. It is kept in the session. */
ENT_API void ent_device_warn (EntDevice *device, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Keeps an event with the session, without alarming anybody. */
ENT_API void ent_device_log (EntDevice *device, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Shows a few words beside the live device, such as "Armed", until NULL or the connection ends. */
ENT_API void ent_device_note (EntDevice *device, const char *note);

/* Keeps a fact with the session, such as a serial number. It may have several lines. */
ENT_API void ent_device_describe (EntDevice *device, const char *key, const char *value);

/* Shows the battery's charge, and warns when it runs low. */
ENT_API void ent_device_battery (EntDevice *device, double percent);

/* Notes the peer's address, and whether it is a simulator. Call it once the peer has sent samples,
 * before opening their streams. */
ENT_API void ent_device_identify (EntDevice *device, EntLink *link);

/* Declares a stream, on every connection. Copies the spec. The same declaration as before continues
 * that stream after a gap. The outlet is valid until the driver returns. */
ENT_API EntOutlet *ent_device_open_stream (EntDevice *device, const EntStreamSpec *spec);

/* The device has restarted its sampling: what follows is timed afresh, after a gap. */
ENT_API void ent_device_restart_clocks (EntDevice *device);

/* The connection has failed, but the driver awaits the next one without returning, as a listener
 * does. Entrain treats it as any other failure, and restarts the clocks. */
ENT_API void ent_device_lost (EntDevice *device, const GError *cause);

/* Delivers rows × channels of a clocked stream. `arrival` is from the read that completed them. */
ENT_API void ent_outlet_push (EntOutlet *outlet, const float *rows, gsize n_rows, double arrival);

/* Delivers one row of a stamped stream, taken at `time` on the clock of ent_now(). */
ENT_API void ent_outlet_push_at (EntOutlet *outlet, const float *row, double time);

/* The next `n_rows` were lost. They become a gap, and later samples keep their times. */
ENT_API void ent_outlet_skip (EntOutlet *outlet, gsize n_rows);

typedef enum {
  ENT_SENSOR_UNJUDGED,
  ENT_SENSOR_FITS,
  ENT_SENSOR_MISFITS,
  ENT_SENSOR_ABSENT,
} EntSensorState;

/* Says how a stream's sensor sits, until the next call. `words`, such as "Too tight", are one of a
 * few fixed texts, or NULL. */
ENT_API void ent_outlet_set_state (EntOutlet *outlet, EntSensorState state, const char *words);

/* Commands */

/* Something that the operator can ask of a device. Arrays end with an entry whose id is NULL. */
typedef struct {
  const char *id;
  const char *label;    /* the three texts are marked with N_() */
  const char *argument; /* what to type with it; NULL if it takes nothing */
  const char *caution;  /* to be confirmed first; NULL if it is harmless */
  gboolean urgent;      /* always one click away, as a stop must be */
  gpointer reserved[4];
} EntCommandSpec;

/* The id of the oldest command not yet taken, or NULL. Call it several times a second. `argument`,
 * unless NULL, becomes its text, or NULL, until the next call. No command outlives a connection. */
ENT_API const char *ent_device_next_command (EntDevice *device, const char **argument);

/* Downloads */

/* Whether samples are being stored, and not only shown. */
ENT_API gboolean ent_device_is_recording (EntDevice *device);

/* Differs from one recording to the next, and is 0 between them. */
ENT_API guint ent_device_recording_number (EntDevice *device);

/* The driver is fetching stored samples and has got this far, from 0 to 1. While it says so every
 * second, the device does not count as silent. Give such samples the times at which they were
 * taken, as their arrivals too: the session then starts with the first of them. */
ENT_API void ent_device_progress (EntDevice *device, double fraction);

/* The device has delivered all that it has. The driver should return, and is next called when
 * another recording starts. `summary` is shown and kept with the session. */
ENT_API void ent_device_finish (EntDevice *device, const char *summary);

/* Simulator */

/* One simulated device, with a thread to itself. It has the faults that the user asked for. */
typedef struct _EntSimulator EntSimulator;

/* What the virtual subject can be asked for. All simulators on a computer see the same subject. */
typedef enum {
  ENT_SIGNAL_FLOW,     /* L/min, inspiration positive */
  ENT_SIGNAL_VOLUME,   /* L above the end of expiration */
  ENT_SIGNAL_PRESSURE, /* thoracic, mmHg */
  ENT_SIGNAL_EMG,      /* mV; the index picks a muscle */
  ENT_SIGNAL_ACC_X,    /* g, at an ankle; an even index is the left one, an odd one the right */
  ENT_SIGNAL_ACC_Y,
  ENT_SIGNAL_ACC_Z,
  ENT_SIGNAL_GYRO_X, /* °/s, at the same ankles */
  ENT_SIGNAL_GYRO_Y,
  ENT_SIGNAL_GYRO_Z,
  ENT_SIGNAL_BEATS, /* rises by one with each heartbeat, and is whole at the R wave; no noise */
  ENT_SIGNAL_ECG,   /* mV */
  ENT_SIGNAL_SOUND, /* Pa, over the muscle that the index picks */
  ENT_SIGNAL_CO2,   /* per cent of the mixed expired gas */
  ENT_SIGNAL_O2,
} EntSignal;

/* The module's settings, its simulator's, and the common ones for faults and the subject. */
ENT_API const EntSettings *ent_simulator_settings (EntSimulator *simulator);
ENT_API GCancellable *ent_simulator_cancellable (EntSimulator *simulator);

/* Call when a driver can reach the simulator, or when the simulator starts to look for one. */
ENT_API void ent_simulator_ready (EntSimulator *simulator);

/* These call ent_simulator_ready() and return the device's end of a link. Closing it pulls the
 * cable, or drops the radio link. They choose the setting `path` or `address` if it is unset.
 *
 * The first makes a pseudo-terminal at `path`, or opens the port that is there. It returns at once,
 * and what it sends while no driver listens is lost. The others wait for a driver to connect. They
 * need no Bluetooth, unless the setting `adapter` puts them on the air. */
ENT_API EntLink *ent_simulator_open_serial (EntSimulator *simulator, guint baud, GError **error);
ENT_API EntLink *ent_simulator_accept_ble (EntSimulator *simulator, const EntPeripheralSpec *spec,
                                           GError **error);
ENT_API EntLink *ent_simulator_accept_classic (EntSimulator *simulator, const char *name,
                                               GError **error);

/* What the simulator wants to have from one connection to the next. */
ENT_API void ent_simulator_keep (EntSimulator *simulator, gpointer data, GDestroyNotify destroy);
ENT_API gpointer ent_simulator_kept (EntSimulator *simulator);

/* Starts the device's clock now. Faults are scheduled from the first start. */
ENT_API void ent_simulator_start_clock (EntSimulator *simulator);

/* The moment, on the clock of ent_now(), when the device's drifting clock reads `device_time`. */
ENT_API double ent_simulator_true_time (EntSimulator *simulator, double device_time);

/* The subject's signal at a moment on the clock of ent_now(), with the sensor's noise. */
ENT_API double ent_simulator_sample (EntSimulator *simulator, EntSignal signal, guint index,
                                     double time);

typedef enum {
  ENT_FATE_DELIVERED,
  ENT_FATE_LOST,
  ENT_FATE_DISCONNECTED, /* the simulator should drop the connection, by returning */
} EntFate;

/* Decides what the network does to the packet that is ready at `ready`. `due` becomes when to act:
 * jitter and stalls delay a packet, but never reorder it. */
ENT_API EntFate ent_simulator_schedule (EntSimulator *simulator, double ready, double *due);

/* Writes to the link and marks it as a simulator's. */
ENT_API gboolean ent_simulator_send (EntSimulator *simulator, EntLink *link, const void *bytes,
                                     gsize size, GError **error);

/* Module */

typedef struct {
  guint abi; /* ENT_PLUGIN_ABI */
  const char *id;
  const char *title; /* title, summary and settings are marked with N_() */
  const char *summary;
  const char *gettext_domain; /* NULL for Entrain's own */
  const EntSettingSpec *settings;

  /* Connects and delivers samples until the device is cancelled or the connection fails, which sets
   * `error`. Entrain calls it again after a failure. */
  gboolean (*run) (EntDevice *device, GError **error);

  /* Plays the device for one connection, or until cancelled. Entrain calls it again when it
   * returns, unless it failed with ENT_ERROR_SETUP. May be NULL. */
  gboolean (*simulate) (EntSimulator *simulator, GError **error);
  const EntSettingSpec *simulator_settings;
  const EntCommandSpec *commands; /* may be NULL */

  gpointer reserved[11];
} EntModule;

/* Each plugin defines this. */
ENT_API const EntModule *entrain_module (void);

G_END_DECLS
