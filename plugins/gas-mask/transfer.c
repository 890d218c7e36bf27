/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/transfer.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define REPLY_TIMEOUT_S 1.0
#define MOST_UNANSWERED 10
#define MOST_HEADER_REQUESTS 30

/* Sees each packet of the activity. `ours` says that the start of this very reply has come.
 * Returns TRUE once nothing more is worth waiting for. */
typedef gboolean (*PacketFunc) (const MaskPacket *packet, gboolean ours, gpointer user_data);

static gboolean
fail_unanswered (Mask *mask, GError **error)
{
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s does not answer. Bring the mask closer, or switch it off and on."),
                   ent_link_peer (mask->port->link));
}

/* Returns 1 if the request was answered, however incompletely, 0 if not, and -1 on failure. */
static int
read_reply (Mask *mask, PacketFunc take, gpointer user_data, GError **error)
{
  double deadline = ent_now () + REPLY_TIMEOUT_S;
  gboolean ours = FALSE;
  MaskPacket packet;
  int result;

  while ((result = mask_receive (mask, deadline, &packet, error)) > 0) {
    if (packet.kind != MASK_ACTIVITY) {
      if (ent_now () > deadline)
        break;
      continue;
    }
    deadline = ent_now () + REPLY_TIMEOUT_S;
    if (packet.code == MASK_START)
      ours = packet.tag == mask->tag;
    else if (packet.code == MASK_END ? packet.tag == mask->tag : take (&packet, ours, user_data))
      return 1;
  }
  return result < 0 ? -1 : ours;
}

static gboolean
exchange (Mask *mask, const MaskPacket *request, PacketFunc take, gpointer user_data,
          GError **error)
{
  for (int n = 0; n < MOST_UNANSWERED; n++) {
    int result = mask_ask (mask, *request, error) ? read_reply (mask, take, user_data, error) : -1;

    if (result != 0)
      return result > 0;
  }
  return fail_unanswered (mask, error);
}

typedef struct {
  MaskPacket times;
  MaskPacket sizes;
} Headers;

static gboolean
has_both (const Headers *headers)
{
  return headers->times.code == MASK_TIMES && headers->sizes.code == MASK_SIZES;
}

static gboolean
take_header (const MaskPacket *packet, gboolean ours, gpointer user_data)
{
  Headers *headers = user_data;

  if (packet->code == MASK_TIMES)
    headers->times = *packet;
  else if (packet->code == MASK_SIZES)
    headers->sizes = *packet;
  return has_both (headers);
}

gboolean
mask_fetch_headers (Mask *mask, Activity *activity, GError **error)
{
  Headers headers = { 0 };

  for (int n = 0; !has_both (&headers); n++) {
    if (n == MOST_HEADER_REQUESTS)
      return fail_unanswered (mask, error);
    if (!exchange (mask, &(MaskPacket){ MASK_ACTIVITY, MASK_ASK_START }, take_header, &headers,
                   error))
      return FALSE;
  }

  *activity = (Activity){
    .start_ms = headers.times.times.start_ms,
    .age = ((double) headers.times.times.now_ms - (double) headers.times.times.start_ms) / 1000,
    .told_at = headers.times.arrival,
    .duration = headers.sizes.sizes.duration_ms / 1000.0,
    .packets = { headers.sizes.sizes.packets[MASK_FLOW], headers.sizes.sizes.packets[MASK_GAS] },
    .counts = headers.times.counter != headers.sizes.counter,
  };
  return TRUE;
}

gboolean
window_is_whole (const Window *window)
{
  return memchr (window->missing, TRUE, window->size) == NULL;
}

/* Returns whether no later packet is awaited, which saves waiting for an end that may be lost. */
static gboolean
fill (Window *window, guint index, const MaskPacket *packet)
{
  if (packet->code != window->signal || index >= window->size || !window->missing[index])
    return FALSE;
  window->packets[index] = *packet;
  window->missing[index] = FALSE;
  return memchr (window->missing + index, TRUE, window->size - index) == NULL;
}

static gboolean
take_counted (const MaskPacket *packet, gboolean ours, gpointer user_data)
{
  Window *window = user_data;

  return fill (window, (guint16) (packet->counter - window->first), packet);
}

/* Only its place in the reply says which packet this is. */
static gboolean
take_uncounted (const MaskPacket *packet, gboolean ours, gpointer user_data)
{
  return ours && fill (user_data, 0, packet);
}

gboolean
mask_fetch_window (Mask *mask, Window *window, gboolean counts, GError **error)
{
  MaskPacket request = { MASK_ACTIVITY, window->signal == MASK_FLOW ? MASK_ASK_FLOW : MASK_ASK_GAS,
                         .ask.first = window->first };

  memcpy (request.ask.wanted, window->missing, window->size);
  return exchange (mask, &request, counts ? take_counted : take_uncounted, window, error);
}
