/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "custom/description.h"
#include "custom/values.h"
#include "custom/words.h"

#define ORDERS "little|big|little-endian|big-endian"
#define TYPES "u8|i8|u16|i16|u24|i24|u32|i32|f32|f64"
#define C_TYPES "uint8|int8|uint16|int16|uint24|int24|uint32|int32|float|double"
#define LONGEST_COUNT (G_GUINT64_CONSTANT (1) << 32)

/* In the order of TYPES. */
static const Field types[] = {
  { .size = 1, TYPE_UNSIGNED }, { .size = 1, TYPE_SIGNED },   { .size = 2, TYPE_UNSIGNED },
  { .size = 2, TYPE_SIGNED },   { .size = 3, TYPE_UNSIGNED }, { .size = 3, TYPE_SIGNED },
  { .size = 4, TYPE_UNSIGNED }, { .size = 4, TYPE_SIGNED },   { .size = 4, TYPE_FLOAT },
  { .size = 8, TYPE_FLOAT },
};

static gboolean
reject_item (const IniEntry *entry, GStrv words, const char *advice)
{
  g_autofree char *item = g_strjoinv (" ", words);
  g_autofree char *shown = words_shorten (item);

  return ini_fail (entry, _ ("“%s” cannot hold “%s”. %s"), entry->key, shown, advice);
}

/* How many columns or bytes “skip” or “skip 3” passes over, or 0 for any other item. */
static guint
count_skipped (const IniEntry *entry, GStrv words)
{
  guint64 count = 1;

  if (!words_equal (words[0], "skip"))
    return 0;
  if (words[1] &&
      (words[2] || !g_ascii_string_to_unsigned (words[1], 10, 1, LONGEST_FRAME, &count, NULL)))
    reject_item (entry, words, _ ("Say how many to pass over, such as “skip 2”."));
  return count;
}

static gboolean
add_channel (Description *description, const IniEntry *entry, GStrv words, const Field *field)
{
  double span = field->size > 0 && field->type != TYPE_FLOAT ? exp2 (8 * field->size) : 1;
  double low = field->type == TYPE_SIGNED ? -span / 2 : 0;

  if (!g_regex_match_simple ("^[\\p{L}\\p{N}_-]{1,64}$", words[0], 0, 0))
    return reject_item (entry, words,
                        _ ("A name has up to 64 letters, digits, “-” and “_”, and commas separate "
                           "the items."));
  if (description_channel (description, words[0]))
    return reject_item (entry, words, _ ("Another channel has that name. Give each its own."));
  if (description->n_channels == MOST_CHANNELS)
    return ini_fail (entry, _ ("A device has at most %d channels."), MOST_CHANNELS);
  description->channels[description->n_channels++] = (Channel){
    .name = g_strdup (words[0]), .low = low, .high = low + span - 1, .listed_on = entry->line
  };
  return TRUE;
}

/* Adds the counter or a channel. */
static gboolean
add_field (Description *description, const IniEntry *entry, GStrv words, Field field)
{
  field.role = words_equal (words[0], "counter") ? ROLE_COUNTER : ROLE_CHANNEL;
  field.value = description->n_channels;
  if (field.role == ROLE_CHANNEL && !add_channel (description, entry, words, &field))
    return FALSE;
  if (field.role == ROLE_COUNTER) {
    if (description->counter_wrap > 0 || field.type == TYPE_FLOAT)
      return reject_item (entry, words, _ ("There is only one counter, and it is a whole number."));
    description->counter_wrap = field.size > 0 ? (guint64) 1 << 8 * field.size : LONGEST_COUNT;
  }
  g_array_append_val (description->fields, field);
  return TRUE;
}

/* What lines and packets have in common. `list` is the entry that names the channels. */
static void
read_frame (Description *description, const IniEntry *section, const IniEntry *list)
{
  const IniEntry *wrap = ini_find (section->entries, "counter-wrap");
  const IniEntry *step = ini_find (section->entries, "counter-step");
  g_autoptr (GString) choices = g_string_new ("none");

  if (list && description->n_channels == 0)
    ini_fail (list, _ ("“%s” names no channel, so there would be nothing to record."), list->key);
  if ((wrap || step) && description->counter_wrap == 0)
    ini_fail (wrap ? wrap : step,
              _ ("There is no counter. List “counter” where the device sends it."));
  description->counter_wrap =
      value_whole (wrap, 2, description->counter_wrap, description->counter_wrap);
  description->counter_step = value_whole (step, 1, description->counter_wrap / 2, 1);
  description->end = value_bytes (ini_find (section->entries, "end"));

  for (const Checksum *checksum = checksums; checksum->name; checksum++)
    g_string_append_printf (choices, "|%s", checksum->name);
  int chosen = value_choice (ini_find (section->entries, "checksum"), choices->str, 0);
  description->checksum = chosen > 0 ? &checksums[chosen - 1] : NULL;
}

