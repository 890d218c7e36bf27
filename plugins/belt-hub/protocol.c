/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt-hub/protocol.h"

#include <math.h>

#define LONGEST_HOLD_S 0.7
#define SHORTEST_MARK 2
#define STEADY_ROUNDS 4
#define NOTABLE_MARK_COST_S 0.05
#define COSTS_BETWEEN_MARKS 10
#define LONGEST_MARK_SPACING_S 3.0

static void
send_byte (HubRounds *rounds, guint8 byte)
{
  g_byte_array_append (rounds->to_send, &byte, 1);
}

/* A lost belt reads the same as a mark, so a mark is longer than all lost belts in a row. */
static void
send_questions (HubRounds *rounds)
{
  for (guint i = 0; i < rounds->wanted->len; i++) {
    send_byte (rounds, HUB_REGISTER);
    send_byte (rounds, rounds->wanted->data[i]);
  }
  g_byte_array_append (rounds->asked, rounds->wanted->data, rounds->wanted->len);
  g_byte_array_set_size (rounds->wanted, 0);
  if (!rounds->uses_marks)
    return;

  rounds->marks_due = SHORTEST_MARK;
  for (guint i = 0; i < rounds->list->len; i++)
    rounds->marks_due += rounds->lost[rounds->list->data[i]];
  for (guint i = 0; i < rounds->marks_due; i++) {
    send_byte (rounds, HUB_REMOVE);
    send_byte (rounds, rounds->stranger);
  }
}

HubRounds *
hub_rounds_new (const GByteArray *ids, guint8 stranger, gboolean uses_marks, const gboolean *lamps)
{
  HubRounds *rounds = g_new (HubRounds, 1);

  *rounds = (HubRounds){
    .lamps = lamps,
    .wanted = g_byte_array_append (g_byte_array_new (), ids->data, ids->len),
    .to_send = g_byte_array_new (),
    .refused = g_byte_array_new (),
    .proven = g_array_new (FALSE, FALSE, sizeof (HubReading)),
    .uses_marks = uses_marks,
    .stranger = stranger,
    .list = g_byte_array_new (),
    .asked = g_byte_array_new (),
    .held = g_array_new (FALSE, FALSE, sizeof (HubReading)),
    .held_since = INFINITY,
    .round_start = NAN,
    .round_end = NAN,
    .shortest_pause = { NAN, NAN },
  };
  send_questions (rounds);
  return rounds;
}

void
hub_rounds_free (HubRounds *rounds)
{
  g_byte_array_unref (rounds->wanted);
  g_byte_array_unref (rounds->to_send);
  g_byte_array_unref (rounds->refused);
  g_byte_array_unref (rounds->list);
  g_byte_array_unref (rounds->asked);
  g_array_unref (rounds->proven);
  g_array_unref (rounds->held);
  g_free (rounds);
}

static void
forget_held (HubRounds *rounds)
{
  g_array_set_size (rounds->held, 0);
  rounds->held_since = INFINITY;
}

static void
prove_held (HubRounds *rounds)
{
  g_array_append_vals (rounds->proven, rounds->held->data, rounds->held->len);
  forget_held (rounds);
}

/* Every round is marked, unless the hub rests so long after a command that it would hardly get to
 * its belts. */
static double
mark_spacing (const HubRounds *rounds)
{
  double cost = rounds->shortest_pause[TRUE] - fmax (0, rounds->shortest_pause[FALSE]);

  if (!rounds->knows_length || rounds->n_marked_pauses < 2 || cost < NOTABLE_MARK_COST_S)
    return 0;
  return fmin (COSTS_BETWEEN_MARKS * cost, LONGEST_MARK_SPACING_S);
}

static gboolean
is_overdue (const HubRounds *rounds, double time)
{
  return time - rounds->held_since >
         mark_spacing (rounds) + fmax (LONGEST_HOLD_S, STEADY_ROUNDS * rounds->round_length);
}

/* Whether no belt from this slot on is likely to wait for an acknowledgement. */
static gboolean
rest_is_faulty (const HubRounds *rounds, guint slot)
{
  while (slot < rounds->list->len && rounds->faulty[rounds->list->data[slot]])
    slot++;
  return slot == rounds->list->len;
}

/* A command is safe only behind the last acknowledgement of a round. While the last belt needs
 * none, or the first is lost and blurs the marks, the proof is to clear the list: the hub must then
 * fall silent exactly where the round ends. */
static void
acknowledge (HubRounds *rounds, guint8 id, double time)
{
  send_byte (rounds, rounds->lamps[id] ? HUB_ALERT : HUB_NORMAL);
  if ((rounds->wants_clear || is_overdue (rounds, time)) && rest_is_faulty (rounds, rounds->slot)) {
    send_byte (rounds, HUB_CLEAR);
    rounds->clearing = TRUE;
  } else if (rounds->slot == rounds->list->len &&
             (rounds->wanted->len > 0 || time - rounds->held_since >= mark_spacing (rounds))) {
    send_questions (rounds);
  }
}

