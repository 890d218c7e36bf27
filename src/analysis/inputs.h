/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* One channel of a recording. */
typedef struct {
  EntStream *stream;
  guint index;
} EntInput;

static inline const EntChannel *
ent_input_channel (EntInput input)
{
  return ent_stream_channel (input.stream, input.index);
}

/* Functions that return a GArray return a new one, of EntInput. */

/* The channels of a kind whose streams hold samples; with NULL, every channel. */
GArray *ent_inputs_of_kind (const EntRecording *recording, const char *kind);

/* The channels that answer to a user's text: a name, STREAM/NAME, a label, or a sensor's name. */
GArray *ent_inputs_named (const EntRecording *recording, const char *text);

/* The one channel that answers to the text. The error lists the choices. */
gboolean ent_input_find (const EntRecording *recording, const char *text, EntInput *input,
                         GError **error);

/* What a user would type for it: its name, or STREAM/NAME where that is needed. */
char *ent_input_name (const EntRecording *recording, EntInput input);
char *ent_inputs_list (const EntRecording *recording, const EntInput *inputs, guint count);

/* Whether its label or name matches a regular expression, in any case. */
gboolean ent_input_mentions (EntInput input, const char *pattern);
