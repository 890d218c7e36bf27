/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "common/callers.h"
#include "custom/module.h"
#include "custom/protocol.h"
#include "custom/signals.h"

#define USUAL_RATE_HZ 100.0
#define LISTEN_EVERY_S 0.02
#define NORDIC_UART_TX "6e400003-b5a3-f393-e0a9-e50e24dcca9e"
#define TERMINAL_IO_PACKET 20

typedef struct {
  EntSimulator *simulator;
  const Description *description;
  EntLink *link;
  GString *heard; /* since the last command */
  Source sources[MOST_CHANNELS];
  double rate;
} Player;

static EntLink *
accept_ble (EntSimulator *simulator, const Description *description, GError **error)
{
  gboolean two_way = description->write && g_str_equal (description->write, description->notify);
  EntCharacteristicSpec characteristics[] = {
    { description->service, description->notify, two_way ? "notify|write" : "notify" },
    { description->service, two_way ? NULL : description->write, "write" },
    { NULL },
  };
  EntPeripheralSpec spec = { description->name, description->uart, characteristics };
  gsize most = description->uart == ENT_UART_TERMINAL_IO ? TERMINAL_IO_PACKET : ENT_BLE_MAX_PACKET;

  if (is_framed_by_link (description) && description->length > most) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("This simulator's notifications hold %u bytes. Longer packets need “sync”."),
              (guint) most);
    return NULL;
  }

  g_autoptr (EntLink) link = ent_simulator_accept_ble (simulator, &spec, error);
  return link && custom_open_pipe (link, description, error) ? g_steal_pointer (&link) : NULL;
}

static EntLink *
accept_tcp (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  g_autoptr (EntListener) listener =
      ent_tcp_listen (ent_settings_text (settings, "host"), ent_settings_integer (settings, "port"),
                      ent_simulator_cancellable (simulator), error);

  if (!listener)
    return NULL;
  ent_simulator_ready (simulator);
  return ent_listener_accept (listener, INFINITY, error);
}

static EntLink *
meet_driver (EntSimulator *simulator, const Description *description, GError **error)
{
  switch (description->transport) {
  case TRANSPORT_SERIAL:
    return ent_simulator_open_serial (simulator, description->baud, error);
  case TRANSPORT_BLE:
    return accept_ble (simulator, description, error);
  case TRANSPORT_CLASSIC:
    return ent_simulator_accept_classic (simulator, description->name, error);
  case TRANSPORT_TCP_CONNECT:
    return accept_tcp (simulator, error);
  default:
    return call_driver (simulator, error);
  }
}

/* Reads once, and tells whether the command has come. Sets `error` if the link has failed. */
static gboolean
hear (Player *player, const GString *command, double timeout, GError **error)
{
  GString *heard = player->heard;
  guint8 bytes[ENT_BLE_MAX_PACKET];
  gssize size = ent_link_read (player->link, bytes, sizeof bytes, timeout, NULL, error);

  g_string_append_len (heard, (const char *) bytes, MAX (size, 0));

  const char *found =
      command->len > 0 ? memmem (heard->str, heard->len, command->str, command->len) : NULL;
  g_string_erase (heard, 0,
                  found ? found - heard->str + command->len
                        : heard->len - MIN (heard->len, command->len));
  return found != NULL;
}

/* Returns the moment of the frame's last sample. */
static double
make_frame (Player *player, guint64 number, GString *frame)
{
  const Description *description = player->description;
  g_autofree double *values = g_new (double, description->n_samples * description->n_channels);
  double time = 0;

  for (guint n = 0; n < description->n_samples; n++) {
    time = ent_simulator_true_time (player->simulator,
                                    (double) (number * description->n_samples + n) / player->rate);
    for (guint i = 0; i < description->n_channels; i++) {
      const Channel *channel = &description->channels[i];
      double value = source_sample (player->simulator, &player->sources[i], time);

      values[n * description->n_channels + i] =
          channel->low < channel->high ? CLAMP (value, channel->low, channel->high) : value;
    }
  }
  encode_frame (description, number, values, g_string_truncate (frame, 0));
  return time;
}

/* A pipe would cut a long packet up, where only the notification marks its start. */
static gboolean
send_frame (Player *player, const GString *frame, GError **error)
{
  const Description *description = player->description;

  if (!is_framed_by_link (description) || description->uart == ENT_UART_TERMINAL_IO)
    return ent_simulator_send (player->simulator, player->link, frame->str, frame->len, error);
  return ent_ble_send (player->link, description->notify ? description->notify : NORDIC_UART_TX,
                       frame->str, frame->len, error);
}

/* Returns TRUE when told to stop, and FALSE when the connection is over. */
static gboolean
stream (Player *player, GError **error)
{
  const Description *description = player->description;
  g_autoptr (GString) frame = g_string_new (NULL);
  double last_listened = 0;

  ent_simulator_start_clock (player->simulator);
  for (guint64 number = 0; !*error; number++) {
    double due;
    EntFate fate =
        ent_simulator_schedule (player->simulator, make_frame (player, number, frame), &due);

    if (!ent_sleep_until (due, ent_simulator_cancellable (player->simulator)) ||
        fate == ENT_FATE_DISCONNECTED)
      return FALSE;
    if (fate == ENT_FATE_DELIVERED && !send_frame (player, frame, error))
      return FALSE;
    if (due - last_listened < LISTEN_EVERY_S)
      continue;
    last_listened = due;
    /* With no start bytes, nothing could undo a stop. */
    if (hear (player, description->stop, 0, error) && description->start->len > 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean
await_start (Player *player, GError **error)
{
  const GString *start = player->description->start;

  for (double timeout = 0; start->len > 0 && !hear (player, start, timeout, error);
       timeout = INFINITY)
    if (*error)
      return FALSE;
  return !*error;
}

gboolean
custom_simulate (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  g_autoptr (Description) description = description_load (settings, error);
  g_autoptr (EntLink) link = description ? meet_driver (simulator, description, error) : NULL;
  g_autoptr (GString) heard = g_string_new (NULL);
  Player player = { simulator, description, link, heard };

  if (!link)
    return FALSE;
  player.rate = description->rate > 0 ? description->rate : USUAL_RATE_HZ;
  if (ent_settings_has (settings, "rate"))
    player.rate = ent_settings_number (settings, "rate");
  for (guint i = 0; i < description->n_channels; i++)
    player.sources[i] = source_for (simulator, description, i);

  while (await_start (&player, error) && stream (&player, error))
    continue;
  return !*error;
}
