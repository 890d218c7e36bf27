/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <json-glib/json-glib.h>

#include "export/export.h"

#define ENT_EDF_MARK "Entrain-data-export"

/* A stream, under the names that are written. */
typedef struct {
  EntStream *stream;
  char *name;
  GPtrArray *channels; /* of EntChannel */
  gsize n_samples;     /* within the span that was asked for */
  EntSpan span;        /* of those samples */
} EntPart;

/* All that an export may write: writers never see the recording itself. */
typedef struct {
  const EntExportRequest *request;
  GPtrArray *parts; /* of EntPart */
  GArray *markers;  /* of EntMark, as are the next two */
  GArray *trials;
  GArray *excluded;
  char *start_time;
  GVariantDict *subject;
  GVariantDict *ambient;
  gboolean simulated;

  const char *path;   /* where it will end up; for messages */
  const char *folder; /* where it is written meanwhile */
  GPtrArray *notes;
  EntSpan stage; /* the share of the progress that the present step takes */
} EntExportJob;

void ent_export_note (EntExportJob *job, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Reports the share of the stage that is done. Fails if the user has cancelled. */
gboolean ent_export_advance (const EntExportJob *job, double done, GError **error);

void ent_export_anonymise (EntExportJob *job);

/* The writers. Those of one file call it `name`. */
gboolean ent_write_csv_streams (EntExportJob *job, GError **error);
gboolean ent_write_csv_timeline (EntExportJob *job, const char *name, GError **error);
gboolean ent_write_rig_folder (EntExportJob *job, GError **error);
gboolean ent_write_edf (EntExportJob *job, const char *name, GError **error);
