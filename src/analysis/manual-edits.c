/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/manual-edits.h"

#include <glib/gi18n-lib.h>

#include "analysis/samples.h"

char *
ent_edits_version (const EntEdits *edits, const char *trace)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);

  if (edits && edits->excluded->len > 0)
    g_checksum_update (sum, (const guchar *) edits->excluded->data,
                       (gssize) (edits->excluded->len * sizeof (EntSpan)));
  for (guint i = 0; edits && trace && i < edits->events->len; i++) {
    const EntEventEdit *event = &g_array_index (edits->events, EntEventEdit, i);

    if (g_str_equal (event->trace, trace)) {
      g_checksum_update (sum, (const guchar *) (event->added ? "+" : "-"), 1);
      g_checksum_update (sum, (const guchar *) &event->time, sizeof event->time);
    }
  }
  return g_strdup_printf ("{%s}", g_checksum_get_string (sum));
}

static gboolean
bears_on (const EntResult *result, const EntEventEdit *event)
{
  return ent_span_holds (result->span, event->time) &&
         !ent_edits_touch_excluded (result->edits, (EntSpan){ event->time, event->time });
}

/* Whether the result has a trace with this key or, unless `exactly`, with such events. */
static gboolean
has_trace (const EntResult *result, const char *key, gboolean exactly)
{
  g_autofree char *kind = g_strndup (key, strcspn (key, ":") + 1);

  for (guint t = 0; t < result->traces->len; t++) {
    const EntTrace *trace = result->traces->pdata[t];

    if (trace->key &&
        (exactly ? g_str_equal (trace->key, key) : g_str_has_prefix (trace->key, kind)))
      return TRUE;
  }
  return FALSE;
}

static guint
count_events (const EntResult *result, const char *prefix, gboolean added)
{
  guint count = 0;

  for (guint i = 0; i < result->edits->events->len; i++) {
    const EntEventEdit *event = &g_array_index (result->edits->events, EntEventEdit, i);

    count += event->added == added && g_str_has_prefix (event->trace, prefix) &&
             bears_on (result, event) && has_trace (result, event->trace, TRUE);
  }
  return count;
}

static void
warn_of_unused_events (EntResult *result)
{
  for (guint i = 0; i < result->edits->events->len; i++) {
    const EntEventEdit *event = &g_array_index (result->edits->events, EntEventEdit, i);
    const char *colon = strchr (event->trace, ':');

    if (colon && bears_on (result, event) && has_trace (result, event->trace, FALSE) &&
        !has_trace (result, event->trace, TRUE))
      ent_result_warn (
          result, _ ("The manual edits of “%s” have no effect, as that channel is not analysed."),
          colon + 1);
  }
}

/* People see only the counts that are not zero. */
static void
add_count (EntItem *group, const char *key, const char *label, const char *unit, double count)
{
  ent_item_add_number (group, key, label, unit, unit ? 2 : 0, count)->show =
      count > 0 ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  if (count > 0)
    group->show = ENT_SHOW_NORMAL;
}

static void
add_exclusions (EntResult *result, EntItem *group, gboolean obeyed)
{
  double seconds = 0;
  guint count = 0;

  for (guint i = 0; obeyed && i < result->edits->excluded->len; i++) {
    EntSpan span = g_array_index (result->edits->excluded, EntSpan, i);
    double overlap = fmin (span.end, result->span.end) - fmax (span.start, result->span.start);

    count += overlap > 0;
    seconds += fmax (overlap, 0);
  }
  add_count (group, "excluded_spans", _ ("Excluded spans"), NULL, count);
  add_count (group, "excluded_s", _ ("Excluded time"), "s", seconds);
  if (count > 0)
    ent_result_warn (
        result,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u span of %.2f s is excluded. Nothing is measured in it or across it.",
            "%u spans are excluded, %.2f s in all. Nothing is measured in them or across them.",
            count),
        count, seconds);
}

static guint
count_offsets (EntResult *result)
{
  const EntRecording *recording = result->recording;
  guint count = 0;

  for (guint i = 0; i < result->edits->offsets->len; i++) {
    const char *device = g_array_index (result->edits->offsets, EntOffset, i).device;
    gboolean known = FALSE;

    for (guint s = 0; !known && s < recording->streams->len; s++) {
      g_autofree char *name = ent_stream_device (ent_recording_stream (recording, s));

      known = g_str_equal (name, device);
    }
    count += known;
    if (!known)
      ent_result_warn (result, _ ("The offset of “%s” has no effect, as there is no such device."),
                       device);
  }
  return count;
}

void
ent_count_manual_edits (EntResult *result, gboolean with_exclusions)
{
  EntItem *group = ent_item_add_group (result->values, "manual_edits", _ ("Manual edits"));

  group->show = ENT_SHOW_DATA;
  add_count (group, "steps_added", _ ("Steps added"), NULL, count_events (result, "step:", TRUE));
  add_count (group, "steps_removed", _ ("Steps removed"), NULL,
             count_events (result, "step:", FALSE));
  add_count (group, "breaths_added", _ ("Breaths added"), NULL,
             count_events (result, "breath:", TRUE));
  add_count (group, "breaths_removed", _ ("Breaths removed"), NULL,
             count_events (result, "breath:", FALSE));
  add_exclusions (result, group, with_exclusions);
  add_count (group, "offsets", _ ("Devices moved in time"), NULL, count_offsets (result));
  warn_of_unused_events (result);
}
