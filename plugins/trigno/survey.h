/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "trigno/command.h"
#include "trigno/protocol.h"

/* What the server says about itself. Whatever it does not say is TRIGNO_UNKNOWN. */

typedef struct {
  int paired;
  int start_index;
  int n_emg;
  int n_aux;
  int mode;
  int avanti;
  int aux_in_g;
  int low_range;
} TrignoSensor;

typedef struct {
  TrignoSensor sensors[TRIGNO_N_SLOTS];
  gboolean lists_sensors;
  int compatible;
  int upsampled;
  int big_endian;
  int most_rows[TRIGNO_N_KINDS];
  gboolean awaits_trigger;
  double frame; /* always known */

  /* The sensors to record, counted from 0. */
  guint chosen[TRIGNO_N_KINDS][TRIGNO_N_SLOTS];
  guint n_chosen[TRIGNO_N_KINDS];
} TrignoSurvey;

/* Asks the server, and chooses the sensors by its answers and the settings. It changes nothing on
 * the server. Fails if there is nothing to record. */
gboolean trigno_survey (TrignoSurvey *survey, EntDevice *device, TrignoCommands *commands,
                        GError **error);

TrignoFamily trigno_best_family (const TrignoSurvey *survey);
guint trigno_expected_rows (const TrignoSurvey *survey, TrignoFamily family, TrignoKind kind);

/* Where the sensor clips, in mV or g; 0 if unknown. */
double trigno_sensor_range (const TrignoSensor *sensor, TrignoKind kind);

/* Servers count STARTINDEX from 1 or from 0. `live` has a bit for each slot that carries data. */
int trigno_index_base (const TrignoSurvey *survey, guint live);

/* Where a sensor's columns are. Outside 0 … 15 if the server's answer makes no sense. */
int trigno_slot (const TrignoSurvey *survey, guint sensor, int base);
