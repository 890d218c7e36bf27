/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt-hub/protocol.h"
#include "common/belts.h"

#define N_BELTS 4
#define N_ROUNDS 60
#define ROUND_S 0.025
#define STRANGER 0xfd
#define DROP (-1)
#define SILENCE (-1)

static const gboolean no_lamps[HUB_N_IDS];

static void
test_conversion (void)
{
  g_assert_cmpfloat_with_epsilon (belt_to_mm (220), 1.401910, 1e-6);
  g_assert_cmpfloat_with_epsilon (belt_to_mm (233), 3.165148, 1e-6);
  g_assert_cmpfloat_with_epsilon (belt_to_mm (248), 5.199653, 1e-6);
}

/* Breathes between two readings, once a second. */
static BeltVerdict
breathe (BeltFit *fit, guint8 low, guint8 high, guint from_s, guint to_s)
{
  for (guint i = 40 * from_s; i < 40 * to_s; i++)
    belt_fit_add (fit, i % 40 < 20 ? low : high, i / 40.0);
  return fit->verdict;
}

static void
test_fit (void)
{
  static const struct {
    guint8 low;
    guint8 high;
    BeltVerdict at_first;
    BeltVerdict later;
  } cases[] = {
    { 222, 231, BELT_ON, BELT_ON },
    { 222, 230, BELT_UNJUDGED, BELT_UNJUDGED },
    { 233, 247, BELT_ON, BELT_ON },
    { 234, 247, BELT_UNJUDGED, BELT_TOO_TIGHT },
    { 205, 220, BELT_ON, BELT_ON },
    { 205, 219, BELT_UNJUDGED, BELT_TOO_LOOSE },
    { 230, 248, BELT_BREAKING, BELT_BREAKING },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    BeltFit fit = { .window = 4 };

    g_assert_cmpint (breathe (&fit, cases[i].low, cases[i].high, 0, 2), ==, cases[i].at_first);
    g_assert_cmpint (breathe (&fit, cases[i].low, cases[i].high, 2, 6), ==, cases[i].later);
    g_assert_cmpint (breathe (&fit, 222, 236, 6, 12), ==, BELT_ON);
    g_assert_cmpint (breathe (&fit, 222, 222, 12, 30), ==, BELT_ON);
  }
}

static void
test_any_split (void)
{
  /* Belt 7 connects and 8 does not. After the mark 9 is lost, and 7 reads 0xe1. */
  static const guint8 opening[] = { 0xff, 0x02, 0xff, 0xff, 0xff, 0xff, 0xe1 };
  static const guint8 sent[] = { 1, 9, 1, 8, 1, 7, 2, 0xfd, 2, 0xfd, 1, 2, 0xfd, 2, 0xfd, 2, 0xfd };
  static const gboolean lamps[HUB_N_IDS] = { [7] = TRUE };
  g_autoptr (GByteArray) ids = g_byte_array_append (g_byte_array_new (), (guint8[]){ 9, 8, 7 }, 3);

  for (gsize cut = 0; cut <= sizeof opening; cut++) {
    g_autoptr (HubRounds) rounds = hub_rounds_new (ids, STRANGER, TRUE, lamps);

    g_assert_true (hub_rounds_feed (rounds, opening, cut, 0));
    g_assert_true (hub_rounds_feed (rounds, opening + cut, sizeof opening - cut, 0));
    g_assert_cmpmem (rounds->to_send->data, rounds->to_send->len, sent, sizeof sent);
    g_assert_cmpmem (rounds->refused->data, rounds->refused->len, "\x08", 1);

    /* Two marked rounds prove the list. */
    g_assert_true (hub_rounds_feed (rounds, (guint8[]){ 0xff, 0xff, 0xff, 0xfe, 0xe2 }, 5, 0));
    g_assert_cmpuint (rounds->proven->len, ==, 0);
    g_assert_true (hub_rounds_feed (rounds, (guint8[]){ 0xff, 0xff, 0xe3 }, 3, 0));
    g_assert_cmpuint (rounds->proven->len, ==, 4);
    g_assert_cmpuint (g_array_index (rounds->proven, HubReading, 1).id, ==, 7);
    g_assert_cmpuint (g_array_index (rounds->proven, HubReading, 1).byte, ==, 0xe1);
  }
}

/* A hub whose belts send ten times their id, but for those in `ill` during some rounds. */
typedef struct {
  guint ill;
  guint8 symptom;
  guint ill_from;
  guint ill_until;
  guint unreachable;

  GByteArray *input;
  guint8 list[HUB_MOST_BELTS];
  guint n_listed;
  guint slot;
  guint round;
  gboolean waits;
} Model;

static guint8
take_input (Model *model)
{
  guint8 byte = model->input->data[0];

  g_byte_array_remove_index (model->input, 0);
  return byte;
}

