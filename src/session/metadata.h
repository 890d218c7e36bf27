/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "session/h5.h"

/* Writes all of a session but its samples. The streams' groups must exist. */
gboolean ent_metadata_write (EntH5 file, const EntRecording *recording);

/* The present moment as a session states its start: ISO 8601, with microseconds and an offset. */
char *ent_metadata_now (void);
char *ent_metadata_format_time (GDateTime *time);
