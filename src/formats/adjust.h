/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "core/settings.h"

/* Applies the user's `scale`, `unit`, `kind` and `column` to the channels that they name. */
gboolean ent_recording_correct (EntRecording *recording, const EntSettings *options,
                                GError **error);
