/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/reducer.h"

/* The pyramid adds 7 % to the data, and a plot reads at most some 50 rows for each column. */
#define FIRST_BIN_SIZE 32
#define LEVEL_RATIO 8
#define FEWEST_BINS 512

/* A loop of a fixed length becomes vector instructions. */
#define LANES 4

/* A channel that has had no number runs from ∞ down to −∞. */
typedef struct {
  gsize filled;
  double time;
  double *low;
  double *high;
} Bin;

struct _EntReducer {
  gsize remaining;
  guint n_channels;
  guint n_levels;
  Bin *bins;
  double *row;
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

static void
empty_bin (Bin *bin, guint n_channels)
{
  bin->filled = 0;
  for (guint c = 0; c < n_channels; c++) {
    bin->low[c] = INFINITY;
    bin->high[c] = -INFINITY;
  }
}

EntReducer *
ent_reducer_new (gsize n_samples, guint n_channels, EntBinFunc emit, gpointer user_data)
{
  EntReducer *reducer = g_new (EntReducer, 1);
  guint n_levels = ent_reducer_n_levels (n_samples);

  *reducer = (EntReducer){
    .remaining = n_samples,
    .n_channels = n_channels,
    .n_levels = n_levels,
    .bins = g_new (Bin, n_levels),
    .row = g_new (double, 2 * n_channels),
    .emit = emit,
    .user_data = user_data,
  };
  for (guint level = 0; level < n_levels; level++) {
    reducer->bins[level] =
        (Bin){ .low = g_new (double, n_channels), .high = g_new (double, n_channels) };
    empty_bin (&reducer->bins[level], n_channels);
  }
  return reducer;
}

void
ent_reducer_free (EntReducer *reducer)
{
  for (guint level = 0; level < reducer->n_levels; level++) {
    g_free (reducer->bins[level].low);
    g_free (reducer->bins[level].high);
  }
  g_free (reducer->bins);
  g_free (reducer->row);
  g_free (reducer);
}

/* Emits a bin, and adds it to the one above. */
static void
close_bin (EntReducer *reducer, guint level)
{
  Bin *bin = &reducer->bins[level];

  for (gsize c = 0; c < reducer->n_channels; c++) {
    gboolean has_number = bin->low[c] <= bin->high[c];

    reducer->row[2 * c] = has_number ? bin->low[c] : NAN;
    reducer->row[2 * c + 1] = has_number ? bin->high[c] : NAN;
  }
  reducer->emit (level, bin->time, reducer->row, reducer->user_data);

  if (level + 1 < reducer->n_levels) {
    Bin *above = bin + 1;

    if (above->filled++ == 0)
      above->time = bin->time;
    for (guint c = 0; c < reducer->n_channels; c++) {
      above->low[c] = MIN (bin->low[c], above->low[c]);
      above->high[c] = MAX (bin->high[c], above->high[c]);
    }
    if (above->filled == LEVEL_RATIO || reducer->remaining == 0)
      close_bin (reducer, level + 1);
  }
  empty_bin (bin, reducer->n_channels);
}

typedef struct {
  const void *values;
  gboolean are_singles;
  gsize width;
} Rows;

/* Takes in `n_lanes` channels of `count` rows, from the value `first` on. NaN compares false, so it
 * never displaces a number. */
G_ALWAYS_INLINE static inline void
widen (double *restrict low, double *restrict high, guint n_lanes, Rows rows, gsize first,
       gsize count)
{
  for (gsize i = 0; i < count; i++, first += rows.width) {
    for (guint lane = 0; lane < n_lanes; lane++) {
      double value = rows.are_singles ? ((const float *) rows.values)[first + lane]
                                      : ((const double *) rows.values)[first + lane];

      low[lane] = MIN (value, low[lane]);
      high[lane] = MAX (value, high[lane]);
    }
  }
}

G_ALWAYS_INLINE static inline void
add_rows (EntReducer *reducer, const double *times, Rows rows, gsize count)
{
  Bin *bin = reducer->bins;

  for (gsize done = 0; reducer->n_levels > 0 && done < count;) {
    gsize part = MIN (count - done, FIRST_BIN_SIZE - bin->filled);
    gsize c = 0;

    if (bin->filled == 0)
      bin->time = times[done];
    for (; c + LANES <= rows.width; c += LANES)
      widen (bin->low + c, bin->high + c, LANES, rows, done * rows.width + c, part);
    for (; c < rows.width; c++)
      widen (bin->low + c, bin->high + c, 1, rows, done * rows.width + c, part);

    done += part;
    bin->filled += part;
    reducer->remaining -= part;
    if (bin->filled == FIRST_BIN_SIZE || reducer->remaining == 0)
      close_bin (reducer, 0);
  }
}

void
ent_reducer_add (EntReducer *reducer, const double *times, const double *rows, gsize count)
{
  add_rows (reducer, times, (Rows){ rows, FALSE, reducer->n_channels }, count);
}

void
ent_reducer_add_singles (EntReducer *reducer, const double *times, const float *rows, gsize count)
{
  add_rows (reducer, times, (Rows){ rows, TRUE, reducer->n_channels }, count);
}

EntStream *
ent_reducer_new_level (const EntStream *stream)
{
  GPtrArray *channels = ent_channel_array_new ();

  for (guint i = 0; i < 2 * stream->channels->len; i++)
    g_ptr_array_add (channels, ent_channel_copy (ent_stream_channel (stream, i / 2)));
  return ent_stream_new (stream->name, stream->module, channels);
}
