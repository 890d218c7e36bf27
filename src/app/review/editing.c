/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/editing.h"

#include <glib/gi18n-lib.h>

/* An added step looks this far for its peak: at least a hand's error, at most half a quick step. */
#define LEAST_SNAP_S 0.06
#define MOST_SNAP_S 0.15

#define TRIAL(edits, i) g_array_index ((edits)->trials, EntTrial, i)

guint
ent_spans_count (const EntEdits *edits, EntSpans kind)
{
  return kind == ENT_SPANS_TRIALS ? edits->trials->len : edits->excluded->len;
}

EntSpan
ent_spans_get (const EntEdits *edits, EntSpans kind, guint index)
{
  return kind == ENT_SPANS_TRIALS ? TRIAL (edits, index).span
                                  : g_array_index (edits->excluded, EntSpan, index);
}

double
ent_trials_common_distance (const EntEdits *edits)
{
  for (guint i = 1; i < edits->trials->len; i++)
    if (TRIAL (edits, i).distance != TRIAL (edits, 0).distance)
      return NAN;
  return edits->trials->len > 0 ? TRIAL (edits, 0).distance : NAN;
}

static char *
name_new_trial (const EntEdits *edits)
{
  for (guint number = edits->trials->len + 1;; number++) {
    g_autofree char *label = g_strdup_printf (_ ("Trial %u"), number);
    gboolean taken = FALSE;

    for (guint i = 0; i < edits->trials->len; i++)
      taken |= g_str_equal (TRIAL (edits, i).label, label);
    if (!taken)
      return g_steal_pointer (&label);
  }
}

void
ent_spans_add (EntEdits *edits, EntSpans kind, EntSpan span)
{
  if (kind == ENT_SPANS_EXCLUDED) {
    ent_edits_exclude (edits, span);
    return;
  }

  g_autofree char *label = name_new_trial (edits);
  ent_edits_add_trial (edits, span, label, ent_trials_common_distance (edits));
}

void
ent_spans_move (EntEdits *edits, EntSpans kind, guint index, EntSpan span)
{
  if (kind == ENT_SPANS_EXCLUDED) {
    ent_spans_remove (edits, kind, index);
    ent_edits_exclude (edits, span);
    return;
  }

  g_autofree char *label = g_strdup (TRIAL (edits, index).label);
  double distance = TRIAL (edits, index).distance;

  ent_edits_remove_trial (edits, index);
  ent_edits_add_trial (edits, span, label, distance);
}

void
ent_spans_remove (EntEdits *edits, EntSpans kind, guint index)
{
  if (kind == ENT_SPANS_TRIALS)
    ent_edits_remove_trial (edits, index);
  else
    ent_edits_include (edits, ent_spans_get (edits, kind, index));
}

int
ent_spans_find (const EntEdits *edits, EntSpans kind, double time)
{
  for (guint i = ent_spans_count (edits, kind); i-- > 0;)
    if (time >= ent_spans_get (edits, kind, i).start && time <= ent_spans_get (edits, kind, i).end)
      return (int) i;
  return -1;
}

void
ent_editing_take_back (EntEdits *edits, guint event_index)
{
  EntEventEdit edit = g_array_index (edits->events, EntEventEdit, event_index);
  g_autofree char *trace = g_strdup (edit.trace);

  (edit.added ? ent_edits_remove_event : ent_edits_add_event) (edits, trace, edit.time);
}

/* NaN if none is within reach. */
static double
nearest_event (const EntStrip *strip, double time, double reach)
{
  double nearest = NAN;

  for (guint i = 0; i < strip->event_times->len; i++) {
    double event = g_array_index (strip->event_times, double, i);

    if (fabs (event - time) <= reach) {
      reach = fabs (event - time);
      nearest = event;
    }
  }
  return nearest;
}

gboolean
ent_editing_drop_event (EntEdits *edits, const EntStrip *strip, double time, double reach)
{
  /* An analysis may have moved an added event to a sample. */
  double slack = 1 / ent_stream_rate (ent_strip_curve (strip, 0)->stream);
  double event = nearest_event (strip, time, reach);
  int correction = -1;

  reach = fmin (reach, fabs (event - time) + slack);
  for (guint i = 0; i < edits->events->len; i++) {
    const EntEventEdit *edit = &g_array_index (edits->events, EntEventEdit, i);

    if (g_str_equal (edit->trace, strip->key) && fabs (edit->time - time) <= reach) {
      reach = fabs (edit->time - time);
      correction = (int) i;
    }
  }
  if (correction >= 0)
    ent_editing_take_back (edits, correction);
  else if (!isnan (event))
    ent_edits_remove_event (edits, strip->key, event);
  return correction >= 0 || !isnan (event);
}

typedef struct {
  double time;
  double value;
} Peak;

static gboolean
climb (const double *times, const double *values, gsize count, gpointer data, GError **error)
{
  Peak *peak = data;

  for (gsize i = 0; i < count; i++)
    if (values[i] > peak->value)
      *peak = (Peak){ times[i], values[i] };
  return TRUE;
}

gboolean
ent_editing_add_event (EntEdits *edits, const EntStrip *strip, double time, double reach)
{
  const EntCurve *curve = ent_strip_curve (strip, 0);
  Peak peak = { time, ent_curve_value_at (curve, time) };

  reach = CLAMP (reach, LEAST_SNAP_S, MOST_SNAP_S);
  if (g_str_equal (strip->event_key, "step"))
    ent_stream_visit (curve->stream, (EntSpan){ time - reach, time + reach }, climb, &peak, NULL);
  if (isnan (peak.value) || ent_edits_touch_excluded (edits, (EntSpan){ peak.time, peak.time }) ||
      !isnan (nearest_event (strip, peak.time, 1 / ent_stream_rate (curve->stream))))
    return FALSE;
  ent_edits_add_event (edits, strip->key, peak.time);
  return TRUE;
}
