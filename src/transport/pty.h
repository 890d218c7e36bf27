/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/link.h"

/* Pseudo-terminals, which libserialport refuses because the system has no hardware for them. */

gboolean ent_pty_is_one (dev_t device);

/* Returns the descriptor, raw and not blocking, or -1 with errno set. */
int ent_pty_open (const char *path, guint baud);

/* Lets the two ends of the pseudo-terminal find each other's mark. */
void ent_pty_name_ends (EntLink *link, dev_t device, gboolean is_simulator);
