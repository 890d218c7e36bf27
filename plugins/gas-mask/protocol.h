/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* docs/modules/gas-mask.md has the layouts. */

#define MASK_PACKET_SIZE 20
#define MASK_SAMPLES 8 /* in a flow packet */
#define MASK_COUNTER_MODULUS 65536
#define MASK_WINDOW 80 /* packets that one request can name */

typedef enum {
  MASK_ACTIVITY = 0x21,
  MASK_TEST = 0x22,
  MASK_STATE = 0x23,
} MaskKind;

typedef enum {
  MASK_FLOW = 0x00,
  MASK_GAS = 0x01,
  MASK_START = 0x10,
  MASK_TIMES = 0x11,
  MASK_SIZES = 0x12,
  MASK_END = 0x13,
  MASK_BATTERY = 0x20,
  MASK_MEMORY = 0x21,

  /* From the host, with a tag in place of the counter. */
  MASK_ASK_FLOW = 0x80,
  MASK_ASK_GAS = 0x81,
  MASK_ASK_START = 0x90,
  MASK_ASK_END = 0x93,
  MASK_ASK_BATTERY = 0xA0,
  MASK_ASK_MEMORY = 0xA1,
} MaskCode;

typedef struct {
  MaskKind kind;
  MaskCode code;
  guint16 counter;
  double arrival;
  union {
    float flow[MASK_SAMPLES]; /* L/min */
    struct {
      float co2;      /* per cent; NaN without a value */
      float o2;       /* the same */
      guint32 sample; /* the number of the flow sample that was taken at the same moment */
    } gas;
    guint16 tag; /* of a start or an end: that of the request */
    struct {
      guint64 start_ms; /* by the mask's clock */
      guint64 now_ms;
    } times;
    struct {
      guint32 duration_ms;
      guint32 packets[2]; /* by MASK_FLOW and MASK_GAS */
    } sizes;
    guint8 battery; /* per cent */
    struct {
      guint32 used; /* packets */
      guint32 capacity;
    } memory;
    struct {
      guint32 first;
      guint8 wanted[MASK_WINDOW]; /* whether each packet from the first on is asked for */
    } ask;
  };
} MaskPacket;

void mask_encode (const MaskPacket *packet, guint8 bytes[MASK_PACKET_SIZE]);

/* Finds packets in a byte stream. Start it zeroed. */
typedef struct {
  guint8 bytes[2 * MASK_PACKET_SIZE];
  double arrivals[2 * MASK_PACKET_SIZE];
  gsize length;
  gboolean adrift; /* bytes were dropped since the last packet */
  gboolean has_flow;
  guint16 flow_counter;
  gsize n_dropped;
} MaskDecoder;

/* Appends whole packets to `packets`. A flow packet has no checksum, so one with an unexpected
 * counter is held until another packet follows it. */
void mask_decode (MaskDecoder *decoder, const guint8 *bytes, gsize size, double arrival,
                  GArray *packets);

/* Nothing follows, which vouches for a held packet too. */
void mask_decode_silence (MaskDecoder *decoder, GArray *packets);
