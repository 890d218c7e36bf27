/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Recordings can be anywhere, so each is noted in the user's state folder while its journal exists.
 * That is how the next start finds those that were interrupted. */

/* Failing to note one costs only the reminder, so neither of these fails. */
void ent_interrupted_remember (const char *journal_path);
void ent_interrupted_forget (const char *journal_path);

/* The journals that await recovery, sorted: the noted ones, and those in `folder` (or NULL). It
 * leaves out recordings that are still running, and those on a disk that is not plugged in. */
GStrv ent_interrupted_list (const char *folder);
