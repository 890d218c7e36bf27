/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/edits.h"

#include "acquire/setup.h"

#include "core/compare.h"

/* Two clicks on one dot give the same time, but for the rounding of an offset. */
#define SAME_MOMENT 1e-6

#define EVENT(edits, i) g_array_index ((edits)->events, EntEventEdit, i)
#define EXCLUDED(edits, i) g_array_index ((edits)->excluded, EntSpan, i)
#define TRIAL(edits, i) g_array_index ((edits)->trials, EntTrial, i)
#define OFFSET(edits, i) g_array_index ((edits)->offsets, EntOffset, i)

static void
event_clear (gpointer data)
{
  g_free (((EntEventEdit *) data)->trace);
}

static void
trial_clear (gpointer data)
{
  g_free (((EntTrial *) data)->label);
}

static void
offset_clear (gpointer data)
{
  g_free (((EntOffset *) data)->device);
}

static GArray *
array_new (guint size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, size);

  g_array_set_clear_func (array, clear);
  return array;
}

static EntEdits *
edits_new (EntSettings *subject)
{
  EntEdits *edits = g_new (EntEdits, 1);

  *edits = (EntEdits){
    array_new (sizeof (EntEventEdit), event_clear),
    array_new (sizeof (EntSpan), NULL),
    array_new (sizeof (EntTrial), trial_clear),
    array_new (sizeof (EntOffset), offset_clear),
    subject,
  };
  return edits;
}

EntEdits *
ent_edits_new (const EntRecording *recording)
{
  EntEdits *edits = edits_new (ent_settings_new (ent_subject_settings ()));

  for (guint i = 0; i < recording->trials->len; i++) {
    const EntMark *mark = &g_array_index (recording->trials, EntMark, i);

    ent_edits_add_trial (edits, mark->span, mark->label, NAN);
  }
  return edits;
}

EntEdits *
ent_edits_copy (const EntEdits *edits)
{
  EntEdits *copy = edits_new (ent_settings_copy (edits->subject));

  g_array_append_vals (copy->events, edits->events->data, edits->events->len);
  g_array_append_vals (copy->excluded, edits->excluded->data, edits->excluded->len);
  g_array_append_vals (copy->trials, edits->trials->data, edits->trials->len);
  g_array_append_vals (copy->offsets, edits->offsets->data, edits->offsets->len);
  for (guint i = 0; i < copy->events->len; i++)
    EVENT (copy, i).trace = g_strdup (EVENT (edits, i).trace);
  for (guint i = 0; i < copy->trials->len; i++)
    TRIAL (copy, i).label = g_strdup (TRIAL (edits, i).label);
  for (guint i = 0; i < copy->offsets->len; i++)
    OFFSET (copy, i).device = g_strdup (OFFSET (edits, i).device);
  return copy;
}

void
ent_edits_free (EntEdits *edits)
{
  g_array_unref (edits->events);
  g_array_unref (edits->excluded);
  g_array_unref (edits->trials);
  g_array_unref (edits->offsets);
  ent_settings_free (edits->subject);
  g_free (edits);
}

static gboolean
same_span (EntSpan a, EntSpan b)
{
  return a.start == b.start && a.end == b.end;
}

gboolean
ent_edits_revise_alike (const EntEdits *a, const EntEdits *b)
{
  g_autoptr (GVariant) one = g_variant_ref_sink (ent_settings_to_variant (a->subject));
  g_autoptr (GVariant) other = g_variant_ref_sink (ent_settings_to_variant (b->subject));
  gboolean same = a->offsets->len == b->offsets->len && g_variant_equal (one, other);

  for (guint i = 0; same && i < a->offsets->len; i++)
    same = OFFSET (a, i).seconds == OFFSET (b, i).seconds &&
           g_str_equal (OFFSET (a, i).device, OFFSET (b, i).device);
  return same;
}

