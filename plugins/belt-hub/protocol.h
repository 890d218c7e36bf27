/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HUB_MOST_BELTS 32
#define HUB_N_IDS 256

enum {
  /* To the hub, between rounds. */
  HUB_REGISTER = 0x01,
  HUB_REMOVE = 0x02,
  HUB_CLEAR = 0x03,
  /* Its answers. */
  HUB_CONNECTED = 0xff,
  HUB_UNREACHABLE = 0x02,
  HUB_UNKNOWN = 0xff,
  /* From the hub, in place of a value. */
  HUB_BELT_ERROR = 0xfe,
  HUB_BELT_LOST = 0xff,
  /* To the hub, after a value. */
  HUB_NORMAL = 0x00,
  HUB_ALERT = 0x01,
};

static inline gboolean
hub_is_value (guint8 byte)
{
  return byte < HUB_BELT_ERROR;
}

typedef struct {
  guint8 id;
  guint8 byte; /* a value, HUB_BELT_ERROR or HUB_BELT_LOST */
  double time;
} HubReading;

/* Follows the rounds of a hub from one clearing of its list to the next.
 *
 * Only its place in the round tells whose a byte is, and one stray byte shifts all places for good.
 * But the hub answers commands only between rounds. So with a round's last acknowledgement goes the
 * removal of a belt that it does not know, and the answer marks the end of the round. Readings are
 * held until a mark has come where it should. */
typedef struct {
  /* The caller sets these, at any time. */
  const gboolean *lamps; /* by id */
  GByteArray *wanted;    /* ids to register when a round ends */
  gboolean wants_clear;

  /* The caller empties these. */
  GByteArray *to_send;
  GByteArray *refused; /* ids that were unreachable */
  GArray *proven;      /* of HubReading */

  gboolean uses_marks;
  guint8 stranger; /* an id that is never registered */
  GByteArray *list;
  GByteArray *asked; /* ids whose registration is unanswered */
  guint slot;
  guint marks_due;
  gboolean just_marked;
  gboolean clearing;
  gboolean had_refusal;
  gboolean knows_length;      /* of the list, from more than the answers to registrations */
  guint n_marked_rounds;      /* in a row, since the last of those answers */
  gboolean faulty[HUB_N_IDS]; /* in its latest reading */
  gboolean lost[HUB_N_IDS];
  GArray *held;
  double held_since; /* the time of the oldest value held; infinite with none */
  double round_start;
  double round_length;
  double round_end;
  guint n_marked_pauses;
  double shortest_pause[2]; /* between rounds: without a mark, and with one */
} HubRounds;

/* Starts to register `ids` with a hub whose list is empty. Without marks, only the handshake is
 * checked. */
HubRounds *hub_rounds_new (const GByteArray *ids, guint8 stranger, gboolean uses_marks,
                           const gboolean *lamps);
void hub_rounds_free (HubRounds *rounds);

/* Takes the bytes of one read. Returns FALSE if the hub is out of step: what is held is lost. */
gboolean hub_rounds_feed (HubRounds *rounds, const guint8 *bytes, gsize size, double time);

/* Nothing more has come, which may prove what is held. */
void hub_rounds_end (HubRounds *rounds);

/* The list has been cleared on purpose, and only silence should follow. */
gboolean hub_rounds_are_over (const HubRounds *rounds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HubRounds, hub_rounds_free)
