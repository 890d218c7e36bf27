/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/inputs.h"

#define ENT_FEWEST_MARKERS 4

/* Frames in which a marker was not seen. */
typedef struct {
  guint marker;
  EntSpan span; /* the first and the last of them */
  gsize n_frames;
  gboolean filled;
} EntMarkerGap;

/* The motion-capture markers of a recording, with their short gaps filled. */
typedef struct {
  GPtrArray *names;
  EntStream *stream; /* X, Y and Z of each marker in turn, in mm */
  gsize n_frames;
  const double *times; /* these two are the stream's */
  const double *rows;
  GArray *gaps;        /* of EntMarkerGap */
  GPtrArray *warnings; /* of strings */
} EntMarkers;

/* Whether a stream has X, Y and Z in a unit of length for enough markers to span a volume. */
gboolean ent_has_markers (const EntRecording *recording);

/* The workspace owns them. */
const EntMarkers *ent_markers_fetch (const EntJob *job, GError **error);

/* The one marker of that name. Letter case, the kind of punctuation and a subject's prefix, as in
 * "Ann:M01", do not matter. The error lists the choices. */
gboolean ent_marker_find (const EntMarkers *markers, const char *name, guint *marker,
                          GError **error);

/* Appends the markers (guint) of a list such as "M01,M04,R*" that are not there yet. */
gboolean ent_markers_pick (const EntMarkers *markers, const char *list, GArray *picked,
                           GError **error);

static inline const char *
ent_marker_name (const EntMarkers *markers, guint marker)
{
  return markers->names->pdata[marker];
}

/* X, Y and Z; all NaN if it is missing. */
static inline const double *
ent_marker_at (const EntMarkers *markers, guint marker, gsize frame)
{
  return markers->rows + 3 * (frame * markers->names->len + marker);
}

/* Where it is on average; NaN if it is never seen. */
void ent_marker_mean (const EntMarkers *markers, guint marker, double mean[3]);
