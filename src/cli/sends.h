/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/recorder.h"

/* The commands that `record --send` passes on to devices, each at its time. */
typedef struct _EntSends EntSends;

/* Reads "DEVICE:COMMAND[=ARGUMENT][@SECONDS]" for the devices of the set-up. `texts` may be NULL.
 */
EntSends *ent_sends_new (GStrv texts, const EntSetup *setup, GError **error);
void ent_sends_free (EntSends *sends);

void ent_sends_tell_cautions (const EntSends *sends);

/* Sends the next command that is due for a device which has been delivering for `elapsed` seconds.
 * Returns what to tell the user, or NULL if none is due. */
char *ent_sends_dispatch (EntSends *sends, EntRecorder *recorder, guint index, double elapsed);

gboolean ent_sends_are_waiting (const EntSends *sends);

/* Fails if a command was refused, or its time never came. */
gboolean ent_sends_check (const EntSends *sends, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntSends, ent_sends_free)
