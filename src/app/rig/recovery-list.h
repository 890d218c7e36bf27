/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/live/station.h"

/* The recordings that await recovery. It looks at the start, and whenever saving has failed. */
#define ENT_TYPE_RECOVERY_LIST (ent_recovery_list_get_type ())
G_DECLARE_FINAL_TYPE (EntRecoveryList, ent_recovery_list, ENT, RECOVERY_LIST, AdwBin)

/* Call once. */
void ent_recovery_list_set_station (EntRecoveryList *self, EntStation *station);
