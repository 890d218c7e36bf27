/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/stream.h"

/* Builds the levels of a zoom pyramid from samples that come in order, a block at a time. */
typedef struct _EntReducer EntReducer;

/* `row` holds the minimum and then the maximum of each channel in turn. */
typedef void (*EntBinFunc) (guint level, double time, const double *row, gpointer user_data);

guint ent_reducer_n_levels (gsize n_samples);

/* Samples per bin. */
gsize ent_reducer_bin_size (guint level);
gsize ent_reducer_n_bins (guint level, gsize n_samples);

EntReducer *ent_reducer_new (gsize n_samples, guint n_channels, EntBinFunc emit,
                             gpointer user_data);

/* The last bins are emitted with the last sample. */
void ent_reducer_add (EntReducer *reducer, const double *times, const double *rows, gsize count);
void ent_reducer_add_singles (EntReducer *reducer, const double *times, const float *rows,
                              gsize count);
void ent_reducer_free (EntReducer *reducer);

/* An empty stream that is shaped to be one of the levels of `stream`. */
EntStream *ent_reducer_new_level (const EntStream *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntReducer, ent_reducer_free)
