/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/merge.h"

#include <glib/gi18n-lib.h>

#include "core/stream-adjust.h"
#include "formats/moment.h"

/* Some 50 times the precision of a double. */
#define LEAST_RELATIVE_STEP 1e-14

/* Centuries from 0, close times would run together. */
static gboolean
survives_shift (const EntRecording *part, double shift)
{
  for (guint i = 0; i < part->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (part, i);

    if (shift * LEAST_RELATIVE_STEP * ent_stream_rate (stream) > 1)
      return FALSE;
  }
  return TRUE;
}

/* Fills in how long after the earliest each part starts, and returns the earliest. NULL unless all
 * state their start, and either all or none state a time zone. */
static const EntRecording *
align (const GPtrArray *parts, double *shifts)
{
  EntCalendar calendar = { 0 };
  guint earliest = 0;

  for (guint i = 0; i < parts->len; i++) {
    const EntRecording *part = parts->pdata[i];
    EntMoment start;

    if (!part->start_time || !ent_moment_parse (part->start_time, &start) ||
        !ent_calendar_seconds (&calendar, &start, &shifts[i]) ||
        start.zoned != calendar.first.zoned)
      return NULL;
    if (shifts[i] < shifts[earliest])
      earliest = i;
  }

  double origin = shifts[earliest];
  for (guint i = 0; i < parts->len; i++) {
    shifts[i] = round ((shifts[i] - origin) * 1e6) / 1e6;
    if (!survives_shift (parts->pdata[i], shifts[i]))
      return NULL;
  }
  return parts->pdata[earliest];
}

static void
add_marks (GArray *marks, const GArray *more, double shift)
{
  for (guint i = 0; i < more->len; i++) {
    const EntMark *mark = &g_array_index (more, EntMark, i);

    ent_marks_add (marks, (EntSpan){ mark->span.start + shift, mark->span.end + shift },
                   mark->label);
  }
}

/* Empties `more`. Returns FALSE if it contradicts `facts`, which then stand. */
static gboolean
add_facts (GVariantDict *facts, GVariantDict *more)
{
  g_autoptr (GVariant) entries = g_variant_ref_sink (g_variant_dict_end (more));
  gboolean agree = TRUE;
  GVariantIter iter;
  const char *key = NULL;
  GVariant *value = NULL;

  g_variant_iter_init (&iter, entries);
  while (g_variant_iter_loop (&iter, "{&sv}", &key, &value)) {
    g_autoptr (GVariant) known = g_variant_dict_lookup_value (facts, key, NULL);

    if (!known)
      g_variant_dict_insert_value (facts, key, value);
    else if (!g_variant_equal (known, value))
      agree = FALSE;
  }
  g_variant_dict_init (more, NULL);
  return agree;
}

static void
add_details (EntRecording *merged, EntRecording *part, double shift)
{
  g_autofree char *name = g_filename_display_basename (part->path);
  gboolean agree = add_facts (merged->subject, part->subject);

  agree &= add_facts (merged->ambient, part->ambient);
  agree &= add_facts (merged->devices, part->devices);
  merged->simulated |= part->simulated;
  merged->recovered |= part->recovered;
  add_marks (merged->markers, part->markers, shift);
  add_marks (merged->trials, part->trials, shift);
  add_marks (merged->log, part->log, shift);
  for (guint i = 0; i < part->warnings->len; i++)
    ent_recording_warn (merged, "%s: %s", name, (const char *) part->warnings->pdata[i]);
  if (!agree)
    ent_recording_warn (merged,
                        _ ("%s gives other details of the subject, the room or a device than an "
                           "earlier file. The earlier ones were kept."),
                        name);
  if (shift != 0)
    ent_recording_warn (merged, _ ("%s starts %.3f s after the earliest file."), name, shift);
}

int
ent_marks_compare (gconstpointer a, gconstpointer b)
{
  double first = ((const EntMark *) a)->span.start;
  double second = ((const EntMark *) b)->span.start;

  return (first > second) - (first < second);
}

EntRecording *
ent_recordings_merge (const GPtrArray *parts)
{
  g_autoptr (EntRecording) merged = ent_recording_new ();
  g_autofree double *shifts = g_new0 (double, parts->len);
  const EntRecording *earliest = align (parts, shifts);

  if (earliest)
    ent_recording_warn (merged, _ ("The files were aligned by the start times that they state."));
  else
    ent_recording_warn (merged, _ ("The files do not all state comparable start times, so their "
                                   "clocks are taken to start together."));
  merged->path = g_strdup (((const EntRecording *) parts->pdata[0])->path);

  for (guint i = 0; i < parts->len; i++) {
    EntRecording *part = parts->pdata[i];
    double shift = earliest ? shifts[i] : 0;

    if (!merged->start_time && (!earliest || part == earliest))
      merged->start_time = g_strdup (part->start_time);
    add_details (merged, part, shift);
    for (guint s = 0; s < part->streams->len; s++)
      ent_recording_add_stream (merged,
                                ent_stream_adjust (ent_recording_stream (part, s), shift, NULL));
  }
  g_array_sort (merged->markers, ent_marks_compare);
  g_array_sort (merged->trials, ent_marks_compare);
  g_array_sort (merged->log, ent_marks_compare);
  return g_steal_pointer (&merged);
}
