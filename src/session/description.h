/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* A stream without its samples, as facts. The session's attributes and the journal's declarations
 * are both this. */

/* Returns a full reference to an a{sv}. */
GVariant *ent_stream_describe (const EntStream *stream);

/* NULL if the facts name no channels. What is left of `facts` becomes the stream's attributes. */
EntStream *ent_stream_new_described (const char *name, GVariantDict *facts);
