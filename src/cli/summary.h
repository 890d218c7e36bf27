/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* One line on a stream's length, rate and losses. */
char *ent_cli_describe_stream (const EntStream *stream);

/* Opens a session that was just written, which proves that it can be read, and says on standard
 * error what it holds. Returns the exit status. */
int ent_cli_summarise_session (const char *path);
