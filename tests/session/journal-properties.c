/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "journal-properties.h"

#include <glib/gstdio.h>

#include "acquire/sink.h"
#include "scratch.h"
#include "session/journal-reader.h"
#include "session/journal.h"

#define N_JOURNALS 12
#define N_DAMAGES 25
#define MOST_WOUNDS 4

/* A record is told by a number, which also seeds what it holds. */
typedef struct {
  guint32 number;
  gsize start;
  gsize end;
} Place;

static gsize
roll_size (GRand *dice, gsize most)
{
  return g_rand_int_range (
      dice, 0, (int) (most >> g_rand_int_range (dice, 0, (int) g_bit_storage (most))) + 1);
}

/* Every eighth value looks like the start of a record. */
static guint32
value_of (guint32 number, gsize index)
{
  guint32 value = (number + 1) * 2654435761U + index * 40503U;

  if (value % 8 == 0)
    memcpy (&value, ENT_JOURNAL_SYNC, sizeof value);
  return value;
}

static void
write_journal (const char *path, GRand *dice, guint n_records)
{
  g_autoptr (EntJournal) journal = ent_journal_create (path, NULL);
  g_autofree guint32 *values = g_new (guint32, ENT_BLOCK_MAX_VALUES);

  for (guint32 number = 0; number < n_records; number++) {
    EntBlockHeader header = { number, .n_rows = 1 + roll_size (dice, ENT_BLOCK_MAX_VALUES - 1), 1 };

    for (gsize i = 0; i < header.n_rows; i++)
      values[i] = value_of (number, i);
    if (g_rand_int_range (dice, 0, 5) == 0)
      ent_journal_add_facts (journal, ENT_RECORD_MARK,
                             g_variant_new_parsed ("{'n': <%u>}", number));
    else
      ent_journal_add_block (journal, &header, (const float *) values);
  }
}

/* Walks the frames by their sizes, as docs/session-format.md lays them out. */
static GArray *
find_places (const guint8 *bytes, gsize size)
{
  GArray *places = g_array_new (FALSE, FALSE, sizeof (Place));
  gsize number_in_facts = 8;
  EntFrame frame;

  for (gsize at = strlen (ENT_JOURNAL_BANNER); at < size; at += sizeof frame + frame.size) {
    memcpy (&frame, bytes + at, sizeof frame);

    Place place = { 0, at, at + sizeof frame + frame.size };
    memcpy (&place.number,
            bytes + at + sizeof frame + (frame.type == ENT_RECORD_BLOCK ? 0 : number_in_facts),
            sizeof place.number);
    g_array_append_val (places, place);
  }
  return places;
}

/* Puts `n_new` bytes in place of `n_old`, and moves the places that follow. */
static void
splice (GString *bytes, GArray *places, gsize at, gsize n_old, const char *fresh, gsize n_new)
{
  g_string_erase (bytes, (gssize) at, (gssize) n_old);
  g_string_insert_len (bytes, (gssize) at, fresh, (gssize) n_new);
  for (Place *place = (Place *) places->data; place < (Place *) places->data + places->len;
       place++) {
    if (place->start >= at + n_old) {
      place->start += n_new - n_old;
      place->end += n_new - n_old;
    }
  }
}

static void
wound (GString *bytes, GArray *places, GRand *dice, GString *story)
{
  static const char *const kinds[] = { "cut", "zeroed", "scrambled", "removed", "inserted" };
  enum {
    CUT,
    ZEROED,
    SCRAMBLED,
    REMOVED,
    INSERTED
  } kind = g_rand_int_range (dice, 0, G_N_ELEMENTS (kinds));
  gsize at = g_rand_int_range (dice, 0, (int) bytes->len + 1);
  gsize size = 1 + roll_size (dice, 1 << 17);

  if (kind != INSERTED)
    size = kind == CUT ? bytes->len - at : MIN (size, bytes->len - at);

  gsize n_new = kind == CUT || kind == REMOVED ? 0 : size;
  g_autofree char *fresh = g_malloc0 (n_new + 1);
  for (gsize i = 0; kind != ZEROED && i < n_new; i++)
    fresh[i] = (char) g_rand_int (dice);
  splice (bytes, places, at, kind == INSERTED ? 0 : size, fresh, n_new);
  g_string_append_printf (story, " %zu bytes %s at %zu;", size, kinds[kind], at);
}