static int
next_byte (Model *model)
{
  if (model->waits && model->input->len == 0)
    return SILENCE;
  if (model->waits)
    take_input (model);
  model->waits = FALSE;

  while (model->slot == 0 && model->input->len > 0) {
    guint8 command = take_input (model);

    if (command == HUB_CLEAR)
      model->n_listed = 0;
    if ((command != HUB_REGISTER && command != HUB_REMOVE) || model->input->len == 0)
      continue;

    guint8 id = take_input (model);
    if (command == HUB_REGISTER && id <= N_BELTS && model->unreachable << 1 >> id & 1)
      return HUB_UNREACHABLE;
    model->list[model->n_listed] = id;
    model->n_listed += command == HUB_REGISTER;
    return 0xff;
  }
  if (model->n_listed == 0)
    return SILENCE;

  guint8 id = model->list[model->slot];
  model->waits = !(model->ill >> (id - 1) & 1) || model->round < model->ill_from ||
                 model->round >= model->ill_until;
  model->slot = (model->slot + 1) % model->n_listed;
  model->round += model->slot == 0;
  return model->waits ? 10 * id : model->symptom;
}

/* Drops byte number `at`, or puts `stray` before it. Returns the number of values proven, each of
 * which must be its belt's own. */
static guint
play (Model model, guint at, int stray, gboolean *in_step)
{
  g_autoptr (GByteArray) ids =
      g_byte_array_append (g_byte_array_new (), (guint8[]){ 1, 2, 3, 4 }, N_BELTS);
  g_autoptr (HubRounds) rounds = hub_rounds_new (ids, STRANGER, TRUE, no_lamps);
  guint n_values = 0;

  model.input = rounds->to_send;
  *in_step = TRUE;
  for (guint n = 0; *in_step && model.round < N_ROUNDS; n++) {
    int byte = n == at && stray != DROP ? stray : next_byte (&model);

    if (byte == SILENCE) {
      hub_rounds_end (rounds);
      *in_step = hub_rounds_are_over (rounds);
      break;
    }
    if (n != at || stray != DROP)
      *in_step = hub_rounds_feed (rounds, &(guint8){ byte }, 1, model.round * ROUND_S);
  }
  for (guint i = 0; i < rounds->proven->len; i++) {
    HubReading reading = g_array_index (rounds->proven, HubReading, i);

    /* A stray byte between the rounds of a lone belt looks just like a round. */
    if (rounds->list->len == 1 && reading.byte == stray)
      continue;
    if (hub_is_value (reading.byte) && reading.byte != 10 * reading.id)
      g_error ("belt %u got %u with %#x away, %#x ill until %u, and %d at %u", reading.id,
               reading.byte, model.unreachable, model.ill, model.ill_until, stray, at);
    n_values += hub_is_value (reading.byte);
  }
  return n_values;
}

/* Its FF then makes up for a dropped refusal, and two of its rounds look like one of two belts. */
static gboolean
is_lone_belt_lost_at_once (const Model *model)
{
  return __builtin_popcount (model->unreachable) == N_BELTS - 1 && model->ill != 0 &&
         model->ill_from == 0 && model->symptom == HUB_BELT_LOST;
}

static void
strike_everywhere (Model model)
{
  static const int faults[] = { DROP, 0x77, HUB_UNREACHABLE, HUB_BELT_ERROR, HUB_BELT_LOST };
  guint n_sound = N_BELTS - __builtin_popcount (model.ill | model.unreachable);
  gboolean in_step;

  g_assert_cmpuint (play (model, G_MAXUINT, DROP, &in_step), >=, 25 * n_sound);
  g_assert_true (in_step || n_sound == 0);
  for (guint at = 0; at < 50; at++)
    for (gsize i = 0; i < G_N_ELEMENTS (faults); i++)
      if (faults[i] != DROP || at >= N_BELTS || !is_lone_belt_lost_at_once (&model))
        play (model, at, faults[i], &in_step);
}

/* Whichever belts are unreachable, and whichever are lost or failing, briefly or for good. */
static void
test_no_fault_mixes_belts (gconstpointer symptom)
{
  static const guint spells[][2] = { { 0, 1 }, { 0, 2 }, { 0, 3 }, { 0, N_ROUNDS },
                                     { 1, 2 }, { 2, 3 }, { 2, 5 }, { 2, N_ROUNDS } };

  for (guint away = 0; away < 1 << N_BELTS; away += g_test_thorough () ? 1 : 7)
    for (guint ill = 0; ill < 1 << N_BELTS; ill++)
      for (gsize i = 0; i < G_N_ELEMENTS (spells) && !(ill & away); i++)
        strike_everywhere (
            (Model){ ill, GPOINTER_TO_UINT (symptom), spells[i][0], spells[i][1], away });
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/belt/conversion", test_conversion);
  g_test_add_func ("/belt/fit", test_fit);
  g_test_add_func ("/hub/any-split", test_any_split);
  g_test_add_data_func ("/hub/no-mixing/lost", GUINT_TO_POINTER (HUB_BELT_LOST),
                        test_no_fault_mixes_belts);
  g_test_add_data_func ("/hub/no-mixing/failing", GUINT_TO_POINTER (HUB_BELT_ERROR),
                        test_no_fault_mixes_belts);
  return g_test_run ();
}
