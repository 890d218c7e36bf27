/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/times.h"
#include "session/downloads.h"
#include "session/journal-reader.h"
#include "session/recovery.h"
#include "session/track.h"
#include "session/writer.h"

/* Keeps a first sample from being timed just below 0. */
#define ROUNDING_MARGIN 1e-7

typedef struct {
  EntRecording *recording;
  EntClocks *clocks;
  GPtrArray *tracks;   /* in the order of the recording's streams */
  GHashTable *by_id;   /* of the tracks */
  GPtrArray *devices;  /* their names, in the order of the set-up */
  GHashTable *orphans; /* ids of blocks that came with no declaration before them */
  gboolean missed_blocks;
  gboolean has_nonsense; /* records that are whole, but cannot be true */
  double end;
  double head_start; /* how long before the journal's clock the session's reads 0 */
  EntWriter *writer;
  GArray *times;
} Build;

static void
build_clear (Build *build)
{
  g_clear_pointer (&build->writer, ent_writer_free);
  g_clear_pointer (&build->recording, ent_recording_unref);
  g_clear_pointer (&build->tracks, g_ptr_array_unref);
  g_clear_pointer (&build->clocks, ent_clocks_free);
  g_clear_pointer (&build->by_id, g_hash_table_unref);
  g_clear_pointer (&build->devices, g_ptr_array_unref);
  g_clear_pointer (&build->orphans, g_hash_table_unref);
  g_clear_pointer (&build->times, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Build, build_clear)

static void
build_reset (Build *build)
{
  double head_start = build->head_start;

  build_clear (build);
  *build = (Build){
    .recording = ent_recording_new (),
    .clocks = ent_clocks_new (),
    .tracks = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_track_free),
    .by_id = g_hash_table_new (NULL, NULL),
    .devices = g_ptr_array_new_with_free_func (g_free),
    .orphans = g_hash_table_new (NULL, NULL),
    .end = NAN,
    .head_start = head_start,
    .times = g_array_new (FALSE, FALSE, sizeof (double)),
  };
  build->recording->recovered = TRUE;
}

static void
merge_member (GVariantDict *into, GVariantDict *facts, const char *key)
{
  g_autoptr (GVariant) member = g_variant_dict_lookup_value (facts, key, G_VARIANT_TYPE_VARDICT);

  if (member)
    ent_facts_merge (into, member);
}

static void
read_start (EntRecording *recording, GVariantDict *facts)
{
  if (!recording->session_id)
    recording->session_id = ent_facts_text (facts, "session_id");
  if (!recording->start_time)
    recording->start_time = ent_facts_text (facts, "start_time");
  merge_member (recording->subject, facts, "subject");
  merge_member (recording->ambient, facts, "ambient");
}

static void
read_device (Build *build, GVariantDict *facts)
{
  EntRecording *recording = build->recording;
  g_autofree char *name = ent_facts_text (facts, "name");
  g_autoptr (GVariantDict) device = g_variant_dict_new (NULL);

  if (!name || !*name)
    return;
  g_strdelimit (name, "/.", '_');
  if (!g_variant_dict_contains (recording->devices, name))
    g_ptr_array_add (build->devices, g_strdup (name));
  merge_member (device, recording->devices, name);
  /* It may date from the recording before this one. */
  g_variant_dict_remove (device, "finished");
  merge_member (device, facts, "facts");
  recording->simulated |= ent_facts_number (device, "simulated") > 0;
  g_variant_dict_insert_value (recording->devices, name, g_variant_dict_end (device));
}

static void
read_stream (Build *build, GVariantDict *facts)
{
  gint64 id = 0;

  g_variant_dict_lookup (facts, "id", "x", &id);
  gpointer key = GUINT_TO_POINTER ((guint32) id);
  EntTrack *track =
      g_hash_table_contains (build->by_id, key) ? NULL : ent_track_new (facts, build->clocks);
  if (!track)
    return;

  g_ptr_array_add (build->tracks, track);
  g_hash_table_insert (build->by_id, key, track);
  build->missed_blocks |= g_hash_table_remove (build->orphans, key);
}

