/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define PRESSURE_REQUEST 0x24
#define PRESSURE_REPLY_SIZE 4
#define PRESSURE_LOW_MMHG (-50.0)
#define PRESSURE_HIGH_MMHG 300.0

/* The top two bits of a ZSC31014's reply. */
typedef enum {
  PRESSURE_VALID,
  PRESSURE_COMMAND_MODE,
  PRESSURE_STALE,
  PRESSURE_FAULT,
} PressureStatus;

typedef struct {
  PressureStatus status;
  guint bridge;      /* 14 bits */
  guint temperature; /* 11 bits */
} PressureReply;

/* How the bridge is amplified and digitised. */
typedef struct {
  double adc_offset; /* as a share of full scale */
  double amplifier_gain;
  double sensitivity; /* µV/V/mmHg */
} PressureSensor;

PressureReply pressure_decode (const guint8 bytes[PRESSURE_REPLY_SIZE]);
void pressure_encode (const PressureReply *reply, guint8 bytes[PRESSURE_REPLY_SIZE]);

double pressure_to_mmhg (const PressureSensor *sensor, guint bridge);
guint pressure_to_bridge (const PressureSensor *sensor, double mmhg);