gboolean
ent_edits_equal (const EntEdits *a, const EntEdits *b)
{
  gboolean same = a->events->len == b->events->len && a->excluded->len == b->excluded->len &&
                  a->trials->len == b->trials->len && ent_edits_revise_alike (a, b);

  for (guint i = 0; same && i < a->events->len; i++)
    same = EVENT (a, i).time == EVENT (b, i).time && EVENT (a, i).added == EVENT (b, i).added &&
           g_str_equal (EVENT (a, i).trace, EVENT (b, i).trace);
  for (guint i = 0; same && i < a->excluded->len; i++)
    same = same_span (EXCLUDED (a, i), EXCLUDED (b, i));
  for (guint i = 0; same && i < a->trials->len; i++)
    same = same_span (TRIAL (a, i).span, TRIAL (b, i).span) &&
           g_str_equal (TRIAL (a, i).label, TRIAL (b, i).label) &&
           (TRIAL (a, i).distance == TRIAL (b, i).distance ||
            (isnan (TRIAL (a, i).distance) && isnan (TRIAL (b, i).distance)));
  return same;
}

char *
ent_trace_key (const char *event_key, const EntStream *stream, guint channel)
{
  return g_strdup_printf ("%s:%s/%s", event_key, stream->name,
                          ent_stream_channel (stream, channel)->name);
}

static int
compare_events (gconstpointer a, gconstpointer b)
{
  return ent_compare_doubles (&((const EntEventEdit *) a)->time, &((const EntEventEdit *) b)->time);
}

static void
edit_event (EntEdits *edits, const char *trace, double time, gboolean added)
{
  guint at = 0;

  if (!isfinite (time))
    return;
  for (guint i = 0; i < edits->events->len; i++) {
    at += EVENT (edits, i).time <= time;
    if (fabs (EVENT (edits, i).time - time) > SAME_MOMENT ||
        !g_str_equal (EVENT (edits, i).trace, trace))
      continue;
    if (EVENT (edits, i).added != added)
      g_array_remove_index (edits->events, i);
    return;
  }
  g_array_insert_vals (edits->events, at, &(EntEventEdit){ g_strdup (trace), time, added }, 1);
}

void
ent_edits_add_event (EntEdits *edits, const char *trace, double time)
{
  edit_event (edits, trace, time, TRUE);
}

void
ent_edits_remove_event (EntEdits *edits, const char *trace, double time)
{
  edit_event (edits, trace, time, FALSE);
}

void
ent_edits_clear_events (EntEdits *edits)
{
  g_array_set_size (edits->events, 0);
}

GArray *
ent_edits_correct (const EntEdits *edits, const char *trace, const GArray *detected, double reach)
{
  const double *times = (const double *) detected->data;
  g_autofree guint8 *displaced = g_new0 (guint8, detected->len + 1);
  GArray *corrected = g_array_sized_new (FALSE, FALSE, sizeof (double), detected->len);
  guint nearest = 0;

  for (guint i = 0; edits && i < edits->events->len; i++) {
    double time = EVENT (edits, i).time;

    if (!g_str_equal (EVENT (edits, i).trace, trace))
      continue;
    while (nearest + 1 < detected->len && times[nearest + 1] - time < time - times[nearest])
      nearest++;
    displaced[nearest] |= nearest < detected->len && fabs (times[nearest] - time) <= reach;
    if (EVENT (edits, i).added)
      g_array_append_val (corrected, time);
  }

  gboolean in_order = corrected->len == 0;
  for (guint i = 0; i < detected->len; i++)
    if (!displaced[i])
      g_array_append_val (corrected, times[i]);
  if (!in_order)
    g_array_sort (corrected, ent_compare_doubles);
  return corrected;
}

void
ent_edits_exclude (EntEdits *edits, EntSpan span)
{
  guint at = 0;

  if (!isfinite (span.end - span.start) || span.start >= span.end)
    return;
  while (at < edits->excluded->len && EXCLUDED (edits, at).end < span.start)
    at++;
  while (at < edits->excluded->len && EXCLUDED (edits, at).start <= span.end) {
    span = (EntSpan){ fmin (span.start, EXCLUDED (edits, at).start),
                      fmax (span.end, EXCLUDED (edits, at).end) };
    g_array_remove_index (edits->excluded, at);
  }
  g_array_insert_val (edits->excluded, at, span);
}

