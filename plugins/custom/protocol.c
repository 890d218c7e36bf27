/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <float.h>
#include <glib/gi18n-lib.h>

#include "custom/protocol-private.h"

/* So many gaps in a row are no loss: the counter counts otherwise than described. */
#define MOST_LEAPS 20
/* After this long, the arrivals tell an unstated rate well enough to judge the counter by. */
#define RATE_KNOWN_AFTER_S 1.0

static gsize
count_values (const Description *description)
{
  return (gsize) description->n_samples * description->n_channels;
}

Decoder *
decoder_new (const Description *description, ReadingFunc deliver, gpointer data)
{
  Decoder *decoder = g_new (Decoder, 1);
  double steps_per_s = description->rate / description->n_samples * description->counter_step;

  *decoder = (Decoder){
    description,
    deliver,
    data,
    .pending = g_string_new (NULL),
    .arrivals = g_array_new (FALSE, FALSE, sizeof (double)),
    .rejected = g_string_new (NULL),
    .frame.rows = g_new0 (float, count_values (description)),
    .doubted.rows = g_new0 (float, count_values (description)),
    .counter = { description->counter_wrap, steps_per_s > 0 ? 1 / steps_per_s : 0 },
  };
  return decoder;
}

void
decoder_free (Decoder *decoder)
{
  g_string_free (decoder->pending, TRUE);
  g_string_free (decoder->rejected, TRUE);
  g_array_unref (decoder->arrivals);
  g_free (decoder->frame.rows);
  g_free (decoder->doubted.rows);
  g_free (decoder->counter_fault);
  g_free (decoder);
}

void
decoder_store (Decoder *decoder, const Field *field, double raw)
{
  const Description *description = decoder->description;
  double wrap = (double) description->counter_wrap;

  if (field->role == ROLE_COUNTER) {
    decoder->frame.counter = (guint64) fmod (fmod (raw, wrap) + wrap, wrap);
  } else {
    const Channel *channel = &description->channels[field->value % description->n_channels];
    double value = channel->scale * raw + channel->offset;

    decoder->frame.rows[field->value] = fabs (value) <= FLT_MAX ? (float) value : NAN;
  }
}

void
decoder_note_damage (Decoder *decoder)
{
  decoder->damaged |= decoder->has_delivered;
  g_clear_pointer (&decoder->counter_fault, g_free);
}

/* `format` has a %.0f for each of the two values. */
static void
note_counter (Decoder *decoder, const char *format, guint64 from, guint64 to)
{
  decoder_note_damage (decoder);
  decoder->counter_fault = g_strdup_printf (format, (double) from, (double) to);
}

static void
deliver_frame (Decoder *decoder, const Frame *frame, guint64 n_lost, gboolean restarted)
{
  Reading reading = { frame->rows, frame->arrival, decoder->has_delivered ? n_lost : 0, restarted };

  decoder->has_delivered = TRUE;
  decoder->deliver (&reading, decoder->data);
}

static void
measure_period (Decoder *decoder, guint64 n_steps, double arrival)
{
  decoder->n_counted = n_steps > 0 ? decoder->n_counted + n_steps : 0;
  if (n_steps == 0)
    decoder->counting_since = arrival;
  else if (decoder->description->rate == 0 &&
           arrival - decoder->counting_since > RATE_KNOWN_AFTER_S)
    decoder->counter.period = (arrival - decoder->counting_since) / (double) decoder->n_counted;
}

static void
count_frame (Decoder *decoder, const Frame *frame)
{
  guint step = decoder->description->counter_step;
  guint64 last = decoder->counter.last;
  gint64 missed = packet_counter_advance (&decoder->counter, frame->counter, frame->arrival);
  gboolean restarted =
      decoder->has_delivered && (missed == COUNTER_RESET || (missed + 1) % step != 0);
  guint64 n_steps = decoder->has_delivered && !restarted ? missed + 1 : 0;

  if (missed == COUNTER_REPEATED) {
    note_counter (decoder,
                  _ ("The counter went from %.0f to %.0f, so that was left out as a repeat. Check "
                     "the place of “counter”."),
                  last, frame->counter);
    return;
  }
  decoder->n_leaps = n_steps > step ? decoder->n_leaps + 1 : 0;
  if (restarted || decoder->n_leaps > MOST_LEAPS)
    note_counter (decoder,
                  _ ("The counter went from %.0f to %.0f. Unless the device has restarted, check "
                     "“counter-wrap” and “counter-step”."),
                  last, frame->counter);
  measure_period (decoder, n_steps, frame->arrival);
  deliver_frame (decoder, frame, n_steps > 0 ? n_steps / step - 1 : 0, restarted);
}

static guint64
steps_to (const Decoder *decoder, const Frame *frame)
{
  const PacketCounter *counter = &decoder->counter;

  return (frame->counter + counter->modulus - counter->last) % counter->modulus;
}

/* With no checksum, a counter that jumps may itself be the damage. Then the next one is behind. */
static void
settle_doubt (Decoder *decoder)
{
  decoder->has_doubted = FALSE;
  if (steps_to (decoder, &decoder->doubted) < steps_to (decoder, &decoder->frame))
    count_frame (decoder, &decoder->doubted);
  else
    note_counter (decoder, _ ("The counter read %.0f just before %.0f, so that was left out."),
                  decoder->doubted.counter, decoder->frame.counter);
}

void
decoder_accept (Decoder *decoder, double arrival, guint64 n_lost)
{
  const Description *description = decoder->description;

  decoder->frame.arrival = arrival;
  decoder->n_discarded = decoder->n_marks = 0;
  if (description->counter_wrap == 0) {
    deliver_frame (decoder, &decoder->frame, n_lost, FALSE);
    return;
  }
  if (decoder->has_doubted)
    settle_doubt (decoder);
  if (description->checksum || !decoder->has_delivered ||
      steps_to (decoder, &decoder->frame) <= description->counter_step) {
    count_frame (decoder, &decoder->frame);
    return;
  }

  Frame spare = decoder->doubted;
  decoder->doubted = decoder->frame;
  decoder->frame = spare;
  decoder->has_doubted = TRUE;
}

void
decoder_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival)
{
  (decoder->description->binary ? packets_feed : lines_feed) (decoder, bytes, size, arrival);
}

void
decoder_finish (Decoder *decoder)
{
  if (decoder->description->binary)
    packets_finish (decoder);
}

gboolean
decoder_take_damage (Decoder *decoder)
{
  gboolean damaged = decoder->damaged;

  decoder->damaged = FALSE;
  return damaged;
}

char *
decoder_explain (const Decoder *decoder)
{
  if (decoder->counter_fault)
    return g_strdup (decoder->counter_fault);
  return decoder->description->binary ? packets_explain (decoder) : lines_explain (decoder);
}

double
encode_field (const Description *description, const Field *field, guint64 number,
              const double *values)
{
  const Channel *channel = &description->channels[field->value % description->n_channels];

  if (field->role == ROLE_COUNTER)
    return (double) (number * description->counter_step % description->counter_wrap);
  return field->role == ROLE_SKIP ? 0 : (values[field->value] - channel->offset) / channel->scale;
}

void
encode_frame (const Description *description, guint64 number, const double *values, GString *out)
{
  (description->binary ? packet_encode : lines_encode) (description, number, values, out);
}
