/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>
#include <string.h>

#include "gas-mask/protocol.h"

#define N_PACKETS 2000

static const guint8 worked[] = { 0x21, 0x00, 0xFB, 0x5A, 0xFB, 0x1C, 0xFB, 0x1C, 0xFB, 0x73,
                                 0xFB, 0x5F, 0xFB, 0x65, 0xFB, 0xBE, 0xFB, 0xDE, 0x00, 0x43 };

/* In pieces of 1 to `longest` bytes. Each arrives at the offset of its end. */
static GArray *
decode (const guint8 *bytes, gsize size, int longest)
{
  GArray *packets = g_array_new (FALSE, FALSE, sizeof (MaskPacket));
  MaskDecoder decoder = { 0 };

  for (gsize at = 0, piece = 0; at < size; at += piece) {
    piece = g_test_rand_int_range (1, longest + 1);
    piece = MIN (piece, size - at);
    mask_decode (&decoder, bytes + at, piece, (double) (at + piece), packets);
  }
  mask_decode_silence (&decoder, packets);
  return packets;
}

static void
assert_encodes_as (const MaskPacket *packet, const guint8 *expected)
{
  guint8 bytes[MASK_PACKET_SIZE];

  mask_encode (packet, bytes);
  g_assert_cmpmem (bytes, sizeof bytes, expected, MASK_PACKET_SIZE);
}

static void
test_worked_flow (void)
{
  static const float flow[] = { -119.0f, -125.2f, -125.2f, -116.5f,
                                -118.5f, -117.9f, -109.0f, -105.8f };
  g_autoptr (GArray) packets = decode (worked, sizeof worked, 20);
  const MaskPacket *packet = (MaskPacket *) packets->data;

  g_assert_cmpuint (packets->len, ==, 1);
  g_assert_cmpint (packet->kind, ==, MASK_ACTIVITY);
  g_assert_cmpint (packet->code, ==, MASK_FLOW);
  g_assert_cmpuint (packet->counter, ==, 0x43);
  g_assert_cmpmem (packet->flow, sizeof packet->flow, flow, sizeof flow);
  assert_encodes_as (packet, worked);
}

/* The example of the module's page. Its check is from Python's binascii.crc_hqx(). */
static void
test_worked_gas (void)
{
  guint8 gas[] = { 0x22, 0x01, 0x00, 0x00, 0xA1, 0x12, 0x00, 0x02, 0x84, 0x88,
                   0x00, 0x00, 0x02, 0x1D, 0x00, 0x00, 0x3D, 0xC1, 0x00, 0x09 };
  g_autoptr (GArray) packets = decode (gas, sizeof gas, 20);
  const MaskPacket *packet = (MaskPacket *) packets->data;

  g_assert_cmpuint (packets->len, ==, 1);
  g_assert_cmpfloat (packet->gas.co2, ==, 4.1234f);
  g_assert_cmpfloat (packet->gas.o2, ==, 16.5f);
  g_assert_cmpuint (packet->gas.sample, ==, 541);
  g_assert_cmpuint (packet->counter, ==, 9);
  assert_encodes_as (packet, gas);

  for (gsize bit = 16; bit < 8 * sizeof gas; bit++) {
    gas[bit / 8] ^= 1 << bit % 8;
    g_autoptr (GArray) damaged = decode (gas, sizeof gas, 20);
    g_assert_cmpuint (damaged->len, ==, 0);
    gas[bit / 8] ^= 1 << bit % 8;
  }
}

/* Flow, with a breath as every seventh packet. The flow counter wraps on the way. */
static void
make_packet (guint number, gboolean early, guint8 bytes[MASK_PACKET_SIZE])
{
  MaskPacket packet = { MASK_TEST, MASK_FLOW, 65000 + number - number / 7 };

  for (guint i = 0; i < MASK_SAMPLES; i++)
    packet.flow[i] = (float) (150 * sin ((number * MASK_SAMPLES + i) * 0.11));
  if (number % 7 == 6)
    packet = (MaskPacket){ MASK_TEST, MASK_GAS, number / 7, .gas = { 4, NAN, number } };
  if (early)
    packet.counter = 0x43;
  mask_encode (&packet, bytes);
}

static void
test_splits (gconstpointer early)
{
  g_autofree guint8 *bytes = g_malloc ((gsize) N_PACKETS * MASK_PACKET_SIZE);

  for (gsize n = 0; n < N_PACKETS; n++)
    make_packet (n, early != NULL, bytes + n * MASK_PACKET_SIZE);
  for (int longest = 1; longest < 200; longest *= 3) {
    g_autoptr (GArray) packets = decode (bytes, (gsize) N_PACKETS * MASK_PACKET_SIZE, longest);

    g_assert_cmpuint (packets->len, ==, N_PACKETS);
    for (gsize n = 0; n < N_PACKETS; n++) {
      const MaskPacket *packet = &g_array_index (packets, MaskPacket, n);
      double delay = packet->arrival - (double) (n + 1) * MASK_PACKET_SIZE;

      assert_encodes_as (packet, bytes + n * MASK_PACKET_SIZE);
      /* Even one that was held has the arrival of its own last byte. */
      g_assert_true (delay >= 0 && delay < longest);
    }
  }
}

/* Strays before it or inside it, its end cut off, or all of it lost. */
static void
append_damaged (GByteArray *wire, const guint8 *packet, GRand *dice)
{
  int damage = g_rand_int_range (dice, 0, 4);
  int cut = damage % 3 == 0 ? 0 : g_rand_int_range (dice, 1, MASK_PACKET_SIZE - 1);

  g_byte_array_append (wire, packet, cut);
  if (damage >= 2)
    return;
  for (int n = g_rand_int_range (dice, 1, 30); n > 0; n--)
    g_byte_array_append (wire, &(guint8){ g_rand_int (dice) }, 1);
  g_byte_array_append (wire, packet + cut, MASK_PACKET_SIZE - cut);
}

static void
test_strays (gconstpointer early)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  g_autoptr (GByteArray) wire = g_byte_array_new ();
  guint8 sent[MASK_PACKET_SIZE];
  guint8 got[MASK_PACKET_SIZE];
  guint number = 0;

  for (guint n = 0; n < N_PACKETS; n++) {
    make_packet (n, early != NULL, sent);
    if (n % 5 == 2)
      append_damaged (wire, sent, dice);
    else
      g_byte_array_append (wire, sent, sizeof sent);
  }

  /* What comes out is what was sent, in order, with every undamaged packet in it. */
  g_autoptr (GArray) packets = decode (wire->data, wire->len, 40);
  for (guint i = 0; i < packets->len; i++) {
    /* A stray byte can stand in for the other kind, with the right samples. */
    g_array_index (packets, MaskPacket, i).kind = MASK_TEST;
    mask_encode (&g_array_index (packets, MaskPacket, i), got);
    for (make_packet (number, early != NULL, sent); memcmp (sent, got, sizeof got) != 0;
         make_packet (++number, early != NULL, sent))
      g_assert_cmpuint (number % 5, ==, 2);
    number++;
  }
  g_assert_cmpuint (number, ==, N_PACKETS);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/gas-mask/worked-flow", test_worked_flow);
  g_test_add_func ("/gas-mask/worked-gas", test_worked_gas);
  g_test_add_data_func ("/gas-mask/splits", NULL, test_splits);
  g_test_add_data_func ("/gas-mask/splits-early", "early", test_splits);
  g_test_add_data_func ("/gas-mask/strays", NULL, test_strays);
  g_test_add_data_func ("/gas-mask/strays-early", "early", test_strays);
  return g_test_run ();
}
