/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/live.h"

#include <string.h>

#include "core/columns.h"
#include "core/facts.h"

#define FIRST_CAPACITY 1024
/* A device that floods gets less than a minute, and not all the memory. */
#define MAX_VALUES (4 << 20)
#define SHORTEST_PERIOD 1e-7
#define RATE_SETTLING_TIME 1.0

/* A ring of rows that doubles until it holds a minute. A row of NaN marks a gap. */
struct _EntLive {
  EntStream *description;
  GVariant *attributes; /* the description's, in a form that threads can share */
  guint width;

  GMutex mutex;
  double *times;
  float *rows;
  gsize capacity; /* a power of two */
  gsize oldest;
  gsize count;
  gboolean broken;
  double run_start; /* of the rows since the last gap */
  gsize run_length;
  EntLiveSensor sensor;
};

EntLive *
ent_live_new (EntStream *description)
{
  EntLive *live = g_atomic_rc_box_new0 (EntLive);

  live->description = ent_stream_ref (description);
  live->attributes = ent_facts_to_variant (description->attributes);
  live->width = description->channels->len;
  live->capacity = FIRST_CAPACITY;
  live->times = g_new (double, live->capacity);
  live->rows = g_new (float, live->capacity * live->width);
  g_mutex_init (&live->mutex);
  return live;
}

EntLive *
ent_live_ref (EntLive *live)
{
  return g_atomic_rc_box_acquire (live);
}

static void
live_clear (gpointer data)
{
  EntLive *live = data;

  ent_stream_unref (live->description);
  g_variant_unref (live->attributes);
  g_mutex_clear (&live->mutex);
  g_free (live->times);
  g_free (live->rows);
}

void
ent_live_unref (EntLive *live)
{
  g_atomic_rc_box_release_full (live, live_clear);
}

const EntStream *
ent_live_description (EntLive *live)
{
  return live->description;
}

static inline gsize
slot (const EntLive *live, gsize index)
{
  return (live->oldest + index) & (live->capacity - 1);
}

static double
newest_time (const EntLive *live)
{
  return live->count > 0 ? live->times[slot (live, live->count - 1)] : -INFINITY;
}

static void
grow (EntLive *live)
{
  gsize old = live->capacity;

  g_assert (old >= FIRST_CAPACITY);
  live->capacity *= 2;
  live->times = g_renew (double, live->times, live->capacity);
  live->rows = g_renew (float, live->rows, live->capacity * live->width);
  memcpy (live->times + old, live->times, live->oldest * sizeof (double));
  memcpy (live->rows + old * live->width, live->rows, live->oldest * live->width * sizeof (float));
}

static float *
add_row (EntLive *live, double time)
{
  time = fmax (time, newest_time (live) + SHORTEST_PERIOD);
  if (live->count == live->capacity) {
    if (time - live->times[live->oldest] < ENT_LIVE_SECONDS &&
        2 * live->capacity * (live->width + 2) <= MAX_VALUES) {
      grow (live);
    } else {
      live->oldest = slot (live, 1);
      live->count--;
    }
  }

  gsize at = slot (live, live->count++);
  live->times[at] = time;
  return live->rows + at * live->width;
}

void
ent_live_append (EntLive *live, const float *rows, gsize n_rows, double last_time, double period)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);
  double first_time = last_time - (n_rows - 1.0) * period;

  if (live->broken && live->count > 0) {
    float *gap = add_row (live, fmin (newest_time (live) + period, first_time - SHORTEST_PERIOD));

    for (guint c = 0; c < live->width; c++)
      gap[c] = NAN;
    live->run_length = 0;
  }
  live->broken = FALSE;

  if (live->run_length == 0)
    live->run_start = first_time;
  live->run_length += n_rows;
  for (gsize i = 0; i < n_rows; i++)
    memcpy (add_row (live, first_time + i * period), rows + i * live->width,
            live->width * sizeof (float));
}

void
ent_live_break (EntLive *live)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);

  live->broken = TRUE;
}

EntLiveSensor
ent_live_sensor (EntLive *live)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);

  return live->sensor;
}

void
ent_live_set_state (EntLive *live, EntSensorState state, const char *words)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);

  live->sensor.state = state;
  live->sensor.words = g_intern_string (words);
}

void
ent_live_set_lamp (EntLive *live, const EntLampSpec *lamp)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);

  live->sensor.lamp = (EntLampSpec){ g_intern_string (lamp->on), g_intern_string (lamp->off),
                                     g_intern_string (lamp->argument) };
}

double
ent_live_rate (EntLive *live)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);
  double length = newest_time (live) - live->run_start;

  return length >= RATE_SETTLING_TIME ? (live->run_length - 1.0) / length : NAN;
}

static gsize
count_before (const EntLive *live, double time)
{
  gsize low = 0;

  for (gsize high = live->count; low < high;) {
    gsize middle = low + (high - low) / 2;

    if (live->times[slot (live, middle)] < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static double
magnitude (const float *axes, guint count)
{
  double sum = 0;

  for (guint i = 0; i < count; i++)
    sum += (double) axes[i] * axes[i];
  return sqrt (sum);
}

void
ent_live_columns (EntLive *live, guint channel, guint n_channels, EntSpan span, guint n_columns,
                  float *low, float *high)
{
  g_return_if_fail (channel + n_channels <= live->width);

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);
  gsize first = count_before (live, span.start);
  gsize end = MIN (count_before (live, span.end) + 1, live->count);
  EntColumns columns;

  ent_columns_init (&columns, span, n_columns, low, high);
  for (gsize i = first - (first > 0); i < end; i++) {
    const float *values = live->rows + slot (live, i) * live->width + channel;

    ent_columns_add (&columns, live->times[slot (live, i)],
                     n_channels > 1 ? magnitude (values, n_channels) : *values);
  }
}

EntStream *
ent_live_snapshot (EntLive *live, EntSpan span, double origin)
{
  const EntStream *description = live->description;
  EntStream *copy = ent_stream_new (description->name, description->module,
                                    g_ptr_array_ref (description->channels));
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&live->mutex);
  gsize first = count_before (live, span.start);
  gsize count = MAX (count_before (live, nextafter (span.end, INFINITY)), first) - first;
  double *times = g_new (double, count);
  double *rows = g_new (double, count * live->width);

  for (gsize i = 0; i < count; i++) {
    gsize at = slot (live, first + i);

    times[i] = live->times[at] - origin;
    for (guint c = 0; c < live->width; c++)
      rows[i * live->width + c] = live->rows[at * live->width + c];
  }
  copy->nominal_rate = description->nominal_rate;
  ent_facts_merge (copy->attributes, live->attributes);
  ent_stream_take_samples (copy, count, times, rows);
  return copy;
}
