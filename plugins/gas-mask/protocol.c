/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/protocol.h"

#include <math.h>
#include <string.h>

#define HEAD_SIZE 2
#define CHECK_AT 16
#define COUNTER_AT 18
#define TENTHS 10.0
#define PPM_PER_PERCENT 1e4
#define NO_GAS G_MAXUINT32
/* More than any lungs move, and less than the head of a packet reads as. */
#define MOST_FLOW 800
#define FEW_PACKETS 16

static guint64
get (const guint8 *bytes, gsize size)
{
  guint64 value = 0;

  for (gsize i = 0; i < size; i++)
    value = value << 8 | bytes[i];
  return value;
}

static void
put (guint8 *bytes, gsize size, guint64 value)
{
  for (gsize i = size; i-- > 0; value >>= 8)
    bytes[i] = value & 0xFF;
}

/* CRC-16/CCITT-FALSE of all but the check itself. */
static guint16
checksum (const guint8 *bytes)
{
  guint16 crc = 0xFFFF;

  for (gsize i = 0; i < MASK_PACKET_SIZE; i++) {
    if (i >= CHECK_AT && i < COUNTER_AT)
      continue;
    crc ^= bytes[i] << 8;
    for (int bit = 0; bit < 8; bit++)
      crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  }
  return crc;
}

static float
get_gas (const guint8 *bytes)
{
  double percent = (double) get (bytes, 4) / PPM_PER_PERCENT;

  return percent <= 100 ? (float) percent : NAN;
}

static void
put_gas (guint8 *bytes, double percent)
{
  put (bytes, 4, isnan (percent) ? NO_GAS : lround (CLAMP (percent, 0, 100) * PPM_PER_PERCENT));
}

static void
write_body (const MaskPacket *packet, guint8 *body)
{
  switch (packet->code) {
  case MASK_FLOW:
    for (gsize i = 0; i < MASK_SAMPLES; i++)
      put (body + 2 * i, 2, lround (CLAMP (packet->flow[i] * TENTHS, G_MININT16, G_MAXINT16)));
    break;
  case MASK_GAS:
    put_gas (body, packet->gas.co2);
    put_gas (body + 4, packet->gas.o2);
    put (body + 8, 4, packet->gas.sample);
    break;
  case MASK_START:
  case MASK_END:
    put (body, 2, packet->tag);
    break;
  case MASK_TIMES:
    put (body, 6, packet->times.start_ms);
    put (body + 6, 6, packet->times.now_ms);
    break;
  case MASK_SIZES:
    put (body, 4, packet->sizes.duration_ms);
    put (body + 4, 4, packet->sizes.packets[MASK_FLOW]);
    put (body + 8, 4, packet->sizes.packets[MASK_GAS]);
    break;
  case MASK_BATTERY:
    body[0] = packet->battery;
    break;
  case MASK_MEMORY:
    put (body, 4, packet->memory.used);
    put (body + 4, 4, packet->memory.capacity);
    break;
  case MASK_ASK_FLOW:
  case MASK_ASK_GAS:
    put (body, 4, packet->ask.first);
    for (gsize i = 0; i < MASK_WINDOW; i++)
      body[4 + i / 8] |= packet->ask.wanted[i] ? 0x80 >> i % 8 : 0;
    break;
  default:
    break;
  }
}

void
mask_encode (const MaskPacket *packet, guint8 bytes[MASK_PACKET_SIZE])
{
  memset (bytes, 0, MASK_PACKET_SIZE);
  bytes[0] = packet->kind;
  bytes[1] = packet->code;
  write_body (packet, bytes + HEAD_SIZE);
  put (bytes + COUNTER_AT, 2, packet->counter);
  if (packet->code != MASK_FLOW)
    put (bytes + CHECK_AT, 2, checksum (bytes));
}

static void
read_body (const guint8 *body, MaskPacket *packet)
{
  switch (packet->code) {
  case MASK_FLOW:
    for (gsize i = 0; i < MASK_SAMPLES; i++)
      packet->flow[i] = (float) ((gint16) get (body + 2 * i, 2) / TENTHS);
    break;
  case MASK_GAS:
    packet->gas.co2 = get_gas (body);
    packet->gas.o2 = get_gas (body + 4);
    packet->gas.sample = get (body + 8, 4);
    break;
  case MASK_START:
  case MASK_END:
    packet->tag = get (body, 2);
    break;
  case MASK_TIMES:
    packet->times.start_ms = get (body, 6);
    packet->times.now_ms = get (body + 6, 6);
    break;
  case MASK_SIZES:
    packet->sizes.duration_ms = get (body, 4);
    packet->sizes.packets[MASK_FLOW] = get (body + 4, 4);
    packet->sizes.packets[MASK_GAS] = get (body + 8, 4);
    break;
  case MASK_BATTERY:
    packet->battery = body[0];
    break;
  case MASK_MEMORY:
    packet->memory.used = get (body, 4);
    packet->memory.capacity = get (body + 4, 4);
    break;
  case MASK_ASK_FLOW:
  case MASK_ASK_GAS:
    packet->ask.first = get (body, 4);
    for (gsize i = 0; i < MASK_WINDOW; i++)
      packet->ask.wanted[i] = (body[4 + i / 8] & 0x80 >> i % 8) != 0;
    break;
  default:
    break;
  }
}

