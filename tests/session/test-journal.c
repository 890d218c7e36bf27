/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>
#include <string.h>

#include "bench.h"
#include "journal-properties.h"
#include "scratch.h"
#include "session/journal-reader.h"

#define N_BLOCKS 12
#define BLOCK_ROWS 5
#define BLOCK_BYTES (sizeof (EntFrame) + sizeof (EntBlockHeader) + BLOCK_ROWS * sizeof (float))

typedef struct {
  char *path;
  char *bytes;
  gsize size;
  gsize block_at[N_BLOCKS];
} Fixture;

typedef struct {
  gboolean seen[N_BLOCKS];
  guint n_declarations;
} Reading;

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->path = scratch_path ("bench.journal");

  EntJournal *journal = ent_journal_create (fixture->path, NULL);
  bench_declare (journal, 1, "board", "x", 100, 0, FALSE);
  for (guint i = 0; i < N_BLOCKS; i++)
    bench_add_rows (journal, 1, 1, i * BLOCK_ROWS, BLOCK_ROWS,
                    (i * BLOCK_ROWS + BLOCK_ROWS - 1) / 100.0);
  ent_journal_free (journal);
  g_assert_true (g_file_get_contents (fixture->path, &fixture->bytes, &fixture->size, NULL));

  EntFrame frame;
  for (gsize at = strlen (ENT_JOURNAL_BANNER), n = 0; at < fixture->size;
       at += sizeof frame + frame.size) {
    memcpy (&frame, fixture->bytes + at, sizeof frame);
    if (frame.type == ENT_RECORD_BLOCK)
      fixture->block_at[n++] = at;
  }
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  g_free (fixture->bytes);
  g_free (fixture->path);
}

static void
note_block (const EntBlockHeader *header, const float *rows, gpointer user_data)
{
  Reading *reading = user_data;

  g_assert_cmpuint (header->n_rows, ==, BLOCK_ROWS);
  for (guint i = 0; i < BLOCK_ROWS; i++)
    g_assert_cmpfloat (rows[i], ==, header->first + i);
  reading->seen[header->first / BLOCK_ROWS] = TRUE;
}

static void
note_facts (EntRecordType type, GVariantDict *facts, gpointer user_data)
{
  ((Reading *) user_data)->n_declarations += type == ENT_RECORD_STREAM;
}

