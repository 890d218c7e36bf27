/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define BITALINO_PORTS 6
#define BITALINO_DIGITAL_LINES 4
#define BITALINO_LONGEST_FRAME 8
#define BITALINO_LONGEST_STATE 17
#define BITALINO_SEQUENCE_TURN 16
#define BITALINO_CODES 1024
#define BITALINO_BATTERY_V_PER_CODE (6.6 / 1023)

#define BITALINO_BAUD 115200
#define BITALINO_PIN "1234"
#define BITALINO_SERVICE "c566488a-0882-4e1b-a6d0-0b717e652234"
#define BITALINO_COMMANDS "4051eb11-bf0a-4c74-8730-a48f4193fcea"
#define BITALINO_FRAMES "40fdba6b-672e-47c4-808a-e529adff3633"

enum {
  BITALINO_STOP = 0x00,
  BITALINO_ASK_VERSION = 0x07,
  BITALINO_ASK_STATE = 0x0b,
};

/* In the masks, bit 0 is A1 or O1. */
guint8 bitalino_rate_command (guint rate);
guint8 bitalino_start_command (guint ports);
guint8 bitalino_outputs_command (guint outputs, gboolean legacy);

typedef struct {
  guint8 sequence;
  guint8 digital;                 /* I1 is bit 3 */
  guint16 analog[BITALINO_PORTS]; /* as 10 bits, also where the frame holds only the top 6 */
} BitalinoFrame;

gsize bitalino_frame_size (guint n_channels);

/* The highest code of the channel at this place in the frame. */
guint bitalino_top_code (guint place);

/* Returns whether the CRC is right. */
gboolean bitalino_frame_read (const guint8 *bytes, guint n_channels, BitalinoFrame *frame);
void bitalino_frame_write (const BitalinoFrame *frame, guint n_channels, guint8 *bytes);

typedef struct {
  char text[32];
  gboolean legacy;
  gsize state_size; /* 0 if the board cannot tell its state */
} BitalinoVersion;

/* Looks for a whole version line, whatever surrounds it. */
gboolean bitalino_version_find (const guint8 *bytes, gsize size, BitalinoVersion *version);

typedef struct {
  guint16 analog[BITALINO_PORTS];
  guint16 battery;
  guint8 threshold;
  guint8 pwm;
  guint8 digital;
} BitalinoState;

/* `size` is the version's. Returns whether the CRC is right. */
gboolean bitalino_state_read (const guint8 *bytes, gsize size, BitalinoState *state);
void bitalino_state_write (const BitalinoState *state, gsize size, guint8 *bytes);
