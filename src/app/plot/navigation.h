/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip-chart.h"

/* By how much a key or a button zooms. */
#define ENT_ZOOM_STEP 2.0

/* Lets the pointer and the keyboard scroll the strips. If `explore` is set they also zoom, pan,
 * move the cursor and drag thresholds. */
void ent_navigation_attach (EntStripChart *chart, gboolean explore);
