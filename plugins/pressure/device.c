/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/callers.h"
#include "common/messages.h"
#include "pressure/module.h"

/* Replies have no marker and no number. Only order and silence tell which request one answers, so
 * a reply counts only if the line was quiet before the request and is quiet again after it. */

#define CONNECT_TIMEOUT_S 5.0
/* Some Wi-Fi modules say hello on connecting, which must not pass for a reply. */
#define GREETING_WAIT_S 0.05
#define KEPT_BYTES 256
#define ROUND_TRIPS_AVERAGED 4
/* A peer that sends garbage for this long, with no reply in between, is no receiver. */
#define LONGEST_GARBAGE_S 3.0
/* One stale reading only means that the request came early. */
#define MOST_STALE 10

typedef enum {
  FAULT_SILENCE,
  FAULT_GARBAGE,
  FAULT_STATUS,
  N_FAULTS,
} Fault;

typedef struct {
  EntDevice *device;
  EntLink *link;
  PressureSensor sensor;
  double period;
  double timeout;

  EntOutlet *outlet; /* NULL until the first sample */
  double last_reply;
  double usual_round_trip;
  gsize n_owed;         /* bytes of replies that timed out and may yet come */
  double garbage_since; /* 0 after a proper reply */
  guint n_stale;
  double last_warning[N_FAULTS];
} Implant;

/* What came after one request. */
typedef struct {
  double sent;
  guint8 bytes[KEPT_BYTES];
  gsize size;
  double first_arrival;
  double last_arrival;
} Exchange;

static void
push (Implant *implant, guint bridge, double time)
{
  float mmhg = (float) pressure_to_mmhg (&implant->sensor, bridge);

  if (!implant->outlet) {
    EntChannelSpec channel = { "pressure", "mmHg", ENT_KIND_PRESSURE, PRESSURE_LOW_MMHG,
                               PRESSURE_HIGH_MMHG };
    EntStreamSpec stream = { "pressure", &channel, 1, ENT_TIMING_STAMPED };

    ent_device_identify (implant->device, implant->link);
    implant->outlet = ent_device_open_stream (implant->device, &stream);
  }
  ent_outlet_push_at (implant->outlet, &mmhg, time);
  implant->n_stale = 0;
}

static void
skip (Implant *implant)
{
  if (implant->outlet)
    ent_outlet_skip (implant->outlet, 1);
}

/* `format` has a %s for the peer. */
static void
warn (Implant *implant, Fault fault, const char *format)
{
  if (is_time_to_warn (&implant->last_warning[fault]))
    ent_device_warn (implant->device, format, ent_link_peer (implant->link));
}

static void
take_reply (Implant *implant, const Exchange *exchange)
{
  PressureReply reply = pressure_decode (exchange->bytes);

  implant->last_reply = exchange->last_arrival;
  implant->garbage_since = 0;
  implant->usual_round_trip +=
      (exchange->last_arrival - exchange->sent - implant->usual_round_trip) / ROUND_TRIPS_AVERAGED;
  switch (reply.status) {
  case PRESSURE_VALID:
    push (implant, reply.bridge, (exchange->sent + exchange->last_arrival) / 2);
    return;
  case PRESSURE_STALE:
    if (++implant->n_stale < MOST_STALE)
      return;
    warn (
        implant, FAULT_STATUS,
        _ ("The implant at %s repeats a stale reading, which is left out. Lower “rate”, or restart "
           "the implant."));
    break;
  case PRESSURE_COMMAND_MODE:
    warn (implant, FAULT_STATUS,
          _ ("The implant at %s is in command mode and does not measure. Restart it."));
    break;
  default:
    warn (implant, FAULT_STATUS,
          _ ("The implant at %s reports a sensor fault, and those readings are left out. Check its "
             "sensor and its battery."));
  }
  skip (implant);
}

/* Reads until the exchange has `wanted` bytes, or until the deadline. */
static gboolean
collect (Implant *implant, Exchange *exchange, gsize wanted, double deadline, GError **error)
{
  while (exchange->size < MIN (wanted, KEPT_BYTES)) {
    double arrival;
    gssize size =
        ent_link_read (implant->link, exchange->bytes + exchange->size, KEPT_BYTES - exchange->size,
                       deadline - ent_now (), &arrival, error);

    if (size <= 0)
      return size == 0;
    if (exchange->size == 0)
      exchange->first_arrival = arrival;
    exchange->last_arrival = arrival;
    exchange->size += size;
  }
  return TRUE;
}

