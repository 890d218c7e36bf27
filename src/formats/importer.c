/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/importer.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"

gboolean
ent_import_check_channels (gsize count, GError **error)
{
  return count <= ENT_IMPORT_MAX_CHANNELS ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("The file has more than %d channels. Export fewer."),
                   ENT_IMPORT_MAX_CHANNELS);
}

gboolean
ent_import_check_streams (gsize count, GError **error)
{
  return count <= ENT_IMPORT_MAX_STREAMS ||
         ent_fail (error, ENT_ERROR_FORMAT, _ ("The file has more than %d streams. Export fewer."),
                   ENT_IMPORT_MAX_STREAMS);
}

gboolean
ent_import_check_values (gsize rows, gsize width, GError **error)
{
  gsize count = 0;

  return (g_size_checked_mul (&count, rows, width) && count <= ENT_IMPORT_MAX_VALUES) ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The file holds more than %d million values. Split it into shorter files."),
                   ENT_IMPORT_MAX_VALUES / 1000000);
}

gboolean
ent_import_reserve (double **values, gsize rows, gsize width, GError **error)
{
  if (!ent_import_check_values (rows, width, error))
    return FALSE;

  double *resized = g_try_renew (double, *values, MAX (rows * width, 1));
  if (!resized)
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("There is not enough memory for the file. Split it into shorter files."));
  *values = resized;
  return TRUE;
}

EntStream *
ent_import_add_empty_stream (const EntImport *import, EntRecording *recording, const char *part,
                             const char *module, GPtrArray *channels)
{
  g_autofree char *name = g_strconcat (import->stem, ".", part, NULL);
  EntStream *stream = ent_stream_new (name, module, channels);

  ent_recording_add_stream (recording, stream);
  return stream;
}

EntStream *
ent_import_add_stream (const EntImport *import, EntRecording *recording, const char *module,
                       GPtrArray *channels, gsize n_samples, double *times, double *rows)
{
  return ent_import_add_named_stream (import, recording, "signals", module, channels, n_samples,
                                      times, rows);
}

EntStream *
ent_import_add_named_stream (const EntImport *import, EntRecording *recording, const char *part,
                             const char *module, GPtrArray *channels, gsize n_samples,
                             double *times, double *rows)
{
  EntStream *stream = ent_import_add_empty_stream (import, recording, part, module, channels);

  ent_stream_take_samples (stream, n_samples, times, rows);
  return stream;
}
