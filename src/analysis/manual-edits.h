/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* For a workspace's key: names the excluded spans and the edited events of `trace`. Both arguments
 * may be NULL. */
char *ent_edits_version (const EntEdits *edits, const char *trace);

/* Adds the group `manual_edits`, and the warnings about edits, to a finished result. */
void ent_count_manual_edits (EntResult *result, gboolean with_exclusions);