static void
weigh_mark (HubRounds *rounds, guint8 next_byte)
{
  /* With one FF too many, the first of them may have been the last belt's. */
  gboolean counts = rounds->just_marked && (next_byte != HUB_UNKNOWN || rounds->list->len == 1);

  /* A spoiled answer leaves the list too long or too short, and yet several rounds may add up. A
   * single round between two marks cannot, unless the first is the registration's own. */
  rounds->n_marked_rounds = counts ? rounds->n_marked_rounds + 1 : 1;
  rounds->knows_length |= rounds->n_marked_rounds > 2;
  if (counts && rounds->knows_length)
    prove_held (rounds);
}

static void
start_round (HubRounds *rounds, guint8 byte, double time)
{
  double *shortest = &rounds->shortest_pause[rounds->just_marked];

  *shortest = fmin (*shortest, time - rounds->round_end);
  rounds->n_marked_pauses += rounds->just_marked && !isnan (rounds->round_end);
  weigh_mark (rounds, byte);
  rounds->just_marked = FALSE;
  rounds->round_length = fmax (0, time - rounds->round_start);
  rounds->round_start = time;
}

static void
finish_round (HubRounds *rounds, double time)
{
  rounds->slot = 0;
  rounds->round_end = time;
  if (!rounds->uses_marks || isinf (rounds->held_since))
    prove_held (rounds);
  else if (rest_is_faulty (rounds, 0) && is_overdue (rounds, time))
    forget_held (rounds); /* With every belt gone, no proof will come. */
}

/* A stray FF among the answers swaps who was reached, and leaves one FF over. A longer list would
 * show that as a shift. */
static gboolean
casts_doubt_on_lone_belt (const HubRounds *rounds, guint8 byte)
{
  return rounds->list->len == 1 && rounds->had_refusal && isnan (rounds->round_start) &&
         byte == HUB_CONNECTED;
}

static gboolean
take_reading (HubRounds *rounds, guint8 byte, double time)
{
  if (rounds->list->len == 0 || hub_rounds_are_over (rounds) ||
      (rounds->clearing && hub_is_value (byte)) || casts_doubt_on_lone_belt (rounds, byte))
    return FALSE;
  if (rounds->slot == 0)
    start_round (rounds, byte, time);

  HubReading reading = { rounds->list->data[rounds->slot++], byte, time };
  g_array_append_val (rounds->held, reading);
  rounds->faulty[reading.id] = !hub_is_value (byte);
  rounds->lost[reading.id] = byte == HUB_BELT_LOST;
  if (hub_is_value (byte)) {
    rounds->held_since = fmin (rounds->held_since, time);
    acknowledge (rounds, reading.id, time);
  }
  if (rounds->slot == rounds->list->len)
    finish_round (rounds, time);
  return TRUE;
}

static gboolean
take_answer (HubRounds *rounds, guint8 byte)
{
  if (byte != HUB_CONNECTED && byte != HUB_UNREACHABLE)
    return FALSE;
  g_byte_array_append (byte == HUB_CONNECTED ? rounds->list : rounds->refused, rounds->asked->data,
                       1);
  g_byte_array_remove_index (rounds->asked, 0);
  rounds->knows_length = FALSE;
  rounds->n_marked_rounds = 0;
  rounds->had_refusal |= byte == HUB_UNREACHABLE;
  return TRUE;
}

static gboolean
take_mark (HubRounds *rounds, guint8 byte)
{
  if (byte != HUB_UNKNOWN)
    return FALSE;
  rounds->just_marked = --rounds->marks_due == 0;
  return TRUE;
}

gboolean
hub_rounds_feed (HubRounds *rounds, const guint8 *bytes, gsize size, double time)
{
  gboolean in_step = TRUE;

  for (gsize i = 0; i < size && in_step; i++) {
    if (rounds->asked->len > 0)
      in_step = take_answer (rounds, bytes[i]);
    else if (rounds->marks_due > 0)
      in_step = take_mark (rounds, bytes[i]);
    else /* The hub waits after a value, so nothing can come with one. */
      in_step =
          (!hub_is_value (bytes[i]) || i == size - 1) && take_reading (rounds, bytes[i], time);
  }
  return in_step;
}

static HubReading *
held_at (const HubRounds *rounds, guint index)
{
  return &g_array_index (rounds->held, HubReading, index);
}

/* With a list of the wrong length, faults would wander from round to round. */
static gboolean
faults_keep_their_places (const HubRounds *rounds)
{
  guint length = rounds->list->len;

  if (rounds->held->len < STEADY_ROUNDS * length)
    return FALSE;
  for (guint i = rounds->held->len - (STEADY_ROUNDS - 1) * length; i < rounds->held->len; i++)
    if (hub_is_value (held_at (rounds, i)->byte) !=
        hub_is_value (held_at (rounds, i - length)->byte))
      return FALSE;
  return TRUE;
}

void
hub_rounds_end (HubRounds *rounds)
{
  gboolean over = hub_rounds_are_over (rounds);

  if (rounds->knows_length ? over || rounds->just_marked
                           : over && faults_keep_their_places (rounds))
    prove_held (rounds);

  /* The next order of the belts depends on who was faulty, proven or not. */
  for (guint i = 0; over && i < rounds->held->len; i++)
    if (!hub_is_value (held_at (rounds, i)->byte))
      g_array_append_vals (rounds->proven, held_at (rounds, i), 1);
}

gboolean
hub_rounds_are_over (const HubRounds *rounds)
{
  return rounds->clearing && rounds->slot == 0;
}
