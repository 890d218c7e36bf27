/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/importer.h"

/* One device of an OpenSignals file, whether text or HDF5. */
typedef struct {
  char *address;
  GVariantDict *facts; /* the fields of its header; lists of numbers are "ad" */
  GPtrArray *labels;   /* of its analog channels, then of its digital ones */
  GPtrArray *sensors;  /* one for each analog channel */
  gsize count;
  double *sequence; /* the device's number for each sample, or NULL */
  double *rows;     /* count × labels */
} EntOpenSignals;

void ent_opensignals_init (EntOpenSignals *device, const char *address);
void ent_opensignals_clear (EntOpenSignals *device);

gboolean ent_opensignals_is_bitalino (const EntOpenSignals *device);

/* Converts the device's counts and adds its stream, which takes `rows`. */
gboolean ent_opensignals_add_stream (EntOpenSignals *device, gboolean alone,
                                     const EntImport *import, EntRecording *recording,
                                     GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntOpenSignals, ent_opensignals_clear)
