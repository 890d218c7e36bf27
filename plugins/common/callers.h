/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* For devices that connect to this computer, at the settings `bind` and `port`. */
typedef struct _Callers Callers;

/* Records from one peer until that fails. */
typedef gboolean (*CallerFunc) (EntDevice *device, EntLink *link, Callers *callers, GError **error);

/* Serves one peer at a time. The port stays open when a peer hangs up, so it can come straight
 * back. `waiting` is the translated status, with a %s for the address. */
gboolean callers_serve (EntDevice *device, const char *waiting, CallerFunc serve, GError **error);

/* Call a few times a second, with the moment of the peer's latest sample. Fails if it has gone
 * silent and another is waiting, as when a device restarts without hanging up. */
gboolean callers_check (Callers *callers, double last_heard, GError **error);

/* The other side: a simulator calls until its driver answers. */
EntLink *call_driver (EntSimulator *simulator, GError **error);
