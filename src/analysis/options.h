/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

extern const EntSettingSpec ent_step_options[];
extern const EntSettingSpec ent_breath_options[];
extern const EntSettingSpec ent_coupling_options[];
