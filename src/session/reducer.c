/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/reducer.h"

/* The pyramid adds 7 % to the data, and a plot reads at most some 50 rows for each column. */
#define FIRST_BIN_SIZE 32
#define LEVEL_RATIO 8
#define FEWEST_BINS 512

typedef struct {
  gsize filled;
  double time;
  double *row;
} Bin;

struct _EntReducer {
  gsize remaining;
  guint n_channels;
  guint n_levels;
  Bin *bins;
  EntBinFunc emit;
  gpointer user_data;
};

gsize
ent_reducer_bin_size (guint level)
{
  return level == 0 ? FIRST_BIN_SIZE : LEVEL_RATIO * ent_reducer_bin_size (level - 1);
}

gsize
ent_reducer_n_bins (guint level, gsize n_samples)
{
  return (n_samples + ent_reducer_bin_size (level) - 1) / ent_reducer_bin_size (level);
}

guint
ent_reducer_n_levels (gsize n_samples)
{
  guint count = 0;

  while (ent_reducer_n_bins (count, n_samples) >= FEWEST_BINS)
    count++;
  return count;
}

EntReducer *
ent_reducer_new (gsize n_samples, guint n_channels, EntBinFunc emit, gpointer user_data)
{
  EntReducer *reducer = g_new (EntReducer, 1);
  guint n_levels = ent_reducer_n_levels (n_samples);

  *reducer =
      (EntReducer){ n_samples, n_channels, n_levels, g_new0 (Bin, n_levels), emit, user_data };
  for (guint level = 0; level < n_levels; level++)
    reducer->bins[level].row = g_new (double, 2 * n_channels);
  return reducer;
}

void
ent_reducer_free (EntReducer *reducer)
{
  for (guint level = 0; level < reducer->n_levels; level++)
    g_free (reducer->bins[level].row);
  g_free (reducer->bins);
  g_free (reducer);
}

/* Channel c of the input is low[c × stride] to high[c × stride]. NaN never displaces a number. */
static void
fill_bin (EntReducer *reducer, guint level, double time, const double *low, const double *high,
          guint stride)
{
  Bin *bin = &reducer->bins[level];
  gboolean fresh = bin->filled++ == 0;

  if (fresh)
    bin->time = time;
  for (guint c = 0; c < reducer->n_channels; c++) {
    double *range = bin->row + 2 * c;
    gboolean empty = fresh || isnan (range[0]);

    range[0] = empty || low[c * stride] < range[0] ? low[c * stride] : range[0];
    range[1] = empty || high[c * stride] > range[1] ? high[c * stride] : range[1];
  }
  if (bin->filled < (level == 0 ? FIRST_BIN_SIZE : LEVEL_RATIO) && reducer->remaining > 0)
    return;

  bin->filled = 0;
  reducer->emit (level, bin->time, bin->row, reducer->user_data);
  if (level + 1 < reducer->n_levels)
    fill_bin (reducer, level + 1, bin->time, bin->row, bin->row + 1, 2);
}

void
ent_reducer_add (EntReducer *reducer, const double *times, const double *rows, gsize count)
{
  for (gsize i = 0; reducer->n_levels > 0 && i < count; i++) {
    const double *row = rows + i * reducer->n_channels;

    reducer->remaining--;
    fill_bin (reducer, 0, times[i], row, row, 1);
  }
}

EntStream *
ent_reducer_new_level (const EntStream *stream)
{
  GPtrArray *channels = ent_channel_array_new ();

  for (guint i = 0; i < 2 * stream->channels->len; i++)
    g_ptr_array_add (channels, ent_channel_copy (ent_stream_channel (stream, i / 2)));
  return ent_stream_new (stream->name, stream->module, channels);
}
