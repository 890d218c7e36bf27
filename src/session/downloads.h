/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* Samples from a device's memory were taken before the recording that fetched them. */

/* By the device's facts in the recording. */
gboolean ent_downloads_include (const EntRecording *recording, const char *device);

/* Makes the session clock read 0 this much earlier, for the start time and all marks. */
void ent_downloads_move_zero (EntRecording *recording, double seconds);

/* Warns if the device's download was cut short. */
void ent_downloads_check (EntRecording *recording, const char *device);
