/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "sensortile/audio.h"
#include "sensortile/pace.h"
#include "sensortile/protocol.h"

static void
test_masks (void)
{
  static const struct {
    const char *uuid;
    guint32 mask;
  } cases[] = {
    { "00e00000-0001-11e1-ac36-0002a5d5c51b", 0x00e00000 },
    { "001D0000-0001-11E1-AC36-0002A5D5C51B", 0x001d0000 },
    { "00800100" BLUEST_FEATURE_SUFFIX, 0x00800000 },
    { "04800000" BLUEST_FEATURE_SUFFIX, 0 },
    { BLUEST_AUDIO, 0 },
    { BLUEST_CONSOLE, 0 },
    { "00e00000-0002-11e1-ac36-0002a5d5c51b", 0 },
    { "2a19", 0 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmphex (bluest_readable_mask (cases[i].uuid), ==, cases[i].mask);
}

static void
test_packets (void)
{
  static const struct {
    guint32 mask;
    const char *wire;
    gsize size;
    BluestPacket packet;
  } cases[] = {
    { 0x00e00000,
      "\x34\x12\xe8\x03\x18\xfc\x00\x00\x0f\x00\xff\xff\xff\x7f\xc2\x01\x00\x00\x38\xff",
      20,
      { 0x1234, { { 1, -1, 0 }, { 1.5F, -0.1F, 3276.7F }, { 45, 0, -20 } } } },
    { 0x001d0000,
      "\xff\xff\xcd\x8b\x01\x00\xc7\x01\xf5\x00\xce\xff",
      12,
      { 0xffff,
        { [BLUEST_PRESSURE] = { 1013.25F },
          [BLUEST_HUMIDITY] = { 45.5F },
          [BLUEST_TEMPERATURE] = { 24.5F },
          [BLUEST_TEMPERATURE_2] = { -5 } } } },
    { 0x00030000,
      "\x01\x00\x20\x03\x00\x00\x00\x00\x00\x0a\x00",
      11,
      { 1, { [BLUEST_BATTERY] = { 80 }, [BLUEST_TEMPERATURE_2] = { 1 } } } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint8 bytes[32];
    BluestPacket packet;

    bluest_packet_write (cases[i].mask, &cases[i].packet, bytes);
    g_assert_cmpmem (bytes, bluest_packet_size (cases[i].mask), cases[i].wire, cases[i].size);
    g_assert_false (bluest_packet_read (cases[i].mask, bytes, cases[i].size - 1, &packet));
    g_assert_true (bluest_packet_read (cases[i].mask, bytes, cases[i].size, &packet));
    g_assert_cmpuint (packet.stamp, ==, cases[i].packet.stamp);
    for (guint id = 0; id < BLUEST_N_FEATURES; id++)
      for (guint axis = 0; axis < BLUEST_MOST_VALUES; axis++)
        g_assert_cmpfloat (packet.values[id][axis], ==, cases[i].packet.values[id][axis]);
  }
}

/* Packets `period` ticks apart, of which every 37th begins a loss of up to `most_lost`. */
static void
check_pace (double period, double expected, double phase, guint most_lost)
{
  guint steps[400];
  guint lost[G_N_ELEMENTS (steps)];
  Pace pace;

  for (guint i = 0, n = 0; i < G_N_ELEMENTS (steps); i++) {
    lost[i] = i % 37 == 36 ? 1 + i % most_lost : 0;
    steps[i] = (guint) (floor (phase + (n + 1 + lost[i]) * period) - floor (phase + n * period));
    n += 1 + lost[i];
  }
  pace_init (&pace, expected, steps, (guint) CLAMP (62 / period, 3, 31));
  g_assert_cmpint (pace.measured, ==, period != expected);
  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    /* With little more than a tick to a period, counting needs the true rate. */
    guint doubt = pace.measured && period < 2 && lost[i] > 0;

    g_assert_cmpfloat_with_epsilon ((double) pace_advance (&pace, steps[i]), lost[i], doubt + 0.5);
  }
}

static void
test_pace (void)
{
  static const double periods[] = { 1, 1.25, 2.5, 6.25, 12.5, 62.5 };

  for (guint i = 0; i < G_N_ELEMENTS (periods); i++)
    for (guint tenths = 0; tenths < 10; tenths++) {
      check_pace (periods[i], periods[i], tenths / 10.0, 200);
      check_pace (periods[i], 6.25, tenths / 10.0, 3);
    }
}

/* The values are those of Python's audioop, given the nibbles in its own order. */
static void
test_adpcm (void)
{
  static const guint8 sync[] = { 0x0a, 0x00, 0x9c, 0xff, 0xff, 0xff };
  static const guint8 bytes[AUDIO_PACKET_SIZE] = { 0x71, 0x77, 0x3f, 0x80 };
  static const gint16 expected[] = { -94, -63, 5, 155, -168, 155, 197, 159 };
  gint16 samples[AUDIO_PACKET_SAMPLES];
  AdpcmState state;

  g_assert_true (adpcm_sync_read (sync, sizeof sync, &state));
  adpcm_decode (&state, bytes, samples);
  g_assert_cmpmem (samples, sizeof expected, expected, sizeof expected);

  g_assert_false (adpcm_sync_read (sync, sizeof sync - 1, &state));
  g_assert_false (adpcm_sync_read ((const guint8 *) "\x59\0\0\0\0", AUDIO_SYNC_SIZE, &state));
  g_assert_false (adpcm_sync_read ((const guint8 *) "\0\0\0\x80\0", AUDIO_SYNC_SIZE, &state));
}

#define BLOCK 32
#define N_PACKETS (1000 * BLOCK)

/* Sends noise this loud, and loses that share of all packets. Returns how many come out wrong or
 * at the wrong place. */
static guint
play_lossy_sound (int loudness, double loss, guint *n_stored)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  g_autofree AudioDecoder *decoder = g_new0 (AudioDecoder, 1);
  g_autofree AudioPacket *sent = g_new (AudioPacket, N_PACKETS);
  AdpcmState encoder = { 0 };
  guint place = 0;
  guint n_wrong = 0;

  *n_stored = 0;
  for (guint n = 0; n < N_PACKETS; n++) {
    guint8 bytes[AUDIO_PACKET_SIZE];
    AdpcmState before = encoder;
    gboolean lossy = n > 3 * BLOCK;

    if (n % BLOCK == 0 && !(lossy && g_rand_double (dice) < loss)) {
      guint n_lost;
      guint n_right = audio_decoder_sync (decoder, &encoder, &n_lost);

      for (guint i = 0; i < n_right; i++)
        n_wrong +=
            memcmp (decoder->block[i].samples, sent[place + i].samples, sizeof sent->samples) != 0;
      *n_stored += n_right;
      place += n_right + n_lost;
      g_assert_cmpuint (place, ==, n);
    }
    for (guint i = 0; i < AUDIO_PACKET_SAMPLES; i++)
      sent[n].samples[i] = (gint16) g_rand_int_range (dice, -loudness, loudness + 1);
    adpcm_encode (&encoder, sent[n].samples, bytes);
    adpcm_decode (&before, bytes, sent[n].samples);
    if (!(lossy && g_rand_double (dice) < loss))
      audio_decoder_feed (decoder, bytes, 0);
  }
  return n_wrong;
}

static void
test_lost_sound (void)
{
  static const int loudnesses[] = { 0, 3, 30, 300, 30000 };
  guint n_stored;

  g_assert_cmpuint (play_lossy_sound (300, 0, &n_stored), ==, 0);
  g_assert_cmpuint (n_stored, ==, N_PACKETS - BLOCK);
  for (guint i = 0; i < G_N_ELEMENTS (loudnesses); i++) {
    g_assert_cmpuint (play_lossy_sound (loudnesses[i], 0.01, &n_stored), ==, 0);
    g_assert_cmpuint (n_stored, >, N_PACKETS / 2);
  }
}

static void
test_sound_without_sync (void)
{
  g_autofree AudioDecoder *decoder = g_new0 (AudioDecoder, 1);
  const guint8 silence[AUDIO_PACKET_SIZE] = { 0 };
  const AdpcmState rest = { 0 };
  guint n_lost;

  for (guint round = 0; round < 2; round++) {
    for (guint n = 0; n < AUDIO_LONGEST_BLOCK + 5; n++)
      audio_decoder_feed (decoder, silence, 0);
    g_assert_cmpuint (audio_decoder_sync (decoder, &rest, &n_lost), ==, 0);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sensortile/masks", test_masks);
  g_test_add_func ("/sensortile/packets", test_packets);
  g_test_add_func ("/sensortile/adpcm", test_adpcm);
  g_test_add_func ("/sensortile/sound-without-sync", test_sound_without_sync);
  g_test_add_func ("/sensortile/pace", test_pace);
  g_test_add_func ("/sensortile/lost-sound", test_lost_sound);
  return g_test_run ();
}
