/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/device-config.h"

/* Everything that a recording starts from. */
typedef struct {
  char *title;          /* or NULL */
  GPtrArray *devices;   /* of EntDeviceConfig */
  EntSettings *subject; /* code, species, sex, age_years, mass_kg, height_cm */
  EntSettings *ambient; /* temperature_c, pressure_hpa, humidity_percent */
  GPtrArray *problems;  /* of strings: the devices of a file that could not be loaded, and why */
  GPtrArray *unloaded;  /* of JsonNode: those devices, so that saving does not drop them */
} EntSetup;

const EntSettingSpec *ent_subject_settings (void);

EntSetup *ent_setup_new (void);
void ent_setup_free (EntSetup *setup);

/* Takes the config, and fails if its name is taken. */
gboolean ent_setup_add (EntSetup *setup, EntDeviceConfig *config, GError **error);

/* A copy of a device, in which the settings named like a room condition default to the room's. */
EntDeviceConfig *ent_setup_resolve_device (const EntSetup *setup, const EntDeviceConfig *device);

EntSetup *ent_setup_load (const char *path, GError **error);
gboolean ent_setup_save (const EntSetup *setup, const char *path, GError **error);

/* The set-ups that ship with Entrain, in data/setups. */
typedef struct {
  const char *id;
  const char *title; /* marked with N_() */
} EntPreset;

/* Ends with an entry whose id is NULL. */
const EntPreset *ent_setup_presets (void);

/* For real devices or simulated ones. */
EntSetup *ent_setup_load_preset (const char *id, gboolean simulated, GError **error);

/* The coupling rig, simulated. */
EntSetup *ent_setup_load_demo (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntSetup, ent_setup_free)
