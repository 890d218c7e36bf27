/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/inputs.h"
#include "core/settings.h"

/* Filters that change how a channel is drawn, and no result. Their settings are "high-pass",
 * "low-pass", "notch" and "envelope". */
const EntSettingSpec *ent_display_filter_settings (void);

/* For people, as in "High-pass 20 Hz, Envelope"; NULL if the filter does nothing. */
char *ent_display_filter_describe (const EntSettings *filter);

/* A stream of one channel, with its pyramid. Nothing is delayed, and no gap is bridged. Slow. */
EntStream *ent_display_filter_apply (const EntSettings *filter, EntInput input, GError **error);