static void
read_mark (Build *build, GVariantDict *facts)
{
  EntRecording *recording = build->recording;
  g_autofree char *kind = ent_facts_text (facts, "kind");
  g_autofree char *label = ent_facts_text (facts, "label");
  EntSpan span = { ent_facts_number (facts, "start"), ent_facts_number (facts, "end") };
  gboolean open = g_strcmp0 (kind, "trial-start") == 0;
  GArray *marks = g_strcmp0 (kind, "marker") == 0          ? recording->markers
                  : open || g_strcmp0 (kind, "trial") == 0 ? recording->trials
                                                           : recording->log;

  if (open)
    span.end = NAN;
  if (ent_is_time (span.start) && (open || (ent_is_time (span.end) && span.end >= span.start)))
    ent_marks_add (marks, span, label ? label : "");
  else
    build->has_nonsense = TRUE;
}

static void
read_facts (EntRecordType type, GVariantDict *facts, gpointer user_data)
{
  Build *build = user_data;

  switch (type) {
  case ENT_RECORD_START:
    read_start (build->recording, facts);
    break;
  case ENT_RECORD_DEVICE:
    read_device (build, facts);
    break;
  case ENT_RECORD_STREAM:
    read_stream (build, facts);
    break;
  case ENT_RECORD_MARK:
    read_mark (build, facts);
    break;
  case ENT_RECORD_END:
    if (ent_is_time (ent_facts_number (facts, "time")))
      build->end = ent_facts_number (facts, "time") + build->head_start;
    build->recording->recovered = FALSE;
    break;
  default:
    break;
  }
}

static EntTrack *
find_track (Build *build, const EntBlockHeader *block)
{
  return g_hash_table_lookup (build->by_id, GUINT_TO_POINTER (block->stream));
}

static EntBlockHeader
on_session_clock (const Build *build, EntBlockHeader block)
{
  block.time += build->head_start;
  return block;
}

static void
observe_block (const EntBlockHeader *block, const float *rows, gpointer user_data)
{
  Build *build = user_data;
  EntTrack *track = find_track (build, block);
  EntBlockHeader moved = on_session_clock (build, *block);

  if (!track)
    g_hash_table_add (build->orphans, GUINT_TO_POINTER (block->stream));
  else if (ent_track_can_hold (track, &moved))
    ent_track_observe (track, &moved);
  else
    build->has_nonsense = TRUE;
}

static void
write_block (const EntBlockHeader *block, const float *rows, gpointer user_data)
{
  Build *build = user_data;
  guint index = 0;
  EntTrack *track = find_track (build, block);
  EntBlockHeader moved = on_session_clock (build, *block);
  double *times = (double *) g_array_set_size (build->times, block->n_rows)->data;

  if (!track || !ent_track_time (track, &moved, times))
    return;
  g_ptr_array_find (build->tracks, track, &index);
  ent_writer_append_singles (build->writer, index, times, rows, block->n_rows);
  if (ent_track_n_observations (track) > 0)
    ent_writer_append_observation (
        build->writer, index,
        (double[]){ block->segment, (double) (block->first + block->n_rows), moved.time });
}

static gboolean
observe (Build *build, const char *journal, EntJournalHealth *health, GError **error)
{
  build_reset (build);
  if (!ent_journal_read (journal, &(EntJournalVisitor){ observe_block, read_facts }, build, health,
                         error))
    return FALSE;
  if (!build->missed_blocks)
    return TRUE;

  /* A declaration was damaged, and its second copy came after some of its blocks. */
  build_reset (build);
  return ent_journal_read (journal, &(EntJournalVisitor){ .facts = read_facts }, build, health,
                           error) &&
         ent_journal_read (journal, &(EntJournalVisitor){ observe_block }, build, health, error);
}

static gboolean
write_samples (Build *build, const char *journal, const char *path, GError **error)
{
  EntJournalHealth health;

  ent_clocks_solve (build->clocks);
  build->writer = ent_writer_new (path, build->recording, TRUE, error);
  if (!build->writer)
    return FALSE;

  for (guint i = 0; i < build->tracks->len; i++) {
    EntTrack *track = build->tracks->pdata[i];

    ent_track_rewind (track);
    if (ent_track_n_observations (track) > 0)
      ent_writer_expect_observations (build->writer, i, ent_track_n_observations (track));
  }
  return ent_journal_read (journal, &(EntJournalVisitor){ write_block, .is_last = TRUE }, build,
                           &health, error);
}

static gboolean
belongs_to (EntTrack *track, const char *device)
{
  const char *name = ent_track_stream (track)->name;

  return g_str_has_prefix (name, device) && name[strlen (device)] == '.';
}

