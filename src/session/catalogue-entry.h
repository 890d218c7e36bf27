/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/catalogue.h"

/* Entries as the cache holds them. */
#define ENT_ENTRY_TYPE "(aysssssssdubu)"

GVariant *ent_entry_to_variant (const EntEntry *entry);
EntEntry *ent_entry_from_variant (GVariant *variant);

EntEntry *ent_entry_read (const char *path, EntOpenFunc open, EntKindsFunc kinds,
                          GCancellable *cancellable);

/* Whether its file and its analysis file are as they were. */
gboolean ent_entry_is_current (const EntEntry *entry);
