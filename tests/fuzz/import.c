/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Opens files as the import dialog does. The input is a line of options, as key=value between
 * semicolons, and then the files: each is FUZZ_PART, its name on a line, and its bytes.
 *
 * Beside the options, "as=folder" opens their folder, and "as=zip" packs them into a workbook,
 * whose checksums would otherwise stop every mutation. */

#include <archive.h>
#include <archive_entry.h>

#include "formats/import.h"
#include "fuzz.h"
#include "session/reader.h"

#define FOLDER "2020_1_2_3_4"
#define MOST_FILES 8
#define LONGEST_NAME 64

typedef struct {
  char *name;
  FuzzBytes contents;
} Part;

static char *
read_options (FuzzBytes line, EntSettings *options)
{
  char *packing = NULL;

  while (line.size > 0) {
    FuzzBytes assignment = fuzz_cut (&line, ";");
    g_autofree char *key = fuzz_cut_text (&assignment, "=");
    g_autofree char *value = fuzz_cut_text (&assignment, ";");

    if (!g_utf8_validate (value, -1, NULL))
      continue;
    if (g_str_equal (key, "as") && !packing)
      packing = g_steal_pointer (&value);
    else
      ent_settings_set (options, key, value, NULL);
  }
  return packing;
}

static void
part_clear (gpointer part)
{
  g_free (((Part *) part)->name);
}

static GArray *
split_parts (FuzzBytes input)
{
  GArray *parts = g_array_new (FALSE, FALSE, sizeof (Part));

  g_array_set_clear_func (parts, part_clear);
  while (input.size > 0 && parts->len < MOST_FILES) {
    Part part = { .contents = fuzz_cut (&input, FUZZ_PART) };

    part.name = fuzz_cut_text (&part.contents, "\n");
    /* HDF5 has its own parser. */
    if (*part.name && strlen (part.name) <= LONGEST_NAME && g_str_is_ascii (part.name) &&
        !ent_session_sniff (part.contents.data, part.contents.size))
      g_array_append_val (parts, part);
    else
      g_free (part.name);
  }
  return parts;
}

static char *
write_zip (const GArray *parts)
{
  char *path = fuzz_path ("book.xlsx");
  struct archive *zip = archive_write_new ();
  struct archive_entry *entry = archive_entry_new ();

  archive_write_set_format_zip (zip);
  archive_write_zip_set_compression_store (zip);
  archive_write_set_bytes_per_block (zip, 0);
  g_assert_cmpint (archive_write_open_filename (zip, path), ==, ARCHIVE_OK);
  archive_entry_set_filetype (entry, AE_IFREG);
  for (guint i = 0; i < parts->len; i++) {
    const Part *part = &g_array_index (parts, Part, i);

    archive_entry_set_pathname (entry, part->name);
    archive_entry_set_size (entry, (la_int64_t) part->contents.size);
    archive_write_header (zip, entry);
    archive_write_data (zip, part->contents.data, part->contents.size);
  }
  archive_entry_free (entry);
  archive_write_free (zip);
  return path;
}

/* Returns the paths to open. A name can lead nowhere but into the folder. */
static GStrv
write_files (const GArray *parts, const char *packing)
{
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();
  gboolean is_zip = g_strcmp0 (packing, "zip") == 0;
  gboolean is_folder = g_strcmp0 (packing, "folder") == 0;

  if (is_zip || is_folder) {
    g_autofree char *path = is_zip ? write_zip (parts) : fuzz_path (FOLDER);

    g_strv_builder_add (paths, path);
  }
  for (guint i = 0; !is_zip && i < parts->len; i++) {
    const Part *part = &g_array_index (parts, Part, i);

    g_strdelimit (part->name, "/", '_');
    if (part->name[0] == '.')
      part->name[0] = '_';

    g_autofree char *name = g_build_filename (is_folder ? FOLDER : "files", part->name, NULL);
    g_autofree char *path = fuzz_write (name, part->contents);
    if (!is_folder && (i == 0 || !g_str_has_suffix (name, ".json")))
      g_strv_builder_add (paths, path);
  }
  return g_strv_builder_end (paths);
}

static void
check_preview (const EntPreview *preview)
{
  g_assert_cmpint (preview->time, <, (int) preview->names->len);
  for (guint i = 0; i < preview->sheets->len; i++)
    fuzz_check_text (preview->sheets->pdata[i]);
  for (guint i = 0; i < preview->names->len; i++)
    fuzz_check_text (preview->names->pdata[i]);
  for (guint i = 0; i < preview->rows->len; i++) {
    g_assert_cmpuint (g_strv_length (preview->rows->pdata[i]), ==, preview->names->len);
    for (GStrv cell = preview->rows->pdata[i]; *cell; cell++)
      fuzz_check_text (*cell);
  }
}

gboolean
fuzz_import (const FuzzTarget *target, FuzzBytes input)
{
  FuzzBytes head = fuzz_cut (&input, FUZZ_PART);
  g_autoptr (EntSettings) options = ent_settings_new (ent_import_options ());
  g_autofree char *packing = read_options (fuzz_cut (&head, "\n"), options);
  g_autoptr (GArray) parts = split_parts (input);

  if (parts->len == 0)
    return FALSE;

  g_auto (GStrv) paths = write_files (parts, packing);
  g_autoptr (EntPreview) preview = ent_preview_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (EntRecording) recording =
      ent_recording_preview ((const char *const *) paths, options, preview, NULL, &error);

  check_preview (preview);
  if (recording)
    fuzz_check_recording (recording);
  return fuzz_check_outcome (recording != NULL, error);
}
