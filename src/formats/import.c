/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/import.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/adjust.h"
#include "formats/folders.h"
#include "formats/importer.h"
#include "formats/mapping.h"
#include "formats/merge.h"
#include "session/reader.h"

#define HEAD_SIZE 4096
#define JOURNAL_SUFFIX ".journal"

static const EntSettingSpec import_options[] = {
  { "rate", ENT_SETTING_NUMBER, N_ ("Sample rate"), N_ ("For a table with no time column"), "Hz",
    .min = 1e-6, .max = 1e9 },
  { "time-column", ENT_SETTING_TEXT, N_ ("Time column"),
    N_ ("The name or number of a table’s time column, or “none”"), .advanced = TRUE },
  { "time-unit", ENT_SETTING_CHOICE, N_ ("Time unit"),
    N_ ("The unit of the numbers in a table’s time column"), .choices = "s|ms|us|ns|min|h|d",
    .advanced = TRUE },
  { "date-order", ENT_SETTING_CHOICE, N_ ("Date order"),
    N_ ("Whether 01/02/2024 has the day or the month first"), .choices = "dmy|mdy",
    .advanced = TRUE },
  { "decimal", ENT_SETTING_CHOICE, N_ ("Decimal mark"), N_ ("The mark before a table’s decimals"),
    .choices = "point|comma", .advanced = TRUE },
  { "encoding", ENT_SETTING_TEXT, N_ ("Encoding"),
    N_ ("The code page of a text file, such as windows-1250"), .advanced = TRUE },
  { "header-rows", ENT_SETTING_INTEGER, N_ ("Header rows"),
    N_ ("How many rows above a table’s data name its columns"), .min = 0, .max = 10,
    .advanced = TRUE },
  { "sheet", ENT_SETTING_TEXT, N_ ("Sheet"), N_ ("The name or number of a workbook’s sheet"),
    .advanced = TRUE },
  { "scale", ENT_SETTING_TEXT_LIST, N_ ("Scale"),
    N_ ("CHANNEL=FACTOR multiplies a channel, as in “acc*=1/256”"), .advanced = TRUE },
  { "unit", ENT_SETTING_TEXT_LIST, N_ ("Unit"),
    N_ ("CHANNEL=UNIT states a channel’s unit, as in “acc*=g”"), .advanced = TRUE },
  { "kind", ENT_SETTING_TEXT_LIST, N_ ("Kind"),
    N_ ("CHANNEL=KIND states what a channel measures, as in “A1=belt”"), .advanced = TRUE },
  { "column", ENT_SETTING_TEXT_LIST, N_ ("Kind and unit"),
    N_ ("HEADER=KIND[:UNIT] states both, as in “O2 uptake=vo2:L/min”"), .advanced = TRUE },
  { NULL },
};

const EntSettingSpec *
ent_import_options (void)
{
  return import_options;
}

static EntRecording *
import_session (const EntImport *import, GError **error)
{
  if (!ent_opensignals_h5_holds (import->path))
    return ent_session_open (import->path, error);

  g_autofree char *shown = g_filename_display_name (import->path);
  EntRecording *recording = ent_opensignals_h5_import (import, error);
  if (!recording)
    g_prefix_error (error, "%s: ", shown);
  return recording;
}

/* Text has no signature, so the table reader takes whatever no importer claims. */
static const struct {
  gboolean (*sniff) (const guint8 *head, gsize size);
  EntRecording *(*import) (const EntImport *import, GError **error);
} importers[] = {
  { ent_session_sniff, import_session },
  { ent_wav_sniff, ent_wav_import },
  { ent_xlsx_sniff, ent_xlsx_import },
  { ent_spreadsheet_ml_sniff, ent_spreadsheet_ml_import },
  { ent_zan_sniff, ent_zan_import },
  { ent_xdf_sniff, ent_xdf_import },
  { ent_opensignals_text_sniff, ent_opensignals_text_import },
  { ent_edf_sniff, ent_edf_import },
  { ent_c3d_sniff, ent_c3d_import },
  { ent_trc_sniff, ent_trc_import },
};

static gboolean
fail_as_journal (const char *path, gsize session_length, GError **error)
{
  g_autofree char *session = g_strndup (path, session_length);
  g_autofree char *shown = g_filename_display_name (session);
  g_autofree char *quoted = g_shell_quote (shown);

  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("This recording is still running or was interrupted. Once it has stopped, "
                      "run: entrain-cli recover %s"),
                   quoted);
}

