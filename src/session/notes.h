/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "core/settings.h"

/* What the analyst chose for a session, kept in NAME.analysis.json beside it, or in the user's data
 * folder where that is not writable. Recordings that are not sessions have no notes. */

/* Assigns the saved options that `options` knows and that are not assigned yet. Having no notes is
 * no failure; a damaged file is, and it is left as it is. */
gboolean ent_notes_load_options (const EntRecording *recording, EntSettings *options,
                                 GError **error);

/* Saves what is assigned in `options`, and keeps everything else in the file. */
gboolean ent_notes_save_options (const EntRecording *recording, const EntSettings *options,
                                 GError **error);
