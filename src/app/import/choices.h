/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

/* The import options that were chosen for some files. They are kept until one of the files changes,
 * since they might be wrong for its new contents. Both functions use the disk. */

/* Returns whether any choice, even that of changing nothing, had been made. */
gboolean ent_import_choices_recall (const char *const *paths, EntSettings *options);
gboolean ent_import_choices_keep (const char *const *paths, const EntSettings *options,
                                  GError **error);
