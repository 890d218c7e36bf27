/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* Whether a file that begins with these bytes is HDF5. */
gboolean ent_session_sniff (const guint8 *head, gsize size);

/* Opens a session read-only. Samples are read from the file when they are asked for. */
EntRecording *ent_session_open (const char *path, GError **error);
