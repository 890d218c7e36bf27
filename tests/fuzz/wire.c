/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs a module's own driver on the stage. The input is a line with its SPEC, a line with the UUIDs
 * of its characteristics, the text of its description if it takes one, and then the script. */

#include "acquire/device.h"
#include "stage.h"

#define RETRY_S 0.5
#define MASK_PACKET 20
#define MASK_CHECK_AT 16

typedef struct {
  guint width;
  guint32 segment;
  guint64 next_row;
} Track;

typedef struct {
  EntSink sink;
  GHashTable *tracks; /* by the stream's id */
  gboolean has_samples;
} Judge;

static void
judge_facts (EntSink *sink, const char *name, GVariant *facts)
{
  g_assert_true (g_variant_is_of_type (facts, G_VARIANT_TYPE_VARDICT));
}

static void
judge_declaration (EntSink *sink, const EntDeclaration *declaration)
{
  const EntStream *stream = declaration->description;
  Track *track = g_new0 (Track, 1);

  fuzz_check_text (stream->name);
  g_assert_true (isnan (stream->nominal_rate) ||
                 (stream->nominal_rate > 0 && isfinite (stream->nominal_rate)));
  g_assert_true (declaration->hold >= 0 && isfinite (declaration->hold));
  for (guint i = 0; i < stream->channels->len; i++) {
    fuzz_check_text (ent_stream_channel (stream, i)->name);
    fuzz_check_text (ent_stream_channel (stream, i)->unit);
  }
  track->width = stream->channels->len;
  g_assert_true (
      g_hash_table_insert (((Judge *) sink)->tracks, GUINT_TO_POINTER (declaration->id), track));
}

static void
judge_block (EntSink *sink, const EntSampleBlock *block)
{
  Judge *judge = (Judge *) sink;
  Track *track = g_hash_table_lookup (judge->tracks, GUINT_TO_POINTER (block->stream));

  g_assert_nonnull (track);
  g_assert_cmpuint (block->n_channels, ==, track->width);
  g_assert_cmpuint (block->n_rows, >, 0);
  g_assert_true (isfinite (block->time));
  g_assert_cmpuint (block->segment, >=, track->segment);
  if (block->segment == track->segment)
    g_assert_cmpuint (block->first, >=, track->next_row);
  for (gsize i = 0; i < (gsize) block->n_rows * block->n_channels; i++)
    g_assert_false (isinf (block->rows[i]));
  track->segment = block->segment;
  track->next_row = block->first + block->n_rows;
  judge->has_samples = TRUE;
}

static void
judge_message (EntSink *sink, double time, const char *message)
{
  fuzz_check_text (message);
  g_debug ("%.4f s: %s", time, message);
}

static void
check_live_view (EntDevice *device)
{
  g_autoptr (EntDeviceStatus) status = ent_device_read_status (device);

  g_assert_true (status->lost_time >= 0 && isfinite (status->lost_time));
  for (guint i = 0; i < status->streams->len; i++) {
    g_autoptr (EntStream) shown = ent_live_snapshot (status->streams->pdata[i], ENT_SPAN_ALL, 0);

    fuzz_check_samples (shown);
  }
}

/* CRC-16/CCITT-FALSE, which all but flow packets have before their counter. */
static void
seal_mask_packet (guint8 *bytes, gsize size)
{
  guint16 crc = 0xffff;

  if (size != MASK_PACKET || bytes[1] == 0)
    return;
  for (gsize i = 0; i < size; i += i + 1 == MASK_CHECK_AT ? 3 : 1) {
    crc ^= bytes[i] << 8;
    for (int bit = 0; bit < 8; bit++)
      crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  }
  bytes[MASK_CHECK_AT] = crc >> 8;
  bytes[MASK_CHECK_AT + 1] = crc & 0xff;
}

/* As the device's thread does, until the script stops it or a download is done. */
static void
drive (EntDevice *device)
{
  ent_device_restart_clocks (device);
  do {
    g_autoptr (GError) error = NULL;

    if (!device->config->module->run (device, &error))
      g_assert_nonnull (error);
    if (device->summary)
      break;
    ent_device_lost (device, error);
  } while (ent_sleep_until (ent_now () + RETRY_S, ent_device_cancellable (device)));
  ent_device_keep (device, NULL, NULL);
}

static gboolean
record (const EntDeviceConfig *config, Play *play)
{
  g_autoptr (GHashTable) tracks = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GAsyncQueue) warnings = g_async_queue_new_full (g_free);
  Judge judge = { { judge_facts, judge_declaration, judge_block, judge_message }, tracks };
  EntHub hub = { .sink = &judge.sink, .generation = 1, .warnings = warnings };

  g_rw_lock_init (&hub.lock);
  play->device = ent_device_new (&hub, config, NULL);
  stage_begin (play);
  drive (play->device);
  stage_end ();
  check_live_view (play->device);
  ent_device_free (play->device);
  g_rw_lock_clear (&hub.lock);
  return judge.has_samples;
}

gboolean
fuzz_wire (const FuzzTarget *target, FuzzBytes input)
{
  FuzzBytes head = fuzz_cut (&input, FUZZ_PART);
  g_autofree char *spec = fuzz_cut_text (&head, "\n");
  g_autofree char *uuids = fuzz_cut_text (&head, "\n");
  g_auto (GStrv) characteristics = g_strsplit (uuids, " ", -1);
  g_auto (GStrv) modules = g_strsplit (target->modules, "|", -1);
  g_autoptr (EntDeviceConfig) config = ent_device_config_parse (spec, FALSE, NULL);
  Play play = { .characteristics = (const char *const *) characteristics, .script = input };

  if (!config || !g_strv_contains ((const char *const *) modules, config->module->id))
    return FALSE;
  if (g_str_equal (config->module->id, "gas-mask"))
    play.seal = seal_mask_packet;
  if (ent_settings_find_spec (config->settings, "description")) {
    g_autofree char *path = fuzz_write ("device.ini", head);

    g_assert_true (ent_settings_set (config->settings, "description", path, NULL));
  }
  return record (config, &play);
}
