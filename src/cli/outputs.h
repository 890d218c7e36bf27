/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* The files that a command writes from its results: --report, --tables and --figures. */
typedef struct _EntOutputs EntOutputs;

/* `entries` are the command's own options. */
EntOutputs *ent_outputs_new (const GOptionEntry *entries);
void ent_outputs_free (EntOutputs *outputs);

/* The command's options and those of the outputs, for ent_cli_parse(). */
const GOptionEntry *ent_outputs_entries (const EntOutputs *outputs);

/* Finds what it can of mistakes in the parsed options, before the work is done. */
gboolean ent_outputs_check (const EntOutputs *outputs, GError **error);

/* Keeps a reference to the result if any file was asked for. */
void ent_outputs_add (EntOutputs *outputs, EntResult *result);

/* Writes the files and says so. Returns `status`, or the exit status of a failure. */
int ent_outputs_write (const EntOutputs *outputs, int status);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntOutputs, ent_outputs_free)
