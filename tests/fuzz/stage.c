/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "stage.h"

#include "acquire/device.h"
#include "transport/link-private.h"

#define START_S 1000.0
/* So that no two moments are the same, and a loop that only watches the clock ends. */
#define TICK_S 1e-6
#define LONGEST_PLAY_S 90.0
#define LONGEST_GOODBYE_S 120.0
/* A reply to a driver that asks nothing comes all the same. */
#define PATIENCE_S 3.0
#define CUE_HEAD 3

typedef struct {
  CueKind kind;
  guint channel;
  double delay;
  FuzzBytes bytes;
} Cue;

static struct {
  Play play;
  double now;
  Cue next;
  gboolean is_over;
  double last_cue;
  double first_write; /* since the last reply */
  double stopped;
} stage = { .now = START_S, .is_over = TRUE, .stopped = INFINITY };

double
ent_now (void)
{
  stage.now += TICK_S;
  if (stage.now > stage.stopped + LONGEST_GOODBYE_S)
    g_error ("The driver does not stop");
  return stage.now;
}

static void
fetch_cue (void)
{
  FuzzBytes cue = fuzz_cut (&stage.play.script, FUZZ_PART);

  stage.last_cue = stage.now;
  if (stage.next.kind == CUE_REPLY)
    stage.first_write = INFINITY;
  if (cue.size < CUE_HEAD) {
    stage.next = (Cue){ CUE_STOP, .delay = 0.01 };
    stage.play.script.size = 0;
    stage.is_over = isfinite (stage.stopped);
    return;
  }

  /* From 0.1 ms to 48 s, in steps of 5 %. */
  double delay = cue.data[2] ? 1e-4 * exp2 (cue.data[2] / 13.5) : 0;
  stage.next =
      (Cue){ cue.data[0], cue.data[1] % 16, delay, { cue.data + CUE_HEAD, cue.size - CUE_HEAD } };
}

void
stage_begin (const Play *play)
{
  stage.play = *play;
  stage.now = START_S;
  stage.is_over = FALSE;
  stage.first_write = INFINITY;
  stage_links_reset (play);
  fetch_cue ();
}

void
stage_end (void)
{
  stage.is_over = TRUE;
  stage.stopped = INFINITY;
  stage_links_reset (NULL);
}

void
stage_note_write (void)
{
  stage.first_write = fmin (stage.first_write, stage.now);
}

static void
give_command (FuzzBytes words)
{
  g_autofree char *id = fuzz_cut_text (&words, " ");
  g_autofree char *argument = fuzz_cut_text (&words, "\n");

  ent_device_command (stage.play.device, id, argument, NULL);
}

static void
send_sealed (const Cue *cue)
{
  g_autofree guint8 *copy = g_memdup2 (cue->bytes.data, cue->bytes.size);

  if (stage.play.seal)
    stage.play.seal (copy, cue->bytes.size);
  stage_links_send (cue->channel, (FuzzBytes){ copy, cue->bytes.size });
}

static void
perform (const Cue *cue)
{
  switch (cue->kind) {
  case CUE_DATA:
  case CUE_REPLY:
    send_sealed (cue);
    break;
  case CUE_HANG_UP:
    stage_links_hang_up (cue->channel);
    break;
  case CUE_CALLER:
    stage_links_call ();
    break;
  case CUE_COMMAND:
    give_command (cue->bytes);
    break;
  case CUE_STOP:
    stage.stopped = fmin (stage.stopped, stage.now);
    ent_device_cancel (stage.play.device);
    break;
  default:
    stage_links_send (cue->channel, cue->bytes);
  }
}

static double
next_due (void)
{
  if (stage.is_over)
    return INFINITY;
  if (stage.next.kind == CUE_REPLY)
    return CLAMP (stage.first_write, stage.last_cue, stage.last_cue + PATIENCE_S) +
           stage.next.delay;
  return stage.last_cue + stage.next.delay;
}

/* Goes on to the next cues, or to the deadline if that is sooner. Returns FALSE at the deadline. */
static gboolean
advance (double deadline)
{
  g_assert_false (isnan (deadline));
  if (stage.is_over || next_due () > deadline) {
    stage.now = fmax (stage.now, deadline);
    return FALSE;
  }
  stage.now = fmax (stage.now, next_due ());
  while (next_due () <= stage.now) {
    perform (&stage.next);
    if (stage.now > START_S + LONGEST_PLAY_S)
      stage.play.script.size = 0;
    fetch_cue ();
  }
  return TRUE;
}

gboolean
ent_sleep_until (double time, GCancellable *cancellable)
{
  while (!g_cancellable_is_cancelled (cancellable) && advance (time))
    continue;
  return !g_cancellable_is_cancelled (cancellable);
}

void
ent_wait_for_links (EntLink *const *links, gsize n_links, double deadline)
{
  do {
    for (gsize i = 0; i < n_links; i++)
      if (stage_link_is_ready (links[i]) || g_cancellable_is_cancelled (links[i]->cancellable))
        return;
  } while (advance (deadline));
}
