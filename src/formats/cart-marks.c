/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The phases and markers of a cart's test. */

#include "core/text.h"
#include "formats/cart.h"
#include "formats/number.h"

void
ent_cart_start_phase (EntRecording *recording, double time, const char *phase)
{
  GArray *trials = recording->trials;
  double end = ent_recording_span (recording).end;
  EntMark *last = trials->len > 0 ? &g_array_index (trials, EntMark, trials->len - 1) : NULL;

  if (last && last->span.end > time) {
    if (g_strcmp0 (last->label, phase) == 0)
      return;
    last->span.end = time;
    if (last->span.start >= time)
      g_array_set_size (trials, trials->len - 1);
  }
  if (phase && time < end)
    ent_marks_add (trials, (EntSpan){ time, end }, phase);
}

static void
add_labels (const EntTimeline *timeline, EntRecording *recording)
{
  const GArray *labels = timeline->table->cart->labels;
  g_autofree double *times = g_new (double, timeline->table->n_rows);

  for (gsize i = 0; i < timeline->table->n_rows; i++)
    times[i] = NAN;
  for (gsize i = 0; i < timeline->count; i++)
    times[timeline->rows[i]] = timeline->times[i];
  /* A row that was left out passes its words on to the next. */
  for (gsize i = timeline->table->n_rows; i-- > 1;)
    if (isnan (times[i - 1]))
      times[i - 1] = times[i];

  for (guint i = 0; i < labels->len; i++) {
    const EntCartLabel *label = &g_array_index (labels, EntCartLabel, i);
    double time = label->row < timeline->table->n_rows ? times[label->row] : NAN;

    if (isnan (time))
      continue;
    if (label->is_phase)
      ent_cart_start_phase (recording, time, ent_cart_phase (label->text));
    else
      ent_marks_add (recording->markers, (EntSpan){ time, time }, label->text);
  }
}

/* NaN if the cell is neither decimal minutes nor m:ss. */
static double
event_time (const char *cell)
{
  EntMoment moment;
  double minutes = 0;

  if (ent_number_parse (cell, '.', &minutes) || ent_number_parse (cell, ',', &minutes))
    return round (minutes * 60e3) / 1e3;
  return ent_moment_parse (cell, &moment) && !moment.year ? moment.seconds : NAN;
}

/* Parvo lists what the operator entered under the heading "Events". */
static void
add_events (const GPtrArray *footer, EntRecording *recording)
{
  gboolean listing = FALSE;

  for (guint i = 0; i < footer->len; i++) {
    GStrv cells = footer->pdata[i];
    g_autofree char *text = ent_printable (cells[1]);
    double time = event_time (cells[0]);

    if (!isfinite (time))
      listing = g_ascii_strcasecmp (cells[0], "Events") == 0;
    else if (listing && *text)
      ent_marks_add (recording->markers, (EntSpan){ time, time }, text);
  }
}

/* Markers tell the phases of a test with one bout of exercise, and of no other. */
static void
find_phases_in_markers (EntRecording *recording)
{
  static const char *const events[][2] = {
    { "(?:start)?warmup", ENT_PHASE_WARM_UP },
    { "(?:start|begin)(?:of)?exercise", ENT_PHASE_EXERCISE },
    { "(?:stop|end)(?:of)?exercise|(?:start)?(?:recovery|cooldown)", ENT_PHASE_RECOVERY },
  };
  double starts[] = { NAN, NAN, NAN };
  guint n_bouts = 0;

  for (guint i = 0; i < recording->markers->len; i++) {
    const EntMark *marker = &g_array_index (recording->markers, EntMark, i);
    g_autofree char *key = ent_cart_key (marker->label);

    n_bouts += ent_cart_key_is (key, events[1][0]);
    for (gsize e = 0; e < G_N_ELEMENTS (events); e++)
      if (ent_cart_key_is (key, events[e][0]))
        starts[e] = fmin (starts[e], marker->span.start);
  }
  if (n_bouts != 1 || starts[0] > starts[1] || starts[1] > starts[2])
    return;
  for (gsize e = 0; e < G_N_ELEMENTS (events); e++)
    if (!isnan (starts[e]))
      ent_cart_start_phase (recording, starts[e], events[e][1]);
}

void
ent_cart_add_marks (const EntTimeline *timeline, EntRecording *recording)
{
  add_labels (timeline, recording);
  add_events (timeline->table->cart->footer, recording);
  if (recording->trials->len == 0)
    find_phases_in_markers (recording);
}
