/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "common/callers.h"
#include "common/messages.h"
#include "custom/module.h"
#include "custom/protocol.h"

#define READ_SIZE 4096
#define READ_TIMEOUT_S 0.25
#define CONNECT_TIMEOUT_S 5.0
/* A device may send this much that is no sample, as a board does while it starts. */
#define PATIENCE_S 1.5
#define PATIENCE_FRAMES 6

/* What lasts from one connection to the next. */
typedef struct {
  Description *description;
  gboolean has_delivered;
} Kept;

typedef struct {
  EntDevice *device;
  EntLink *link;
  const Description *description;
  Decoder *decoder;
  EntOutlet *outlet; /* NULL until the first sample */
  GArray *rows;      /* that arrived together, at `last_sample` */
  double last_sample;
  double last_traffic; /* either way */
  double first_heard;  /* NaN until bytes have come */
  double last_misfit_told;
  double last_damage_told;
} Connection;

static void
open_stream (Connection *connection)
{
  const Description *description = connection->description;
  EntChannelSpec channels[MOST_CHANNELS];
  EntStreamSpec stream = { description->stream, channels, description->n_channels,
                           ENT_TIMING_CLOCKED, description->rate };

  for (guint i = 0; i < description->n_channels; i++) {
    const Channel *channel = &description->channels[i];

    /* Rounded as the samples are, so that one at the limit counts as clipped. */
    channels[i] = (EntChannelSpec){ channel->name, channel->unit, channel->kind,
                                    (float) channel->low, (float) channel->high };
  }
  ent_device_identify (connection->device, connection->link);
  connection->outlet = ent_device_open_stream (connection->device, &stream);
  ((Kept *) ent_device_kept (connection->device))->has_delivered = TRUE;
}

static void
push (Connection *connection)
{
  GArray *rows = connection->rows;

  if (rows->len > 0)
    ent_outlet_push (connection->outlet, &g_array_index (rows, float, 0),
                     rows->len / connection->description->n_channels, connection->last_sample);
  g_array_set_size (rows, 0);
}

static void
take_reading (const Reading *reading, gpointer data)
{
  Connection *connection = data;
  const Description *description = connection->description;

  if (!connection->outlet)
    open_stream (connection);
  if (reading->n_lost > 0 || reading->restarted || reading->arrival != connection->last_sample)
    push (connection);
  if (reading->restarted)
    ent_device_restart_clocks (connection->device);
  ent_outlet_skip (connection->outlet, reading->n_lost * description->n_samples);
  g_array_append_vals (connection->rows, reading->rows,
                       description->n_samples * description->n_channels);
  connection->last_sample = reading->arrival;
}

/* How long a slow device may need for a few frames. */
static double
slack (const Description *description)
{
  return description->rate > 0 ? PATIENCE_FRAMES * description->n_samples / description->rate : 0;
}

/* The link stays open: opening it again would restart many a board, and its start-up with it. */
static void
report_misfit (Connection *connection)
{
  const Description *description = connection->description;

  if (connection->outlet ||
      !(ent_now () - connection->first_heard > PATIENCE_S + slack (description)) ||
      !is_time_to_warn (&connection->last_misfit_told))
    return;

  g_autofree char *why = decoder_explain (connection->decoder);
  if (!why)
    return;

  g_autofree char *message = g_strdup_printf (
      description->transport == TRANSPORT_SERIAL
          ? _ ("So far nothing from %s fits the description. %s Check the file, and its “baud”.")
          : _ ("So far nothing from %s fits the description. %s Check the file."),
      ent_link_peer (connection->link), why);
  ent_device_status (connection->device, "%s", message);
  ent_device_log (connection->device, "%s", message);
}

static void
report_damage (Connection *connection)
{
  if (!decoder_take_damage (connection->decoder) ||
      !is_time_to_warn (&connection->last_damage_told))
    return;

  g_autofree char *why = decoder_explain (connection->decoder);
  ent_device_warn (connection->device, _ ("Some data from %s does not fit the description. %s"),
                   ent_link_peer (connection->link), why ? why : "");
}

