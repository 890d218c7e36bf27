/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

enum {
  ENT_EXIT_DONE = 0,
  ENT_EXIT_FAILED = 1,
  ENT_EXIT_USAGE = 2,
};

/* Each takes the arguments from its own name on, and returns the exit status. */
int ent_command_align (GStrv arguments);
int ent_command_analyze (GStrv arguments);
int ent_command_calibrate (GStrv arguments);
int ent_command_export (GStrv arguments);
int ent_command_import (GStrv arguments);
int ent_command_info (GStrv arguments);
int ent_command_mesh (GStrv arguments);
int ent_command_modules (GStrv arguments);
int ent_command_record (GStrv arguments);
int ent_command_recover (GStrv arguments);
int ent_command_scan (GStrv arguments);
int ent_command_sessions (GStrv arguments);
int ent_command_simulate (GStrv arguments);
int ent_command_study (GStrv arguments);

/* A line on standard error. */
void ent_cli_say (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* These print the message and return the exit status that goes with it. */
int ent_cli_fail (const GError *error);
int ent_cli_misuse (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* As ent_cli_fail(), for one of several files. With `json` it keeps that file's line of output. */
int ent_cli_fail_input (const char *file, const GError *error, gboolean json);

/* Prints the plugins that were skipped. */
void ent_cli_report_module_problems (void);

/* Reads the command's own `entries`, and a --flag for each of `settings` (which may be NULL).
 * Returns the other arguments. Prints help and exits when asked to. */
GStrv ent_cli_parse (GStrv arguments, const char *operands, const char *summary,
                     const GOptionEntry *entries, EntSettings *settings, GError **error);

/* From now on SIGINT, SIGTERM and SIGHUP only make ent_cli_interrupted() true. */
void ent_cli_catch_interrupts (void);
gboolean ent_cli_interrupted (void);
