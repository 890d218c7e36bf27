/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* A serial port or a Bluetooth device that could be recorded from. */
typedef struct {
  char *id;       /* what the setting takes: a path or an address */
  char *name;     /* fit to show; empty if it has none */
  int signal;     /* dBm; 0 for a port, and for a known device that has not been heard */
  GStrv services; /* the UUIDs that it advertises */
} EntFound;

EntFound *ent_found_new (const char *id, const char *name);
void ent_found_free (EntFound *found);

/* Whether it has one of the services, or its name starts with one of the words, of a setting's
 * `choices`, which may be NULL. */
gboolean ent_found_matches (const EntFound *found, const char *choices);

/* The ports that are plugged in now, as EntFound. Quick enough to poll. A USB port goes by the name
 * that it keeps when it is plugged in again. */
GPtrArray *ent_serial_list (void);

/* Looks for Bluetooth devices, LE and classic, until it is freed. Its calls block for a moment. */
typedef struct _EntScan EntScan;

/* With no BlueZ, no adapter or Bluetooth off, both fail with a message that says what to do. */
EntScan *ent_scan_start (GCancellable *cancellable, GError **error);
/* What has been found so far, as EntFound, strongest first. */
GPtrArray *ent_scan_list (EntScan *scan, GError **error);

void ent_scan_free (EntScan *scan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntScan, ent_scan_free)