static gboolean
is_downloaded (const Build *build, EntTrack *track)
{
  for (guint d = 0; d < build->devices->len; d++)
    if (belongs_to (track, build->devices->pdata[d]))
      return ent_downloads_include (build->recording, build->devices->pdata[d]);
  return FALSE;
}

/* The session starts with the first downloaded sample, if that is older than the recording. */
static gboolean
observe_from_first_sample (Build *build, const char *journal, EntJournalHealth *health,
                           GError **error)
{
  if (!observe (build, journal, health, error))
    return FALSE;
  for (guint i = 0; i < build->tracks->len; i++)
    if (is_downloaded (build, build->tracks->pdata[i]))
      build->head_start = fmax (build->head_start,
                                ROUNDING_MARGIN - ent_track_first_time (build->tracks->pdata[i]));
  if (build->head_start == 0)
    return TRUE;
  if (!observe (build, journal, health, error))
    return FALSE;
  ent_downloads_move_zero (build->recording, build->head_start);
  return TRUE;
}

/* Streams follow the order of their devices, whichever delivered first. */
static void
list_streams (Build *build)
{
  GPtrArray *tracks = build->tracks;
  guint n_placed = 0;

  for (guint d = 0; d < build->devices->len; d++) {
    const char *device = build->devices->pdata[d];
    guint before = n_placed;

    for (guint i = n_placed; i < tracks->len; i++)
      if (belongs_to (tracks->pdata[i], device))
        g_ptr_array_insert (tracks, (int) n_placed++, g_ptr_array_steal_index (tracks, i));
    if (n_placed == before)
      ent_recording_warn (build->recording, _ ("The device %s sent no samples."), device);
    else
      ent_downloads_check (build->recording, device);
  }
  for (guint i = 0; i < tracks->len; i++)
    ent_recording_add_stream (build->recording,
                              ent_stream_ref (ent_track_stream (tracks->pdata[i])));
}

static gboolean
has_ended (const GArray *trials, double start)
{
  for (guint i = 0; i < trials->len; i++) {
    EntSpan span = g_array_index (trials, EntMark, i).span;

    if (span.start == start && !isnan (span.end))
      return TRUE;
  }
  return FALSE;
}

/* A trial is journalled as it starts, with no end, and again as it ends. */
static void
settle_trials (EntRecording *recording, double end)
{
  for (guint i = recording->trials->len; i-- > 0;) {
    EntMark *trial = &g_array_index (recording->trials, EntMark, i);

    if (!isnan (trial->span.end))
      continue;
    if (has_ended (recording->trials, trial->span.start)) {
      g_array_remove_index (recording->trials, i);
      continue;
    }
    trial->span.end = fmax (end, trial->span.start);
    ent_recording_warn (recording,
                        _ ("The end of “%s” is unknown. It is set to the end of the recording."),
                        trial->label);
  }
}

gboolean
ent_session_build (const char *journal_path, const char *session_path, gboolean *damaged,
                   GError **error)
{
  g_auto (Build) build = { 0 };
  EntJournalHealth health;

  *damaged = FALSE;
  if (!observe_from_first_sample (&build, journal_path, &health, error))
    return FALSE;
  *damaged = health.damaged_bytes > 0 || health.tail_bytes > ENT_JOURNAL_LONGEST_TORN_END ||
             g_hash_table_size (build.orphans) > 0 || build.has_nonsense;

  EntRecording *recording = build.recording;
  list_streams (&build);

  double last_arrival = ent_recording_span (recording).end;
  if (isnan (last_arrival))
    return ent_fail (error, ENT_ERROR_INPUT, _ ("%s holds no samples"), journal_path);
  settle_trials (recording, last_arrival);
  if (!write_samples (&build, journal_path, session_path, error))
    return FALSE;

  for (guint i = 0; i < build.tracks->len; i++) {
    EntTrack *track = build.tracks->pdata[i];

    ent_track_finish (track, is_downloaded (&build, track) ? NAN : fmax (build.end, last_arrival),
                      recording);
  }
  if (*damaged)
    ent_recording_warn (recording, _ ("The journal was damaged. Samples in its unreadable parts "
                                      "are missing, and marked as gaps where that can be told."));
  return ent_writer_commit (build.writer, error);
}
