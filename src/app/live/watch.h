/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/live/station.h"

/* Follows the devices and the disk, and says what the operator must know at once. */
typedef struct _EntWatch EntWatch;

typedef struct {
  char *title;
  char *detail;      /* or NULL */
  gboolean over;     /* good news: the trouble has ended */
  gboolean of_belts; /* it sounds until it is acknowledged, with or without a recording */
} EntAlert;

EntWatch *ent_watch_new (void);
void ent_watch_free (EntWatch *watch);

/* Returns a new array of EntAlert, the troubles first. `fresh` says whether any trouble began
 * since the last call, even if it is over already. */
GArray *ent_watch_update (EntWatch *watch, EntStation *station, gboolean *fresh);
