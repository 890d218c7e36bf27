/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The coupling rig's old recordings: a folder named year_month_day_hour_minute, of tables with no
 * header. Each row is a time in seconds and the values. */

#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "core/error.h"
#include "core/files.h"
#include "formats/folders.h"
#include "formats/lines.h"
#include "formats/spacing.h"

#define AXES 3
#define HEAD_SIZE 4096
#define TWO_NUMBERS "(\"?(nan|[-+]?[\\d.,]+(e[-+]?\\d+)?)\"?([\\s,;]+|$)){2}"
#define GAP_FACTOR 1.5

const EntRigPart ent_rig_parts[ENT_RIG_N_PARTS] = {
  { "ACC", ENT_KIND_ACCELERATION, "g" },
  { "EMG", ENT_KIND_EMG, "mV" },
  { "FLOW", ENT_KIND_FLOW, "L/min" },
};

static gboolean
head_matches (const char *path, const char *pattern)
{
  guint8 head[HEAD_SIZE];
  FILE *file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? fopen (path, "rbe") : NULL;

  if (!file)
    return FALSE;

  g_autofree char *text = ent_text_head (head, fread (head, 1, sizeof head, file));
  fclose (file);
  return text && g_regex_match_simple (pattern, text, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

/* Under a header, it is an ordinary table. */
static gboolean
starts_with_numbers (const char *path)
{
  return head_matches (path, "\\A\\s*" TWO_NUMBERS);
}

static const EntRigPart *
part_of (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);

  for (const EntRigPart *part = ent_rig_parts; part < ent_rig_parts + ENT_RIG_N_PARTS; part++)
    if (strstr (name, part->word) && !g_str_has_suffix (name, ".json"))
      return part;
  return NULL;
}

static GPtrArray *
list_tables (const char *folder)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name = NULL; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    if (part_of (path))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  g_ptr_array_sort (paths, ent_compare_paths);
  return paths;
}

static char *
folder_of (const char *path)
{
  g_autofree char *whole = g_canonicalize_filename (path, NULL);

  return g_file_test (whole, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&whole)
                                                 : g_path_get_dirname (whole);
}

static char *
start_in_name (const char *folder)
{
  g_auto (GStrv) fields = g_regex_split_simple (
      "/(\\d{4})_(\\d\\d?)_(\\d\\d?)_(\\d\\d?)_(\\d\\d?)(?:\\D[^/]*)?$", folder, G_REGEX_RAW, 0);
  int n[5] = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (n) && g_strv_length (fields) > G_N_ELEMENTS (n); i++)
    n[i] = (int) g_ascii_strtoll (fields[i + 1], NULL, 10);

  g_autoptr (GDateTime) start = g_date_time_new_utc (n[0], n[1], n[2], n[3], n[4], 0);
  return start ? g_date_time_format (start, "%FT%T") : NULL;
}

/* A folder that was renamed is known by holding two of the tables, and none of them twice. */
static gboolean
is_rig_folder (const char *folder)
{
  g_autoptr (GPtrArray) tables = list_tables (folder);
  g_autoptr (GHashTable) parts = g_hash_table_new (NULL, NULL);
  g_autofree char *start = start_in_name (folder);
  guint n_bare = 0;

  for (guint i = 0; i < tables->len; i++) {
    if (starts_with_numbers (tables->pdata[i])) {
      g_hash_table_add (parts, (gpointer) part_of (tables->pdata[i]));
      n_bare++;
    }
  }
  return start ? tables->len > 0 : n_bare >= 2 && n_bare == g_hash_table_size (parts);
}

gboolean
ent_rig_folder_claims (const char *path, const EntSettings *options)
{
  g_autofree char *folder = folder_of (path);

  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return is_rig_folder (folder);
  /* Whoever states the timing of a file means an ordinary table. */
  if (options && (ent_settings_has (options, "rate") || ent_settings_has (options, "time-column")))
    return FALSE;
  return part_of (path) && starts_with_numbers (path) && is_rig_folder (folder);
}

static GPtrArray *
make_channels (const EntRigPart *part, guint count)
{
  g_autofree char *word = g_ascii_strdown (part->word, -1);
  gboolean has_axes = g_str_equal (part->kind, ENT_KIND_ACCELERATION) && count % AXES == 0;
  /* The tables state no units, and EMG may be in volts or millivolts. */
  const char *unit = g_str_equal (part->kind, ENT_KIND_EMG) ? "" : part->unit;
  GPtrArray *channels = ent_channel_array_new ();

  for (guint c = 0; c < count; c++) {
    g_autofree char *name = has_axes
                                ? g_strdup_printf ("%s%u_%c", word, c / AXES + 1, 'x' + c % AXES)
                            : count > 1 ? g_strdup_printf ("%s%u", word, c + 1)
                                        : g_strdup (word);

    g_ptr_array_add (channels, ent_channel_new (name, unit, part->kind));
  }
  return channels;
}

