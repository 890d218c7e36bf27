/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "core/settings.h"

/* One device as the operator configured it. */
typedef struct {
  const EntModule *module;
  char *name;
  gboolean simulated;    /* the recorder starts a simulator for it, on a free port */
  EntSettings *settings; /* the module's and `offset`; if simulated, the simulator's too */
  GHashTable *labels;    /* channel or sensor name → the operator's label */
} EntDeviceConfig;

EntDeviceConfig *ent_device_config_new (const EntModule *module, gboolean simulated);
EntDeviceConfig *ent_device_config_copy (const EntDeviceConfig *config);
void ent_device_config_free (EntDeviceConfig *config);

/* Reads "MODULE[:key=value,…]". Beside the settings, the keys are `name` and `label.CHANNEL`. */
EntDeviceConfig *ent_device_config_parse (const char *spec, gboolean simulated, GError **error);

/* Fails unless the name is fit to name streams: letters, digits, "-" and "_". */
gboolean ent_device_config_set_name (EntDeviceConfig *config, const char *name, GError **error);

/* Everything that a recording starts from. */
typedef struct {
  char *title;          /* or NULL */
  GPtrArray *devices;   /* of EntDeviceConfig */
  EntSettings *subject; /* code, species, sex, age_years, mass_kg, height_cm */
  EntSettings *ambient; /* temperature_c, pressure_hpa, humidity_percent */
  GPtrArray *problems;  /* of strings: the devices of a file that could not be loaded, and why */
} EntSetup;

EntSetup *ent_setup_new (void);
void ent_setup_free (EntSetup *setup);

/* Takes the config, and fails if its name is taken. */
gboolean ent_setup_add (EntSetup *setup, EntDeviceConfig *config, GError **error);

EntSetup *ent_setup_load (const char *path, GError **error);
gboolean ent_setup_save (const EntSetup *setup, const char *path, GError **error);

/* A set-up that ships with Entrain ("coupling"), for real devices or simulated ones. */
EntSetup *ent_setup_load_preset (const char *id, gboolean simulated, GError **error);

/* The coupling rig, simulated. */
EntSetup *ent_setup_load_demo (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntDeviceConfig, ent_device_config_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntSetup, ent_setup_free)
