/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "custom/protocol-private.h"

/* Finds packets in a stream of bytes. Evidence is counted in bytes that chance would have to get
 * right: sync bytes, end bytes and the checksum. */

#define EVIDENCE_TO_FIND 4 /* that a packet starts here, after losing the place */
#define EVIDENCE_TO_KEEP 2 /* at its end, that no byte has been added or lost inside it */
/* Damage is told once the place is found again, or if that takes this long. */
#define TOLD_AFTER_PACKETS 16
#define QUOTED_BYTES 24
#define KEPT_REJECTED (4 * LONGEST_FRAME)

typedef enum {
  VERDICT_NO,
  VERDICT_YES,
  VERDICT_LATER, /* it takes more bytes to tell */
} Verdict;

static guint
closing_evidence (const Description *description)
{
  return description->end->len + description->checksum_field.size;
}

static guint
evidence (const Description *description)
{
  return description->sync->len + closing_evidence (description);
}

gboolean
is_framed_by_link (const Description *description)
{
  return description->binary && description->transport == TRANSPORT_BLE &&
         description->sync->len + description->end->len == 0;
}

static Verdict
judge_run (const Description *description, const guint8 *bytes, gsize size, guint n_packets)
{
  for (gsize at = 0; at < n_packets * description->length; at += description->length) {
    if (at + description->length > size)
      return VERDICT_LATER;
    if (!packet_is_intact (description, bytes + at))
      return VERDICT_NO;
  }
  return VERDICT_YES;
}

/* A packet that cannot vouch for its own length needs the next to start where it should. */
static Verdict
judge_in_step (const Description *description, const guint8 *bytes, gsize size)
{
  Verdict verdict = judge_run (description, bytes, size, 1);

  if (verdict != VERDICT_YES || evidence (description) == 0 ||
      closing_evidence (description) >= EVIDENCE_TO_KEEP)
    return verdict;
  if (description->sync->len == 0)
    return judge_run (description, bytes, size, 2);
  if (size < description->length + description->sync->len)
    return VERDICT_LATER;
  return packet_has_sync (description, bytes + description->length) ? VERDICT_YES : VERDICT_NO;
}

static guint
packets_to_find (const Description *description)
{
  guint n_packets = (EVIDENCE_TO_FIND + evidence (description) - 1) / evidence (description);

  return closing_evidence (description) >= EVIDENCE_TO_KEEP ? n_packets : MAX (n_packets, 2);
}

static gboolean
counts_up (const Description *description, const guint8 *packet)
{
  for (guint i = 0; i < description->fields->len; i++) {
    const Field *field = &g_array_index (description->fields, Field, i);

    if (field->role == ROLE_COUNTER)
      return fmod (packet_read (field, packet + description->length) - packet_read (field, packet) -
                       description->counter_step,
                   (double) description->counter_wrap) == 0;
  }
  return FALSE;
}

/* A steady signal can look like sync bytes, packet after packet. So the place is found only when
 * no other fits as well, or when the counter decides between them. */
static Verdict
judge_new_place (const Description *description, const guint8 *bytes, gsize size)
{
  guint n_packets = packets_to_find (description);
  Verdict verdict = judge_run (description, bytes, size, n_packets);

  if (verdict != VERDICT_YES || n_packets == 1)
    return verdict;
  if (size < (n_packets + 1) * description->length)
    return VERDICT_LATER;
  for (guint shift = 1; shift < description->length; shift++)
    if (judge_run (description, bytes + shift, size - shift, n_packets) == VERDICT_YES &&
        (!counts_up (description, bytes) || counts_up (description, bytes + shift)))
      return VERDICT_NO;
  return VERDICT_YES;
}

/* Too many would make later samples early, which nothing can mend. Too few, the clock fit finds. */
static guint64
count_lost (const Decoder *decoder)
{
  gboolean are_whole = decoder->n_discarded == decoder->n_marks * decoder->description->length;

  if (decoder->description->sync->len > 0)
    return decoder->n_marks;
  return are_whole ? MIN (decoder->n_marks, 2) : 0;
}

static void
accept_packet (Decoder *decoder, const guint8 *packet, double arrival, guint64 n_lost)
{
  const GArray *fields = decoder->description->fields;

  for (guint i = 0; i < fields->len; i++) {
    const Field *field = &g_array_index (fields, Field, i);

    decoder_store (decoder, field, packet_read (field, packet));
  }
  decoder_accept (decoder, arrival, n_lost);
}

static void
accept_pending (Decoder *decoder, gsize at)
{
  double arrival = g_array_index (decoder->arrivals, double, at + decoder->description->length - 1);

  if (decoder->n_discarded > 0)
    decoder_note_damage (decoder);
  accept_packet (decoder, (const guint8 *) decoder->pending->str + at, arrival,
                 count_lost (decoder));
}

static void
discard_byte (Decoder *decoder, const guint8 *byte)
{
  /* Only where a packet was due are sync bytes surely a packet's. */
  if (decoder->n_discarded % decoder->description->length == 0)
    decoder->n_marks += packet_has_sync (decoder->description, byte);
  if (decoder->n_discarded++ == 0)
    g_string_truncate (decoder->rejected, 0);
  if (decoder->rejected->len == 2 * KEPT_REJECTED)
    g_string_erase (decoder->rejected, 0, KEPT_REJECTED);
  g_string_append_c (decoder->rejected, *byte);
  if (decoder->n_discarded % (TOLD_AFTER_PACKETS * decoder->description->length) == 0)
    decoder_note_damage (decoder);
}

