/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* The driver's end of the command port. */
typedef struct {
  EntLink *link;
  GString *unread;
  gboolean has_answered;
  gboolean mute;    /* it is asked nothing more */
  gboolean ignored; /* the latest question got no reply at all */
  GError *failure;  /* once the connection has failed */
} TrignoCommands;

/* Connects and checks the banner. */
TrignoCommands *trigno_commands_open (EntDevice *device, GError **error);

/* Says STOP and QUIT, and hangs up. */
void trigno_commands_close (TrignoCommands *commands);

void trigno_send (TrignoCommands *commands, const char *command);

/* The next line, or NULL at the time-out or on failure. */
char *trigno_next_line (TrignoCommands *commands, double timeout);

/* The answer, or NULL if the server refused the question, ignored it or has failed. */
char *trigno_ask (TrignoCommands *commands, const char *question);

/* Fails if the connection has. */
gboolean trigno_commands_check (TrignoCommands *commands, GError **error);