static gboolean
is_head (const guint8 *bytes)
{
  static const guint8 transfer[] = { MASK_FLOW,      MASK_GAS,    MASK_START,    MASK_TIMES,
                                     MASK_SIZES,     MASK_END,    MASK_ASK_FLOW, MASK_ASK_GAS,
                                     MASK_ASK_START, MASK_ASK_END };
  static const guint8 state[] = { MASK_BATTERY, MASK_MEMORY, MASK_ASK_BATTERY, MASK_ASK_MEMORY };

  if (bytes[0] == MASK_STATE)
    return memchr (state, bytes[1], sizeof state) != NULL;
  return (bytes[0] == MASK_ACTIVITY || bytes[0] == MASK_TEST) &&
         memchr (transfer, bytes[1], sizeof transfer) != NULL;
}

static gboolean
is_breathing (const guint8 *bytes)
{
  for (gsize i = 0; i < MASK_SAMPLES; i++)
    if (fabs ((gint16) get (bytes + HEAD_SIZE + 2 * i, 2) / TENTHS) > MOST_FLOW)
      return FALSE;
  return TRUE;
}

static gboolean
is_intact (const guint8 *bytes)
{
  return get (bytes + CHECK_AT, 2) == checksum (bytes);
}

static guint16
steps_since (const guint8 *bytes, guint16 counter)
{
  return get (bytes + COUNTER_AT, 2) - counter;
}

static gboolean
is_followed_by_packet (const guint8 *bytes)
{
  const guint8 *next = bytes + MASK_PACKET_SIZE;

  if (!is_head (next))
    return FALSE;
  if (next[1] != MASK_FLOW)
    return is_intact (next);
  return is_breathing (next) || steps_since (next, get (bytes + COUNTER_AT, 2)) <= FEW_PACKETS;
}

typedef enum {
  VERDICT_WAIT,
  VERDICT_PACKET,
  VERDICT_STRAY,
} Verdict;

static Verdict
judge (const MaskDecoder *decoder, gboolean silent)
{
  const guint8 *bytes = decoder->bytes;

  if (decoder->length >= HEAD_SIZE && !is_head (bytes))
    return VERDICT_STRAY;
  if (decoder->length < MASK_PACKET_SIZE)
    return VERDICT_WAIT;
  if (bytes[1] != MASK_FLOW)
    return is_intact (bytes) ? VERDICT_PACKET : VERDICT_STRAY;

  if (decoder->adrift && !is_breathing (bytes))
    return VERDICT_STRAY;
  if ((decoder->has_flow && steps_since (bytes, decoder->flow_counter) <= 1) ||
      (silent && decoder->length == MASK_PACKET_SIZE))
    return VERDICT_PACKET;
  if (decoder->length < sizeof decoder->bytes)
    return VERDICT_WAIT;
  return is_followed_by_packet (bytes) ? VERDICT_PACKET : VERDICT_STRAY;
}

static void
take_packet (MaskDecoder *decoder, GArray *packets)
{
  MaskPacket packet = {
    .kind = decoder->bytes[0],
    .code = decoder->bytes[1],
    .counter = get (decoder->bytes + COUNTER_AT, 2),
    .arrival = decoder->arrivals[MASK_PACKET_SIZE - 1],
  };

  read_body (decoder->bytes + HEAD_SIZE, &packet);
  g_array_append_val (packets, packet);
  if (packet.code == MASK_FLOW) {
    decoder->has_flow = TRUE;
    decoder->flow_counter = packet.counter;
  }
}

static void
settle (MaskDecoder *decoder, gboolean silent, GArray *packets)
{
  for (Verdict verdict; (verdict = judge (decoder, silent)) != VERDICT_WAIT;) {
    gsize used = verdict == VERDICT_PACKET ? MASK_PACKET_SIZE : 1;

    decoder->adrift = verdict == VERDICT_STRAY;
    if (decoder->adrift)
      decoder->n_dropped++;
    else
      take_packet (decoder, packets);
    decoder->length -= used;
    memmove (decoder->bytes, decoder->bytes + used, decoder->length);
    memmove (decoder->arrivals, decoder->arrivals + used, decoder->length * sizeof (double));
  }
}

void
mask_decode (MaskDecoder *decoder, const guint8 *bytes, gsize size, double arrival, GArray *packets)
{
  for (gsize i = 0; i < size; i++) {
    decoder->bytes[decoder->length] = bytes[i];
    decoder->arrivals[decoder->length++] = arrival;
    settle (decoder, FALSE, packets);
  }
}

void
mask_decode_silence (MaskDecoder *decoder, GArray *packets)
{
  settle (decoder, TRUE, packets);
}
