/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Makes a recording of a table of signals. */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "formats/banner.h"
#include "formats/cart.h"
#include "formats/spacing.h"
#include "formats/timing.h"
#include "formats/vocabulary.h"

/* A stated rate and the times agree if they differ by less than a clock could drift. */
#define RATE_AGREEMENT 0.01

static char *
column_name (const EntTable *table, guint index)
{
  const char *name = table->columns[index].name;

  /* Not translated: scripts name channels. */
  return *name ? g_strdup (name) : g_strdup_printf ("column_%u", index + 1);
}

static gboolean
is_signal (const EntTable *table, guint index)
{
  const EntTableColumn *column = &table->columns[index];

  /* "T" may be a temperature, and "min" a minimum. */
  return ent_table_column_has_values (column) && !column->moments &&
         !(ent_vocabulary_is_time (column->name) && ent_table_never_falls (table, index) &&
           ent_table_value (table, 0, index) != ent_table_value (table, table->n_rows - 1, index));
}

static gboolean
check_has_signal (const EntTable *table, const EntTiming *timing, GError **error)
{
  const EntTableColumn *words = NULL;

  for (guint c = 0; c < table->width; c++) {
    if (is_signal (table, c) &&
        (!timing || ((int) c != timing->time && (int) c != timing->counter)))
      return TRUE;
    if (!words && table->columns[c].unreadable.count > 0)
      words = &table->columns[c];
  }
  if (!words)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The table has no signal: no column beside the time holds numbers."));
  return ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The table has no signal: it holds text such as “%s” on line %u where "
                      "numbers should be. A list of events is not a recording."),
                   words->unreadable.text, words->unreadable.line);
}

void
ent_table_warn_of_column (const EntTable *table, guint index, EntRecording *recording)
{
  const EntTableColumn *column = &table->columns[index];
  const EntTally *unreadable = &column->unreadable;
  g_autofree char *name = column_name (table, index);

  if (column->n_values == 0 && unreadable->count == 0 && *column->name)
    ent_recording_warn (recording, _ ("The column “%s” is empty and was left out."), name);
  else if (unreadable->count > 0 && !ent_table_column_has_values (column))
    ent_recording_warn (
        recording, _ ("The column “%s” holds text, such as “%s” on line %u, and was left out."),
        name, unreadable->text, unreadable->line);
  else if (unreadable->count > 0)
    ent_recording_warn (
        recording,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u cell of “%s” is not a number and counts as missing: “%s” on line %u.",
            "%u cells of “%s” are not numbers and count as missing. The first is “%s” on line %u.",
            unreadable->count),
        unreadable->count, name, unreadable->text, unreadable->line);
}

static GArray *
choose_signals (const EntTable *table, const EntTiming *timing, EntRecording *recording)
{
  GArray *signals = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint c = 0; c < table->width; c++) {
    if ((int) c == timing->time || (int) c == timing->counter)
      continue;
    if (is_signal (table, c))
      g_array_append_val (signals, c);
    ent_table_warn_of_column (table, c, recording);
  }
  return signals;
}

GStrv
ent_table_channel_names (const EntTable *table)
{
  g_autoptr (GHashTable) uses = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GStrv names = g_new0 (char *, table->width + 1);

  for (guint c = 0; c < table->width; c++) {
    char *name = column_name (table, c);
    guint use = GPOINTER_TO_UINT (g_hash_table_lookup (uses, name));
    gboolean counts = is_signal (table, c);

    names[c] = use > 0 && counts ? g_strdup_printf ("%s #%u", name, use + 1) : g_strdup (name);
    g_hash_table_insert (uses, name, GUINT_TO_POINTER (use + counts));
  }
  return names;
}

static GPtrArray *
make_channels (const EntTable *table, const GArray *signals)
{
  g_auto (GStrv) names = ent_table_channel_names (table);
  const char *implied = ent_banner_acceleration_unit (table->banner);
  GPtrArray *channels = ent_channel_array_new ();

  for (guint i = 0; i < signals->len; i++) {
    guint index = g_array_index (signals, guint, i);
    const EntTableColumn *column = &table->columns[index];
    EntChannel *channel = ent_vocabulary_channel (column->name, column->unit);

    if (implied && !*channel->unit && g_str_equal (channel->kind, ENT_KIND_ACCELERATION)) {
      g_free (channel->unit);
      channel->unit = g_strdup (implied);
    }
    g_free (channel->name);
    channel->name = g_strdup (names[index]);
    g_ptr_array_add (channels, channel);
  }
  return channels;
}

