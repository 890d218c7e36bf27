/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/bluez-export.h"
#include "transport/link.h"

#define SERIAL_PROFILE "00001101-0000-1000-8000-00805f9b34fb"

/* Takes the socket, and `claim` unless that is NULL. */
EntLink *ent_classic_link_new (GSocket *socket, const char *address, gboolean is_simulator,
                               GSocket *claim, GCancellable *cancellable);

/* Receives the sockets of a profile from BlueZ. It must outlive that connection. */
typedef struct {
  EntExport export;
  GAsyncQueue *sockets; /* of GSocket */
} EntProfile;

void ent_profile_init (EntProfile *profile, EntBluez *bluez);
void ent_profile_clear (EntProfile *profile);

/* Consumes the floating options. */
gboolean ent_profile_register (EntProfile *profile, EntBluez *bluez, const char *uuid,
                               GVariant *options, GError **error);
