/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "acquire/entrain-plugin.h"
#include "transport/found.h"

/* Rows of ports and Bluetooth devices. A row keeps its place while its signal wavers, so that
 * nothing moves under the pointer. Each is named after its path or address.
 *
 * Emits "chosen" (id, type, module). */
#define ENT_TYPE_FOUND_LIST (ent_found_list_get_type ())
G_DECLARE_FINAL_TYPE (EntFoundList, ent_found_list, ENT, FOUND_LIST, AdwBin)

typedef struct {
  const EntFound *found;
  EntSettingType type;
  const EntModule *module; /* the one to record it with */
  const char *remark;      /* shown before its path or address, or NULL */
  gboolean unlikely;       /* it goes after the others */
  gboolean chosen;
} EntOffer;

/* Takes an array of EntOffer, and hides if that is empty. */
void ent_found_list_show (EntFoundList *self, const GArray *offers);
