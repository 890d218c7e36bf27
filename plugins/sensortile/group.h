/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

/* Records the sensors that share one characteristic, each as a stream. */
typedef struct _SensorGroup SensorGroup;

/* Chooses among the device's characteristics so that each wanted sensor comes once. Returns an
 * array of SensorGroup, which deliver what they still hold when it is freed. */
GPtrArray *sensor_groups_choose (EntDevice *device, EntLink *link);

const char *sensor_group_uuid (const SensorGroup *group);
gboolean sensor_group_has_streams (const SensorGroup *group);
void sensor_group_take (SensorGroup *group, const guint8 *bytes, gsize size, double arrival);