static char *
read_separator (const IniEntry *entry)
{
  static const char *const named[] = { ",", ";", "\t", " " };
  g_autofree char *text = value_text (entry, ",");
  int place = words_find ("comma|semicolon|tab|space", text);

  if (place >= 0)
    return g_strdup (named[place]);
  if (!g_regex_match_simple ("^[^[:alnum:].+\\\\\\r\\n-]+$", text, G_REGEX_DOLLAR_ENDONLY, 0))
    ini_fail (entry,
              _ ("“%s” cannot separate numbers. Use comma, semicolon, tab, space, or other "
                 "punctuation in quotes, such as \"|\"."),
              text);
  /* Spaces around a cell never count. */
  return text[strspn (text, " \t")] ? g_strdup (g_strstrip (text)) : g_strndup (text, 1);
}

static void
read_columns (Description *description, const IniEntry *entry)
{
  g_autoptr (GPtrArray) items = value_list (entry);

  for (guint i = 0; i < items->len && !entry->ini->error; i++) {
    GStrv words = items->pdata[i];
    guint n_skipped = count_skipped (entry, words);

    for (guint n = 0; n < n_skipped; n++)
      g_array_append_vals (description->fields, &(Field){ ROLE_SKIP }, 1);
    if (n_skipped == 0 && words[1])
      reject_item (entry, words, _ ("Give one word for each column, with commas between them."));
    else if (n_skipped == 0)
      add_field (description, entry, words, (Field){ 0 });
    if (description->fields->len > MOST_COLUMNS)
      ini_fail (entry, _ ("A line has at most %d columns."), MOST_COLUMNS);
  }
}

void
layout_read_lines (Description *description, const IniEntry *section)
{
  const IniEntry *columns = ini_need (section, "columns", "counter, chest, skip, flow");

  description->n_samples = 1;
  description->separator = read_separator (ini_find (section->entries, "separator"));
  description->prefix = g_strchug (value_text (ini_find (section->entries, "prefix"), ""));
  for (guint i = 0; i < section->entries->len; i++) {
    const IniEntry *entry = section->entries->pdata[i];

    if (words_equal (entry->key, "ignore"))
      g_ptr_array_add (description->ignored, g_strchug (value_text (entry, "")));
  }
  read_columns (description, columns);
  read_frame (description, section, columns);
  if (description->end->len > 0 && strstr (description->separator, description->end->str) &&
      description->end->str[0] != '\0')
    ini_fail (ini_find (section->entries, "end"),
              _ ("The end of a line must differ from the separator."));
}

/* A byte order is never assumed. */
static gboolean
is_big_endian (const IniEntry *section)
{
  return value_choice (ini_need (section, "byte-order", "little"), ORDERS, 0) % 2;
}

/* Such as "i16", "int16_t" or "u24be". */
static gboolean
parse_type (const IniEntry *section, const char *word, Field *field)
{
  g_auto (GStrv) parts =
      g_regex_split_simple ("(?<=\\d)(?:_t|_?([bl])e)$", word, G_REGEX_CASELESS, 0);
  int place = parts[0] ? MAX (words_find (TYPES, parts[0]), words_find (C_TYPES, parts[0])) : -1;

  if (place < 0)
    return FALSE;
  *field = types[place];
  if (parts[1] && *parts[1])
    field->big_endian = g_ascii_tolower (*parts[1]) == 'b';
  else
    field->big_endian = field->size > 1 && is_big_endian (section);
  return TRUE;
}