static gboolean
report_garbage (Implant *implant, const Exchange *exchange, GError **error)
{
  g_autofree char *quoted = quote_bytes (exchange->bytes, exchange->size);

  if (implant->garbage_since == 0)
    implant->garbage_since = ent_now ();
  if (ent_now () - implant->garbage_since > LONGEST_GARBAGE_S)
    return ent_fail (error, ENT_ERROR_PROTOCOL,
                     _ ("%s sends garbage (“%s”), not four-byte pressure replies. Check that it is "
                        "the implant's receiver."),
                     ent_link_peer (implant->link), quoted);
  if (is_time_to_warn (&implant->last_warning[FAULT_GARBAGE]))
    ent_device_warn (implant->device,
                     _ ("%s sent garbage (“%s”), which was left out. If this goes on, bring the "
                        "receiver closer to the implant."),
                     ent_link_peer (implant->link), quoted);
  return TRUE;
}

/* Discards what comes until the line is quiet, or until all that was owed has come. Then the next
 * reply is surely the next request's. */
static gboolean
regain_step (Implant *implant, Exchange *exchange, GError **error)
{
  gsize seen = 0;

  while (exchange->size != seen && exchange->size != implant->n_owed) {
    seen = exchange->size;
    if (!collect (implant, exchange, seen + 1, ent_now () + implant->timeout, error))
      return FALSE;
  }
  if (exchange->size > implant->n_owed && !report_garbage (implant, exchange, error))
    return FALSE;
  /* With the buffer full, more may be on its way. */
  implant->n_owed = exchange->size == KEPT_BYTES;
  return TRUE;
}

/* By when a further byte would have shown itself, going by the pace of the reply's own. What came
 * far sooner than usual may be junk, with the true reply still to come. */
static double
settled_at (const Implant *implant, const Exchange *exchange)
{
  double byte_time = (exchange->last_arrival - exchange->first_arrival) / (PRESSURE_REPLY_SIZE - 1);
  gboolean early = exchange->last_arrival - exchange->sent < implant->usual_round_trip / 2;

  return exchange->last_arrival + 2 * (early ? implant->usual_round_trip : byte_time);
}

static gboolean
poll_once (Implant *implant, GError **error)
{
  static const guint8 request = PRESSURE_REQUEST;
  Exchange exchange = { .sent = ent_now () };
  gboolean in_time;
  gboolean connected;

  if (!ent_link_write (implant->link, &request, 1, error) ||
      !collect (implant, &exchange, PRESSURE_REPLY_SIZE, exchange.sent + implant->timeout, error))
    return FALSE;
  in_time = exchange.size >= PRESSURE_REPLY_SIZE &&
            exchange.last_arrival - exchange.sent <= implant->timeout;
  connected =
      collect (implant, &exchange, KEPT_BYTES,
               fmax (exchange.sent + implant->period, settled_at (implant, &exchange)), error);

  if (in_time && exchange.size == PRESSURE_REPLY_SIZE && implant->n_owed == 0) {
    take_reply (implant, &exchange);
    return connected;
  }
  if (!connected)
    return FALSE;

  skip (implant);
  if (!in_time)
    warn (implant, FAULT_SILENCE,
          _ ("The implant at %s did not reply in time. Bring the receiver closer, or raise "
             "“timeout”."));
  implant->n_owed += PRESSURE_REPLY_SIZE;
  /* Give a late reply its chance before asking again. */
  return collect (implant, &exchange, 1, ent_now () + implant->timeout, error) &&
         (exchange.size == 0 || regain_step (implant, &exchange, error));
}

static gboolean
record_implant (EntDevice *device, EntLink *link, Callers *callers, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  Implant implant = {
    .device = device,
    .link = link,
    .sensor = pressure_sensor (settings),
    .period = 1 / ent_settings_number (settings, "rate"),
    .timeout = ent_settings_number (settings, "timeout"),
  };
  Exchange unasked = { 0 };

  ent_device_status (device, _ ("Waiting for readings from the receiver at %s."),
                     ent_link_peer (link));
  if (!collect (&implant, &unasked, 1, ent_now () + GREETING_WAIT_S, error) ||
      !regain_step (&implant, &unasked, error))
    return FALSE;
  while (poll_once (&implant, error))
    if (!callers_check (callers, implant.last_reply, error))
      break;
  return FALSE;
}

gboolean
pressure_run (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  const char *host = pressure_host (settings);
  int port = ent_settings_integer (settings, "port");
  g_autoptr (EntLink) link = NULL;

  if (pressure_is_serial (settings)) {
    if (host)
      return ent_fail (error, ENT_ERROR_SETUP,
                       _ ("The receiver is either on a serial port or on the network. Unset “path” "
                          "or “host”."));
    link = ent_device_open_serial (device, ent_settings_integer (settings, "baud"), NULL, error);
    return link && record_implant (device, link, NULL, error);
  }
  if (!host)
    return callers_serve (device, _ ("Waiting for the receiver to connect to %s."), record_implant,
                          error);

  ent_device_status (device, _ ("Connecting to the receiver at %s:%d."), host, port);
  link = ent_tcp_connect (host, port, CONNECT_TIMEOUT_S, ent_device_cancellable (device), error);
  return link && record_implant (device, link, NULL, error);
}
