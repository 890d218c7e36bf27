/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* A view of `stream` that is `shift` seconds later, with each channel multiplied by its factor.
 * If `factors` is NULL, it shares the stream's channels and has its zoom levels. */
EntStream *ent_stream_adjust (EntStream *stream, double shift, const double *factors);
