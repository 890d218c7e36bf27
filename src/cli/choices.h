/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/edits.h"

/* What the analyst would choose in the window, given as options instead. */

extern const EntSettingSpec ent_cli_span_options[]; /* --from and --to */
extern const EntSettingSpec ent_cli_edit_options[]; /* --trial, --exclude and --offset */

/* Fails with ENT_ERROR_USAGE if any of these options is wrong whatever the file. */
gboolean ent_cli_check_choices (const EntSettings *options, GError **error);

/* The span of --from and --to. */
EntSpan ent_cli_span (const EntSettings *options);

/* Adds --exclude and --offset to the edits, and sets the span to that of --trial or the above. */
gboolean ent_cli_apply_choices (const EntSettings *options, const EntRecording *recording,
                                EntEdits *edits, EntSpan *span, GError **error);
