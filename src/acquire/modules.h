/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* The device plugins, loaded on first use from ENTRAIN_PLUGIN_PATH, the user's folder and the
 * program's own. The first with an id wins. */

/* Sorted by id; ends with NULL. */
const EntModule *const *ent_modules (void);

/* Fails with ENT_ERROR_USAGE, listing the modules that there are. */
const EntModule *ent_module_find (const char *id, GError **error);

/* A message for each plugin that was skipped; ends with NULL. */
const char *const *ent_module_problems (void);

/* Translates the module's title or summary, or a label or help text of its settings. */
const char *ent_module_translate (const EntModule *module, const char *text);

/* Fails with ENT_ERROR_USAGE if the module has no such command, or its argument is amiss. */
const EntCommandSpec *ent_module_find_command (const EntModule *module, const char *id,
                                               const char *argument, GError **error);
