/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/setting-spec.h"

/* Checked values for a list of specs. `specs` may be NULL and must outlive the settings. */
EntSettings *ent_settings_new (const EntSettingSpec *specs);
EntSettings *ent_settings_copy (const EntSettings *settings);
void ent_settings_free (EntSettings *settings);

/* Accepts the keys of `specs` too. */
void ent_settings_extend (EntSettings *settings, const EntSettingSpec *specs);

guint ent_settings_n_specs (const EntSettings *settings);
const EntSettingSpec *ent_settings_spec (const EntSettings *settings, guint index);
const EntSettingSpec *ent_settings_find_spec (const EntSettings *settings, const char *key);

/* Fails with ENT_ERROR_USAGE, naming the key and what it accepts. */
gboolean ent_settings_set (EntSettings *settings, const char *key, const char *text,
                           GError **error);
gboolean ent_settings_set_number (EntSettings *settings, const char *key, double number,
                                  GError **error);

/* Back to the default. */
void ent_settings_reset (EntSettings *settings, const char *key);

/* What was assigned to the key: NULL if nothing, several items only for a text list. */
const char *const *ent_settings_assigned (const EntSettings *settings, const char *key);

/* Every setting that has a value, as a{sv} with values of their own type. */
GVariant *ent_settings_to_variant (const EntSettings *settings);

/* "number", "integer-list", … */
const char *ent_setting_type_name (EntSettingType type);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntSettings, ent_settings_free)
