/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/decoder.h"

#include <string.h>

/* A right CRC and a sequence number that follows on are each a clue, which chance gives one time in
 * 16. A frame needs this many, its own and its successors'. */
#define CLUES_NEEDED 4
#define CLUES_NEEDED_AFTER_JUMP 6
/* After damage it takes a run of frames in sequence to find the place again. The first ones may
 * begin with junk and still end as they should. */
#define RUN_NEEDED 4
#define RUN_DISTRUSTED 2
#define WARY_FRAMES 10000

typedef enum {
  UNDECIDED,
  GOOD,
  BAD
} Verdict;

void
bitalino_decoder_init (BitalinoDecoder *decoder, guint n_channels)
{
  *decoder = (BitalinoDecoder){
    .n_channels = n_channels,
    .frame_size = bitalino_frame_size (n_channels),
    .sequence = BITALINO_SEQUENCE_TURN - 1,
  };
}

static gsize
count_frames (const BitalinoDecoder *decoder)
{
  return decoder->n_held / decoder->frame_size;
}

static gboolean
peek (const BitalinoDecoder *decoder, gsize index, BitalinoFrame *frame)
{
  return bitalino_frame_read (decoder->bytes + index * decoder->frame_size, decoder->n_channels,
                              frame);
}

static void
drop (BitalinoDecoder *decoder, gsize size)
{
  decoder->n_held -= size;
  memmove (decoder->bytes, decoder->bytes + size, decoder->n_held);
  memmove (decoder->arrivals, decoder->arrivals + size, decoder->n_held * sizeof (double));
}

static guint
count_skipped (guint8 from, guint8 to)
{
  return (to + BITALINO_SEQUENCE_TURN - 1U - from) % BITALINO_SEQUENCE_TURN;
}

static gboolean
is_blank (const BitalinoFrame *frame)
{
  return memcmp (frame, &(BitalinoFrame){ 0 }, sizeof *frame) == 0;
}

/* Boards skip whole frames, so a jump need not be damage. But a number that repeats is more likely
 * junk than a loss of exactly 15, and zeros, which a broken line gives, always pass the CRC. */
static gboolean
may_follow (guint8 sequence, const BitalinoFrame *frame)
{
  return frame->sequence != sequence &&
         (count_skipped (sequence, frame->sequence) == 0 || !is_blank (frame));
}

/* Judges the first frame, where the last one ended. */
static Verdict
judge_next (const BitalinoDecoder *decoder)
{
  guint8 sequence = decoder->sequence;
  guint n_clues = 0;
  guint first_skipped = 0;

  for (gsize i = 0; i < count_frames (decoder); i++) {
    BitalinoFrame frame;

    if (!peek (decoder, i, &frame))
      return BAD;

    gboolean opens = i == 0 && !decoder->started;
    guint skipped = count_skipped (sequence, frame.sequence);
    if (!opens && !may_follow (sequence, &frame))
      return BAD;
    /* A frame that was slipped in, or whose number is wrong, makes the count go full circle. */
    if (i == 1 && first_skipped > 0 && skipped > 0 &&
        first_skipped + skipped + 2 >= BITALINO_SEQUENCE_TURN)
      return BAD;
    if (i == 0)
      first_skipped = skipped;
    n_clues += skipped == 0 ? 2 : 1;
    if (n_clues >= (first_skipped > 0 ? CLUES_NEEDED_AFTER_JUMP : CLUES_NEEDED))
      return GOOD;
    sequence = frame.sequence;
  }
  return UNDECIDED;
}

static Verdict
judge_run (const BitalinoDecoder *decoder)
{
  guint8 sequence = 0;

  for (gsize i = 0; i < MIN (count_frames (decoder), RUN_NEEDED); i++) {
    BitalinoFrame frame;

    if (!peek (decoder, i, &frame) || (i > 0 && count_skipped (sequence, frame.sequence) > 0))
      return BAD;
    sequence = frame.sequence;
  }
  return count_frames (decoder) >= RUN_NEEDED ? GOOD : UNDECIDED;
}

static void
lose_place (BitalinoDecoder *decoder)
{
  decoder->searching = decoder->after_damage = TRUE;
  decoder->wary_for = WARY_FRAMES;
  decoder->n_damaged++;
}

static void
let_out (BitalinoDecoder *decoder, GArray *samples)
{
  BitalinoSample sample = { .arrival = decoder->arrivals[decoder->frame_size - 1] };

  peek (decoder, 0, &sample.frame);
  if (decoder->started) {
    sample.n_lost = count_skipped (decoder->sequence, sample.frame.sequence);
    sample.after_loss = sample.n_lost > 0 || decoder->after_damage;
  }
  g_array_append_val (samples, sample);
  drop (decoder, decoder->frame_size);
  decoder->sequence = sample.frame.sequence;
  decoder->started = TRUE;
  decoder->after_damage = FALSE;
  decoder->wary_for -= decoder->wary_for > 0;
}

/* On a line that loses bytes, the frame after a jump may be the halves of two. */
static gboolean
may_be_spliced (const BitalinoDecoder *decoder)
{
  BitalinoFrame frame;

  peek (decoder, 0, &frame);
  return decoder->wary_for > 0 && count_skipped (decoder->sequence, frame.sequence) > 0;
}

/* Returns FALSE when it needs more bytes. */
static gboolean
advance (BitalinoDecoder *decoder, GArray *samples)
{
  Verdict verdict = decoder->searching ? judge_run (decoder) : judge_next (decoder);

  if (verdict == UNDECIDED)
    return FALSE;
  if (decoder->searching && verdict == BAD) {
    drop (decoder, 1);
  } else if (decoder->searching) {
    drop (decoder, RUN_DISTRUSTED * decoder->frame_size);
    decoder->searching = FALSE;
    let_out (decoder, samples);
  } else if (verdict == BAD) {
    lose_place (decoder);
  } else if (may_be_spliced (decoder)) {
    decoder->searching = decoder->after_damage = TRUE;
  } else {
    let_out (decoder, samples);
  }
  return TRUE;
}

void
bitalino_decoder_feed (BitalinoDecoder *decoder, const guint8 *bytes, gsize size, double arrival,
                       GArray *samples)
{
  for (gsize i = 0; i < size; i++) {
    decoder->bytes[decoder->n_held] = bytes[i];
    decoder->arrivals[decoder->n_held++] = arrival;
    while (advance (decoder, samples))
      continue;
  }
}

void
bitalino_decoder_settle (BitalinoDecoder *decoder, gboolean ended, GArray *samples)
{
  if (decoder->searching || (!ended && decoder->n_held % decoder->frame_size != 0))
    return;
  while (count_frames (decoder) > 0 && judge_next (decoder) != BAD && !may_be_spliced (decoder))
    let_out (decoder, samples);
}
