/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/protocol.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/files.h"
#include "core/json.h"

#define FORMAT "entrain-fatigue-protocol"
#define VERSION 1

/* The first three are in the order of the phases. */
static const EntSettingSpec specs[] = {
  { "before", ENT_SETTING_NUMBER, N_ ("Unloaded, before"), NULL, "s", "120", 1, 3600 },
  { "loaded", ENT_SETTING_NUMBER, N_ ("Loaded"), NULL, "s", "180", 1, 3600 },
  { "after", ENT_SETTING_NUMBER, N_ ("Unloaded, after"), NULL, "s", "120", 1, 3600 },
  { "exhaustion", ENT_SETTING_FLAG, N_ ("Load to exhaustion"),
    N_ ("The loaded phase lasts until you end it."), .fallback = "false" },
  { NULL },
};

struct _EntProtocol {
  GObject parent_instance;
  EntStation *station;
  EntSettings *settings;
  EntProtocolState state;
  EntFatiguePhase phase;
  EntSpan span;
  gboolean owns_recording;
  gboolean marking; /* the station's signals are then the echo of this protocol */
};

G_DEFINE_FINAL_TYPE (EntProtocol, ent_protocol, G_TYPE_OBJECT)

static char *
settings_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "fatigue-protocol.json", NULL);
}

static void
end_trial (EntProtocol *self, double time)
{
  if (ent_logbook_open_trial (ent_station_logbook (self->station)))
    ent_station_toggle_trial (self->station, time);
}

static void
conclude (EntProtocol *self, EntProtocolState state, double time)
{
  self->state = state;
  end_trial (self, time);
  g_signal_emit_by_name (self, "phase");
  if (state == ENT_PROTOCOL_FINISHED && self->owns_recording)
    ent_station_stop (self->station);
}

static void
begin (EntProtocol *self, EntFatiguePhase phase, double time)
{
  if (phase == ENT_N_FATIGUE_PHASES) {
    conclude (self, ENT_PROTOCOL_FINISHED, time);
    return;
  }
  self->state = ENT_PROTOCOL_RUNNING;
  self->phase = phase;
  self->span = (EntSpan){ time, time + ent_protocol_length (self, phase) };
  self->marking = TRUE;
  end_trial (self, time);
  ent_station_start_trial (self->station, time, ent_fatigue_phase_label (phase));
  self->marking = FALSE;
  g_signal_emit_by_name (self, "phase");
}

/* A phase is marked from when the operator is prompted, even if a busy window makes that late. */
static void
follow (EntProtocol *self)
{
  const EntLogbook *logbook = ent_station_logbook (self->station);

  if (self->state != ENT_PROTOCOL_RUNNING || self->marking)
    return;
  if (!ent_station_is_recording (self->station))
    conclude (self, ENT_PROTOCOL_BROKEN_OFF, ent_now ());
  else if (!ent_logbook_open_trial (logbook) || ent_now () >= self->span.end)
    ent_protocol_skip (self);
}

static void
ent_protocol_finalize (GObject *object)
{
  EntProtocol *self = ENT_PROTOCOL (object);

  g_object_unref (self->station);
  ent_settings_free (self->settings);
  G_OBJECT_CLASS (ent_protocol_parent_class)->finalize (object);
}

static void
ent_protocol_class_init (EntProtocolClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_protocol_finalize;
  g_signal_new ("phase", ENT_TYPE_PROTOCOL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

/* The lengths are always on show, so a file that cannot be read may fall back to the usual ones. */
static void
ent_protocol_init (EntProtocol *self)
{
  g_autofree char *path = settings_path ();
  g_autoptr (JsonObject) saved = ent_json_load_document (path, FORMAT, VERSION, NULL);

  self->settings = ent_settings_new (specs);
  if (saved)
    ent_json_fill_settings (saved, "settings", self->settings, NULL);
}

EntProtocol *
ent_protocol_new (EntStation *station)
{
  EntProtocol *self = g_object_new (ENT_TYPE_PROTOCOL, NULL);

  self->station = g_object_ref (station);
  ent_listen (station, "changed", G_CALLBACK (follow), self);
  return self;
}

const EntSettings *
ent_protocol_settings (EntProtocol *self)
{
  return self->settings;
}

void
ent_protocol_set_settings (EntProtocol *self, const EntSettings *settings)
{
  g_autofree char *path = settings_path ();
  g_autoptr (JsonObject) document = ent_json_new_document (FORMAT, VERSION);
  g_autoptr (GError) error = NULL;

  ent_settings_free (self->settings);
  self->settings = ent_settings_copy (settings);
  ent_json_update_settings (document, "settings", settings);
  if (!ent_file_make_folder_for (path, &error) ||
      !ent_json_save_document (document, path, &error)) {
    g_prefix_error (&error, _ ("The protocol will not be remembered. "));
    g_signal_emit_by_name (self->station, "warning", error->message);
  }
}

double
ent_protocol_length (EntProtocol *self, EntFatiguePhase phase)
{
  if (phase == ENT_PHASE_LOADED && ent_settings_flag (self->settings, "exhaustion"))
    return INFINITY;
  return ent_settings_number (self->settings, specs[phase].key);
}

void
ent_protocol_start (EntProtocol *self)
{
  if (self->state == ENT_PROTOCOL_RUNNING)
    return;
  self->owns_recording = !ent_station_is_recording (self->station);
  if (self->owns_recording)
    ent_station_start (self->station);
  if (ent_station_is_recording (self->station))
    begin (self, ENT_PHASE_BEFORE, ent_now ());
}

void
ent_protocol_skip (EntProtocol *self)
{
  if (self->state == ENT_PROTOCOL_RUNNING)
    begin (self, self->phase + 1, ent_now ());
}

void
ent_protocol_cancel (EntProtocol *self)
{
  if (self->state == ENT_PROTOCOL_RUNNING)
    conclude (self, ENT_PROTOCOL_BROKEN_OFF, ent_now ());
}

EntProtocolState
ent_protocol_state (EntProtocol *self)
{
  return self->state;
}

EntFatiguePhase
ent_protocol_phase (EntProtocol *self, EntSpan *span)
{
  *span = self->span;
  return self->phase;
}
