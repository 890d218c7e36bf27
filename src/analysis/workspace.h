/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"

/* The side of a workspace that analyses see. */

EntRecording *ent_workspace_recording (const EntWorkspace *workspace);

/* Works something out, or returns NULL and sets `error`. It may fetch other things. */
typedef gpointer (*EntMakeFunc) (const EntJob *job, gconstpointer input, GError **error);

/* What `make` returned for this key, now or in an earlier run. It is read-only and lasts as long as
 * the workspace. The key must name everything that it depends on. Failures are not kept. */
gconstpointer ent_workspace_fetch (const EntJob *job, const char *key, EntMakeFunc make,
                                   gconstpointer input, GDestroyNotify destroy, GError **error);
