/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bitalino/protocol.h"

/* Finds the frames in a byte stream. They have no start mark, and one wrong frame in 16 passes the
 * CRC, so each is held until its neighbours confirm it. */

#define BITALINO_MOST_HELD (8 * BITALINO_LONGEST_FRAME)

typedef struct {
  BitalinoFrame frame;
  guint n_lost;        /* frames before this one, but for whole turns of the sequence number */
  gboolean after_loss; /* even if `n_lost` is 0 */
  double arrival;      /* of its own last byte */
} BitalinoSample;

typedef struct {
  guint n_channels;
  gsize frame_size;
  guint8 bytes[BITALINO_MOST_HELD];
  double arrivals[BITALINO_MOST_HELD];
  gsize n_held;
  gboolean started;
  gboolean searching;
  gboolean after_damage;
  guint8 sequence;   /* of the last frame that was let out */
  guint wary_for;    /* frames until the line counts as clean again */
  guint64 n_damaged; /* how often it has lost its place */
} BitalinoDecoder;

void bitalino_decoder_init (BitalinoDecoder *decoder, guint n_channels);

/* These append what they confirm to `samples`, an array of BitalinoSample. */
void bitalino_decoder_feed (BitalinoDecoder *decoder, const guint8 *bytes, gsize size,
                            double arrival, GArray *samples);

/* The line is quiet, so no neighbour will come soon. If it has `ended`, that may be in mid-frame.
 */
void bitalino_decoder_settle (BitalinoDecoder *decoder, gboolean ended, GArray *samples);
