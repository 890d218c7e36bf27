/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* What the table reader saw of a file, even if the import then failed. Empty for other files. */
typedef struct {
  GPtrArray *sheets; /* the names of a workbook's sheets */
  GPtrArray *names;  /* of the columns, as their channels are or would be called */
  GPtrArray *rows; /* of GStrv: the first samples as they are written, with a cell for each name */
  guint sheet;     /* the one that was read */
  int time;        /* the column of times, or -1 */
} EntPreview;

EntPreview *ent_preview_new (void);
void ent_preview_free (EntPreview *preview);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntPreview, ent_preview_free)
