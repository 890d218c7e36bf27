/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/simulator.h"
#include "acquire/subject.h"
#include "transport/bluetooth.h"

struct _EntSimulator {
  const EntModule *module;
  EntSettings *settings;
  GCancellable *cancellable;
  GThread *thread;

  GMutex lock;
  GCond changed;
  gboolean settled; /* ready, or it never will be */
  GError *failure;
  EntStimulus stimulus;
  double stimulus_size;
  double stimulus_start;

  /* The rest belongs to the thread. Times are those of ent_now(). */
  EntSubject subject;
  EntPose pose;
  gboolean shows_clock;
  double noise;
  double sensor_gain;
  double sensor_offset;
  double pace; /* device seconds per true second */
  GRand *noise_dice;
  GRand *fault_dice;
  double first_start;
  double clock_start;
  double last_due;
  gboolean has_disconnected;
  EntPeripheral *peripheral; /* stays between connections; NULL unless it is Bluetooth */
  gpointer kept;
  GDestroyNotify destroy_kept;
};

EntSubject ent_simulator_read_subject (const EntSettings *settings);
