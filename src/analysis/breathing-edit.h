/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/breathing.h"

/* A breath with these times, which lie in one stretch, and its volumes and flows. */
EntBreath ent_measure_breath (const EntBreathing *breathing, double start, double peak, double end);

/* Gives `edited` new starts and breaths: those of `detected`, after the edits of `trace`. */
void ent_edit_breaths (EntBreathing *edited, const EntBreathing *detected, const EntEdits *edits,
                       const char *trace);
