/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/bluez.h"

#define BLUEZ_ADVERTISEMENT "org.bluez.LEAdvertisement1"
#define BLUEZ_AGENT "org.bluez.Agent1"
#define BLUEZ_PROFILE "org.bluez.Profile1"

/* One interface of an object that this program serves. */
typedef struct _EntExport EntExport;

struct _EntExport {
  const char *path;
  const char *interface;
  GVariant *properties; /* a{sv}, or NULL */
  /* Must answer the call. If NULL, every call succeeds and does nothing. */
  void (*handle) (EntExport *export, const char *method, GVariant *arguments,
                  GDBusMethodInvocation *call);
  gpointer data;
};

/* Serves it until the connection closes, in the calling thread's main context. */
void ent_export_on (EntExport *export, GDBusConnection *bus);

/* The same, in the thread of the connection to BlueZ, which it must outlive. */
void ent_bluez_export (EntBluez *bluez, EntExport *export);
