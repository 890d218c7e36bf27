/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sensortile/audio.h"

#define LAST_INDEX 88
#define SIGN 8
#define STEADY_AFTER 3 /* blocks of one length */

static const int step_sizes[LAST_INDEX + 1] = {
  7,     8,     9,     10,    11,    12,    13,    14,    16,    17,    19,    21,    23,
  25,    28,    31,    34,    37,    41,    45,    50,    55,    60,    66,    73,    80,
  88,    97,    107,   118,   130,   143,   157,   173,   190,   209,   230,   253,   279,
  307,   337,   371,   408,   449,   494,   544,   598,   658,   724,   796,   876,   963,
  1060,  1166,  1282,  1411,  1552,  1707,  1878,  2066,  2272,  2499,  2749,  3024,  3327,
  3660,  4026,  4428,  4871,  5358,  5894,  6484,  7132,  7845,  8630,  9493,  10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
};

static gint16
decode_nibble (AdpcmState *state, int nibble)
{
  int step = step_sizes[state->index];
  int size = nibble & ~SIGN;
  int change = step >> 3;

  for (int bit = 0; bit < 3; bit++)
    change += size & 4 >> bit ? step >> bit : 0;
  state->predicted += nibble & SIGN ? -change : change;
  state->predicted = CLAMP (state->predicted, G_MININT16, G_MAXINT16);
  state->index += size < 4 ? -1 : 2 * (size - 3);
  state->index = CLAMP (state->index, 0, LAST_INDEX);
  return (gint16) state->predicted;
}

static int
encode_nibble (AdpcmState *state, int sample)
{
  int step = step_sizes[state->index];
  int left = ABS (sample - state->predicted);
  int nibble = sample < state->predicted ? SIGN : 0;

  for (int bit = 0; bit < 3; bit++)
    if (left >= step >> bit) {
      left -= step >> bit;
      nibble |= 4 >> bit;
    }
  decode_nibble (state, nibble);
  return nibble;
}

void
adpcm_decode (AdpcmState *state, const guint8 bytes[AUDIO_PACKET_SIZE],
              gint16 samples[AUDIO_PACKET_SAMPLES])
{
  for (gsize i = 0; i < AUDIO_PACKET_SIZE; i++) {
    samples[2 * i] = decode_nibble (state, bytes[i] & 0x0f);
    samples[2 * i + 1] = decode_nibble (state, bytes[i] >> 4);
  }
}

void
adpcm_encode (AdpcmState *state, const gint16 samples[AUDIO_PACKET_SAMPLES],
              guint8 bytes[AUDIO_PACKET_SIZE])
{
  for (gsize i = 0; i < AUDIO_PACKET_SIZE; i++) {
    bytes[i] = encode_nibble (state, samples[2 * i]);
    bytes[i] |= encode_nibble (state, samples[2 * i + 1]) << 4;
  }
}

gboolean
adpcm_sync_read (const guint8 *bytes, gsize size, AdpcmState *state)
{
  if (size != AUDIO_SYNC_SIZE)
    return FALSE;
  state->index = bytes[0] | bytes[1] << 8;
  state->predicted =
      (gint32) (bytes[2] | bytes[3] << 8 | bytes[4] << 16 | (guint32) bytes[5] << 24);
  return state->index <= LAST_INDEX && state->predicted >= G_MININT16 &&
         state->predicted <= G_MAXINT16;
}

void
adpcm_sync_write (const AdpcmState *state, guint8 bytes[AUDIO_SYNC_SIZE])
{
  bytes[0] = state->index;
  bytes[1] = 0;
  for (guint i = 0; i < 4; i++)
    bytes[2 + i] = (guint32) state->predicted >> 8 * i;
}

void
audio_decoder_feed (AudioDecoder *decoder, const guint8 bytes[AUDIO_PACKET_SIZE], double arrival)
{
  if (decoder->length == AUDIO_LONGEST_BLOCK)
    decoder->synced = FALSE;
  if (!decoder->synced)
    return;

  AudioPacket *packet = &decoder->block[decoder->length++];
  adpcm_decode (&decoder->state, bytes, packet->samples);
  packet->arrival = arrival;
}

static void
learn_length (AudioDecoder *decoder, guint length)
{
  decoder->n_alike = length == decoder->last_length ? decoder->n_alike + 1 : 1;
  decoder->last_length = length;
  if (decoder->usual_length == 0)
    decoder->usual_length = length;
  if (decoder->n_alike == STEADY_AFTER && (!decoder->steady || length > decoder->usual_length)) {
    decoder->usual_length = length;
    decoder->steady = TRUE;
  }
}

guint
audio_decoder_sync (AudioDecoder *decoder, const AdpcmState *state, guint *n_lost)
{
  guint length = decoder->length;
  gboolean whole = decoder->synced && decoder->state.index == state->index &&
                   decoder->state.predicted == state->predicted;

  decoder->synced = TRUE;
  decoder->state = *state;
  decoder->length = 0;
  if (whole && length > 0)
    learn_length (decoder, length);
  /* In quiet or in a steady tone, the state can come out right although a packet is missing. */
  if (decoder->steady && length % decoder->usual_length != 0)
    whole = FALSE;

  /* A block is longer than usual if a sync packet was lost too. */
  guint usual = decoder->usual_length;
  *n_lost = whole || usual == 0 ? 0 : (length / usual + 1) * usual;
  return whole ? length : 0;
}
