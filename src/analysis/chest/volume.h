/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/chest/mesh.h"

#define ENT_CHEST_VOLUME "chest_volume"

/* The volume that the markers enclose. The workspace owns it. */
typedef struct {
  const EntMarkers *markers;
  GPtrArray *mesh; /* NULL for the convex hull */
  GArray *used;    /* of guint: the markers that it rests on */
  /* In litres: the total, then a channel for each compartment. NaN where a marker is missing. */
  EntStream *stream;
  gsize n_flat; /* frames whose hull has no volume */
} EntChest;

extern const EntSettingSpec ent_chest_options[];

/* Whether the options say how to get a volume from markers. */
gboolean ent_chest_is_asked_for (const EntSettings *options);

const EntChest *ent_chest_fetch (const EntJob *job, GError **error);

/* Adds the parameters, method and warnings that every analysis of this volume has. */
void ent_chest_describe (const EntChest *chest, const EntJob *job, EntResult *result);

/* Whether a marker counts for the volume. */
gboolean ent_chest_uses (const EntChest *chest, guint marker);

/* Whether the gap is in one of the markers used, and reaches into the span. */
gboolean ent_chest_has_gap (const EntChest *chest, const EntMarkerGap *gap, EntSpan span);

/* Adds the table of each marker's displacement, speed and acceleration, with a chart. */
void ent_add_kinematics (const EntChest *chest, const EntJob *job, EntResult *result);