static void
append_unless_empty (GArray *spans, double start, double end)
{
  if (start < end)
    g_array_append_vals (spans, &(EntSpan){ start, end }, 1);
}

void
ent_edits_include (EntEdits *edits, EntSpan span)
{
  if (!(span.start < span.end))
    return;

  g_autoptr (GArray) before = edits->excluded;

  edits->excluded = array_new (sizeof (EntSpan), NULL);
  for (guint i = 0; i < before->len; i++) {
    EntSpan old = g_array_index (before, EntSpan, i);

    append_unless_empty (edits->excluded, old.start, fmin (old.end, span.start));
    append_unless_empty (edits->excluded, fmax (old.start, span.end), old.end);
  }
}

static int
compare_spans (const void *a, const void *b)
{
  const EntSpan *one = a;
  const EntSpan *other = b;

  return (one->start >= other->end) - (one->end <= other->start);
}

gboolean
ent_edits_touch_excluded (const EntEdits *edits, EntSpan span)
{
  return edits && edits->excluded->len > 0 &&
         bsearch (&span, edits->excluded->data, edits->excluded->len, sizeof span, compare_spans);
}

GArray *
ent_edits_included_parts (const EntEdits *edits, EntSpan span)
{
  GArray *parts = array_new (sizeof (EntSpan), NULL);

  for (guint i = 0; edits && i < edits->excluded->len; i++) {
    append_unless_empty (parts, span.start, fmin (span.end, EXCLUDED (edits, i).start));
    span.start = fmax (span.start, EXCLUDED (edits, i).end);
  }
  append_unless_empty (parts, span.start, span.end);
  return parts;
}

void
ent_edits_add_trial (EntEdits *edits, EntSpan span, const char *label, double distance)
{
  EntTrial trial = { span, g_utf8_make_valid (label, -1),
                     distance > 0 && isfinite (distance) ? distance : NAN };
  guint at = edits->trials->len;

  while (at > 0 && TRIAL (edits, at - 1).span.start > span.start)
    at--;
  g_array_insert_val (edits->trials, at, trial);
}

void
ent_edits_remove_trial (EntEdits *edits, guint index)
{
  g_array_remove_index (edits->trials, index);
}

char *
ent_stream_device (const EntStream *stream)
{
  return g_strndup (stream->name, strcspn (stream->name, "."));
}

double
ent_edits_offset (const EntEdits *edits, const char *device)
{
  for (guint i = 0; i < edits->offsets->len; i++)
    if (g_str_equal (OFFSET (edits, i).device, device))
      return OFFSET (edits, i).seconds;
  return 0;
}

static gboolean
is_of_device (const char *trace, const char *device)
{
  const char *stream = strchr (trace, ':');

  return stream && g_str_has_prefix (stream + 1, device) &&
         strcspn (stream + 1, "./") == strlen (device);
}

void
ent_edits_set_offset (EntEdits *edits, const char *device, double seconds)
{
  EntOffset offset = { g_strdup (device), seconds };
  double shift = seconds - ent_edits_offset (edits, device);
  guint at = 0;

  for (guint i = 0; i < edits->events->len; i++)
    if (is_of_device (EVENT (edits, i).trace, device))
      EVENT (edits, i).time += shift;
  g_array_sort (edits->events, compare_events);

  while (at < edits->offsets->len && strcmp (OFFSET (edits, at).device, device) < 0)
    at++;
  if (at < edits->offsets->len && g_str_equal (OFFSET (edits, at).device, device))
    g_array_remove_index (edits->offsets, at);
  if (seconds != 0)
    g_array_insert_val (edits->offsets, at, offset);
  else
    offset_clear (&offset);
}
