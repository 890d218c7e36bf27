/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "trigno/module.h"
#include "trigno/simulated-base.h"

#define BANNER "Delsys Trigno System Digital Protocol Version 3.6.0"
#define LONGEST_PACKET 4096
#define MOST_LEGACY_AUX_CHANNELS 3
/* What gyroscopes, magnetometers and quaternions read: something, but no acceleration. */
#define OTHER_AUX_VALUE 0.5f

typedef struct {
  EntListener *listener;
  EntLink *link;
  TrignoFamily family;
  TrignoKind kind;
} DataPort;

typedef struct {
  EntSimulator *simulator;
  SimulatedBase base;
  EntListener *listener;
  DataPort ports[TRIGNO_N_FAMILIES * TRIGNO_N_KINDS];
  guint n_ports;

  EntLink *commands;
  GString *unread;
  double start_delay;
  guint64 frame; /* the next to send, with its fate */
  EntFate fate;
  double due;
} Server;

static gboolean
listen_on_ports (Server *server, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (server->simulator);
  GCancellable *cancellable = ent_simulator_cancellable (server->simulator);
  const char *host = ent_settings_text (settings, "host");
  int first = ent_settings_integer (settings, "port");

  server->listener = ent_tcp_listen (host, first, cancellable, error);
  if (!server->listener)
    return FALSE;
  for (TrignoFamily family = 0; family <= (server->base.avanti ? TRIGNO_AVANTI : TRIGNO_LEGACY);
       family++)
    for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
      EntListener *listener =
          ent_tcp_listen (host, first + trigno_port_offset (family, kind), cancellable, error);

      if (!listener)
        return FALSE;
      server->ports[server->n_ports++] = (DataPort){ listener, NULL, family, kind };
    }
  return TRUE;
}

/* The newest caller has the port: older ones are left over from clients that never started. */
static void
accept_data_links (Server *server)
{
  for (DataPort *port = server->ports; port < server->ports + server->n_ports; port++) {
    EntLink *link;

    while ((link = ent_listener_accept (port->listener, 0, NULL))) {
      g_clear_pointer (&port->link, ent_link_close);
      port->link = link;
    }
  }
}

static double
row_time (Server *server, guint row, guint per_frame)
{
  double frames = (double) server->frame + (double) row / per_frame;

  return ent_simulator_true_time (server->simulator, server->start_delay + frames * TRIGNO_FRAME_S);
}

/* A frame is ready with its last EMG row. */
static void
schedule_frame (Server *server)
{
  TrignoFamily family = TRIGNO_LEGACY;
  guint per_frame;

  for (DataPort *port = server->ports; port < server->ports + server->n_ports; port++)
    if (port->link)
      family = port->family;
  per_frame = simulated_base_rows (&server->base, family, TRIGNO_EMG);
  server->fate = ent_simulator_schedule (server->simulator,
                                         row_time (server, per_frame - 1, per_frame), &server->due);
}

static void
fill_slot (Server *server, const DataPort *port, guint sensor, double time, float *values)
{
  const TrignoMode *mode = &server->base.mode;
  double range = mode->acc_range > 0 ? mode->acc_range : INFINITY;

  if (port->kind == TRIGNO_EMG) {
    values[0] =
        (float) (ent_simulator_sample (server->simulator, ENT_SIGNAL_EMG, sensor, time) / 1000);
    return;
  }
  for (guint i = 0; i < mode->n_aux_channels; i++)
    values[i] = OTHER_AUX_VALUE;
  for (guint axis = 0; axis < 3 && g_str_equal (mode->aux_unit, "g"); axis++) {
    double g = ent_simulator_sample (server->simulator, ENT_SIGNAL_ACC_X + axis, sensor, time);

    values[axis] = (float) CLAMP (g, -range, range);
  }
}

