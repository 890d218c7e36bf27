/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"
#include "core/settings.h"

/* A view of `stream` that is `shift` seconds later, with each channel multiplied by its factor.
 * `factors` may be NULL. */
EntStream *ent_stream_adjust (EntStream *stream, double shift, const double *factors,
                              GError **error);

/* Applies the user's `scale`, `unit`, `kind` and `column` to the channels that they name. */
gboolean ent_recording_correct (EntRecording *recording, const EntSettings *options,
                                GError **error);
