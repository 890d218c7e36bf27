/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/json.h"
#include "session/edits.h"

/* The edits' members of an analysis file. `edits` starts as ent_edits_new() made it. */
gboolean ent_edits_read (EntEdits *edits, JsonObject *file, GError **error);
void ent_edits_write (const EntEdits *edits, JsonObject *file);