static gboolean
read_once (Connection *connection, double timeout, GError **error)
{
  guint8 bytes[READ_SIZE];
  double arrival;
  gssize size = ent_link_read (connection->link, bytes, sizeof bytes, timeout, &arrival, error);

  if (size > 0) {
    connection->last_traffic = arrival;
    connection->first_heard = fmin (connection->first_heard, arrival);
    decoder_feed (connection->decoder, bytes, size, arrival);
    push (connection);
    report_damage (connection);
  }
  return size >= 0;
}

/* A write fails only if the peer has gone. Reading says so too, after what the peer had sent. */
static void
send_bytes (Connection *connection, const GString *bytes)
{
  connection->last_traffic = ent_now ();
  if (bytes->len > 0)
    ent_link_write (connection->link, bytes->str, bytes->len, NULL);
}

/* A board that was still booting, or has restarted behind its adapter, has missed its start. */
static void
wake_if_silent (Connection *connection)
{
  const Description *description = connection->description;

  if (description->start_again > 0 &&
      ent_now () - connection->last_traffic > description->start_again + slack (description))
    send_bytes (connection, description->start);
}

static void
stream (Connection *connection, Callers *callers, GError **error)
{
  double start = ent_now () + connection->description->start_delay;

  while (ent_now () < start)
    if (!read_once (connection, start - ent_now (), error))
      return;
  send_bytes (connection, connection->description->start);
  connection->first_heard = NAN;
  while (read_once (connection, READ_TIMEOUT_S, error) &&
         callers_check (callers,
                        fmax (start, connection->last_sample) + slack (connection->description),
                        error)) {
    report_misfit (connection);
    wake_if_silent (connection);
  }
}

static gboolean
record_from (EntDevice *device, EntLink *link, Callers *callers, GError **error)
{
  const Description *description = ((Kept *) ent_device_kept (device))->description;
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (float));
  Connection connection = { device, link, description, .rows = rows, .first_heard = NAN };
  g_autoptr (Decoder) decoder = decoder_new (description, take_reading, &connection);

  connection.decoder = decoder;
  ent_device_status (device,
                     _ ("Waiting for samples from %s. Check that it is switched on, and whether it "
                        "needs “start” in its description."),
                     ent_link_peer (link));
  stream (&connection, callers, error);
  decoder_finish (decoder);
  push (&connection);
  send_bytes (&connection, description->stop);
  return FALSE;
}

static EntLink *
open_link (EntDevice *device, const Description *description, GError **error)
{
  const char *host = ent_settings_text (ent_device_settings (device), "host");
  int port = ent_settings_integer (ent_device_settings (device), "port");
  g_autoptr (EntLink) link = NULL;

  switch (description->transport) {
  case TRANSPORT_SERIAL:
    return ent_device_open_serial (device, description->baud, description->framing, error);
  case TRANSPORT_CLASSIC:
    return ent_device_open_classic (device, NULL, error);
  case TRANSPORT_BLE:
    link = ent_device_open_ble (device, error);
    return link && custom_open_pipe (link, description, error) ? g_steal_pointer (&link) : NULL;
  default:
    ent_device_status (device, _ ("Connecting to the device at %s:%d."), host, port);
    return ent_tcp_connect (host, port, CONNECT_TIMEOUT_S, ent_device_cancellable (device), error);
  }
}

static void
kept_free (gpointer data)
{
  description_free (((Kept *) data)->description);
  g_free (data);
}

/* Each attempt reads the file afresh, so that mending it is enough. But a recording stays with the
 * description that its samples were read by. */
static const Description *
current_description (EntDevice *device, GError **error)
{
  Kept *kept = ent_device_kept (device);

  if (kept && kept->has_delivered && ent_device_is_recording (device))
    return kept->description;

  Description *description = description_load (ent_device_settings (device), error);
  if (!description)
    return NULL;
  if (!kept || !g_str_equal (kept->description->text, description->text))
    ent_device_describe (device, "description_text", description->text);
  kept = g_new0 (Kept, 1);
  kept->description = description;
  ent_device_keep (device, kept, kept_free);
  return description;
}

gboolean
custom_run (EntDevice *device, GError **error)
{
  const Description *description = current_description (device, error);

  if (!description)
    return FALSE;
  if (description->transport == TRANSPORT_TCP_LISTEN)
    return callers_serve (device, _ ("Waiting for the device to connect to %s."), record_from,
                          error);

  g_autoptr (EntLink) link = open_link (device, description, error);
  return link && record_from (device, link, NULL, error);
}
