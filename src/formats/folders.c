/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/folders.h"

#define HEAD_SIZE 4096

gboolean
ent_folder_is_recording (const char *path)
{
  g_autoptr (JsonObject) description = ent_exported_describe (path);

  return description || ent_rig_folder_claims (path, NULL);
}

EntTable *
ent_folder_read_table (const EntImport *import, const char *path, int header_rows,
                       EntRecording *recording, GError **error)
{
  g_autoptr (EntSettings) options = ent_settings_copy (import->options);
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, error);

  if (!file || !ent_settings_set_number (options, "header-rows", header_rows, error))
    return NULL;

  gsize size = g_mapped_file_get_length (file);
  const char *head = size > 0 ? g_mapped_file_get_contents (file) : "";
  EntImport part = { .path = path,
                     .stem = import->stem,
                     .size = (goffset) size,
                     .head = (const guint8 *) head,
                     .head_size = MIN (size, HEAD_SIZE),
                     .options = options,
                     .cancellable = import->cancellable,
                     .block_size = import->block_size };
  EntTable *table = ent_table_read_text (&part, recording, error);

  if (!table && !g_str_equal (path, import->path)) {
    g_autofree char *name = g_filename_display_basename (path);

    g_prefix_error (error, "%s: ", name);
  }
  return table;
}

gboolean
ent_folder_fill_stream (EntStream *stream, EntTimeline *timeline, GError **error)
{
  guint width = stream->channels->len;
  g_autofree guint *columns = g_new (guint, width);

  if (!ent_import_check_values (timeline->count, width, error) ||
      !ent_grid_settle (timeline->table->values, error))
    return FALSE;
  for (guint c = 0; c < width; c++)
    columns[c] = c + 1;
  ent_timeline_fill_stream (timeline, columns, stream);
  return TRUE;
}
