/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"

/* The side of a workspace that analyses see. */

EntRecording *ent_workspace_recording (const EntWorkspace *workspace);

/* Works something out, or returns NULL and sets `error`. It may fetch other things, and
 * other threads may be making others meanwhile. */
typedef gpointer (*EntMakeFunc) (const EntJob *job, gconstpointer input, GError **error);

/* What `make` returned for this key, now or in an earlier run. It is read-only and lasts as long as
 * the workspace. The key must name everything that it depends on. Failures are not kept.
 *
 * A part of the key in braces is a version, such as that of the manual edits. A new version
 * replaces the old one, which then lasts only until the analyses that are running have ended. */
gconstpointer ent_workspace_fetch (const EntJob *job, const char *key, EntMakeFunc make,
                                   gconstpointer input, GDestroyNotify destroy, GError **error);

/* ent_analysis_run() calls these around each run. */
void ent_workspace_enter (EntWorkspace *workspace);
void ent_workspace_leave (EntWorkspace *workspace);

/* How many things it holds. */
guint ent_workspace_size (EntWorkspace *workspace);
