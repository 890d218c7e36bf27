/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* Adds drift and jitter to a table that has a row for each stream, if any stream states them. */
void ent_add_clock_columns (EntItem *table, const EntRecording *recording);
