/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/setting-spec.h"
#include "transport/found.h"

/* Keeps looking for serial ports or Bluetooth devices, in a worker, and tries again after a
 * failure. Emits "changed" after each look. */
#define ENT_TYPE_FINDER (ent_finder_get_type ())
G_DECLARE_FINAL_TYPE (EntFinder, ent_finder, ENT, FINDER, GObject)

/* `type` is ENT_SETTING_SERIAL or ENT_SETTING_BLUETOOTH. It starts at rest. */
EntFinder *ent_finder_new (EntSettingType type);
void ent_finder_set_active (EntFinder *self, gboolean active);

/* Of EntFound. Empty at rest. */
const GPtrArray *ent_finder_found (EntFinder *self);

/* Why it cannot look just now, or NULL. */
const char *ent_finder_problem (EntFinder *self);
