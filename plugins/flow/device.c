/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/callers.h"
#include "common/messages.h"
#include "flow/module.h"
#include "flow/protocol.h"

#define READ_SIZE 4096
#define READ_TIMEOUT_S 0.25
#define LONGEST_SAMPLE 7
/* A peer that sends nothing but garbage for this long is no mask. */
#define LONGEST_OPENING_GARBAGE_S 2.0

typedef struct {
  EntDevice *device;
  EntLink *link;
  FlowDecoder decoder;
  double gain;
  EntOutlet *outlet; /* NULL until the first sample */
  double last_sample;
  double last_warning;
  gboolean sent_garbage;
} Mask;

static void
open_stream (Mask *mask)
{
  const EntSettings *settings = ent_device_settings (mask->device);
  EntChannelSpec channel = { "flow", "L/min", ENT_KIND_FLOW, (float) (-FLOW_RANGE_SLM * mask->gain),
                             (float) (FLOW_RANGE_SLM * mask->gain) };
  EntStreamSpec stream = {
    .name = "flow",
    .channels = &channel,
    .n_channels = 1,
    .timing = ENT_TIMING_CLOCKED,
    .rate = ent_settings_has (settings, "rate") ? ent_settings_number (settings, "rate") : 0,
    .gain = mask->gain,
  };

  ent_device_identify (mask->device, mask->link);
  mask->outlet = ent_device_open_stream (mask->device, &stream);
}

static void
note_garbage (Mask *mask, const char *text, gsize length)
{
  g_autofree char *quoted = NULL;

  mask->sent_garbage = TRUE;
  if (!is_time_to_warn (&mask->last_warning))
    return;
  quoted = quote_bytes (text, length);
  ent_device_warn (
      mask->device,
      _ ("%s sent garbage (“%s”), which was left out. If this goes on, check the mask's "
         "battery and its radio link."),
      ent_link_peer (mask->link), quoted);
}

static void
push (Mask *mask, GArray *samples, double arrival)
{
  if (samples->len == 0)
    return;
  if (!mask->outlet)
    open_stream (mask);
  ent_outlet_push (mask->outlet, &g_array_index (samples, float, 0), samples->len, arrival);
  g_array_set_size (samples, 0);
  mask->last_sample = arrival;
}

static void
deliver (Mask *mask, const guint8 *bytes, gsize size, double arrival)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (float));
  FlowLine line;

  for (gsize i = 0; i < size; i++) {
    if (!flow_decode (&mask->decoder, bytes[i], &line))
      continue;
    if (line.garbled && line.length > 0)
      note_garbage (mask, line.text, line.length);
    if (line.n_lost > 0) {
      push (mask, samples, arrival);
      if (mask->outlet)
        ent_outlet_skip (mask->outlet, line.n_lost);
    }
    if (line.has_sample) {
      float flow = (float) (line.slm * mask->gain);

      g_array_append_val (samples, flow);
    }
  }
  push (mask, samples, arrival);
}

static gboolean
read_once (Mask *mask, double timeout, GError **error)
{
  guint8 bytes[READ_SIZE];
  double arrival;
  gssize size = ent_link_read (mask->link, bytes, sizeof bytes, timeout, &arrival, error);

  if (size <= 0)
    return size == 0;
  deliver (mask, bytes, size, arrival);
  if (mask->decoder.length > LONGEST_SAMPLE)
    note_garbage (mask, mask->decoder.line, mask->decoder.length);
  return TRUE;
}

static gboolean
check_identity (const Mask *mask, double streaming_for, GError **error)
{
  return mask->outlet || !mask->sent_garbage || streaming_for < LONGEST_OPENING_GARBAGE_S ||
         ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s sends garbage, not flow samples. Check that it is a flow mask, and that "
                      "“format” matches its firmware."),
                   ent_link_peer (mask->link));
}

/* Each command ends in a line feed: the firmware streams only while a byte after "2" is unread. */
static gboolean
record_mask (EntDevice *device, EntLink *link, Callers *callers, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  double warm = ent_now () + ent_settings_number (settings, "warm-up");
  Mask mask = {
    .device = device,
    .link = link,
    .decoder.counts = flow_sends_counts (settings),
    .gain = flow_room_factor (settings),
  };

  ent_device_status (device, _ ("The mask at %s is warming up."), ent_link_peer (link));
  /* A write fails only if the peer has gone. Reading says so too, after what the peer had sent. */
  ent_link_write (link, "1\n", 2, NULL);
  while (ent_now () < warm)
    if (!read_once (&mask, warm - ent_now (), error))
      return FALSE;

  if (!mask.outlet)
    ent_device_status (device, _ ("Waiting for samples from the mask at %s."),
                       ent_link_peer (link));
  ent_link_write (link, "2\n", 2, NULL);
  while (read_once (&mask, READ_TIMEOUT_S, error))
    if (!check_identity (&mask, ent_now () - warm, error) ||
        !callers_check (callers, fmax (warm, mask.last_sample), error))
      break;
  return FALSE;
}

gboolean
flow_run (EntDevice *device, GError **error)
{
  return callers_serve (device, _ ("Waiting for the mask to connect to %s."), record_mask, error);
}
