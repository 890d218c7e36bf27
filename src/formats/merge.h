/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* One recording of all the `parts`, whose streams it takes. Its warnings say how their clocks were
 * aligned. */
EntRecording *ent_recordings_merge (const GPtrArray *parts);

/* Orders EntMark by their starts. */
int ent_marks_compare (gconstpointer a, gconstpointer b);
