/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/preview.h"

EntPreview *
ent_preview_new (void)
{
  EntPreview *preview = g_new0 (EntPreview, 1);

  preview->sheets = g_ptr_array_new_with_free_func (g_free);
  preview->names = g_ptr_array_new_with_free_func (g_free);
  preview->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  preview->time = -1;
  return preview;
}

void
ent_preview_free (EntPreview *preview)
{
  g_ptr_array_unref (preview->sheets);
  g_ptr_array_unref (preview->names);
  g_ptr_array_unref (preview->rows);
  g_free (preview);
}
