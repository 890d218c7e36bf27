/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* A moment (end equals start) or a stretch of a recording, with the user's or a device's words. */
typedef struct {
  EntSpan span;
  char *label;
} EntMark;

/* A session or an imported file. Read-only once its maker returns it. */
typedef struct {
  char *path;       /* the file that it was read from, or NULL */
  char *session_id; /* NULL unless it is a session */
  char *start_time; /* ISO 8601, or NULL if unknown */
  char *software;   /* what wrote the session, or NULL */
  gboolean simulated;
  gboolean recovered;    /* rebuilt after an interruption */
  GPtrArray *streams;    /* of EntStream */
  GArray *markers;       /* of EntMark */
  GArray *trials;        /* of EntMark */
  GArray *log;           /* of EntMark: what happened to the devices */
  GVariantDict *subject; /* code, species, sex, age_years, mass_kg, height_cm */
  GVariantDict *ambient; /* temperature_c, pressure_hpa, humidity_percent */
  GVariantDict *devices; /* name → a{sv} of its module and settings */
  GPtrArray *warnings;   /* of strings: what a reader of this recording should be told */
} EntRecording;

EntRecording *ent_recording_new (void);
EntRecording *ent_recording_ref (EntRecording *recording);
void ent_recording_unref (EntRecording *recording);

static inline EntStream *
ent_recording_stream (const EntRecording *recording, guint index)
{
  return recording->streams->pdata[index];
}

/* Takes the stream. Its name is made unique, and fit to name an HDF5 group. */
void ent_recording_add_stream (EntRecording *recording, EntStream *stream);

void ent_recording_warn (EntRecording *recording, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* From the earliest sample to the latest; NaN without samples. */
EntSpan ent_recording_span (const EntRecording *recording);

/* An empty array that owns the labels of its marks. */
GArray *ent_marks_new (void);
void ent_marks_add (GArray *marks, EntSpan span, const char *label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntRecording, ent_recording_unref)
