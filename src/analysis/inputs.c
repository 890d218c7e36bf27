/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/inputs.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/text.h"

#define MOST_LISTED 40

/* The ways to name a channel, the most exact first. */
typedef enum {
  BY_NAME,
  BY_PATH,
  BY_TITLE,
  BY_LABEL,
  BY_SENSOR,
  BY_STREAM,
  N_SPELLINGS,
} Spelling;

GArray *
ent_inputs_of_kind (const EntRecording *recording, const char *kind)
{
  GArray *inputs = g_array_new (FALSE, FALSE, sizeof (EntInput));

  for (guint s = 0; s < recording->streams->len; s++) {
    EntInput input = { ent_recording_stream (recording, s), 0 };

    for (; input.index < input.stream->channels->len; input.index++)
      if (!kind ||
          (input.stream->n_samples > 0 && g_str_equal (ent_input_channel (input)->kind, kind)))
        g_array_append_val (inputs, input);
  }
  return inputs;
}

static char *
spell (EntInput input, Spelling spelling)
{
  const EntChannel *channel = ent_input_channel (input);

  switch (spelling) {
  case BY_PATH:
    return g_strconcat (input.stream->name, "/", channel->name, NULL);
  case BY_TITLE:
    return ent_channel_title (channel);
  case BY_LABEL:
    return g_strdup (channel->label);
  case BY_SENSOR:
    return ent_channel_sensor (channel, NULL);
  case BY_STREAM:
    return g_strdup (input.stream->name);
  default:
    return g_strdup (channel->name);
  }
}

GArray *
ent_inputs_named (const EntRecording *recording, const char *text)
{
  g_autoptr (GArray) all = ent_inputs_of_kind (recording, NULL);
  GArray *found = g_array_new (FALSE, FALSE, sizeof (EntInput));

  for (guint pass = 0; *text && found->len == 0 && pass < 2 * N_SPELLINGS; pass++) {
    for (guint i = 0; i < all->len; i++) {
      g_autofree char *spelt = spell (g_array_index (all, EntInput, i), pass % N_SPELLINGS);

      if ((pass < N_SPELLINGS ? strcmp : g_ascii_strcasecmp) (spelt, text) == 0)
        g_array_append_val (found, g_array_index (all, EntInput, i));
    }
  }
  return found;
}

gboolean
ent_input_find (const EntRecording *recording, const char *text, EntInput *input, GError **error)
{
  g_autoptr (GArray) found = ent_inputs_named (recording, text);

  if (found->len == 1) {
    *input = g_array_index (found, EntInput, 0);
    return TRUE;
  }

  g_autoptr (GArray) choices =
      found->len > 0 ? g_array_ref (found) : ent_inputs_of_kind (recording, NULL);
  g_autofree char *list = ent_inputs_list (recording, (EntInput *) choices->data, choices->len);

  return ent_fail (error, ENT_ERROR_INPUT,
                   found->len > 0 ? _ ("“%s” fits several channels. Name one of: %s")
                                  : _ ("There is no channel “%s”. The channels are: %s"),
                   text, list);
}

char *
ent_input_name (const EntRecording *recording, EntInput input)
{
  g_autoptr (GArray) namesakes = ent_inputs_named (recording, ent_input_channel (input)->name);

  return spell (input, namesakes->len > 1 ? BY_PATH : BY_NAME);
}

char *
ent_inputs_list (const EntRecording *recording, const EntInput *inputs, guint count)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < MIN (count, MOST_LISTED); i++) {
    g_autofree char *name = ent_input_name (recording, inputs[i]);

    g_string_append_printf (list, i > 0 ? ", %s" : "%s", name);
  }
  if (count > MOST_LISTED)
    g_string_append (list, ", …");
  return ent_printable (list->str);
}

gboolean
ent_input_mentions (EntInput input, const char *pattern)
{
  const EntChannel *channel = ent_input_channel (input);
  g_autofree char *words = g_strconcat (channel->label, " ", channel->name, NULL);
  g_autofree char *valid = g_utf8_make_valid (words, -1);

  return g_regex_match_simple (pattern, valid, G_REGEX_CASELESS, 0);
}