static gboolean
fail_as_unreadable (const char *path, int code, GError **error)
{
  g_autofree char *journal = g_strconcat (path, JOURNAL_SUFFIX, NULL);

  if (code != ENOENT)
    return ent_fail (error, ENT_ERROR_FAILED, _ ("The file cannot be read: %s."),
                     g_strerror (code));
  if (g_file_test (journal, G_FILE_TEST_EXISTS))
    return fail_as_journal (path, strlen (path), error);
  return ent_fail (error, ENT_ERROR_FAILED, _ ("There is no such file."));
}

static gboolean
read_head (EntImport *import, guint8 head[HEAD_SIZE], GError **error)
{
  struct stat status;

  if (stat (import->path, &status) != 0)
    return fail_as_unreadable (import->path, errno, error);
  if (S_ISDIR (status.st_mode))
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("This is a folder. Name the files in it."));
  if (!S_ISREG (status.st_mode))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("This is a pipe or a device. Save its data to a file first."));
  if (g_str_has_suffix (import->path, JOURNAL_SUFFIX))
    return fail_as_journal (import->path, strlen (import->path) - strlen (JOURNAL_SUFFIX), error);

  FILE *file = fopen (import->path, "rbe");
  if (!file)
    return fail_as_unreadable (import->path, errno, error);
  import->size = status.st_size;
  import->head = head;
  import->head_size = fread (head, 1, HEAD_SIZE, file);

  int code = ferror (file) ? errno : 0;
  fclose (file);
  if (code)
    return fail_as_unreadable (import->path, code, error);
  return import->head_size > 0 || ent_fail (error, ENT_ERROR_FORMAT, _ ("The file is empty."));
}

static char *
stem_of (const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  char *dot = strrchr (name, '.');

  if (dot && dot != name)
    *dot = '\0';
  return ent_printable (name);
}

static EntRecording *
import_by_content (const EntImport *import, GError **error)
{
  for (gsize i = 0; i < G_N_ELEMENTS (importers); i++)
    if (importers[i].sniff (import->head, import->head_size))
      return importers[i].import (import, error);
  return ent_import_check_supported (import, error) ? ent_table_import (import, error) : NULL;
}

static EntRecording *
import_path (EntImport *import, guint8 head[HEAD_SIZE], GError **error)
{
  g_autoptr (JsonObject) description = ent_exported_describe (import->path);

  if (description)
    return ent_exported_import (import, description, error);
  if (ent_rig_folder_claims (import->path, import->options))
    return ent_rig_folder_import (import, error);
  return read_head (import, head, error) ? import_by_content (import, error) : NULL;
}

static EntRecording *
open_file (const char *path, const EntSettings *options, EntPreview *preview,
           GCancellable *cancellable, GError **error)
{
  g_autofree char *stem = stem_of (path);
  g_autofree char *shown = g_filename_display_name (path);
  EntImport import = { path, stem, .options = options, .cancellable = cancellable,
                       .preview = preview };
  EntRecording *recording = NULL;
  GError *failure = NULL;
  guint8 head[HEAD_SIZE];

  if (!g_cancellable_set_error_if_cancelled (cancellable, &failure))
    recording = import_path (&import, head, &failure);
  if (!recording) {
    /* The session reader names the file itself. */
    if (!ent_session_sniff (head, import.head_size))
      g_prefix_error (&failure, "%s: ", shown);
    g_propagate_error (error, failure);
  } else if (!recording->path) {
    recording->path = g_strdup (path);
  }
  return recording;
}

EntRecording *
ent_recording_preview (const char *const *paths, const EntSettings *options, EntPreview *preview,
                       GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (paths && paths[0], NULL);

  g_autoptr (EntSettings) defaults = ent_settings_new (import_options);
  g_autoptr (GPtrArray) parts =
      g_ptr_array_new_with_free_func ((GDestroyNotify) ent_recording_unref);
  g_autoptr (EntSettings) resolved = ent_mapping_resolve_time (options ? options : defaults, error);

  if (!resolved)
    return NULL;
  options = resolved;
  for (; *paths; paths++) {
    EntRecording *part = open_file (*paths, options, preview, cancellable, error);

    if (!part)
      return NULL;
    g_ptr_array_add (parts, part);
    preview = NULL;
  }

  g_autoptr (EntRecording) recording =
      parts->len == 1 ? ent_recording_ref (parts->pdata[0]) : ent_recordings_merge (parts);
  if (!ent_recording_correct (recording, options, error))
    return NULL;
  return g_steal_pointer (&recording);
}

EntRecording *
ent_recording_open_all (const char *const *paths, const EntSettings *options,
                        GCancellable *cancellable, GError **error)
{
  return ent_recording_preview (paths, options, NULL, cancellable, error);
}

EntRecording *
ent_recording_open (const char *path, const EntSettings *options, GCancellable *cancellable,
                    GError **error)
{
  return ent_recording_open_all ((const char *[]){ path, NULL }, options, cancellable, error);
}
