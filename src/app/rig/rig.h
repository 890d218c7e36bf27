/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/recorder.h"

/* The set-up as the operator made it, and the recorder that runs it. The set-up's devices and the
 * recorder's have the same indices. Its signals:
 *   changed       the set-up, or whether it is being recorded
 *   error (text)  something did not happen */
#define ENT_TYPE_RIG (ent_rig_get_type ())
G_DECLARE_FINAL_TYPE (EntRig, ent_rig, ENT, RIG, GObject)

/* Starts with no devices, and with the subject and the room that were entered last. */
EntRig *ent_rig_new (void);

EntRecorder *ent_rig_recorder (EntRig *self);
const EntSetup *ent_rig_setup (EntRig *self);

void ent_rig_set_recording (EntRig *self, gboolean recording);
gboolean ent_rig_is_recording (EntRig *self);

/* These replace the devices. Without a path it is the demo. */
void ent_rig_load (EntRig *self, const char *path);
void ent_rig_load_preset (EntRig *self, const char *id, gboolean simulated);
void ent_rig_save (EntRig *self, const char *path);

/* Where the latest set-up with a real device in it is kept. */
char *ent_rig_last_setup_path (void);

/* The index of a device, or -1. */
int ent_rig_find (EntRig *self, const char *name);

/* These copy the config. */
gboolean ent_rig_add (EntRig *self, const EntDeviceConfig *config, GError **error);
gboolean ent_rig_replace (EntRig *self, guint index, const EntDeviceConfig *config, GError **error);
void ent_rig_remove (EntRig *self, guint index);

/* Passes a command to the device of that name. */
void ent_rig_command (EntRig *self, const char *name, const char *id, const char *argument);

/* Copies both. Devices that use a changed room condition are restarted. */
void ent_rig_set_conditions (EntRig *self, const EntSettings *subject, const EntSettings *ambient);
