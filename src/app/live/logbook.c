/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/logbook.h"

#include <glib/gi18n-lib.h>

void
ent_logbook_init (EntLogbook *logbook)
{
  g_autoptr (EntRecording) blank = ent_recording_new ();

  *logbook = (EntLogbook){ g_array_ref (blank->markers), g_array_ref (blank->trials) };
}

void
ent_logbook_clear (EntLogbook *logbook)
{
  g_clear_pointer (&logbook->markers, g_array_unref);
  g_clear_pointer (&logbook->trials, g_array_unref);
}

static EntMark *
last_trial (const EntLogbook *logbook)
{
  GArray *trials = logbook->trials;

  return trials->len > 0 ? &g_array_index (trials, EntMark, trials->len - 1) : NULL;
}

const EntMark *
ent_logbook_open_trial (const EntLogbook *logbook)
{
  const EntMark *trial = last_trial (logbook);

  return trial && isinf (trial->span.end) ? trial : NULL;
}

void
ent_logbook_add_marker (EntLogbook *logbook, EntTake *take, double time)
{
  g_autofree char *label = g_strdup_printf (_ ("Marker %u"), logbook->markers->len + 1);

  time = fmax (time, ent_take_origin (take));
  ent_take_add_marker (take, time, label);
  ent_marks_add (logbook->markers, (EntSpan){ time, time }, label);
}

void
ent_logbook_start_trial (EntLogbook *logbook, EntTake *take, double time, const char *label)
{
  g_return_if_fail (!ent_logbook_open_trial (logbook));

  const EntMark *last = last_trial (logbook);

  time = fmax (time, last ? last->span.end : ent_take_origin (take));
  ent_take_open_trial (take, time, label);
  ent_marks_add (logbook->trials, (EntSpan){ time, INFINITY }, label);
}

void
ent_logbook_toggle_trial (EntLogbook *logbook, EntTake *take, double time)
{
  EntMark *last = last_trial (logbook);

  if (last && isinf (last->span.end)) {
    last->span.end = fmax (time, nextafter (last->span.start, INFINITY));
    ent_take_add_trial (take, last->span, last->label);
    return;
  }

  g_autofree char *label = g_strdup_printf (_ ("Trial %u"), logbook->trials->len + 1);

  ent_logbook_start_trial (logbook, take, time, label);
}
