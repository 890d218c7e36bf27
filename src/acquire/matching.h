/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "transport/found.h"

/* The module's first setting of the type, or NULL. */
const EntSettingSpec *ent_module_setting_of_type (const EntModule *module, EntSettingType type);

/* The modules that know a port or a Bluetooth device by its name or its services, as EntModule.
 * Those that must be told of the device in a file come last.
 * `type` is ENT_SETTING_SERIAL or ENT_SETTING_BLUETOOTH. */
GPtrArray *ent_modules_matching (const EntFound *found, EntSettingType type);