static void
add_once (GArray *numbers, guint32 number)
{
  for (guint i = 0; i < numbers->len; i++)
    if (g_array_index (numbers, guint32, i) == number)
      return;
  g_array_append_val (numbers, number);
}

/* The records whose bytes are all still there, each once. */
static GArray *
list_survivors (const char *whole, const GArray *before, const GString *damaged,
                const GArray *after)
{
  GArray *numbers = g_array_new (FALSE, FALSE, sizeof (guint32));

  for (guint i = 0; i < before->len; i++) {
    Place old = g_array_index (before, Place, i);
    Place now = g_array_index (after, Place, i);

    if (now.end <= damaged->len &&
        memcmp (whole + old.start, damaged->str + now.start, old.end - old.start) == 0)
      add_once (numbers, old.number);
  }
  return numbers;
}

static void
note_block (const EntBlockHeader *header, const float *rows, gpointer numbers)
{
  guint32 number = header->stream;

  for (gsize i = 0; i < header->n_rows; i++)
    if (memcmp ((const void *) (rows + i), &(guint32){ value_of (header->stream, i) },
                sizeof (guint32)) != 0)
      number = G_MAXUINT32;
  g_array_append_val (numbers, number);
}

static void
note_facts (EntRecordType type, GVariantDict *facts, gpointer numbers)
{
  guint32 number = G_MAXUINT32;

  g_variant_dict_lookup (facts, "n", "u", &number);
  g_array_append_val (numbers, number);
}

static void
check_journal (guint32 seed)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (seed);
  g_autofree char *path = scratch_path ("random.journal");
  g_autofree char *whole = NULL;
  gsize size = 0;

  /* Some are longer than the reader's buffer. */
  write_journal (path, dice, seed % 6 == 0 ? 1000 : g_rand_int_range (dice, 1, 100));
  g_assert_true (g_file_get_contents (path, &whole, &size, NULL));
  g_autoptr (GArray) places = find_places ((const guint8 *) whole, size);

  for (guint round = 0; round < N_DAMAGES && !g_test_failed (); round++) {
    g_autoptr (GString) damaged = g_string_new_len (whole, (gssize) size);
    g_autoptr (GArray) moved = g_array_copy (places);
    g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (guint32));
    g_autoptr (GString) story = g_string_new (NULL);

    for (guint i = 0; i < round % (MOST_WOUNDS + 1); i++)
      wound (damaged, moved, dice, story);
    g_unlink (path);
    g_assert_true (g_file_set_contents_full (path, damaged->str, (gssize) damaged->len,
                                             G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_assert_true (ent_journal_read (path, &(EntJournalVisitor){ note_block, note_facts }, found,
                                     &(EntJournalHealth){ 0 }, NULL));

    g_autoptr (GArray) wanted = list_survivors (whole, places, damaged, moved);
    if (found->len != wanted->len ||
        (found->len > 0 && memcmp (found->data, wanted->data, found->len * sizeof (guint32)) != 0))
      g_test_fail_printf ("Seed %u:%s the %u records read are not the %u intact ones", seed,
                          story->str, found->len, wanted->len);
  }
  g_unlink (path);
}

static void
test_intact_records_and_no_others (void)
{
  for (guint32 seed = 1; seed <= N_JOURNALS * (g_test_thorough () ? 30 : 1); seed++)
    check_journal (seed);
}

void
add_journal_properties (void)
{
  g_test_add_func ("/journal/property/intact-records-and-no-others",
                   test_intact_records_and_no_others);
}
