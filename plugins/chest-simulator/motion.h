/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "chest-simulator/drives.h"

/* All that can make a panel move. */
typedef struct {
  EntDevice *device;
  const Drives *drives;
  gboolean moves[CHEST_N_PANELS];
  double stroke;
  double half_period;
  double margin;
  ChestProfile profile;

  gboolean armed;
  gboolean may_be_enabled;
  double highest;     /* the upper travel limit; the lower one is -margin */
  GArray *orders;     /* of DriveOrder, still to be sent */
  gboolean outward;   /* the target that is loaded next */
  double stroke_time; /* what the next move is given */
  double next_turn;   /* NaN while arming */
  double last_warning;
} Motion;

/* Fails if the drives cannot do what the settings ask. */
gboolean motion_init (Motion *motion, EntDevice *device, const Drives *drives, GError **error);
void motion_clear (Motion *motion);

/* Refuses, with a warning, unless all panels are within their travel. */
void motion_arm (Motion *motion, const double mm[CHEST_N_PANELS]);

/* Disables every drive. Fails only if the link has. */
gboolean motion_stop (Motion *motion, GError **error);

/* Stops if the panel has left its limits. */
gboolean motion_watch (Motion *motion, guint panel, double mm, GError **error);

/* Sends one of the waiting orders, if there is any. */
gboolean motion_prepare (Motion *motion, GError **error);

/* Turns the panels round if it is time to. Call it before each use of the line. */
gboolean motion_keep_time (Motion *motion, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Motion, motion_clear)
