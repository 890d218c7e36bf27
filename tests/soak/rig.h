/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <stdio.h>

#include "faults.h"
#include "fibres.h"

/* One simulated device of the soak, and the data of its two fibres. In place of the virtual subject
 * it measures a running number, so that each sample in the session can be told from its neighbours,
 * and it keeps a ledger of the samples that it has sent. */

#define MOST_PROBES 3
#define MOST_ROWS 64

typedef struct {
  const char *uuid; /* of the notification, or NULL */
  const guint8 *bytes;
  gsize size;
} Packet;

typedef struct _Probe Probe;
typedef struct _Rig Rig;

/* One channel of one stream. Its nth sample reads low + step × (n mod modulus). */
typedef struct {
  const char *stream;
  EntSignal signal;
  double low;
  double step;
  guint modulus;
  guint rows; /* in a packet, at most */
  /* Whether the packet holds the probe's latest samples; NULL if all do. It may enter them itself.
   */
  gboolean (*is_carried) (Probe *probe, const Packet *packet);
  /* Whether a reading of the signal is this probe's; NULL if all are. */
  gboolean (*is_read) (double time);
  gboolean timed_on_sending; /* as the device does not tell how old a reading is */
  guint repeats;             /* of each number, less one. The ledger has the last. */
  double gain; /* the session's value is gain × the signal + offset; 0 stands for 1 */
  double offset;
} ProbeSpec;

struct _Probe {
  const ProbeSpec *spec;
  FILE *ledger;
  guint64 n_read;
  guint64 n_entered;
  guint n_unsent;
  double times[MOST_ROWS]; /* of the latest samples, as a ring */
};

typedef struct {
  const char *device; /* as for --device */
  ProbeSpec probes[MOST_PROBES];
  /* For a device that measures no signal: may put another answer in the packet's place. */
  void (*answer) (Rig *rig, Packet *packet);
  double leaves_after; /* seconds; 0 if it stays to the end */
} RigSpec;

struct _Rig {
  const RigSpec *spec;
  Faults faults;
  Probe probes[MOST_PROBES];
  guint n_probes;
  Fibre *writer;     /* the simulator's, during ent_simulator_send() */
  GString *question; /* the line that a serial device is reading, or has just read */
  char answer[16];
};

/* Ends with one whose device is NULL. */
extern const RigSpec rig_specs[];

/* The heart's beats by this time. Neighbouring intervals differ. */
double rig_count_beats (double time);

/* Opens a ledger for each probe, in the current folder. */
Rig *rig_new (const RigSpec *spec, guint32 seed, double longest_calm);
void rig_free (Rig *rig);

/* Enters samples that are evenly spaced, and numbered from `number` on. */
void probe_enter (Probe *probe, double first_time, double last_time, guint64 number, guint count);

/* The probe's next value. */
double probe_read (Probe *probe, double time);

void rig_note_heard (Rig *rig, guint8 byte);
void rig_note_sent (Rig *rig, const Packet *packet);
