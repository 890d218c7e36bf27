/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "common/messages.h"
#include "sensortile/audio.h"
#include "sensortile/group.h"
#include "sensortile/module.h"
#include "sensortile/protocol.h"

#define READ_TIMEOUT_S 0.2
#define AUDIO_OVERDUE_S 3.0
#define LAST_SYNC_TIMEOUT_S 0.5

typedef struct {
  EntDevice *device;
  EntLink *link;
  GPtrArray *groups;
  AudioDecoder *audio; /* NULL without a microphone */
  EntOutlet *sound;    /* NULL until its first sample */
  double pa_per_count;
  double last_sound;
  double last_warning;
} Tile;

static void
open_sound (Tile *tile)
{
  EntChannelSpec channel = { "sound", "Pa", ENT_KIND_SOUND,
                             (float) (G_MININT16 * tile->pa_per_count),
                             (float) (G_MAXINT16 * tile->pa_per_count) };

  ent_device_identify (tile->device, tile->link);
  tile->sound = ent_device_open_stream (tile->device,
                                        &(EntStreamSpec){ "sound", &channel, 1, ENT_TIMING_CLOCKED,
                                                          AUDIO_RATE, .gain = tile->pa_per_count });
}

static void
push_sound (Tile *tile, const AudioPacket *packet)
{
  float pascals[AUDIO_PACKET_SAMPLES];

  for (guint i = 0; i < AUDIO_PACKET_SAMPLES; i++)
    pascals[i] = (float) (packet->samples[i] * tile->pa_per_count);
  if (!tile->sound)
    open_sound (tile);
  ent_outlet_push (tile->sound, pascals, AUDIO_PACKET_SAMPLES, packet->arrival);
  tile->last_sound = packet->arrival;
}

static void
take_sync (Tile *tile, const guint8 *bytes, gsize size)
{
  AdpcmState state;
  guint n_lost;

  if (!adpcm_sync_read (bytes, size, &state))
    return;

  guint n_right = audio_decoder_sync (tile->audio, &state, &n_lost);
  for (guint i = 0; i < n_right; i++)
    push_sound (tile, &tile->audio->block[i]);
  if (n_lost == 0 || !tile->sound)
    return;
  ent_outlet_skip (tile->sound, (gsize) n_lost * AUDIO_PACKET_SAMPLES);
  if (is_time_to_warn (&tile->last_warning))
    ent_device_warn (tile->device, _ ("Sound was lost. If this goes on, bring the SensorTile "
                                      "closer, or switch off “motion” and “environment”."));
}

static void
take_console (Tile *tile, const guint8 *bytes, gsize size)
{
  g_autofree char *text = g_strstrip (g_utf8_make_valid ((const char *) bytes, (gssize) size));

  if (*text)
    ent_device_log (tile->device, _ ("Its console says: %s"), text);
}

static void
take (Tile *tile, const guint8 *bytes, gsize size, double arrival)
{
  if (tile->audio && ent_ble_came_from (tile->link, BLUEST_AUDIO)) {
    /* A misshapen packet is as good as lost, which the next sync packet shows. */
    for (gsize at = 0; size % AUDIO_PACKET_SIZE == 0 && at < size; at += AUDIO_PACKET_SIZE)
      audio_decoder_feed (tile->audio, bytes + at, arrival);
  } else if (tile->audio && ent_ble_came_from (tile->link, BLUEST_AUDIO_SYNC)) {
    take_sync (tile, bytes, size);
  } else if (ent_ble_came_from (tile->link, BLUEST_CONSOLE)) {
    take_console (tile, bytes, size);
  } else {
    for (guint i = 0; i < tile->groups->len; i++)
      if (ent_ble_came_from (tile->link, sensor_group_uuid (tile->groups->pdata[i])))
        sensor_group_take (tile->groups->pdata[i], bytes, size, arrival);
  }
}

static gboolean
read_once (Tile *tile, GError **error)
{
  guint8 bytes[ENT_BLE_MAX_PACKET];
  double arrival;
  gssize size = ent_link_read (tile->link, bytes, sizeof bytes, READ_TIMEOUT_S, &arrival, error);

  if (size > 0)
    take (tile, bytes, size, arrival);
  return size >= 0;
}