static void
keep_samples (EntTimeline *timeline)
{
  const EntTable *table = timeline->table;

  timeline->count = 0;
  for (gsize row = 0; row < table->n_rows; row++) {
    gboolean has_value = FALSE;

    for (guint c = 1; c < table->width; c++)
      has_value |= !isnan (ent_table_value (table, row, c));
    if (has_value) {
      timeline->times[timeline->count] = ent_table_value (table, row, 0);
      timeline->rows[timeline->count++] = row;
    }
  }
}

/* A signal falls about as often as it rises; a clock seldom does. */
static gboolean
check_is_time (const EntTimeline *timeline, const char *shown, GError **error)
{
  gsize falls = 0;

  for (gsize i = 1; i < timeline->count; i++)
    falls += timeline->times[i] < timeline->times[i - 1];
  return 10 * falls <= timeline->count ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The first column of %s is not a time, as it would be in the old rig’s "
                      "tables. Open the file itself, with --rate HZ."),
                   shown);
}

/* Rows of NaN make a gap however often they come, which the spacing alone would take for normal. */
static void
find_gaps (EntStream *stream, const double *times, const guint *rows)
{
  EntSpacing spacing = ent_spacing_measure (times, stream->n_samples);

  ent_spacing_describe (stream, times);
  if (spacing.even)
    return;
  g_array_set_size (stream->gaps, 0);
  for (gsize i = 1; i < stream->n_samples; i++) {
    EntSpan gap = { times[i - 1] + spacing.usual, times[i] };

    if (times[i] - times[i - 1] >
        (rows[i] > rows[i - 1] + 1 ? GAP_FACTOR * spacing.usual : spacing.gap))
      g_array_append_val (stream->gaps, gap);
  }
}

static gboolean
add_table (const EntImport *import, const char *path, EntRecording *recording, GError **error)
{
  const EntRigPart *part = part_of (path);
  g_autofree char *shown = g_filename_display_basename (path);
  g_autoptr (EntTable) table = ent_folder_read_table (import, path, 0, recording, error);
  g_auto (EntTimeline) timeline = { NULL };

  if (!table || !ent_timeline_init (&timeline, table, error))
    return FALSE;
  keep_samples (&timeline);
  if (!part || timeline.count == 0) {
    ent_recording_warn (recording, _ ("%s holds no samples and was left out."), shown);
    return TRUE;
  }
  if (!check_is_time (&timeline, shown, error) || !ent_timeline_mend (&timeline, recording, error))
    return FALSE;

  g_autofree char *word = g_ascii_strdown (part->word, -1);
  g_autofree char *name = g_strconcat (word, ".signals", NULL);
  EntStream *stream = ent_stream_new (name, "rig-folder", make_channels (part, table->width - 1));
  const double *times = timeline.times;

  ent_recording_add_stream (recording, stream);
  if (!ent_folder_fill_stream (stream, &timeline, error))
    return FALSE;
  find_gaps (stream, times, timeline.rows);
  if (*ent_stream_channel (stream, 0)->unit)
    ent_recording_warn (recording, _ ("%s states no unit, and is taken to be in %s."), shown,
                        part->unit);
  for (guint c = 0; c < table->width; c++)
    ent_table_warn_of_column (table, c, recording);
  return TRUE;
}

EntRecording *
ent_rig_folder_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autofree char *folder = folder_of (import->path);

  recording->start_time = start_in_name (folder);
  if (!g_file_test (import->path, G_FILE_TEST_IS_DIR))
    return add_table (import, import->path, recording, error) ? g_steal_pointer (&recording) : NULL;

  g_autoptr (GPtrArray) tables = list_tables (folder);
  for (guint i = 0; i < tables->len; i++) {
    g_autofree char *shown = g_filename_display_basename (tables->pdata[i]);

    if (!head_matches (tables->pdata[i], "^\\s*" TWO_NUMBERS))
      ent_recording_warn (recording, _ ("%s is no table of numbers and was left out."), shown);
    else if (!add_table (import, tables->pdata[i], recording, error))
      return NULL;
  }
  if (recording->streams->len == 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("No ACC, EMG or FLOW table in it holds samples."));
    return NULL;
  }
  recording->path = g_steal_pointer (&folder);
  return g_steal_pointer (&recording);
}
