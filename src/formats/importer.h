/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/import.h"

/* Far above real files; they turn a wrong file into a message before it fills the memory. */
#define ENT_IMPORT_MAX_CHANNELS 4096
#define ENT_IMPORT_MAX_STREAMS 256
#define ENT_IMPORT_MAX_VALUES 500000000

/* A file on its way in. */
typedef struct {
  const char *path;
  const char *stem; /* its name without folder and extension, as UTF-8 */
  goffset size;
  const guint8 *head; /* its first bytes */
  gsize head_size;
  const EntSettings *options; /* never NULL */
  GCancellable *cancellable;
  EntPreview *preview; /* NULL unless somebody wants one */
  gsize block_size;    /* of a table's text, or 0 for the usual one. No result depends on it. */
} EntImport;

/* A block, its cells and their values fit a processor's second cache together. */
static inline gsize
ent_import_block_size (const EntImport *import)
{
  return import->block_size ? import->block_size : 256 << 10;
}

/* Fails, saying what the file is and what to do, if it is of a kind that has no importer. */
gboolean ent_import_check_supported (const EntImport *import, GError **error);

/* The importers. Their errors give the cause, and the caller adds the file's name. */
gboolean ent_edf_sniff (const guint8 *head, gsize size);
EntRecording *ent_edf_import (const EntImport *import, GError **error);
gboolean ent_wav_sniff (const guint8 *head, gsize size);
EntRecording *ent_wav_import (const EntImport *import, GError **error);
gboolean ent_xlsx_sniff (const guint8 *head, gsize size);
EntRecording *ent_xlsx_import (const EntImport *import, GError **error);
gboolean ent_spreadsheet_ml_sniff (const guint8 *head, gsize size);
EntRecording *ent_spreadsheet_ml_import (const EntImport *import, GError **error);
gboolean ent_zan_sniff (const guint8 *head, gsize size);
EntRecording *ent_zan_import (const EntImport *import, GError **error);
gboolean ent_opensignals_text_sniff (const guint8 *head, gsize size);
EntRecording *ent_opensignals_text_import (const EntImport *import, GError **error);
gboolean ent_opensignals_h5_holds (const char *path);
EntRecording *ent_opensignals_h5_import (const EntImport *import, GError **error);
gboolean ent_xdf_sniff (const guint8 *head, gsize size);
EntRecording *ent_xdf_import (const EntImport *import, GError **error);
gboolean ent_c3d_sniff (const guint8 *head, gsize size);
EntRecording *ent_c3d_import (const EntImport *import, GError **error);
gboolean ent_trc_sniff (const guint8 *head, gsize size);
EntRecording *ent_trc_import (const EntImport *import, GError **error);
EntRecording *ent_table_import (const EntImport *import, GError **error);

/* These fail beyond the limits. */
gboolean ent_import_check_channels (gsize count, GError **error);
gboolean ent_import_check_streams (gsize count, GError **error);
gboolean ent_import_check_values (gsize rows, gsize width, GError **error);

/* Resizes `values` to hold rows × width, within ENT_IMPORT_MAX_VALUES and the memory that is free.
 */
gboolean ent_import_reserve (double **values, gsize rows, gsize width, GError **error);

/* Adds a stream named "<file>.<part>" that has no samples yet. Takes `channels`. */
EntStream *ent_import_add_empty_stream (const EntImport *import, EntRecording *recording,
                                        const char *part, const char *module, GPtrArray *channels);

/* Adds a stream, named after the file, that takes all three arrays. */
EntStream *ent_import_add_stream (const EntImport *import, EntRecording *recording,
                                  const char *module, GPtrArray *channels, gsize n_samples,
                                  double *times, double *rows);

/* The same for one of several: it is named "<file>.<part>". */
EntStream *ent_import_add_named_stream (const EntImport *import, EntRecording *recording,
                                        const char *part, const char *module, GPtrArray *channels,
                                        gsize n_samples, double *times, double *rows);
