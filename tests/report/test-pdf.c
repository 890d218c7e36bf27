/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

#include "core/error.h"
#include "core/program.h"
#include "report/report.h"
#include "samples.h"

typedef struct {
  char *folder;
  char *path;
} Fixture;

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->folder = g_dir_make_tmp ("entrain-report-XXXXXX", NULL);
  fixture->path = g_build_filename (fixture->folder, "report.pdf", NULL);
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  g_unlink (fixture->path);
  /* This fails if a temporary file was left behind. */
  g_assert_no_errno (g_rmdir (fixture->folder));
  g_free (fixture->folder);
  g_free (fixture->path);
}

/* The text as Poppler reads it, with a form feed after each page. */
static char *
read_text (const char *path)
{
  const char *argv[] = { "pdftotext", "-raw", path, "-", NULL };
  g_autoptr (GError) error = NULL;
  g_autofree char *complaints = NULL;
  char *text = NULL;

  g_spawn_sync (NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &text, &complaints,
                NULL, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (complaints, ==, "");
  return text;
}

static char *
write_and_read (const EntResult *result, const char *path)
{
  g_assert_true (ent_report_write (&result, 1, path, NULL));
  return read_text (path);
}

static void
assert_holds (const char *text, const char *phrase)
{
  if (!strstr (text, phrase))
    g_error ("“%s” is missing from:\n%s", phrase, text);
}

static void
test_sections (Fixture *fixture, gconstpointer data)
{
  static const char *const in_order[] = {
    "Sample analysis",
    "treadmill.h5",
    "Recovered after",
    "2024-03-05 14:30:00 +01:00",
    "68.5 kg",
    "1 gap, in which mask.flow lost 0.250 s",
    "locked to the stride",
    "161.3",
    "not calibrated",
    "4321",
    "Time (ms)",
    "Figure 1. Flow. Inspiration",
    "1002.25",
    "mask.flow 1000 100.000 1 0.250 -87.3",
    "Contacts are the peaks",
    "0.30 s",
    "mask.flow 1.03120",
  };
  g_autoptr (EntResult) result = sample_typical (3);
  g_autofree char *text = write_and_read (result, fixture->path);
  const char *rest = text;

  for (gsize i = 0; i < G_N_ELEMENTS (in_order); i++) {
    assert_holds (rest, in_order[i]);
    rest = strstr (rest, in_order[i]);
  }
  assert_holds (text, ent_program_version ());
  g_assert_null (strstr (text, "Jitter"));
  g_assert_null (strstr (text, "For programs"));
}

static void
test_pages (Fixture *fixture, gconstpointer data)
{
  g_autoptr (EntResult) simulated = sample_typical (5000);
  g_autoptr (EntResult) real = sample_blank ("real.csv");

  g_assert_true (
      ent_report_write ((const EntResult *[]){ simulated, real }, 2, fixture->path, NULL));

  g_autofree char *text = read_text (fixture->path);
  g_auto (GStrv) pages = g_strsplit (text, "\f", -1);
  guint n_pages = g_strv_length (pages) - 1;

  for (guint i = 0; i < n_pages; i++) {
    g_autofree char *number = g_strdup_printf ("Page %u of %u", i + 1, n_pages);

    assert_holds (pages[i], number);
    g_assert_cmpint (strstr (pages[i], "Simulated data") != NULL, ==, i + 1 < n_pages);
    if (strstr (pages[i], " yes\n"))
      assert_holds (pages[i], "Regular");
  }
  for (int row = 0; row < 300; row++) {
    g_autofree char *start = g_strdup_printf ("%d.25 ", 1000 + row);

    assert_holds (text, start);
    g_assert_true (strstr (text, start) == g_strrstr (text, start));
  }
  assert_holds (text, "Table 1, continued");
  assert_holds (text, "The first 300 of 5000 rows");
  assert_holds (pages[n_pages - 1], "real.csv");
}

static void
test_awkward_text (Fixture *fixture, gconstpointer data)
{
  g_autoptr (EntResult) result = sample_awkward ();
  g_autofree char *text = write_and_read (result, fixture->path);

  assert_holds (text, SAMPLE_MARKUP " " SAMPLE_NON_LATIN);
  assert_holds (text, SAMPLE_MARKUP ": Windows");
  assert_holds (text, "essay");
  assert_holds (text, "0.93");
  for (int column = 0; column < 30; column++) {
    g_autofree char *cell = g_strdup_printf ("%d.0", 700 + column);

    assert_holds (text, cell);
  }
}

static void
test_without_recording (Fixture *fixture, gconstpointer data)
{
  g_autoptr (EntResult) result = sample_advanced ();
  g_autofree char *text = write_and_read (result, fixture->path);
  g_autofree char *plain = ent_report_text (result);
  g_autofree char *json = ent_report_json (result);

  assert_holds (text, "Heart rate (right)");
  assert_holds (text, "Warm-up");
  assert_holds (text, "(dB)");
  assert_holds (text, "Figure 5. Nine panels");
  assert_holds (plain, "Sample study");
  assert_holds (json, "\"file\":null");
}

/* Two analyses of one recording list its edits once. */
static void
test_edits (Fixture *fixture, gconstpointer data)
{
  static const char *const phrases[] = { "Step removed ankle/x 1.250", "2.00 3.50 1.50",
                                         "Sprint 4.00 9.00 5.00 30.00", "mask -0.0350" };
  g_autoptr (EntResult) first = sample_blank ("edited.h5");
  g_autoptr (EntResult) second = ent_result_new ("other", "Other", first->recording);

  first->edits = ent_edits_new (first->recording);
  ent_edits_remove_event (first->edits, "step:ankle/x", 1.25);
  ent_edits_exclude (first->edits, (EntSpan){ 2, 3.5 });
  ent_edits_add_trial (first->edits, (EntSpan){ 4, 9 }, "Sprint", 30);
  ent_edits_set_offset (first->edits, "mask", -0.035);
  second->span.start += 1;
  second->edits = ent_edits_copy (first->edits);
  g_assert_true (ent_report_write ((const EntResult *[]){ first, second }, 2, fixture->path, NULL));

  g_autofree char *text = read_text (fixture->path);
  for (gsize i = 0; i < G_N_ELEMENTS (phrases); i++) {
    assert_holds (text, phrases[i]);
    g_assert_true (strstr (text, phrases[i]) == g_strrstr (text, phrases[i]));
  }
}

static void
test_progress_and_cancelling (Fixture *fixture, gconstpointer data)
{
  g_autoptr (EntResult) result = sample_blank ("a.csv");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  int progress = 0;
  EntReport report = { (const EntResult *[]){ result }, 1, cancellable, &progress };

  g_assert_true (ent_report_save (&report, fixture->path, NULL));
  g_assert_cmpint (progress, ==, 1000);
  g_unlink (fixture->path);
  g_cancellable_cancel (cancellable);
  g_assert_false (ent_report_save (&report, fixture->path, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (g_file_test (fixture->path, G_FILE_TEST_EXISTS));
}

static void
assert_refused (const char *path, EntError code, const char *phrase)
{
  g_autoptr (EntResult) result = sample_blank ("new.csv");
  g_autoptr (GError) error = NULL;

  g_assert_false (ent_report_write ((const EntResult *[]){ result }, 1, path, &error));
  g_assert_error (error, ENT_ERROR, (int) code);
  assert_holds (error->message, path);
  assert_holds (error->message, phrase);
}

static void
test_refusals (Fixture *fixture, gconstpointer data)
{
  g_autofree char *word = g_build_filename (fixture->folder, "report.docx", NULL);
  g_autofree char *astray = g_build_filename (fixture->folder, "missing", "report.pdf", NULL);
  g_autofree char *kept = NULL;

  assert_refused (word, ENT_ERROR_USAGE, ".pdf");
  assert_refused (astray, ENT_ERROR_STORAGE, "folder does not exist");

  g_assert_no_errno (g_mkdir (fixture->path, 0700));
  assert_refused (fixture->path, ENT_ERROR_STORAGE, "not an earlier export");
  g_assert_no_errno (g_rmdir (fixture->path));

  g_assert_true (g_file_set_contents (fixture->path, "%PDF-1.4 a thesis", -1, NULL));
  g_assert_false (ent_report_check_path (fixture->path, NULL));
  assert_refused (fixture->path, ENT_ERROR_STORAGE, "not an earlier export");
  g_assert_true (g_file_get_contents (fixture->path, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, "%PDF-1.4 a thesis");
}

/* A limit on the size of files stands in for a disk that fills up. */
static void
test_failure_keeps_earlier_report (Fixture *fixture, gconstpointer data)
{
  g_autoptr (EntResult) result = sample_blank ("earlier.csv");
  g_autofree char *before = write_and_read (result, fixture->path);
  struct rlimit limit;

  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &limit));
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 2000, limit.rlim_max }));
  assert_refused (fixture->path, ENT_ERROR_STORAGE, g_strerror (EFBIG));
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &limit));

  g_autofree char *after = read_text (fixture->path);
  g_assert_cmpstr (after, ==, before);
}

static gpointer
write_typical (gpointer path)
{
  g_autoptr (EntResult) result = sample_typical (20);

  return write_and_read (result, path);
}

/* Both threads write the same file, so each also replaces a whole report with a whole report. */
static void
test_threads (Fixture *fixture, gconstpointer data)
{
  GThread *worker = g_thread_new ("report", write_typical, fixture->path);
  g_autofree char *here = write_typical (fixture->path);
  g_autofree char *there = g_thread_join (worker);

  assert_holds (there, "locked to the stride");
  g_assert_cmpstr (here, ==, there);
}

static void
add_test (const char *name, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (name, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_test ("/pdf/sections", test_sections);
  add_test ("/pdf/pages", test_pages);
  add_test ("/pdf/awkward-text", test_awkward_text);
  add_test ("/pdf/without-recording", test_without_recording);
  add_test ("/pdf/edits", test_edits);
  add_test ("/pdf/progress-and-cancelling", test_progress_and_cancelling);
  add_test ("/pdf/refusals", test_refusals);
  add_test ("/pdf/failure-keeps-earlier-report", test_failure_keeps_earlier_report);
  add_test ("/pdf/threads", test_threads);
  return g_test_run ();
}
