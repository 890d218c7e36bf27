/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"

/* The rows of the table of analyses, each defined in the file of its name. */
extern const EntAnalysis ent_steps_analysis;
extern const EntAnalysis ent_breaths_analysis;
extern const EntAnalysis ent_belt_analysis;
extern const EntAnalysis ent_lrc_analysis;
extern const EntAnalysis ent_metabolic_analysis;
extern const EntAnalysis ent_trials_analysis;
extern const EntAnalysis ent_chest_wall_analysis;
extern const EntAnalysis ent_metrology_analysis;
extern const EntAnalysis ent_fatigue_analysis;
extern const EntAnalysis ent_quality_analysis;
