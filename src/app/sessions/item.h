/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "session/catalogue.h"

/* A file in the list of sessions. It stays the same object, and so stays selected, when the file
 * changes; then it emits "changed". */
#define ENT_TYPE_SESSION_ITEM (ent_session_item_get_type ())
G_DECLARE_FINAL_TYPE (EntSessionItem, ent_session_item, ENT, SESSION_ITEM, GObject)

EntSessionItem *ent_session_item_new (EntEntry *entry);
EntEntry *ent_session_item_entry (EntSessionItem *self);
void ent_session_item_set_entry (EntSessionItem *self, EntEntry *entry);
