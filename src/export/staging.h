/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/export.h"

/* An export is written in a hidden folder beside its place, and moved there once it is whole. */
typedef struct {
  char *path; /* its place */
  char *name; /* the last part of that */
  char *folder;
  EntExportFormat format;
} EntStaging;

/* Fails if the place holds anything but an earlier export, or holds `source`. */
gboolean ent_staging_open (EntStaging *staging, const char *path, EntExportFormat format,
                           const char *source, GError **error);
gboolean ent_staging_publish (EntStaging *staging, GError **error);

/* Removes whatever was not published. */
void ent_staging_clear (EntStaging *staging);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntStaging, ent_staging_clear)
