/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/recording.h"

/* Writes a session under a temporary name, and gives it its own only when it is whole and synced.
 * It never replaces a file. */
typedef struct _EntWriter EntWriter;

/* The streams of `recording` need their n_samples now. Their gaps and attributes, and all else in
 * the recording, are read at the commit. */
EntWriter *ent_writer_new (const char *path, EntRecording *recording, gboolean single_precision,
                           GError **error);

/* Streams go by their index in the recording, and each may have a thread of its own. Singles are
 * for a writer of single precision. A failure shows at the commit. */
void ent_writer_append (EntWriter *writer, guint stream, const double *times, const double *rows,
                        gsize count);
void ent_writer_append_singles (EntWriter *writer, guint stream, const double *times,
                                const float *rows, gsize count);

/* Keeps `count` clock observations with a stream: rows of segment, samples taken and arrival. */
void ent_writer_expect_observations (EntWriter *writer, guint stream, gsize count);
void ent_writer_append_observation (EntWriter *writer, guint stream, const double row[3]);

gboolean ent_writer_commit (EntWriter *writer, GError **error);

/* Removes the temporary file unless it was committed. */
void ent_writer_free (EntWriter *writer);

/* Writes a recording whose streams can be read as a new session, in double precision. */
gboolean ent_session_write (EntRecording *recording, const char *path, GError **error);

/* An upper bound on the bytes that a session needs for these, beyond ENT_SESSION_OVERHEAD. */
double ent_session_estimate_size (double value_bytes, double n_rows, double n_observations);

#define ENT_SESSION_OVERHEAD (512 << 10)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntWriter, ent_writer_free)
