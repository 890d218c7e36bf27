/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/channel.h"

#include <math.h>
#include <string.h>

#include "core/units.h"

EntChannel *
ent_channel_new (const char *name, const char *unit, const char *kind)
{
  EntChannel *channel = g_new (EntChannel, 1);

  *channel = (EntChannel){
    .name = g_strdup (name),
    .unit = g_strdup (unit ? unit : ""),
    .kind = g_strdup (kind ? kind : ENT_KIND_OTHER),
    .label = g_strdup (""),
    .low = NAN,
    .high = NAN,
  };
  return channel;
}

EntChannel *
ent_channel_copy (const EntChannel *channel)
{
  EntChannel *copy = ent_channel_new (channel->name, channel->unit, channel->kind);

  g_free (copy->label);
  copy->label = g_strdup (channel->label);
  copy->low = channel->low;
  copy->high = channel->high;
  return copy;
}

void
ent_channel_free (EntChannel *channel)
{
  g_free (channel->name);
  g_free (channel->unit);
  g_free (channel->kind);
  g_free (channel->label);
  g_free (channel);
}

GPtrArray *
ent_channel_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) ent_channel_free);
}

static gboolean
is_unit_of (const EntChannel *channel, const char *word)
{
  return g_ascii_strcasecmp (word, channel->unit) == 0 ||
         ent_unit_factor (word, channel->unit) == 1;
}

/* Words end at punctuation, at "accX", and at the axis of "accx" and "ax". Some are empty. */
static GStrv
split_words (const char *name)
{
  static GRegex *boundary;
  g_autofree char *valid = g_utf8_make_valid (name, -1);

  if (g_once_init_enter (&boundary))
    g_once_init_leave (&boundary,
                       g_regex_new ("[\\s_.:,()\\[\\]]+|-(?!\\d)|(?<=[a-z0-9])(?=[XYZ](?![a-z]))|"
                                    "(?i)(?<=acc|accel|^a)(?=[xyz](?![a-z]))",
                                    0, 0, NULL));

  g_autofree char *spaced = g_regex_replace_literal (boundary, valid, -1, 0, " ", 0, NULL);
  return g_strsplit (spaced, " ", -1);
}

char *
ent_channel_sensor (const EntChannel *channel, char *axis)
{
  g_auto (GStrv) words = split_words (channel->name);
  GString *sensor = g_string_new (NULL);
  char found = 0;

  for (guint i = g_strv_length (words); i-- > 0;) {
    const char *word = words[i];

    if (!found && strlen (word) == 1 && strchr ("xyzXYZ", word[0])) {
      found = g_ascii_tolower (word[0]);
    } else if (*word && !(i > 0 && sensor->len == 0 && is_unit_of (channel, word))) {
      if (sensor->len > 0)
        g_string_prepend_c (sensor, '_');
      g_string_prepend (sensor, word);
    }
  }
  if (axis)
    *axis = found;
  return g_string_free (sensor, FALSE);
}

char *
ent_channel_title (const EntChannel *channel)
{
  char axis = 0;

  if (!*channel->label)
    return g_strdup (channel->name);
  g_free (ent_channel_sensor (channel, &axis));
  if (!axis)
    return g_strdup (channel->label);
  return g_strdup_printf ("%s %c", channel->label, g_ascii_toupper (axis));
}
