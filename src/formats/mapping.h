/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

/* What the user says that columns hold: the option `column`, as HEADER=KIND[:UNIT]. */

typedef struct {
  const char *kind;
  const char *label; /* marked with N_() */
  /* For gas exchange and what goes with it, a unit that the channel's must convert to. A stream has
   * at most one channel of such a kind. NULL for the others. */
  const char *unit;
} EntKindSpec;

/* Every kind that the user can give a channel. The last entry is empty. */
const EntKindSpec *ent_kind_specs (void);
const EntKindSpec *ent_kind_spec_find (const char *kind);

/* Whether `pattern` names a channel. It ignores letter case, and may hold * and ?. */
gboolean ent_mapping_matches (const char *pattern, const char *name);

/* The kind that the user gives the column, or NULL. `unit` becomes the unit's usual spelling, or
 * NULL if none that is known was given. */
const EntKindSpec *ent_mapping_find (const EntSettings *options, const char *name,
                                     const char **unit);

/* A copy of the options in which HEADER=time[:UNIT] has become `time-column` and `time-unit`. */
EntSettings *ent_mapping_resolve_time (const EntSettings *options, GError **error);
