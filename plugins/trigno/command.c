/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/command.h"

#include <glib/gi18n-lib.h>

#include "common/messages.h"
#include "trigno/protocol.h"

#define CONNECT_TIMEOUT_S 5.0
#define BANNER_TIMEOUT_S 2.0
#define ANSWER_TIMEOUT_S 1.0
#define QUIET_S 0.2
/* For the server to act on STOP and on QUIT before its sockets are closed under it. */
#define GOODBYE_PAUSE_S 0.03
#define LONGEST_LINE 1024

void
trigno_send (TrignoCommands *commands, const char *command)
{
  g_autofree char *packet = g_strconcat (command, "\r\n\r\n", NULL);

  /* If the server has gone, the next read says so. */
  ent_link_write (commands->link, packet, strlen (packet), NULL);
}

char *
trigno_next_line (TrignoCommands *commands, double timeout)
{
  double deadline = ent_now () + timeout;
  char *line;

  while (!(line = trigno_take_line (commands->unread)) && !commands->failure) {
    guint8 bytes[LONGEST_LINE];
    gssize size = ent_link_read (commands->link, bytes, sizeof bytes, deadline - ent_now (), NULL,
                                 &commands->failure);

    if (size <= 0)
      break;
    g_string_append_len (commands->unread, (const char *) bytes, size);
    if (commands->unread->len > 2 * LONGEST_LINE || ent_now () > deadline + ANSWER_TIMEOUT_S)
      g_string_append_c (commands->unread, '\n');
  }
  return line;
}

/* Passes over the lines that nobody asked for. */
static char *
next_reply (TrignoCommands *commands, double timeout)
{
  double deadline = ent_now () + timeout;

  do {
    g_autofree char *line = trigno_next_line (commands, deadline - ent_now ());

    if (!line || trigno_classify (line) == TRIGNO_LINE_ANSWER ||
        trigno_classify (line) == TRIGNO_LINE_REFUSAL)
      return g_steal_pointer (&line);
  } while (ent_now () < deadline + QUIET_S);
  return NULL;
}

/* Returns how many replies came before the line fell quiet. */
static guint
discard_replies (TrignoCommands *commands, double first_timeout, double quiet)
{
  double give_up = ent_now () + first_timeout + ANSWER_TIMEOUT_S;
  guint n = 0;

  while (ent_now () < give_up) {
    g_autofree char *reply = next_reply (commands, n == 0 ? first_timeout : quiet);

    if (!reply)
      break;
    n++;
  }
  return n;
}

char *
trigno_ask (TrignoCommands *commands, const char *question)
{
  g_autofree char *reply = NULL;

  commands->ignored = TRUE;
  if (commands->mute || commands->failure)
    return NULL;
  discard_replies (commands, 0, 0);
  trigno_send (commands, question);
  reply = next_reply (commands, ANSWER_TIMEOUT_S);
  if (reply) {
    commands->ignored = FALSE;
    commands->has_answered = TRUE;
    return trigno_classify (reply) == TRIGNO_LINE_ANSWER ? g_steal_pointer (&reply) : NULL;
  }

  /* A late reply would shift all later ones. Ask what has been answered before, and let both go. */
  if (commands->has_answered)
    trigno_send (commands, "SENSOR 1 PAIRED?");
  commands->mute =
      discard_replies (commands, commands->has_answered ? ANSWER_TIMEOUT_S : QUIET_S, QUIET_S) == 0;
  return NULL;
}

gboolean
trigno_commands_check (TrignoCommands *commands, GError **error)
{
  if (commands->failure)
    g_propagate_error (error, g_error_copy (commands->failure));
  return !commands->failure;
}

/* A server that says nothing at all may still know START. */
static gboolean
read_banner (TrignoCommands *commands, EntDevice *device, GError **error)
{
  g_autofree char *line = trigno_next_line (commands, BANNER_TIMEOUT_S);
  g_autofree char *quoted = NULL;

  if (!line && commands->unread->len > 0) {
    g_string_append_c (commands->unread, '\n');
    line = trigno_take_line (commands->unread);
  }
  if (!line)
    return trigno_commands_check (commands, error);
  if (trigno_classify (line) == TRIGNO_LINE_BANNER) {
    g_autofree char *banner = g_utf8_make_valid (line, -1);

    ent_device_describe (device, "server", banner);
    return TRUE;
  }
  quoted = quote_bytes (line, strlen (line));
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s is not a Trigno server: it sent garbage (“%s”) instead of the Trigno "
                      "greeting. Check the host, and that the port is the command port."),
                   ent_link_peer (commands->link), quoted);
}

static void
hang_up (TrignoCommands *commands)
{
  ent_link_close (commands->link);
  g_string_free (commands->unread, TRUE);
  g_clear_error (&commands->failure);
  g_free (commands);
}

TrignoCommands *
trigno_commands_open (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  const char *host = ent_settings_text (settings, "host");
  int port = ent_settings_integer (settings, "port");
  TrignoCommands *commands;
  EntLink *link;

  ent_device_status (device, _ ("Connecting to the Trigno Control Utility at %s:%d."), host, port);
  link = ent_tcp_connect (host, port, CONNECT_TIMEOUT_S, ent_device_cancellable (device), error);
  if (!link)
    return NULL;

  commands = g_new0 (TrignoCommands, 1);
  commands->link = link;
  commands->mute = !ent_settings_flag (settings, "ask");
  commands->unread = g_string_new (NULL);
  if (!read_banner (commands, device, error))
    g_clear_pointer (&commands, hang_up);
  return commands;
}

void
trigno_commands_close (TrignoCommands *commands)
{
  trigno_send (commands, "STOP");
  ent_sleep_until (ent_now () + GOODBYE_PAUSE_S, NULL);
  trigno_send (commands, "QUIT");
  ent_sleep_until (ent_now () + GOODBYE_PAUSE_S, NULL);
  hang_up (commands);
}
