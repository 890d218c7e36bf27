/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>
#include <string.h>

#include "bitalino/turns.h"

static GArray *
samples_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (BitalinoSample));
}

static const BitalinoSample *
sample_at (const GArray *samples, guint index)
{
  return &g_array_index (samples, BitalinoSample, index);
}

static void
test_worked_frames (void)
{
  static const struct {
    const char *wire;
    gsize size;
    BitalinoFrame frame;
  } cases[] = {
    { "\xE4\xE7\x14", 3, { 1, 0xe, { 505 } } },
    { "\x01\xFC\x8F\x7B", 4, { 7, 0x8, { 1023, 1 } } },
    { "\x00\xE1\x00\x92\x51\x9C", 6, { 9, 0x5, { 100, 512, 900 } } },
    { "\xF0\x3F\x00\xAA\x56\xC5\xA5", 7, { 10, 0xc, { 341, 682, 0, 1023 } } },
    { "\xC0\x4F\xC0\x00\x02\x04\x20\x36", 8, { 3, 0x2, { 1, 2, 3, 4, 63 * 16 } } },
    { "\xE0\x17\x27\xAF\x2C\x01\x98\xFF",
      8,
      { 15, 0x9, { 512, 300, 700, 625, 31 * 16, 32 * 16 } } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GArray) samples = samples_new ();
    guint8 bytes[BITALINO_LONGEST_FRAME];
    BitalinoDecoder decoder;
    BitalinoFrame frame;

    bitalino_frame_write (&cases[i].frame, i + 1, bytes);
    g_assert_cmpmem (bytes, bitalino_frame_size (i + 1), cases[i].wire, cases[i].size);

    bitalino_decoder_init (&decoder, i + 1);
    bitalino_decoder_feed (&decoder, bytes, cases[i].size, 0, samples);
    bitalino_decoder_settle (&decoder, FALSE, samples);
    g_assert_cmpuint (samples->len, ==, 1);
    g_assert_cmpmem (&sample_at (samples, 0)->frame, sizeof frame, &cases[i].frame, sizeof frame);

    for (guint bit = 0; bit < 8 * cases[i].size; bit++) {
      bytes[bit / 8] ^= 1 << bit % 8;
      g_assert_false (bitalino_frame_read (bytes, i + 1, &frame));
      bytes[bit / 8] ^= 1 << bit % 8;
    }
  }
}

static void
test_state (void)
{
  static const guint8 wire[] = { 0x00, 0x02, 0x2C, 0x01, 0xBC, 0x02, 0x71, 0x02, 0x64,
                                 0x00, 0xFF, 0x03, 0x58, 0x02, 0x1E, 0x64, 0xCC };
  static const guint16 analog[] = { 512, 300, 700, 625, 100, 1023 };
  guint8 bytes[BITALINO_LONGEST_STATE];
  BitalinoState state;

  g_assert_true (bitalino_state_read (wire, sizeof wire, &state));
  g_assert_cmpmem (state.analog, sizeof state.analog, analog, sizeof analog);
  g_assert_cmpuint (state.battery, ==, 600);
  g_assert_cmpuint (state.threshold, ==, 30);
  g_assert_cmpuint (state.pwm, ==, 100);
  g_assert_cmpuint (state.digital, ==, 0xc);

  bitalino_state_write (&state, sizeof bytes, bytes);
  g_assert_cmpmem (bytes, sizeof bytes, wire, sizeof wire);
  bytes[12] ^= 4;
  g_assert_false (bitalino_state_read (bytes, sizeof bytes, &state));
}

static void
test_commands (void)
{
  g_assert_cmphex (bitalino_rate_command (1), ==, 0x03);
  g_assert_cmphex (bitalino_rate_command (10), ==, 0x43);
  g_assert_cmphex (bitalino_rate_command (100), ==, 0x83);
  g_assert_cmphex (bitalino_rate_command (1000), ==, 0xc3);
  g_assert_cmphex (bitalino_start_command (0x01), ==, 0x05);
  g_assert_cmphex (bitalino_start_command (0x3f), ==, 0xfd);
  g_assert_cmphex (bitalino_outputs_command (2, FALSE), ==, 0xb3 + 8);
  g_assert_cmphex (bitalino_outputs_command (9, TRUE), ==, 0x03 + 4 + 32);
}