/* The sound that is held at the end still needs its confirmation. */
static void
await_last_sync (Tile *tile)
{
  double deadline = ent_now () + LAST_SYNC_TIMEOUT_S;

  ent_link_ignore_cancellation (tile->link);
  while (tile->audio->length > 0 && ent_now () < deadline && read_once (tile, NULL))
    continue;
}

/* The other streams would keep the device from counting as silent. */
static void
watch_sound (Tile *tile)
{
  if (tile->audio && ent_now () - tile->last_sound > AUDIO_OVERDUE_S &&
      is_time_to_warn (&tile->last_warning))
    ent_device_warn (tile->device,
                     _ ("No sound arrives that its sync packets confirm. Bring the SensorTile "
                        "closer and check its firmware, or switch off “microphone”."));
}

static gboolean
obey (Tile *tile, GError **error)
{
  const char *command = ent_device_next_command (tile->device, NULL);

  if (!command)
    return TRUE;
  if (!ent_ble_has (tile->link, BLUEST_CONSOLE)) {
    ent_device_warn (tile->device, _ ("Its firmware has no console, so it cannot be told to log."));
    return TRUE;
  }

  gboolean start = g_str_equal (command, "start-log");
  const char *text = sensortile_log_command (ent_device_settings (tile->device), start);
  if (!ent_ble_send (tile->link, BLUEST_CONSOLE, text, strlen (text), error))
    return FALSE;
  ent_device_note (tile->device, start ? _ ("Told to log to its card") : NULL);
  return TRUE;
}

static gboolean
subscribe (Tile *tile, GError **error)
{
  gboolean has_streams = tile->audio != NULL;

  for (guint i = 0; i < tile->groups->len; i++) {
    has_streams |= sensor_group_has_streams (tile->groups->pdata[i]);
    if (!ent_ble_subscribe (tile->link, sensor_group_uuid (tile->groups->pdata[i]), error))
      return FALSE;
  }
  if (!has_streams)
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("%s has none of the sensors that are switched on. Check “motion”, "
                        "“microphone” and “environment”, and that it is a SensorTile with BlueST "
                        "firmware."),
                     ent_link_peer (tile->link));
  /* Only the console's answers depend on this. */
  if (ent_ble_has (tile->link, BLUEST_CONSOLE))
    ent_ble_subscribe (tile->link, BLUEST_CONSOLE, NULL);
  return !tile->audio || (ent_ble_subscribe (tile->link, BLUEST_AUDIO_SYNC, error) &&
                          ent_ble_subscribe (tile->link, BLUEST_AUDIO, error));
}

static AudioDecoder *
find_microphone (EntDevice *device, EntLink *link)
{
  if (!ent_settings_flag (ent_device_settings (device), "microphone"))
    return NULL;
  if (ent_ble_has (link, BLUEST_AUDIO) && ent_ble_has (link, BLUEST_AUDIO_SYNC))
    return g_new0 (AudioDecoder, 1);
  ent_device_warn (device, _ ("Its firmware offers no ADPCM sound, so none is recorded. Switch off "
                              "“microphone” if that is as it should be."));
  return NULL;
}

gboolean
sensortile_run (EntDevice *device, GError **error)
{
  g_autoptr (EntLink) link = ent_device_open_ble (device, error);

  if (!link)
    return FALSE;

  g_autoptr (GPtrArray) groups = sensor_groups_choose (device, link);
  g_autofree AudioDecoder *audio = find_microphone (device, link);
  Tile tile = {
    .device = device,
    .link = link,
    .groups = groups,
    .audio = audio,
    .pa_per_count = 1 / ent_settings_number (ent_device_settings (device), "counts-per-pa"),
  };

  if (!subscribe (&tile, error))
    return FALSE;
  ent_device_status (device, _ ("Waiting for samples from the SensorTile at %s."),
                     ent_link_peer (link));
  tile.last_sound = ent_now ();
  while (read_once (&tile, error) && obey (&tile, error))
    watch_sound (&tile);
  if (tile.sound && g_cancellable_is_cancelled (ent_device_cancellable (device)))
    await_last_sync (&tile);
  return FALSE;
}