static void
send_frame (Server *server, DataPort *port)
{
  const SimulatedBase *base = &server->base;
  guint per_slot = trigno_columns_per_slot (port->family, port->kind);
  guint n_rows = simulated_base_rows (base, port->family, port->kind);
  gsize row_size = per_slot * TRIGNO_N_SLOTS * sizeof (float);
  g_autofree guint8 *bytes = g_malloc (n_rows * row_size);
  gboolean carried =
      port->family == TRIGNO_AVANTI || base->mode.n_aux_channels <= MOST_LEGACY_AUX_CHANNELS;

  for (guint r = 0; r < n_rows; r++) {
    float row[TRIGNO_MOST_COLUMNS] = { 0 };
    double time = row_time (server, r, n_rows);

    for (guint sensor = 0; carried && sensor < TRIGNO_N_SLOTS; sensor++)
      if ((base->paired & ~base->dead) >> sensor & 1)
        fill_slot (server, port, sensor, time, row + sensor * per_slot);
    trigno_encode_row (row, per_slot * TRIGNO_N_SLOTS, base->big_endian, bytes + r * row_size);
  }
  if (!ent_simulator_send (server->simulator, port->link, bytes, n_rows * row_size, NULL))
    g_clear_pointer (&port->link, ent_link_close);
}

static void
say (Server *server, const char *text)
{
  g_autofree char *packet = g_strconcat (text, "\r\n\r\n", NULL);

  ent_simulator_send (server->simulator, server->commands, packet, strlen (packet), NULL);
}

static void
obey (Server *server, const char *command)
{
  gboolean was_streaming = server->base.streaming;
  g_autofree char *reply = simulated_base_obey (&server->base, command);

  if (reply)
    say (server, reply);
  if (server->base.streaming && !was_streaming) {
    accept_data_links (server);
    ent_simulator_start_clock (server->simulator);
    server->frame = 0;
    schedule_frame (server);
  }
}

/* Commands are carried out once a blank line ends their packet. */
static gboolean
read_commands (Server *server, double timeout)
{
  guint8 bytes[LONGEST_PACKET];
  gssize size = ent_link_read (server->commands, bytes, sizeof bytes, timeout, NULL, NULL);
  char *command;

  if (size <= 0)
    return size == 0;
  g_string_append_len (server->unread, (const char *) bytes, size);
  if (!strstr (server->unread->str, "\r\n\r\n"))
    return server->unread->len <= LONGEST_PACKET;
  while ((command = trigno_take_line (server->unread))) {
    obey (server, command);
    g_free (command);
  }
  return !server->base.quitting;
}

static void
serve_client (Server *server)
{
  say (server, BANNER);
  while (read_commands (server, server->base.streaming ? server->due - ent_now () : INFINITY)) {
    if (!server->base.streaming || ent_now () < server->due)
      continue;
    if (server->fate == ENT_FATE_DISCONNECTED)
      return;
    for (DataPort *port = server->ports; port < server->ports + server->n_ports; port++)
      if (port->link && server->fate == ENT_FATE_DELIVERED)
        send_frame (server, port);
    server->frame++;
    schedule_frame (server);
  }
}

static void
drop_client (Server *server)
{
  for (guint i = 0; i < server->n_ports; i++)
    g_clear_pointer (&server->ports[i].link, ent_link_close);
  g_clear_pointer (&server->commands, ent_link_close);
  g_string_truncate (server->unread, 0);
  server->base.streaming = FALSE;
  server->base.quitting = FALSE;
}

/* The ports stay open between clients, as the real server's do. */
gboolean
trigno_simulate (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  g_autoptr (GString) unread = g_string_new (NULL);
  Server server = {
    .simulator = simulator,
    .unread = unread,
    .start_delay = ent_settings_number (settings, "start-delay"),
  };

  if (simulated_base_init (&server.base, settings, error) && listen_on_ports (&server, error)) {
    ent_simulator_ready (simulator);
    while ((server.commands = ent_listener_accept (server.listener, INFINITY, error))) {
      serve_client (&server);
      drop_client (&server);
    }
  }
  for (guint i = 0; i < server.n_ports; i++)
    ent_listener_close (server.ports[i].listener);
  g_clear_pointer (&server.listener, ent_listener_close);
  return FALSE;
}
