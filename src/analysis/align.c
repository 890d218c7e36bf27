/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/align.h"

#include <glib/gi18n-lib.h>

#include "analysis/onsets.h"
#include "core/error.h"

#define MOST_EVENTS 5 /* more are a rhythm, which would also match one beat later */
#define AGREEMENT 2.0 /* uncertainties */

static GArray *
find_events (EntInput input, EntSpan span, GCancellable *cancellable, GError **error)
{
  g_auto (EntSamples) samples = { 0 };
  g_autofree char *name = ent_channel_title (ent_input_channel (input));

  if (!ent_samples_load_span (&samples, &input, 1, span, error))
    return NULL;

  g_autoptr (GArray) onsets = ent_find_onsets (&samples, cancellable, error);

  if (!onsets)
    return NULL;
  if (samples.stretches->len == 0)
    ent_fail (error, ENT_ERROR_INPUT, _ ("“%s” has no samples in the span."), name);
  else if (onsets->len == 0)
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("No tap or edge stands out in “%s”. Choose a span with the event and some quiet "
                 "before it."),
              name);
  else if (onsets->len > MOST_EVENTS)
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("“%s” shows %u sudden events. Choose a span that holds only the shared one."),
              name, onsets->len);
  else
    return g_steal_pointer (&onsets);
  return NULL;
}

static EntAlignment
pair (const GArray *reference, const GArray *other, guint index)
{
  EntOnset one = g_array_index (reference, EntOnset, index);
  EntOnset two = g_array_index (other, EntOnset, index);

  return (EntAlignment){ one.time, two.time, one.time - two.time,
                         hypot (one.uncertainty, two.uncertainty) };
}

static gboolean
events_match (const GArray *reference, const GArray *other)
{
  EntAlignment first = pair (reference, other, 0);
  gboolean match = reference->len == other->len;

  for (guint i = 1; match && i < reference->len; i++) {
    EntAlignment later = pair (reference, other, i);

    match = fabs (later.offset - first.offset) <=
            AGREEMENT * fmax (first.uncertainty, later.uncertainty);
  }
  return match;
}

gboolean
ent_align (EntInput reference, EntInput other, EntSpan span, EntAlignment *alignment,
           GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) ours = find_events (reference, span, cancellable, error);
  g_autoptr (GArray) theirs = ours ? find_events (other, span, cancellable, error) : NULL;

  if (!theirs)
    return FALSE;
  if (events_match (ours, theirs)) {
    *alignment = pair (ours, theirs, 0);
    return TRUE;
  }

  g_autofree char *our_name = ent_channel_title (ent_input_channel (reference));
  g_autofree char *their_name = ent_channel_title (ent_input_channel (other));

  return ent_fail (
      error, ENT_ERROR_INPUT,
      _ ("The events do not match: “%s” shows %u from %.2f s on, and “%s” shows %u from %.2f s on. "
         "Choose a span that holds only the shared one."),
      our_name, ours->len, pair (ours, theirs, 0).reference_time, their_name, theirs->len,
      pair (ours, theirs, 0).other_time);
}