static void
test_versions (void)
{
  static const struct {
    const char *wire;
    const char *text;
    gsize state_size;
  } cases[] = {
    { "BITalino_v5.2\n", "BITalino_v5.2", 17 },
    { "\n\xff"
      "BITBITalino_v5.1\r\nxyz",
      "BITalino_v5.1", 16 },
    { "BITalino_v4.2\n", "BITalino_v4.2", 16 },
    { "BITalino_v4.0\n", "BITalino_v4.0", 0 },
    { "BITalinoV3.0\n", "BITalinoV3.0", 0 },
    { "BITalino\n", "BITalino", 0 },
    { "BITalino_v5.2" },
    { "Arduino_v5.2\n" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    BitalinoVersion version;
    gboolean found =
        bitalino_version_find ((const guint8 *) cases[i].wire, strlen (cases[i].wire), &version);

    g_assert_cmpstr (found ? version.text : NULL, ==, cases[i].text);
    if (found) {
      g_assert_cmpuint (version.state_size, ==, cases[i].state_size);
      g_assert_cmpint (version.legacy, ==, cases[i].state_size == 0);
    }
  }
}

/* What a board sent, and the bytes that arrive. */
typedef struct {
  guint n_channels;
  gsize size;
  GArray *frames;
  GByteArray *bytes;
} Line;

static void
line_clear (Line *line)
{
  g_array_unref (line->frames);
  g_byte_array_unref (line->bytes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Line, line_clear)

/* One of three signals: full-scale noise, a quiet one, or a ramp. */
static Line
line_new (GRand *dice, guint n_channels, guint n_frames)
{
  Line line = { n_channels, bitalino_frame_size (n_channels),
                g_array_new (FALSE, FALSE, sizeof (BitalinoFrame)), g_byte_array_new () };
  int signal = g_rand_int_range (dice, 0, 3);
  int level = g_rand_int_range (dice, 0, BITALINO_CODES - 4);

  for (guint n = 0; n < n_frames; n++) {
    BitalinoFrame frame = { n % BITALINO_SEQUENCE_TURN, level % 16 };
    guint8 bytes[BITALINO_LONGEST_FRAME];

    for (guint i = 0; i < n_channels; i++) {
      guint code = signal == 0   ? g_rand_int (dice)
                   : signal == 1 ? level + g_rand_int (dice) % 4
                                 : level + n + 100 * i;

      frame.analog[i] = code & bitalino_top_code (i);
    }
    bitalino_frame_write (&frame, n_channels, bytes);
    g_array_append_val (line.frames, frame);
    g_byte_array_append (line.bytes, bytes, line.size);
  }
  return line;
}

static GArray *
decode (const Line *line, GRand *dice)
{
  GArray *samples = samples_new ();
  BitalinoDecoder decoder;

  bitalino_decoder_init (&decoder, line->n_channels);
  for (guint at = 0, size; at < line->bytes->len; at += size) {
    size = dice ? g_rand_int_range (dice, 1, 30) : G_MAXINT;
    size = MIN (size, line->bytes->len - at);
    bitalino_decoder_feed (&decoder, line->bytes->data + at, size, 0, samples);
  }
  bitalino_decoder_settle (&decoder, TRUE, samples);
  return samples;
}

/* The samples that are not the frame that was sent at their place, give or take whole turns. */
static guint
count_wrong (const Line *line, const GArray *samples)
{
  guint n_wrong = 0;

  for (guint i = 0, next = 0; i < samples->len; i++) {
    const BitalinoFrame *frame = &sample_at (samples, i)->frame;
    guint n = next;

    while (n < line->frames->len &&
           memcmp (frame, &g_array_index (line->frames, BitalinoFrame, n), sizeof *frame) != 0)
      n++;
    n_wrong += n == line->frames->len;
    next = n == line->frames->len ? next : n + 1;
  }
  return n_wrong;
}

static void
test_skipped_frames (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);

  for (guint n_channels = 1; n_channels <= BITALINO_PORTS; n_channels++)
    for (guint n_skipped = 0; n_skipped < 15; n_skipped++) {
      g_auto (Line) line = line_new (dice, n_channels, 60);

      g_byte_array_remove_range (line.bytes, 20 * line.size, n_skipped * line.size);

      g_autoptr (GArray) samples = decode (&line, dice);
      g_assert_cmpuint (samples->len, ==, 60 - n_skipped);
      g_assert_cmpuint (count_wrong (&line, samples), ==, 0);
      for (guint i = 0; i < samples->len; i++)
        g_assert_cmpuint (sample_at (samples, i)->n_lost, ==, i == 20 ? n_skipped : 0);
    }
}

static void
test_every_other_frame (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (2);
  g_auto (Line) line = line_new (dice, 2, 100);

  for (guint n = 1; n <= 50; n++)
    g_byte_array_remove_range (line.bytes, n * line.size, line.size);

  g_autoptr (GArray) samples = decode (&line, NULL);
  g_assert_cmpuint (samples->len, ==, 50);
  g_assert_cmpuint (count_wrong (&line, samples), ==, 0);
}

typedef enum {
  STRAY,
  BURST,
  ZEROS,
  BIT,
  DROPPED,
  CORRUPTED,
  N_DAMAGES
} Damage;

static void
insert_bytes (Line *line, guint at, guint count, GRand *dice)
{
  guint length = line->bytes->len;

  g_byte_array_set_size (line->bytes, length + count);
  memmove (line->bytes->data + at + count, line->bytes->data + at, length - at);
  for (guint i = 0; i < count; i++)
    line->bytes->data[at + i] = dice ? g_rand_int (dice) : 0;
}

static void
do_damage (Line *line, Damage damage, GRand *dice)
{
  guint at = g_rand_int_range (dice, 8 * (int) line->size, 24 * (int) line->size);

  if (damage == STRAY)
    insert_bytes (line, at, g_rand_int_range (dice, 1, 3), dice);
  else if (damage == BURST || damage == ZEROS)
    insert_bytes (line, at, g_rand_int_range (dice, 3, 65), damage == BURST ? dice : NULL);
  else if (damage == BIT)
    line->bytes->data[at] ^= 1 << g_rand_int_range (dice, 0, 8);
  else if (damage == DROPPED)
    g_byte_array_remove_range (line->bytes, at, g_rand_int_range (dice, 1, 21));
  else
    line->bytes->data[at] ^= g_rand_int_range (dice, 1, 256);
}

/* docs/modules/bitalino.md quotes what this prints with "-m thorough --verbose". */
static void
test_damage (void)
{
  static const struct {
    const char *name;
    double most_wrong; /* samples for each fault */
  } damages[N_DAMAGES] = {
    [STRAY] = { "1-2 stray bytes", 0.001 },   [BURST] = { "3-64 stray bytes", 0.001 },
    [ZEROS] = { "3-64 zeros", 0.001 },        [BIT] = { "a flipped bit", 0.001 },
    [DROPPED] = { "1-20 bytes lost", 0.015 }, [CORRUPTED] = { "a changed byte", 0.06 },
  };
  g_autoptr (GRand) dice = g_rand_new_with_seed (3);
  guint n_runs = g_test_thorough () ? 120000 : 3000;

  for (Damage damage = 0; damage < N_DAMAGES; damage++) {
    guint n_wrong = 0;
    guint n_missing = 0;

    for (guint run = 0; run < n_runs; run++) {
      g_auto (Line) line = line_new (dice, 1 + run % BITALINO_PORTS, 48);

      do_damage (&line, damage, dice);

      g_autoptr (GArray) samples = decode (&line, NULL);
      g_autoptr (GArray) in_pieces = decode (&line, dice);
      g_assert_cmpmem (samples->data, samples->len * sizeof (BitalinoSample), in_pieces->data,
                       in_pieces->len * sizeof (BitalinoSample));
      g_assert_cmpuint (samples->len, >=, 30);
      n_wrong += count_wrong (&line, samples);
      n_missing += line.frames->len - samples->len;
    }
    g_test_message ("%s: %u wrong samples in %u faults, and %.1f frames lost for each",
                    damages[damage].name, n_wrong, n_runs, (double) n_missing / n_runs);
    g_assert_cmpfloat (n_wrong, <=, damages[damage].most_wrong * n_runs);
  }
}

static void
test_noise_alone (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (4);

  for (guint n_channels = 1; n_channels <= BITALINO_PORTS; n_channels++) {
    g_auto (Line) line = line_new (dice, n_channels, 0);

    insert_bytes (&line, 0, 1000, NULL);
    insert_bytes (&line, 0, 100000, dice);

    g_autoptr (GArray) samples = decode (&line, NULL);
    g_assert_cmpuint (samples->len, ==, 0);
  }
}

/* Frames come ten at a time, with jitter. From frame 2000 the line stalls: the board keeps
 * `n_kept` frames and skips `n_skipped`. Returns the loss that is found after the kept ones. */
static guint
play_outage (GRand *dice, guint n_kept, guint n_skipped, double period)
{
  g_auto (BitalinoTurns) turns = { 0 };
  guint resumes = 2000 + n_kept + n_skipped;
  guint n_passed = 0;
  guint n_lost = 0;
  double arrival = 0;

  bitalino_turns_init (&turns, 1000);
  for (guint n = 0; n < resumes + 2000; n = n + 1 == 2000 + n_kept ? resumes : n + 1) {
    guint sent = (n >= 2000 && n < resumes ? resumes : n) / 10 * 10 + 9;
    BitalinoSample sample = { .n_lost = n == resumes ? n_skipped % BITALINO_SEQUENCE_TURN : 0 };

    if (sent * period > arrival)
      arrival = sent * period + g_rand_double_range (dice, 0, 0.03);
    sample.after_loss = sample.n_lost > 0;
    sample.arrival = arrival;
    g_array_append_val (turns.waiting, sample);

    guint count = bitalino_turns_resolve (&turns, arrival);
    for (guint i = 0; i < count; i++, n_passed++) {
      g_assert_true (sample_at (turns.waiting, i)->n_lost == 0 || n_passed == 2000 + n_kept);
      n_lost += sample_at (turns.waiting, i)->n_lost;
    }
    g_array_remove_range (turns.waiting, 0, count);
  }
  g_assert_cmpuint (turns.waiting->len, ==, 0);
  return n_lost;
}

static void
test_whole_turns (void)
{
  static const guint losses[] = { 1, 7, 17, 21, 47, 100, 1625, 5003 };
  g_autoptr (GRand) dice = g_rand_new_with_seed (5);

  for (guint i = 0; i < G_N_ELEMENTS (losses); i++) {
    g_assert_cmpuint (play_outage (dice, 0, losses[i], 0.0010001), ==, losses[i]);
    g_assert_cmpuint (play_outage (dice, 375, losses[i], 0.0009999), ==, losses[i]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/bitalino/worked-frames", test_worked_frames);
  g_test_add_func ("/bitalino/state", test_state);
  g_test_add_func ("/bitalino/commands", test_commands);
  g_test_add_func ("/bitalino/versions", test_versions);
  g_test_add_func ("/bitalino/skipped-frames", test_skipped_frames);
  g_test_add_func ("/bitalino/every-other-frame", test_every_other_frame);
  g_test_add_func ("/bitalino/noise-alone", test_noise_alone);
  g_test_add_func ("/bitalino/whole-turns", test_whole_turns);
  g_test_add_func ("/bitalino/damage", test_damage);
  return g_test_run ();
}
