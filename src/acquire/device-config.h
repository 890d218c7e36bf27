/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "core/channel.h"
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

/* A copy that is simulated or real, with the settings that still apply. */
EntDeviceConfig *ent_device_config_convert (const EntDeviceConfig *config, gboolean simulated);
void ent_device_config_free (EntDeviceConfig *config);

/* Reads "MODULE[:key=value,…]". Beside the settings, the keys are `name` and `label.CHANNEL`. */
EntDeviceConfig *ent_device_config_parse (const char *spec, gboolean simulated, GError **error);

/* Fails unless the name is fit to name streams: letters, digits, "-" and "_". */
gboolean ent_device_config_set_name (EntDeviceConfig *config, const char *name, GError **error);

/* The label for a channel, by its own name or its sensor's, or NULL. */
const char *ent_device_config_label (const EntDeviceConfig *config, const EntChannel *channel);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntDeviceConfig, ent_device_config_free)
