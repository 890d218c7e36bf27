/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "heart-rate/beats.h"

#define N_NOTIFICATIONS 590

static void
test_every_flag (void)
{
  for (guint flags = 0; flags < 256; flags++) {
    g_autoptr (GByteArray) packet = g_byte_array_new ();
    gboolean off_skin = (flags & 0x06) == 0x04;
    HeartReading reading;

    g_byte_array_append (packet, (guint8[]){ flags, 0x90, 0x01 }, flags & 0x01 ? 3 : 2);
    g_byte_array_append (packet, (guint8[]){ 0x34, 0x12 }, flags & 0x08 ? 2 : 0);
    for (guint size = 0; size < packet->len; size++)
      g_assert_false (heart_decode (packet->data, size, &reading));
    g_byte_array_append (packet, (guint8[]){ 0x00, 0x04, 0x80, 0x01 }, flags & 0x10 ? 4 : 0);

    g_assert_true (heart_decode (packet->data, packet->len, &reading));
    g_assert_cmpuint (reading.bpm, ==, flags & 0x01 ? 400 : 144);
    g_assert_cmpint (reading.contact == HEART_CONTACT_OFF, ==, off_skin);
    g_assert_cmpint (reading.contact == HEART_CONTACT_ON, ==, (flags & 0x06) == 0x06);
    g_assert_cmpuint (reading.has_energy ? reading.energy : 0, ==, flags & 0x08 ? 0x1234 : 0);
    g_assert_cmpuint (reading.n_intervals, ==, flags & 0x10 && !off_skin ? 2 : 0);
    g_assert_true (reading.n_intervals == 0 ||
                   (reading.intervals[0] == 1 && reading.intervals[1] == 0.375));
  }
}

static void
test_bad_intervals (void)
{
  HeartReading reading;

  g_assert_false (heart_decode ((guint8[]){ 0x10, 60, 0x00, 0x04, 0x01 }, 5, &reading));
  g_assert_false (heart_decode ((guint8[]){ 0x10, 60, 0x00, 0x00 }, 4, &reading));
  g_assert_true (heart_decode ((guint8[]){ 0x10, 60 }, 2, &reading));
}

typedef struct {
  const char *name;
  double bpm;
  double period; /* of the notifications; 0 for one with each beat */
  double slow;   /* the strap's clock, as a share */
  guint lose_every;
  double stall; /* every 50 s */
} Strap;

/* Each reading carries its number as its energy. */
typedef struct {
  double sent[N_NOTIFICATIONS];
  guint first_beat[N_NOTIFICATIONS];
  GArray *beats;
  guint next_reading;
  guint next_beat;
  guint n_delivered;
  double last_beat;
} Truth;

static void
check_reading (const TimedReading *timed, gpointer user_data)
{
  Truth *truth = user_data;
  guint number = timed->reading.energy;

  if (truth->n_delivered++ > 0)
    g_assert_cmpint (timed->readings_lost, ==, number != truth->next_reading);
  truth->next_reading = number + 1;
  g_assert_cmpfloat_with_epsilon (timed->time, truth->sent[number], 0.3);
  if (timed->reading.n_intervals == 0)
    return;

  if (truth->next_beat > 0)
    g_assert_cmpint (timed->beats_lost, ==, truth->first_beat[number] != truth->next_beat);
  truth->next_beat = truth->first_beat[number];
  for (guint i = 0; i < timed->reading.n_intervals; i++) {
    double error = timed->beats[i] - g_array_index (truth->beats, double, truth->next_beat++);

    g_assert_cmpfloat (timed->beats[i], >, truth->last_beat);
    g_assert_cmpfloat (error, >, -0.01);
    g_assert_cmpfloat (error, <, number % 100> 60 ? 0.2 : 1.05);
    truth->last_beat = timed->beats[i];
  }
}

static void
test_chain (gconstpointer data)
{
  const Strap *strap = data;
  g_autoptr (GRand) dice = g_rand_new_with_seed (3);
  g_autoptr (GArray) beats = g_array_new (FALSE, FALSE, sizeof (double));
  Truth truth = { .beats = beats, .last_beat = -INFINITY };
  g_autoptr (BeatChain) chain = beat_chain_new (check_reading, &truth);
  double interval = 60 / strap->bpm;
  double next_beat = 0.3;
  double arrival = 0;
  guint n_sent = 0;

  for (guint n = 0; n < N_NOTIFICATIONS; n++) {
    double time = truth.sent[n] = strap->period > 0 ? (n + 1) * strap->period : next_beat;
    HeartReading reading = { .energy = n };

    truth.first_beat[n] = beats->len;
    while (next_beat <= time) {
      g_array_append_val (beats, next_beat);
      reading.intervals[reading.n_intervals++] = interval * (1 - strap->slow);
      interval = 60 / strap->bpm * g_rand_double_range (dice, 0.95, 1.05);
      next_beat += interval;
    }
    arrival = fmax (arrival, time + g_rand_double (dice) * 0.05);
    if (time > 50 && fmod (time, 50) < strap->stall)
      arrival = fmax (arrival, time - fmod (time, 50) + strap->stall);
    if (strap->lose_every > 0 && n % strap->lose_every == 9)
      continue;
    beat_chain_add (chain, &reading, arrival);
    n_sent++;
  }
  beat_chain_break (chain);
  g_assert_cmpuint (truth.n_delivered, ==, n_sent);
}

int
main (int argc, char **argv)
{
  static const Strap straps[] = {
    { "/heart-rate/chain/running", 165, 1 },
    { "/heart-rate/chain/resting", 42, 1 },
    { "/heart-rate/chain/slow-clock", 140, 1, 300e-6 },
    { "/heart-rate/chain/fast-clock", 140, 1, -300e-6 },
    { "/heart-rate/chain/loss", 165, 1, .lose_every = 100 },
    { "/heart-rate/chain/loss-at-rest", 47, 1, .lose_every = 100 },
    { "/heart-rate/chain/stalls", 165, 1, .stall = 3.7 },
    { "/heart-rate/chain/stalls-at-rest", 55, 1, .stall = 2.4 },
    { "/heart-rate/chain/twice-a-second", 130, 0.5, .lose_every = 100 },
    { "/heart-rate/chain/each-beat", 75, 0, .lose_every = 100 },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/heart-rate/every-flag", test_every_flag);
  g_test_add_func ("/heart-rate/bad-intervals", test_bad_intervals);
  for (gsize i = 0; i < G_N_ELEMENTS (straps); i++)
    g_test_add_data_func (straps[i].name, &straps[i], test_chain);
  return g_test_run ();
}