/* Saves the first `size` bytes, with the one at `flipped` inverted if it is among them. */
static void
save_spoilt (Fixture *fixture, gsize size, gsize flipped)
{
  g_autofree char *bytes = g_memdup2 (fixture->bytes, fixture->size);

  if (flipped < size)
    bytes[flipped] = (char) ~bytes[flipped];
  g_unlink (fixture->path);
  g_assert_true (
      g_file_set_contents_full (fixture->path, bytes, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static Reading
read_back (const Fixture *fixture)
{
  Reading reading = { 0 };

  g_assert_true (ent_journal_read (fixture->path, &(EntJournalVisitor){ note_block, note_facts },
                                   &reading, &(EntJournalHealth){ 0 }, NULL));
  return reading;
}

static void
test_cut_at_any_byte (Fixture *fixture, gconstpointer data)
{
  for (gsize size = 0; size <= fixture->size; size++) {
    save_spoilt (fixture, size, size);

    Reading reading = read_back (fixture);
    for (guint i = 0; i < N_BLOCKS; i++)
      g_assert_cmpint (reading.seen[i], ==, fixture->block_at[i] + BLOCK_BYTES <= size);
  }
}

static void
test_damaged_at_any_byte (Fixture *fixture, gconstpointer data)
{
  for (gsize at = 0; at < fixture->size; at++) {
    save_spoilt (fixture, fixture->size, at);

    Reading reading = read_back (fixture);
    g_assert_cmpuint (reading.n_declarations, ==, 1);
    for (guint i = 0; i < N_BLOCKS; i++)
      g_assert_cmpint (reading.seen[i], ==,
                       at < fixture->block_at[i] || at >= fixture->block_at[i] + BLOCK_BYTES);
  }
}

static void
test_damaged_block_becomes_a_gap (Fixture *fixture, gconstpointer data)
{
  gboolean damaged = FALSE;

  save_spoilt (fixture, fixture->size, fixture->block_at[4] + BLOCK_BYTES - 1);

  g_autoptr (EntRecording) session = bench_build (fixture->path, &damaged);
  const EntStream *stream = ent_recording_stream (session, 0);
  g_autofree double *times = bench_times (stream);
  g_autofree double *values = bench_values (stream);
  g_assert_true (damaged);
  g_assert_true (session->recovered);
  g_assert_cmpuint (stream->n_samples, ==, (N_BLOCKS - 1) * BLOCK_ROWS);
  g_assert_cmpfloat_with_epsilon (ent_stream_lost_time (stream), BLOCK_ROWS / 100.0, 1e-6);
  for (gsize i = 0; i < stream->n_samples; i++)
    g_assert_cmpfloat_with_epsilon (times[i], values[i] / 100, 1e-6);
}

static void
test_damaged_declaration_costs_nothing (Fixture *fixture, gconstpointer data)
{
  save_spoilt (fixture, fixture->size, strlen (ENT_JOURNAL_BANNER) + 30);

  g_autoptr (EntRecording) session = bench_build (fixture->path, NULL);
  g_assert_cmpuint (ent_recording_stream (session, 0)->n_samples, ==, N_BLOCKS * BLOCK_ROWS);
}

static void
count_rows (const EntBlockHeader *header, const float *rows, gpointer user_data)
{
  guint64 *n_rows = user_data;

  g_assert_cmpuint (header->first, ==, *n_rows);
  *n_rows += header->n_rows;
  g_assert_cmpfloat (rows[header->n_rows - 1], ==, *n_rows - 1);
}

/* Long and short ones in turn, so that they lie across the ends of the reader's reads. */
static void
test_records_of_any_size (Fixture *fixture, gconstpointer data)
{
  const guint most_rows = (ENT_JOURNAL_MAX_PAYLOAD - sizeof (EntBlockHeader)) / sizeof (float);
  EntJournalHealth health;
  guint64 n_written = 0;
  guint64 n_read = 0;

  g_unlink (fixture->path);
  EntJournal *journal = ent_journal_create (fixture->path, NULL);
  for (guint i = 0; i < 100; i++) {
    guint n_rows = most_rows >> (i * 7 % 18);

    bench_add_rows (journal, 1, 1, n_written, n_rows, i);
    n_written += n_rows;
  }
  ent_journal_free (journal);

  g_assert_true (
      ent_journal_read (fixture->path, &(EntJournalVisitor){ count_rows }, &n_read, &health, NULL));
  g_assert_cmpuint (n_read, ==, n_written);
  g_assert_cmpuint (health.damaged_bytes + health.tail_bytes, ==, 0);
}

/* The check value of CRC-32, whichever library computes it. */
static void
test_checksum (void)
{
  guint32 start = ent_journal_checksum (ent_journal_checksum (0, "1234", 4), NULL, 0);

  g_assert_cmphex (ent_journal_checksum (start, "56789", 5), ==, 0xCBF43926);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/journal/cut", Fixture, NULL, set_up, test_cut_at_any_byte, tear_down);
  g_test_add ("/journal/damaged", Fixture, NULL, set_up, test_damaged_at_any_byte, tear_down);
  g_test_add ("/journal/damaged-block", Fixture, NULL, set_up, test_damaged_block_becomes_a_gap,
              tear_down);
  g_test_add ("/journal/damaged-declaration", Fixture, NULL, set_up,
              test_damaged_declaration_costs_nothing, tear_down);
  g_test_add ("/journal/any-size", Fixture, NULL, set_up, test_records_of_any_size, tear_down);
  g_test_add_func ("/journal/checksum", test_checksum);
  add_journal_properties ();
  return scratch_run_tests ();
}