static void
take_stream (Decoder *decoder)
{
  const Description *description = decoder->description;
  gsize at = 0;

  for (;;) {
    const guint8 *bytes = (const guint8 *) decoder->pending->str + at;
    gsize size = decoder->pending->len - at;
    Verdict verdict = decoder->in_step || evidence (description) == 0
                          ? judge_in_step (description, bytes, size)
                          : judge_new_place (description, bytes, size);

    if (verdict == VERDICT_LATER)
      break;
    decoder->in_step = verdict == VERDICT_YES;
    if (decoder->in_step)
      accept_pending (decoder, at);
    else
      discard_byte (decoder, bytes);
    at += decoder->in_step ? description->length : 1;
  }
  g_string_erase (decoder->pending, 0, at);
  g_array_remove_range (decoder->arrivals, 0, at);
}

static void
take_notification (Decoder *decoder, const guint8 *bytes, gsize size, double arrival)
{
  gsize length = size % decoder->description->length == 0 ? decoder->description->length : size;

  for (gsize at = 0; at < size; at += length) {
    if (length == decoder->description->length &&
        packet_is_intact (decoder->description, bytes + at)) {
      accept_packet (decoder, bytes + at, arrival, decoder->n_marks);
      continue;
    }
    /* One of another size may be a message of another kind, and no loss. */
    decoder->n_marks += length == decoder->description->length;
    g_string_append_len (g_string_truncate (decoder->rejected, 0), (const char *) bytes + at,
                         length);
    decoder_note_damage (decoder);
  }
}

void
packets_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival)
{
  guint n_known = decoder->arrivals->len;

  if (is_framed_by_link (decoder->description)) {
    take_notification (decoder, bytes, size, arrival);
    return;
  }
  g_string_append_len (decoder->pending, (const char *) bytes, size);
  g_array_set_size (decoder->arrivals, n_known + size);
  for (gsize i = 0; i < size; i++)
    g_array_index (decoder->arrivals, double, n_known + i) = arrival;
  take_stream (decoder);
}

void
packets_finish (Decoder *decoder)
{
  const GString *pending = decoder->pending;

  if (decoder->in_step && judge_run (decoder->description, (const guint8 *) pending->str,
                                     pending->len, 1) == VERDICT_YES)
    accept_pending (decoder, 0);
  decoder->in_step = FALSE;
}

static char *
quote_hex (const guint8 *bytes, gsize size)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < MIN (size, QUOTED_BYTES); i++)
    g_string_append_printf (text, i > 0 ? " %02X" : "%02X", bytes[i]);
  if (size > QUOTED_BYTES)
    g_string_append (text, " …");
  return g_string_free (text, FALSE);
}

/* `bytes` start with the sync bytes. */
static char *
explain_start (const Decoder *decoder, const guint8 *bytes, gsize size)
{
  const Description *description = decoder->description;
  const GString *sync = description->sync;
  const guint8 *next = memmem (bytes + sync->len, size - sync->len, sync->str, sync->len);
  gboolean is_followed = size >= description->length + sync->len &&
                         packet_has_sync (description, bytes + description->length);

  if (is_framed_by_link (description) && size != description->length)
    return g_strdup_printf (_ ("That notification has %u bytes, but a packet has %u. If packets "
                               "run on from one notification to the next, give “sync”."),
                            (guint) size, description->length);
  if (sync->len > 0 && next && !is_followed)
    return g_strdup_printf (_ ("The sync bytes come again after %u bytes, but a packet has %u."),
                            (guint) (next - bytes), description->length);
  if (size < description->length)
    return g_strdup_printf (_ ("That is less than a packet of %u bytes."), description->length);

  char *flaw = packet_explain (description, bytes);
  if (flaw)
    return flaw;
  return g_strdup (is_followed && !decoder->in_step
                       ? _ ("It is not certain where its packets start. A counter, a checksum or "
                            "longer sync bytes would tell.")
                       : _ ("The next packet does not start where this one ends."));
}

char *
packets_explain (const Decoder *decoder)
{
  const GString *sync = decoder->description->sync;
  g_autoptr (GString) seen = g_string_new_len (decoder->rejected->str, decoder->rejected->len);

  if (!decoder->in_step)
    g_string_append_len (seen, decoder->pending->str, decoder->pending->len);
  /* A slow device's first packets may only be waiting for more to vouch for them. */
  if (seen->len == 0 ||
      (decoder->rejected->len == 0 && seen->len % decoder->description->length == 0))
    return NULL;

  const char *start = memmem (seen->str, seen->len, sync->str, sync->len);
  const guint8 *bytes = (const guint8 *) (start ? start : seen->str);
  gsize size = seen->len - (start ? start - seen->str : 0);
  g_autofree char *quoted = quote_hex (bytes, size);
  g_autofree char *marks = quote_hex ((const guint8 *) sync->str, sync->len);
  g_autofree char *why = start ? explain_start (decoder, bytes, size)
                               : g_strdup_printf (_ ("The sync bytes %s are not in it."), marks);

  return g_strdup_printf (_ ("It sent “%s”. %s"), quoted, why);
}
