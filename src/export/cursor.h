/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* Moves forward through a stream's samples within a span, and holds one block of them. */
typedef struct _EntCursor EntCursor;

/* The samples on either side of a time. One that does not exist is infinitely far away. */
typedef struct {
  double before; /* at the time or earlier */
  double after;
  const double *row_before;
  const double *row_after;
  gsize passed;    /* how many samples lie at the time or earlier */
  gboolean joined; /* both exist, with no gap between them */
} EntNeighbours;

EntCursor *ent_cursor_new (const EntStream *stream, EntSpan span);
void ent_cursor_free (EntCursor *cursor);

/* `time` must not fall from call to call. The rows last until the next call. */
gboolean ent_cursor_move (EntCursor *cursor, double time, EntNeighbours *neighbours,
                          GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntCursor, ent_cursor_free)
