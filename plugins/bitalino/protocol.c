/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/protocol.h"

#include <string.h>

#define SIGNATURE "BITalino"
#define WIDE_CHANNELS 4
#define NARROW_BITS_DROPPED 4
#define SEQUENCE_SHIFT 60
#define DIGITAL_SHIFT 52
#define FIRST_REVOLUTION 402
#define FIRST_WITH_PWM_STATE 502

/* Where each channel starts, in a frame that ends with the top byte of 64 bits. */
static const guint shifts[BITALINO_PORTS] = { 42, 32, 22, 12, 6, 0 };

guint8
bitalino_rate_command (guint rate)
{
  guint decades = (rate >= 10) + (rate >= 100) + (rate >= 1000);

  return decades << 6 | 0x03;
}

guint8
bitalino_start_command (guint ports)
{
  return ports << 2 | 0x01;
}

guint8
bitalino_outputs_command (guint outputs, gboolean legacy)
{
  return outputs << 2 | (legacy ? 0x03 : 0xb3);
}

/* x⁴ + x + 1, over all but the last nibble, which is where it goes. */
static guint8
crc4 (const guint8 *bytes, gsize size)
{
  static const guint8 times_x4[] = { 0, 3, 6, 5, 12, 15, 10, 9, 11, 8, 13, 14, 7, 4, 1, 2 };
  guint8 crc = 0;

  for (gsize i = 0; i < size; i++) {
    crc = times_x4[crc] ^ bytes[i] >> 4;
    crc = times_x4[crc] ^ (i + 1 < size ? bytes[i] & 0x0f : 0);
  }
  return crc;
}

static gboolean
has_right_crc (const guint8 *bytes, gsize size)
{
  return crc4 (bytes, size) == (bytes[size - 1] & 0x0f);
}

gsize
bitalino_frame_size (guint n_channels)
{
  return BITALINO_LONGEST_FRAME - shifts[n_channels - 1] / 8;
}

static guint
bits_dropped (guint place)
{
  return place < WIDE_CHANNELS ? 0 : NARROW_BITS_DROPPED;
}

guint
bitalino_top_code (guint place)
{
  return BITALINO_CODES - (1U << bits_dropped (place));
}

gboolean
bitalino_frame_read (const guint8 *bytes, guint n_channels, BitalinoFrame *frame)
{
  gsize size = bitalino_frame_size (n_channels);
  guint64 bits = 0;

  for (gsize i = 0; i < size; i++)
    bits = bits >> 8 | (guint64) bytes[i] << 56;
  *frame = (BitalinoFrame){ bits >> SEQUENCE_SHIFT, bits >> DIGITAL_SHIFT & 0x0f };
  for (guint i = 0; i < n_channels; i++)
    frame->analog[i] = (bits >> shifts[i] << bits_dropped (i)) % BITALINO_CODES;
  return has_right_crc (bytes, size);
}

void
bitalino_frame_write (const BitalinoFrame *frame, guint n_channels, guint8 *bytes)
{
  gsize size = bitalino_frame_size (n_channels);
  guint64 bits = (guint64) frame->sequence << SEQUENCE_SHIFT | (guint64) frame->digital
                                                                   << DIGITAL_SHIFT;

  for (guint i = 0; i < n_channels; i++)
    bits |= (guint64) (frame->analog[i] >> bits_dropped (i)) << shifts[i];
  for (gsize i = size; i > 0; i--, bits <<= 8)
    bytes[i - 1] = bits >> 56;
  bytes[size - 1] |= crc4 (bytes, size);
}

/* "BITalino_v5.2" is 502. A line with no number is 0, and so gets no command that could harm. */
static guint64
version_number (const char *text)
{
  char *end;
  guint64 major = g_ascii_strtoull (text + strcspn (text, "0123456789"), &end, 10);

  return 100 * major + (*end == '.' ? g_ascii_strtoull (end + 1, NULL, 10) : 0);
}

gboolean
bitalino_version_find (const guint8 *bytes, gsize size, BitalinoVersion *version)
{
  for (gsize at = 0; at + strlen (SIGNATURE) < size; at++) {
    const guint8 *end = memchr (bytes + at, '\n', MIN (size - at, sizeof version->text));

    if (!end || memcmp (bytes + at, SIGNATURE, strlen (SIGNATURE)) != 0)
      continue;
    *version = (BitalinoVersion){ 0 };
    for (gsize i = 0; g_ascii_isprint (bytes[at + i]); i++)
      version->text[i] = (char) bytes[at + i];

    guint64 number = version_number (version->text);
    version->legacy = number < FIRST_REVOLUTION;
    if (!version->legacy)
      version->state_size = BITALINO_LONGEST_STATE - (number < FIRST_WITH_PWM_STATE);
    return TRUE;
  }
  return FALSE;
}

gboolean
bitalino_state_read (const guint8 *bytes, gsize size, BitalinoState *state)
{
  *state = (BitalinoState){
    .battery = bytes[12] | bytes[13] << 8,
    .threshold = bytes[14],
    .pwm = size == BITALINO_LONGEST_STATE ? bytes[15] : 0,
    .digital = bytes[size - 1] >> 4,
  };
  for (gsize i = 0; i < BITALINO_PORTS; i++)
    state->analog[i] = bytes[2 * i] | bytes[2 * i + 1] << 8;
  return has_right_crc (bytes, size) && state->battery < BITALINO_CODES;
}

void
bitalino_state_write (const BitalinoState *state, gsize size, guint8 *bytes)
{
  for (gsize i = 0; i <= BITALINO_PORTS; i++) {
    guint16 code = i < BITALINO_PORTS ? state->analog[i] : state->battery;

    bytes[2 * i] = code & 0xff;
    bytes[2 * i + 1] = code >> 8;
  }
  bytes[14] = state->threshold;
  bytes[15] = state->pwm;
  bytes[size - 1] = state->digital << 4;
  bytes[size - 1] |= crc4 (bytes, size);
}
