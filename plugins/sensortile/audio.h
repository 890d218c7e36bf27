/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define AUDIO_RATE 8000
#define AUDIO_PACKET_SIZE 20
#define AUDIO_PACKET_SAMPLES 40
#define AUDIO_SYNC_SIZE 6
/* Ten seconds. */
#define AUDIO_LONGEST_BLOCK 2000

/* IMA ADPCM, with the low nibble first. */
typedef struct {
  int index;
  int predicted;
} AdpcmState;

void adpcm_decode (AdpcmState *state, const guint8 bytes[AUDIO_PACKET_SIZE],
                   gint16 samples[AUDIO_PACKET_SAMPLES]);
void adpcm_encode (AdpcmState *state, const gint16 samples[AUDIO_PACKET_SAMPLES],
                   guint8 bytes[AUDIO_PACKET_SIZE]);

/* Returns FALSE if that is no sync packet. */
gboolean adpcm_sync_read (const guint8 *bytes, gsize size, AdpcmState *state);
void adpcm_sync_write (const AdpcmState *state, guint8 bytes[AUDIO_SYNC_SIZE]);

typedef struct {
  gint16 samples[AUDIO_PACKET_SAMPLES];
  double arrival;
} AudioPacket;

/* Holds the block of packets since the last sync packet. If none was lost, decoding them leads to
 * the state that the next sync packet gives. Zero it to begin. */
typedef struct {
  gboolean synced;
  AdpcmState state;
  AudioPacket block[AUDIO_LONGEST_BLOCK];
  guint length;
  guint usual_length;
  gboolean steady; /* the firmware keeps to that length */
  guint last_length;
  guint n_alike;
} AudioDecoder;

void audio_decoder_feed (AudioDecoder *decoder, const guint8 bytes[AUDIO_PACKET_SIZE],
                         double arrival);

/* Ends the block, and returns how many of its packets are right: all or none. They stay in `block`
 * until the next feed. If none, at least `n_lost` packets were due in their place. */
guint audio_decoder_sync (AudioDecoder *decoder, const AdpcmState *state, guint *n_lost);
