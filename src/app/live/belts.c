/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/belts.h"

#include <glib/gi18n-lib.h>

#include "app/work.h"
#include "core/files.h"
#include "core/json.h"

#define FORMAT "entrain-belt-alerts"
#define FORMAT_VERSION 1
#define REST_S 0.3

struct _EntBelts {
  GObject parent_instance;
  EntRecorder *recorder;
  EntSettings *limits;
  GPtrArray *belts;
  double next_look; /* infinite while one runs */
  gboolean has_news;
  gboolean was_recording;
};

G_DEFINE_FINAL_TYPE (EntBelts, ent_belts, G_TYPE_OBJECT)

static void
belt_clear (gpointer data)
{
  EntBelt *belt = data;

  ent_live_unref (belt->live);
  g_free (belt->title);
}

static void
belt_unref (gpointer belt)
{
  g_rc_box_release_full (belt, belt_clear);
}

const char *
ent_belt_alert_label (const EntBelt *belt, EntBeltAlert alert)
{
  switch (alert) {
  case ENT_BELT_LOST:
    return _ ("Belt lost");
  case ENT_BELT_NO_BREATH:
    return _ ("No breath");
  case ENT_BELT_RATE:
    return belt->alerts.slow ? _ ("Rate too low") : _ ("Rate too high");
  default:
    return _ ("Bad fit");
  }
}

static void
log_alert (EntBelts *self, const EntBelt *belt, EntBeltAlert alert, const char *event)
{
  g_autofree char *text =
      g_strdup_printf ("%s: %s. %s", belt->title, ent_belt_alert_label (belt, alert), event);

  ent_recorder_log (self->recorder, belt->device, text);
}

static EntBelt *
find_or_make (EntBelts *self, EntLive *live, guint channel)
{
  for (guint i = 0; i < self->belts->len; i++) {
    EntBelt *known = self->belts->pdata[i];

    if (known->live == live && known->channel == channel)
      return g_rc_box_acquire (known);
  }

  EntBelt *belt = g_rc_box_new0 (EntBelt);

  belt->live = ent_live_ref (live);
  belt->channel = channel;
  ent_belt_alerts_init (&belt->alerts, ent_now ());
  return belt;
}

/* A connection that fails forgets the commands that were on their way. */
static void
add_belts_of (EntBelts *self, guint device, GPtrArray *belts)
{
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (self->recorder, device);
  gboolean stored = status->state == ENT_DEVICE_DOWNLOADING || status->state == ENT_DEVICE_DONE;

  for (guint s = 0; !stored && s < status->streams->len; s++) {
    const EntStream *stream = ent_live_description (status->streams->pdata[s]);

    for (guint c = 0; c < stream->channels->len; c++) {
      if (g_str_equal (ent_stream_channel (stream, c)->kind, ENT_KIND_BELT)) {
        EntBelt *belt = find_or_make (self, status->streams->pdata[s], c);

        belt->device = device;
        belt->lamp_due |= belt->lamp_used && status->state != ENT_DEVICE_LIVE;
        g_ptr_array_add (belts, belt);
      }
    }
  }
}

static char *
own_title (const EntBelt *belt)
{
  return ent_channel_title (ent_stream_channel (ent_live_description (belt->live), belt->channel));
}

/* Namesakes are told apart by their devices. */
static void
entitle (EntBelts *self, EntBelt *belt)
{
  g_autofree char *title = own_title (belt);
  gboolean shared = FALSE;

  for (guint i = 0; !shared && i < self->belts->len; i++) {
    g_autofree char *other = own_title (self->belts->pdata[i]);

    shared = self->belts->pdata[i] != belt && g_str_equal (title, other);
  }
  g_free (belt->title);
  belt->title = shared ? g_strdup_printf ("%s (%s)", title,
                                          ent_recorder_config (self->recorder, belt->device)->name)
                       : g_steal_pointer (&title);
}

static void
find_belts (EntBelts *self)
{
  g_autoptr (GPtrArray) belts = g_ptr_array_new_with_free_func (belt_unref);

  for (guint i = 0; i < ent_recorder_n_devices (self->recorder); i++)
    add_belts_of (self, i, belts);

  gboolean same = belts->len == self->belts->len;

  for (guint i = 0; same && i < belts->len; i++)
    same = belts->pdata[i] == self->belts->pdata[i];
  if (same)
    return;

  g_autoptr (GPtrArray) earlier = self->belts;

  self->belts = g_steal_pointer (&belts);
  for (guint i = 0; i < self->belts->len; i++)
    entitle (self, self->belts->pdata[i]);
  g_signal_emit_by_name (self, "rearranged");
}

static void
switch_lamp (EntBelts *self, EntBelt *belt, gboolean lit)
{
  EntLampSpec lamp = ent_live_sensor (belt->live).lamp;
  const char *command = lit ? lamp.on : lamp.off;

  belt->lamp_due |= lit != belt->lit;
  belt->lamp_used |= lit;
  belt->lit = lit;
  if (belt->lamp_due && command)
    belt->lamp_due =
        !ent_recorder_command (self->recorder, belt->device, command, lamp.argument, NULL);
}

