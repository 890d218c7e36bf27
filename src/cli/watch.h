/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "cli/sends.h"
#include "session/take.h"

/* Follows a recording on standard error until it should end. `duration` may be NaN. Fails if it
 * ended early, or if a device never delivered. */
gboolean ent_cli_watch (EntRecorder *recorder, EntTake *take, EntSends *sends, double duration,
                        double wait, GError **error);