static void
read_number (Description *description, const IniEntry *section, const IniEntry *entry, GStrv words)
{
  gboolean in_sample = words_equal (entry->key, "sample");
  gboolean is_counter = words_equal (words[0], "counter");
  Field field;

  if (g_strv_length (words) != 2) {
    reject_item (entry, words,
                 _ ("Give a name and a type, such as “flow i16”, with commas between the items."));
  } else if (!parse_type (section, words[1], &field)) {
    g_autofree char *advice = words_advise (TYPES, words[1]);

    reject_item (entry, words, advice);
  } else if (!in_sample && !is_counter) {
    reject_item (entry, words,
                 _ ("Channels belong in “sample”. Here, list the counter, or bytes to pass over, "
                    "such as “skip 2”."));
  } else if (in_sample && is_counter && description->n_samples > 1) {
    reject_item (entry, words, _ ("With several samples in a packet, it belongs in “header”."));
  } else {
    field.at = description->length;
    add_field (description, entry, words, field);
    description->length += field.size;
  }
}

static void
read_part (Description *description, const IniEntry *section, const IniEntry *entry)
{
  g_autoptr (GPtrArray) items = value_list (entry);

  for (guint i = 0; i < items->len && !entry->ini->error; i++) {
    guint n_skipped = count_skipped (entry, items->pdata[i]);

    description->length += n_skipped;
    if (n_skipped == 0)
      read_number (description, section, entry, items->pdata[i]);
  }
}

static void
read_samples (Description *description, const IniEntry *section, const IniEntry *entry)
{
  guint start = description->length;
  guint first = description->fields->len;

  read_part (description, section, entry);

  guint size = MIN (description->length - start, LONGEST_FRAME + 1);
  guint last = description->fields->len;
  for (guint n = 1; n < description->n_samples; n++, description->length += size) {
    for (guint i = first; i < last; i++) {
      Field field = g_array_index (description->fields, Field, i);

      field.at += n * size;
      field.value += n * description->n_channels;
      g_array_append_val (description->fields, field);
    }
  }
}

static void
place_checksum (Description *description, const IniEntry *section)
{
  const IniEntry *from = ini_find (section->entries, "checksum-from");
  const IniEntry *order = ini_find (section->entries, "checksum-order");
  Field *field = &description->checksum_field;

  if (!description->checksum) {
    if (from || order)
      ini_need (section, "checksum", "crc16-ccitt-false");
    return;
  }
  if (g_str_equal (description->checksum->name, "nmea"))
    ini_fail (ini_find (section->entries, "checksum"),
              _ ("“nmea” is for lines of text. In packets, the same sum is “xor”."));
  field->at = description->length;
  field->size = description->checksum->size;
  field->big_endian =
      order ? value_choice (order, ORDERS, 0) % 2 : field->size > 1 && is_big_endian (section);
  description->checksum_from = value_whole (from, 0, field->at - 1, 0);
  description->length += field->size;
}

static void
check_packet (const Description *description, const IniEntry *section)
{
  const IniEntry *stated = ini_find (section->entries, "length");
  gboolean joined_midway =
      description->transport == TRANSPORT_SERIAL || description->transport == TRANSPORT_CLASSIC;

  if (description->length > LONGEST_FRAME)
    ini_fail (section, _ ("This packet has %u bytes. At most %d are possible."),
              description->length, LONGEST_FRAME);
  if (value_whole (stated, 1, LONGEST_FRAME, description->length) != description->length)
    ini_fail (stated,
              _ ("The parts of this packet, with its sync bytes and checksum, add up to %u bytes, "
                 "not %s. Check the types, and list unused bytes such as “skip 2”."),
              description->length, stated->value);
  if (joined_midway && description->length > 1 && !description->checksum &&
      description->sync->len + description->end->len == 0)
    ini_fail (section, _ ("On a serial link, nothing would tell where these packets start. Give "
                          "“sync”, “end” or “checksum”."));
}

void
layout_read_packets (Description *description, const IniEntry *section)
{
  const GPtrArray *entries = section->entries;
  const IniEntry *sample = ini_need (section, "sample", "acc_x i16, acc_y i16, skip 2");

  value_choice (ini_find (entries, "byte-order"), ORDERS, 0);
  description->binary = TRUE;
  description->n_samples = value_whole (ini_find (entries, "samples"), 1, LONGEST_FRAME, 1);
  description->sync = value_bytes (ini_find (entries, "sync"));
  description->length = description->sync->len;
  read_part (description, section, ini_find (entries, "header"));
  read_samples (description, section, sample);
  read_part (description, section, ini_find (entries, "trailer"));
  read_frame (description, section, sample);
  place_checksum (description, section);
  description->length += description->end->len;
  check_packet (description, section);
}
