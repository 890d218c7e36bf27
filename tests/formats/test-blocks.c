/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A table is the same however it is cut into blocks, and whether or not it fits the memory. */

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

#include "core/error.h"
#include "formats/importer.h"

#define ONE_BLOCK (8 << 20)
/* With the smallest blocks, so many rows no longer stay in memory. */
#define N_ROWS 1100

typedef EntRecording *(*Importer) (const EntImport *import, GError **error);

static char *path;

static void
save (const GString *text)
{
  g_unlink (path);
  g_assert_true (g_file_set_contents_full (path, text->str, (gssize) text->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static EntRecording *
import_saved (Importer importer, const GString *text, gsize block_size, GError **error)
{
  g_autoptr (EntSettings) options = ent_settings_new (ent_import_options ());
  EntImport import = { path,
                       "table",
                       (goffset) text->len,
                       (const guint8 *) text->str,
                       MIN (text->len, 4096),
                       options,
                       .block_size = block_size };

  return importer (&import, error);
}

static gboolean
sum_block (const double *times, const double *rows, gsize count, gpointer user_data, GError **error)
{
  gpointer *data = user_data;
  const EntStream *stream = data[0];

  g_checksum_update (data[1], (const guchar *) times, count * sizeof (double));
  g_checksum_update (data[1], (const guchar *) rows,
                     count * stream->channels->len * sizeof (double));
  return TRUE;
}

/* All that came of the import, as text. */
static char *
outcome (Importer importer, const GString *text, gsize block_size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (EntRecording) recording = import_saved (importer, text, block_size, &error);
  GString *all = g_string_new (error ? error->message : "");

  for (guint i = 0; recording && i < recording->warnings->len; i++)
    g_string_append_printf (all, "%s\n", (const char *) recording->warnings->pdata[i]);
  for (guint i = 0; recording && i < recording->streams->len; i++) {
    EntStream *stream = ent_recording_stream (recording, i);
    g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_MD5);

    g_assert_true (
        ent_stream_visit (stream, ENT_SPAN_ALL, sum_block, (gpointer[]){ stream, sum }, NULL));
    g_string_append_printf (all, "%zu × %u, %u gaps, %s\n", stream->n_samples,
                            stream->channels->len, stream->gaps->len, g_checksum_get_string (sum));
  }
  return g_string_free (all, FALSE);
}

static void
assert_blocks_agree (Importer importer, const GString *text, const char *expected)
{
  static const gsize sizes[] = { 1, 61, 3000 };

  save (text);

  g_autofree char *whole = outcome (importer, text, ONE_BLOCK);
  if (!strstr (whole, expected))
    g_test_fail_printf ("“%s” lacks “%s”", whole, expected);
  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autofree char *cut = outcome (importer, text, sizes[i]);

    g_assert_cmpstr (cut, ==, whole);
  }
}

/* The format takes the row's number and two others. */
static GString *
make_table (const char *header, const char *format, int first, int step)
{
  GString *text = g_string_new (header);

  for (int i = 0, n = first; i < N_ROWS; i++, n += step)
    g_string_append_printf (text, format, n, n * 37 % 201 - 100, n * 7919 % 10000);
  return text;
}

static void
test_forms (void)
{
  static const char *const cases[][3] = {
    { "time (s),a,b\n", "%d,%d.5,1e-%d\n", "1100 × 2" },
    { "time (s);a\r\n", "%d;%d,%04d\r\n", "1100 × 1" },
    { "time (s),a\r", "%d,\"%d,%04d\"\r", "1100 × 1" },
    { "time (s) a b\n", "  %d \t %d  %d \n\n", "1100 × 2" },
    { "time (s),a,note\n", "%d,%d,\"two\n%d, \"\"lines\"\"\"\n", "on line 2," },
    { "time (s),a,note\n", "\xef\xbb\xbf\"%d\",%d,\"open %d\n", "1100 × 1" },
    { "time (s),a,note\n", "%d,%d,\xb5%d\n# remark\n", "Line 2 is not UTF-8" },
    { "time,a,b\n", "%d:00.5,%d,%d\n", "1100 × 2" },
    { "X[s],EMG 1,X[s],ACC 1\n", "%1$d,%2$d,%1$d.5,%3$d\n", "1100 × 1" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GString) text = make_table (cases[i][0], cases[i][1], 0, 1);

    assert_blocks_agree (ent_table_import, text, cases[i][2]);
  }
}

/* Each comes after the rows from which the layout is learnt. */
static void
test_late_surprises (void)
{
  static const char *const cases[][2] = {
    { "1100;x;1\n1101;2;3\n", "“x” on line 1102" },
    { "1100;1,5;1\n1101;2.5;3\n", "“2.5” on line 1103" },
    { "1100;1,500;1\n", "“1,500” on line 1102" },
    { "1101;1;1\n\n1100;2;3\n1102;1;1\n", "sorted by its time: line 1104" },
    { "1100;1;1\n1101;2", "cut off in line 1103" },
    { "1100;1;1\n\x1a", "1101 × 2" },
    { "2000;1;1\n2001;1;1\n", "1 gaps" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GString) text = make_table ("time (s);a;b\n", "%d;%d;%d\n", 0, 1);

    assert_blocks_agree (ent_table_import, g_string_append (text, cases[i][0]), cases[i][1]);
  }
}

static void
test_long_line (void)
{
  g_autoptr (GString) text = make_table ("time (s),a,b\n", "%d,%d,%d\n", 0, 1);
  g_autofree char *line = g_strnfill ((1 << 20) + 1, '1');

  assert_blocks_agree (ent_table_import, g_string_append (text, line), "Line 1102 is longer");
}

static void
test_utf16 (void)
{
  g_autoptr (GString) narrow = make_table ("time (s),a,b\r\n", "%d,%d,−%d\r\n", 0, 1);
  gsize size = 0;
  g_autofree char *wide = g_convert (narrow->str, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
  g_autoptr (GString) text = g_string_new_len (wide, (gssize) size - 1);

  assert_blocks_agree (ent_table_import, text, "1100 × 2");
}

/* The importer changes these values after it has read them. */
static void
test_changed_values (void)
{
  g_autoptr (GString) text = make_table (
      "PathFileType\t4\t(X/Y/Z)\ta.trc\nDataRate\tNumFrames\tNumMarkers\tUnits\n1\t1100\t1\tm\n"
      "Frame#\tTime\tA\n\t\tX1\tY1\tZ1\n",
      "%1$d\t%1$d.01\t%2$d.5\t%3$d.5\t0.25\n", 1, 1);

  assert_blocks_agree (ent_trc_import, text, "1100 × 3");
}

static void
test_any_part_can_be_read (void)
{
  g_autoptr (GString) text = make_table ("time (s),a,b\n", "%d,%d,%d\n", N_ROWS - 1, -1);
  double values[N_ROWS];

  save (text);

  g_autoptr (EntRecording) recording = import_saved (ent_table_import, text, 1, NULL);
  for (gsize first = 0; first < N_ROWS; first += 97) {
    gsize count = MIN (first + 1, N_ROWS - first);

    g_assert_true (ent_stream_read_channel (ent_recording_stream (recording, 0), 1, first, count,
                                            values, NULL));
    for (gsize i = 0; i < count; i++)
      g_assert_cmpfloat (values[i], ==, (first + i) * 7919 % 10000);
  }
}

static void
test_damage (void)
{
  static const char damage[] = "\n\r,; \"\"\"#-.e\xb5\x1a\0";
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < (g_test_thorough () ? 500 : 8); i++) {
    g_autoptr (GString) text = make_table ("time (s),a,b\r\n", "%d,%d.25,\"%d\"\r\n", 0, 1);

    for (guint n = 0; n < 40; n++)
      text->str[g_rand_int (random) % text->len] = damage[g_rand_int (random) % sizeof damage];
    assert_blocks_agree (ent_table_import, text, "");
  }
}

static void
test_no_room (void)
{
  g_autoptr (GString) text = make_table ("time (s),a,b\n", "%d,%d,%d\n", 0, 1);
  g_autoptr (GError) error = NULL;
  struct rlimit limit;

  save (text);
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &limit);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, limit.rlim_max });

  g_autoptr (EntRecording) recording = import_saved (ent_table_import, text, 1, &error);
  setrlimit (RLIMIT_FSIZE, &limit);
  g_assert_null (recording);
  g_assert_error (error, ENT_ERROR, ENT_ERROR_STORAGE);
  g_assert_nonnull (strstr (error->message, "TMPDIR"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/blocks/forms", test_forms);
  g_test_add_func ("/blocks/late-surprises", test_late_surprises);
  g_test_add_func ("/blocks/long-line", test_long_line);
  g_test_add_func ("/blocks/utf16", test_utf16);
  g_test_add_func ("/blocks/changed-values", test_changed_values);
  g_test_add_func ("/blocks/any-part-can-be-read", test_any_part_can_be_read);
  g_test_add_func ("/blocks/damage", test_damage);
  g_test_add_func ("/blocks/no-room", test_no_room);

  g_close (g_file_open_tmp ("entrain-XXXXXX", &path, NULL), NULL);
  int status = g_test_run ();
  g_unlink (path);
  g_free (path);
  return status;
}