/* Without times, a column that stops early may have been sampled more slowly than the others. */
static void
warn_of_short_columns (const EntTable *table, const GArray *signals, EntRecording *recording)
{
  for (guint i = 0; i < signals->len; i++) {
    guint index = g_array_index (signals, guint, i);
    g_autofree char *name = column_name (table, index);
    gsize end = table->n_rows;

    while (end > 1 && isnan (ent_table_value (table, end - 1, index)))
      end--;
    if (end < table->n_rows * 9 / 10)
      ent_recording_warn (recording,
                          _ ("The column “%s” ends on line %u, before the others. If it has a rate "
                             "of its own, its times are wrong: save it as a separate table."),
                          name, ent_table_line (table, end - 1));
  }
}

/* Without times, nothing shows whether an empty row stands for a sample. */
static void
warn_of_holes (const EntTable *table, EntRecording *recording)
{
  if (table->holes.count > 0)
    ent_recording_warn (recording,
                        _ ("Empty rows, such as line %u, do not count as samples. If a sample is "
                           "missing there, write NaN."),
                        table->holes.line);
}

void
ent_table_state_start (const EntTable *table, const char *text, EntRecording *recording)
{
  EntCalendar calendar = { table->columns[0].calendar.order };
  EntMoment start;
  double seconds = NAN;

  if (ent_moment_parse (text, &start) && ent_calendar_seconds (&calendar, &start, &seconds) &&
      !isnan (seconds))
    recording->start_time = ent_calendar_format (&calendar, seconds);
  if (!recording->start_time)
    ent_recording_warn (recording,
                        _ ("The start “%s” is unclear and was left out. If day and month can be "
                           "confused, use --date-order dmy or --date-order mdy."),
                        text);
}

static void
describe_timing (EntStream *stream, const double *times, const EntTiming *timing,
                 EntRecording *recording)
{
  gboolean even = ent_spacing_describe (stream, times);
  double rate = ent_stream_rate (stream);

  if (timing->time >= 0 && fabs (rate / timing->rate - 1) > RATE_AGREEMENT)
    ent_recording_warn (recording,
                        _ ("The time column gives %.6g Hz and is used, although the rate is said "
                           "to be %.6g Hz. To go by the rate, use --time-column none."),
                        rate, timing->rate);
  else if (!isnan (timing->rate))
    stream->nominal_rate = timing->rate;
  if (!even)
    ent_recording_warn (recording,
                        _ ("The rows are unevenly spaced in time. They keep their times."));
}

static void
fill_preview (EntPreview *preview, const EntTable *table, int time)
{
  g_autofree GStrv names = ent_table_channel_names (table);

  for (guint c = 0; c < table->width; c++)
    g_ptr_array_add (preview->names, names[c]);
  preview->time = time;
  g_ptr_array_extend (preview->rows, table->first_rows, (GCopyFunc) (GCallback) g_strdupv, NULL);
}

static gboolean
add_streams (const EntTable *table, const EntImport *import, EntRecording *recording,
             GError **error)
{
  g_auto (EntTimeline) timeline = { NULL };
  EntTiming timing = { .time = -1 };
  gboolean timed = !table->mixed && check_has_signal (table, NULL, error) &&
                   ent_timeline_init (&timeline, table, error) &&
                   ent_timing_read (&timing, &timeline, import->options, recording, error);

  if (import->preview)
    fill_preview (import->preview, table, timing.time);
  if (table->mixed)
    return ent_mixed_import (table, import, recording, error);
  if (!timed || !check_has_signal (table, &timing, error))
    return FALSE;
  if (table->cart)
    return ent_cart_import (import, &timeline, timing.time, recording, error);

  g_autoptr (GArray) signals = choose_signals (table, &timing, recording);
  if (timing.time < 0 && timing.counter < 0)
    warn_of_holes (table, recording);
  if (timing.time < 0)
    warn_of_short_columns (table, signals, recording);

  g_autofree char *start = timing.time < 0 ? ent_banner_start (table->banner) : NULL;
  if (start)
    ent_table_state_start (table, start, recording);

  const double *times = timeline.times;
  EntStream *stream = ent_import_add_empty_stream (import, recording, "signals", "table",
                                                   make_channels (table, signals));
  ent_timeline_fill_stream (&timeline, (const guint *) signals->data, stream);
  describe_timing (stream, times, &timing, recording);
  return TRUE;
}

gboolean
ent_table_to_recording (const EntTable *table, const EntImport *import, EntRecording *recording,
                        GError **error)
{
  g_autoptr (GError) failure = NULL;
  gboolean added = add_streams (table, import, recording, &failure);

  /* A failing disk explains whatever else went wrong. */
  if (!ent_grid_settle (table->values, error))
    return FALSE;
  if (!added)
    g_propagate_error (error, g_steal_pointer (&failure));
  return added;
}

EntRecording *
ent_table_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (EntTable) table = ent_table_read_text (import, recording, error);

  if (!table || !ent_table_to_recording (table, import, recording, error))
    return NULL;
  return g_steal_pointer (&recording);
}
