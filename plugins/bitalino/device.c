/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "bitalino/board.h"
#include "bitalino/inputs.h"
#include "bitalino/module.h"
#include "bitalino/turns.h"
#include "common/messages.h"

#define READ_SIZE 4096
#define QUIET_S 0.2
#define MOST_ROWS 256
/* A board that was switched off and on is idle, and a serial port does not notice. */
#define GIVE_UP_AFTER_S 10.0

typedef struct {
  BitalinoBoard *board;
  guint rate;
  BitalinoInput inputs[BITALINO_PORTS];
  EntChannelSpec channels[BITALINO_PORTS];
  guint n_channels;
  BitalinoDecoder decoder;
  BitalinoTurns *turns;
  EntOutlet *analog; /* both NULL until the first sample */
  EntOutlet *digital;
  double last_byte;
  double last_sample;
  guint64 n_damaged;
  double last_damage_warning;
  double last_loss_warning;
} Reception;

static void
open_streams (Reception *reception)
{
  EntDevice *device = reception->board->device;
  gboolean legacy = reception->board->version.legacy;
  EntChannelSpec lines[BITALINO_DIGITAL_LINES] = {
    { "I1", "", ENT_KIND_DIGITAL },
    { "I2", "", ENT_KIND_DIGITAL },
    { legacy ? "I3" : "O1", "", ENT_KIND_DIGITAL },
    { legacy ? "I4" : "O2", "", ENT_KIND_DIGITAL },
  };

  ent_device_identify (device, reception->board->link);
  reception->analog = ent_device_open_stream (
      device, &(EntStreamSpec){ "analog", reception->channels, reception->n_channels,
                                ENT_TIMING_CLOCKED, reception->rate });
  reception->digital =
      ent_device_open_stream (device, &(EntStreamSpec){ "digital", lines, G_N_ELEMENTS (lines),
                                                        ENT_TIMING_CLOCKED, reception->rate });
}

static void
skip (Reception *reception, guint n_lost)
{
  ent_outlet_skip (reception->analog, n_lost);
  ent_outlet_skip (reception->digital, n_lost);
  if (n_lost > 0 && reception->decoder.wary_for == 0 &&
      is_time_to_warn (&reception->last_loss_warning))
    ent_device_warn (reception->board->device,
                     _ ("Samples were lost. If this goes on, bring the board closer, or record "
                        "fewer channels."));
}

/* Pushes the first samples, as far as they came together. Returns how many. */
static guint
push_together (Reception *reception, const BitalinoSample *samples, guint count)
{
  float analog[MOST_ROWS * BITALINO_PORTS];
  float digital[MOST_ROWS * BITALINO_DIGITAL_LINES];
  float *value = analog;
  float *level = digital;
  guint n = 0;

  do {
    const guint16 *code = samples[n].frame.analog;

    for (guint port = 0; port < BITALINO_PORTS; port++)
      if (reception->inputs[port].used)
        *value++ = bitalino_input_value (&reception->inputs[port], *code++);
    for (guint line = BITALINO_DIGITAL_LINES; line > 0; line--)
      *level++ = (float) (samples[n].frame.digital >> (line - 1) & 1);
    n++;
  } while (n < MIN (count, MOST_ROWS) && samples[n].n_lost == 0 &&
           samples[n].arrival == samples->arrival);

  if (!reception->analog)
    open_streams (reception);
  skip (reception, samples->n_lost);
  ent_outlet_push (reception->analog, analog, n, samples->arrival);
  ent_outlet_push (reception->digital, digital, n, samples->arrival);
  reception->last_sample = samples->arrival;
  return n;
}

static void
deliver (Reception *reception, double now)
{
  GArray *waiting = reception->turns->waiting;
  guint count = bitalino_turns_resolve (reception->turns, now);

  for (guint done = 0; done < count;)
    done += push_together (reception, &g_array_index (waiting, BitalinoSample, done), count - done);
  g_array_remove_range (waiting, 0, count);

  if (reception->decoder.n_damaged > reception->n_damaged &&
      is_time_to_warn (&reception->last_damage_warning))
    ent_device_warn (reception->board->device,
                     _ ("%s sent damaged frames, which were left out. If this goes on, check the "
                        "cable or the radio link, and the battery."),
                     ent_link_peer (reception->board->link));
  reception->n_damaged = reception->decoder.n_damaged;
}

static gboolean
read_once (Reception *reception, GError **error)
{
  guint8 bytes[READ_SIZE];
  double arrival;
  gssize size =
      ent_link_read (reception->board->link, bytes, sizeof bytes, QUIET_S, &arrival, error);

  if (size > 0) {
    bitalino_decoder_feed (&reception->decoder, bytes, size, arrival, reception->turns->waiting);
    reception->last_byte = arrival;
  } else if (size == 0) {
    bitalino_decoder_settle (&reception->decoder, FALSE, reception->turns->waiting);
    arrival = ent_now ();
  } else {
    return FALSE;
  }
  deliver (reception, arrival);
  return TRUE;
}

static gboolean
check_progress (const Reception *reception, GError **error)
{
  const char *peer = ent_link_peer (reception->board->link);

  if (ent_now () - reception->last_sample < GIVE_UP_AFTER_S || reception->turns->waiting->len > 0)
    return TRUE;
  if (ent_now () - reception->last_byte < GIVE_UP_AFTER_S / 2)
    return ent_fail (error, ENT_ERROR_PROTOCOL,
                     _ ("%s sends garbage, not frames. Switch the board off and on."), peer);
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s sends no samples. Check that the board is switched on and charged."),
                   peer);
}

static guint
mask_ports (const BitalinoInput inputs[BITALINO_PORTS])
{
  guint ports = 0;

  for (guint port = 0; port < BITALINO_PORTS; port++)
    ports |= (guint) inputs[port].used << port;
  return ports;
}

gboolean
bitalino_run (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  g_auto (BitalinoBoard) board = { 0 };
  g_auto (BitalinoTurns) turns = { 0 };
  Reception reception = {
    .board = &board,
    .rate = g_ascii_strtoull (ent_settings_text (settings, "rate"), NULL, 10),
    .turns = &turns,
  };

  /* A wrong setting is told before connecting, but the gains depend on the board. */
  if (!bitalino_inputs_read (settings, FALSE, reception.inputs, error) ||
      !bitalino_board_open (&board, device, error) ||
      !bitalino_inputs_read (settings, board.version.legacy, reception.inputs, error) ||
      !bitalino_board_start (&board, reception.rate, mask_ports (reception.inputs), error))
    return FALSE;

  reception.n_channels = bitalino_inputs_describe (reception.inputs, reception.channels);
  reception.last_sample = ent_now ();
  bitalino_decoder_init (&reception.decoder, reception.n_channels);
  bitalino_turns_init (&turns, reception.rate);
  ent_device_status (device, _ ("Waiting for samples from the BITalino at %s."),
                     ent_link_peer (board.link));
  while (read_once (&reception, error) && check_progress (&reception, error) &&
         bitalino_board_obey (&board, error))
    continue;

  bitalino_decoder_settle (&reception.decoder, TRUE, turns.waiting);
  deliver (&reception, INFINITY);
  return FALSE;
}