static void
take_alerts (EntBelts *self, EntBelt *belt, const EntBeltAlerts *alerts)
{
  EntBeltAlerts before = belt->alerts;
  gboolean any = FALSE;

  belt->alerts = *alerts;
  for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++) {
    any |= alerts->raised[a];
    if (alerts->raised[a] == before.raised[a])
      continue;
    belt->acknowledged[a] = FALSE;
    self->has_news |= alerts->raised[a];
    log_alert (self, belt, a, alerts->raised[a] ? _ ("Alert raised.") : _ ("Alert cleared."));
  }
  switch_lamp (self, belt, any);
}

/* The worker reads only what never changes in a belt. */
typedef struct {
  GPtrArray *belts;
  EntBeltAlerts *alerts;
  EntSettings *limits;
} Look;

static void
look_run (gpointer data)
{
  Look *look = data;

  for (guint i = 0; i < look->belts->len; i++) {
    const EntBelt *belt = look->belts->pdata[i];

    ent_belt_alerts_update (&look->alerts[i], belt->live, belt->channel, look->limits, ent_now ());
  }
}

static void
look_finish (gpointer owner, gpointer data)
{
  EntBelts *self = owner;
  Look *look = data;

  self->next_look = ent_now () + REST_S;
  find_belts (self);
  for (guint i = 0; i < look->belts->len; i++)
    if (g_ptr_array_find (self->belts, look->belts->pdata[i], NULL))
      take_alerts (self, look->belts->pdata[i], &look->alerts[i]);
  g_signal_emit_by_name (self, "changed");
}

static void
look_free (gpointer data)
{
  Look *look = data;

  g_ptr_array_unref (look->belts);
  g_free (look->alerts);
  ent_settings_free (look->limits);
  g_free (look);
}

static void
start_look (EntBelts *self)
{
  static const EntWork work = { look_run, look_finish, look_free };
  Look *look = g_new (Look, 1);

  *look = (Look){ g_ptr_array_ref (self->belts), g_new (EntBeltAlerts, self->belts->len),
                  ent_settings_copy (self->limits) };
  for (guint i = 0; i < self->belts->len; i++)
    look->alerts[i] = ent_belts_get (self, i)->alerts;
  self->next_look = INFINITY;
  ent_work_start (&work, self, look);
}

void
ent_belts_poll (EntBelts *self, gboolean recording)
{
  find_belts (self);
  for (guint i = 0; recording && !self->was_recording && i < self->belts->len; i++)
    for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++)
      if (ent_belts_get (self, i)->alerts.raised[a])
        log_alert (self, self->belts->pdata[i], a, _ ("Alert raised before the recording."));
  self->was_recording = recording;
  if (self->belts->len > 0 && ent_now () >= self->next_look)
    start_look (self);
}

void
ent_belts_acknowledge (EntBelts *self)
{
  find_belts (self);
  for (guint i = 0; i < self->belts->len; i++) {
    EntBelt *belt = self->belts->pdata[i];

    for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++) {
      if (belt->alerts.raised[a] && !belt->acknowledged[a])
        log_alert (self, belt, a, _ ("Alert acknowledged."));
      belt->acknowledged[a] = belt->alerts.raised[a];
    }
  }
  g_signal_emit_by_name (self, "changed");
}

guint
ent_belts_count (EntBelts *self)
{
  return self->belts->len;
}

const EntBelt *
ent_belts_get (EntBelts *self, guint index)
{
  return self->belts->pdata[index];
}

gboolean
ent_belts_take_news (EntBelts *self)
{
  gboolean had_news = self->has_news;

  self->has_news = FALSE;
  return had_news;
}

static char *
limits_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "belt-alerts.json", NULL);
}

const EntSettings *
ent_belts_limits (EntBelts *self)
{
  return self->limits;
}

gboolean
ent_belts_set_limits (EntBelts *self, const EntSettings *limits, GError **error)
{
  g_autofree char *path = limits_path ();
  g_autoptr (JsonObject) document = ent_json_new_document (FORMAT, FORMAT_VERSION);
  g_autoptr (EntSettings) earlier = self->limits;

  self->limits = ent_settings_copy (limits);
  ent_json_update_settings (document, "limits", limits);
  return ent_file_make_folder_for (path, error) && ent_json_save_document (document, path, error);
}

static void
ent_belts_finalize (GObject *object)
{
  g_ptr_array_unref (ENT_BELTS (object)->belts);
  ent_settings_free (ENT_BELTS (object)->limits);
  G_OBJECT_CLASS (ent_belts_parent_class)->finalize (object);
}

static void
ent_belts_class_init (EntBeltsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_belts_finalize;
  g_signal_new ("changed", ENT_TYPE_BELTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("rearranged", ENT_TYPE_BELTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

/* The board shows the limits in force, so one that could not be read does not go unseen. */
static void
ent_belts_init (EntBelts *self)
{
  g_autofree char *path = limits_path ();
  g_autoptr (JsonObject) document = ent_json_load_document (path, FORMAT, FORMAT_VERSION, NULL);

  self->belts = g_ptr_array_new_with_free_func (belt_unref);
  self->limits = ent_settings_new (ent_belt_limits);
  if (document)
    ent_json_fill_settings (document, "limits", self->limits, NULL);
}

EntBelts *
ent_belts_new (EntRecorder *recorder)
{
  EntBelts *self = g_object_new (ENT_TYPE_BELTS, NULL);

  self->recorder = recorder;
  return self;
}
