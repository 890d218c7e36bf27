/* SPDX-License-Identifier: GPL-3.0-or-later */

/* No rule can tell a name or a serial number from other text. So all text is replaced, but for
 * words that are known to be harmless. docs/exporting.md lists them. */

#include "export/job.h"
#include "formats/vocabulary.h"

static const char *const harmless_words[] = {
  "left",  "right", "l",      "r",        "upper",   "lower",     "front",  "back",
  "foot",  "ankle", "shank",  "knee",     "thigh",   "hip",       "sacrum", "pelvis",
  "trunk", "chest", "thorax", "thoracic", "abdomen", "abdominal", "arm",    "wrist",
  "head",  "eeg",   "eog",    "eda",      "stpd",    "btps",      "rer",    NULL,
};

/* The same text gets the same number, from 1. */
static guint
number_of (GHashTable *numbers, const char *text)
{
  if (!g_hash_table_contains (numbers, text))
    g_hash_table_insert (numbers, g_strdup (text),
                         GUINT_TO_POINTER (g_hash_table_size (numbers) + 1));
  return GPOINTER_TO_UINT (g_hash_table_lookup (numbers, text));
}

static GHashTable *
numbers_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static void
renumber_marks (GArray *marks, const char *word)
{
  g_autoptr (GHashTable) numbers = numbers_new ();

  for (guint i = 0; i < marks->len; i++) {
    EntMark *mark = &g_array_index (marks, EntMark, i);
    g_autofree char *label = mark->label;

    mark->label = g_strdup_printf ("%s %u", word, number_of (numbers, label));
  }
}

static gboolean
is_harmless_unit (const char *unit)
{
  g_auto (GStrv) factors = g_strsplit (unit, "/", -1);
  gboolean known = TRUE;

  for (guint i = 0; factors[i]; i++)
    known &= ent_vocabulary_is_unit (factors[i]);
  return !strpbrk (unit, "([") && (known || ent_vocabulary_is_unit (unit));
}

/* `kinds` holds the numbers of each kind's sensors. */
static EntChannel *
disguise_channel (const EntChannel *channel, const EntPart *part, GHashTable *kinds)
{
  char axis = 0;
  g_autofree char *sensor = ent_channel_sensor (channel, &axis);
  g_autofree char *key = g_strjoin ("/", part->stream->name, sensor, NULL);
  g_autofree char *text = g_strjoin (" ", sensor, channel->label, NULL);
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) words = g_strsplit_set (lower, " _-.,:()", -1);
  g_autoptr (GString) name = g_string_new (NULL);

  if (!g_hash_table_contains (kinds, channel->kind))
    g_hash_table_insert (kinds, channel->kind, numbers_new ());
  g_string_printf (name, "%s%u", channel->kind,
                   number_of (g_hash_table_lookup (kinds, channel->kind), key));
  for (guint i = 0; words[i]; i++)
    if (g_strv_contains (harmless_words, words[i]) &&
        !g_strv_contains ((const char *const *) words + i + 1, words[i]))
      g_string_append_printf (name, "_%s", words[i]);
  if (axis)
    g_string_append_printf (name, "_%c", axis);

  EntChannel *disguised = ent_channel_new (
      name->str, is_harmless_unit (channel->unit) ? channel->unit : "", channel->kind);
  disguised->low = channel->low;
  disguised->high = channel->high;
  return disguised;
}

static void
disguise_part (EntPart *part, guint number, GHashTable *devices, GHashTable *kinds)
{
  g_autofree char *device = ent_stream_device (part->stream);

  g_free (part->name);
  part->name = g_strdup_printf ("device%u.stream%u", number_of (devices, device), number);
  g_ptr_array_set_size (part->channels, 0);
  for (guint c = 0; c < part->stream->channels->len; c++)
    g_ptr_array_add (part->channels,
                     disguise_channel (ent_stream_channel (part->stream, c), part, kinds));
}

void
ent_export_anonymise (EntExportJob *job)
{
  g_autoptr (GHashTable) devices = numbers_new ();
  g_autoptr (GHashTable) kinds =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_hash_table_unref);

  g_clear_pointer (&job->start_time, g_free);
  g_variant_dict_unref (job->subject);
  job->subject = g_variant_dict_new (NULL);
  renumber_marks (job->markers, "marker");
  renumber_marks (job->trials, "trial");
  for (guint i = 0; i < job->parts->len; i++)
    disguise_part (job->parts->pdata[i], i + 1, devices, kinds);
}
