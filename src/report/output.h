/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/error.h"

/* Writing an export without destroying anything else. An earlier export is known by a `mark`, some
 * text that it holds. */

#define ENT_EXPORT_MARK "Exported by Entrain"

/* Says that the file cannot be written and why, and returns FALSE. */
gboolean ent_output_refuse (GError **error, EntError code, const char *path, const char *reason);

gboolean ent_output_has_extension (const char *path, const char *extension);

/* Fails if something is known to stand in the way. */
gboolean ent_output_check (const char *path, const char *mark, GError **error);

gboolean ent_output_write (const char *path, const char *mark, GBytes *bytes, GError **error);
