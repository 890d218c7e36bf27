/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/station.h"

#include <glib/gi18n-lib.h>

#include "app/live/sessions-folder.h"
#include "app/work.h"
#include "session/reader.h"
#include "session/take.h"

#define POLL_MS 250
/* A device that was done needs a moment to notice the next recording. */
#define WAKING_S 1.0

struct _EntStation {
  GObject parent_instance;
  EntRig *rig;
  EntRecorder *recorder; /* the rig's */
  EntBelts *belts;
  EntTake *take;
  EntTake *ending; /* stopped by the operator, but still open for a stalled device */
  double ending_by;
  EntLogbook logbook;
  char *folder;
  guint n_saving;
  guint poll_source;
};

G_DEFINE_FINAL_TYPE (EntStation, ent_station, G_TYPE_OBJECT)

static void tell (EntStation *self, const char *signal, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

static void
tell (EntStation *self, const char *signal, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_signal_emit_by_name (self, signal, text);
}

static void
changed (EntStation *self)
{
  g_signal_emit_by_name (self, "changed");
}

static void
on_rig_error (EntStation *self, const char *text)
{
  g_signal_emit_by_name (self, "error", text);
}

/* The alarm and the list of devices tell of these, and for only as long as they are true. */
static gboolean
tells_of_state (EntStation *self, const char *warning)
{
  gboolean found = strstr (warning, _ ("No samples yet.")) != NULL;

  for (guint i = 0; !found && i < ent_recorder_n_devices (self->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (self->recorder, i);

    found = status->message && g_str_has_suffix (warning, status->message);
  }
  return found;
}

static gboolean
has_all_there_is (EntStation *self)
{
  for (guint i = 0; i < ent_recorder_n_devices (self->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (self->recorder, i);

    if (status->state != ENT_DEVICE_DONE)
      return FALSE;
  }
  return ent_now () - ent_take_origin (self->take) > WAKING_S;
}

typedef struct {
  EntTake *take;
  EntRecording *session;
  GError *error;
} Saving;

static void
saving_run (gpointer data)
{
  Saving *saving = data;

  if (ent_take_finish (saving->take, &saving->error))
    saving->session = ent_session_open (ent_take_path (saving->take), &saving->error);
}

static void
saving_finish (gpointer owner, gpointer data)
{
  EntStation *self = owner;
  Saving *saving = data;

  /* This lets go of the journal, so that it can be offered for recovery. */
  g_clear_pointer (&saving->take, ent_take_free);
  self->n_saving--;
  if (saving->session)
    g_signal_emit_by_name (self, "saved", saving->session);
  else
    tell (self, "unsaved", "%s", saving->error->message);
  changed (self);
}

static void
saving_free (gpointer data)
{
  Saving *saving = data;

  g_clear_pointer (&saving->take, ent_take_free);
  g_clear_pointer (&saving->session, ent_recording_unref);
  g_clear_error (&saving->error);
  g_free (saving);
}

static void
save (EntStation *self)
{
  static const EntWork work = { saving_run, saving_finish, saving_free };
  Saving *saving = g_new0 (Saving, 1);

  saving->take = g_steal_pointer (&self->ending);
  ent_take_stop (saving->take);
  ent_work_start (&work, self, saving);
  ent_rig_set_recording (self->rig, FALSE);
}

static gboolean
awaits_held_samples (EntStation *self)
{
  if (ent_now () > self->ending_by || !ent_take_check (self->ending, NULL))
    return FALSE;
  for (guint i = 0; i < ent_recorder_n_devices (self->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (self->recorder, i);

    if (status->state == ENT_DEVICE_STALLED)
      return TRUE;
  }
  return FALSE;
}

static gboolean
poll_recorder (gpointer data)
{
  EntStation *self = data;
  g_autoptr (GError) error = NULL;
  char *warning = NULL;

  while ((warning = ent_recorder_take_warning (self->recorder))) {
    g_autoptr (GDateTime) now = g_date_time_new_now_local ();
    g_autofree char *time = g_date_time_format (now, "%H:%M:%S");

    if (!tells_of_state (self, warning))
      tell (self, "warning", "%s · %s", time, warning);
    g_free (warning);
  }
  ent_belts_poll (self->belts, self->take != NULL);
  if (self->ending && !awaits_held_samples (self))
    save (self);
  if (self->take && !ent_take_check (self->take, &error)) {
    tell (self, "halted", _ ("%s Make room, or choose another sessions folder."), error->message);
    ent_station_stop (self);
  } else if (self->take && has_all_there_is (self)) {
    ent_station_stop (self);
  } else {
    changed (self);
  }
  return G_SOURCE_CONTINUE;
}

static void
ent_station_finalize (GObject *object)
{
  EntStation *self = ENT_STATION (object);

  g_source_remove (self->poll_source);
  g_clear_pointer (&self->take, ent_take_free);
  g_clear_pointer (&self->ending, ent_take_free);
  ent_logbook_clear (&self->logbook);
  g_object_unref (self->belts);
  g_object_unref (self->rig);
  g_free (self->folder);
  G_OBJECT_CLASS (ent_station_parent_class)->finalize (object);
}

static void
add_signal (const char *name, GType argument)
{
  g_signal_new (name, ENT_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                argument != G_TYPE_NONE, argument);
}

static void
ent_station_class_init (EntStationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_station_finalize;
  add_signal ("changed", G_TYPE_NONE);
  add_signal ("warning", G_TYPE_STRING);
  add_signal ("error", G_TYPE_STRING);
  add_signal ("marked", G_TYPE_NONE);
  add_signal ("halted", G_TYPE_STRING);
  add_signal ("saved", G_TYPE_POINTER);
  add_signal ("unsaved", G_TYPE_STRING);
}

static void
ent_station_init (EntStation *self)
{
  self->rig = ent_rig_new ();
  self->recorder = ent_rig_recorder (self->rig);
  self->belts = ent_belts_new (self->recorder);
  g_signal_connect_object (self->rig, "changed", G_CALLBACK (changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->rig, "error", G_CALLBACK (on_rig_error), self, G_CONNECT_SWAPPED);
  self->folder = ent_sessions_folder_load ();
  ent_logbook_init (&self->logbook);
  self->poll_source = g_timeout_add (POLL_MS, poll_recorder, self);
}

EntStation *
ent_station_new (void)
{
  return g_object_new (ENT_TYPE_STATION, NULL);
}

EntRecorder *
ent_station_recorder (EntStation *self)
{
  return self->recorder;
}

EntBelts *
ent_station_belts (EntStation *self)
{
  return self->belts;
}

EntRig *
ent_station_rig (EntStation *self)
{
  return self->rig;
}

void
ent_station_load_setup (EntStation *self, const char *path)
{
  ent_rig_load (self->rig, path);
}

gboolean
ent_station_is_simulated (EntStation *self)
{
  for (guint i = 0; i < ent_recorder_n_devices (self->recorder); i++) {
    g_autoptr (EntDeviceStatus) status = ent_recorder_status (self->recorder, i);

    if (status->simulated)
      return TRUE;
  }
  return FALSE;
}

/* Recording */

const char *
ent_station_folder (EntStation *self)
{
  return self->folder;
}

void
ent_station_set_folder (EntStation *self, const char *folder)
{
  g_autoptr (GError) error = NULL;

  if (!folder) {
    tell (self, "error", "%s", _ ("Sessions need a folder on this computer. Choose another."));
    return;
  }
  g_free (self->folder);
  self->folder = g_strdup (folder);
  if (!ent_sessions_folder_save (folder, &error))
    tell (self, "warning", _ ("The sessions folder will not be remembered. %s"), error->message);
  changed (self);
}

void
ent_station_start (EntStation *self)
{
  g_return_if_fail (self->take == NULL);

  if (self->ending)
    save (self);

  g_autoptr (GError) error = NULL;
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *path = ent_sessions_folder_new_path (self->folder, now, &error);

  if (path)
    self->take = ent_take_start (self->recorder, ent_rig_setup (self->rig), path, &error);
  ent_logbook_clear (&self->logbook);
  ent_logbook_init (&self->logbook);
  if (!self->take)
    tell (self, "error", _ ("Nothing is being recorded. %s"), error->message);
  ent_rig_set_recording (self->rig, self->take != NULL);
}

void
ent_station_stop (EntStation *self)
{
  g_return_if_fail (self->take != NULL);

  if (ent_logbook_open_trial (&self->logbook))
    ent_logbook_toggle_trial (&self->logbook, self->take, ent_now ());
  self->ending = g_steal_pointer (&self->take);
  self->ending_by = ent_now () + ENT_STALL_GRACE_S;
  self->n_saving++;
  if (awaits_held_samples (self))
    changed (self);
  else
    save (self);
}

gboolean
ent_station_is_recording (EntStation *self)
{
  return self->take != NULL;
}

gboolean
ent_station_is_saving (EntStation *self)
{
  return self->n_saving > 0;
}

double
ent_station_origin (EntStation *self)
{
  return self->take ? ent_take_origin (self->take) : NAN;
}

double
ent_station_time_left (EntStation *self)
{
  return self->take ? ent_take_time_left (self->take) : NAN;
}

/* Trials and markers */

const EntLogbook *
ent_station_logbook (EntStation *self)
{
  return &self->logbook;
}

static void
mark (EntStation *self, void (*note) (EntLogbook *, EntTake *, double), double time)
{
  if (!self->take)
    return;
  note (&self->logbook, self->take, time);
  g_signal_emit_by_name (self, "marked");
  changed (self);
}

void
ent_station_add_marker (EntStation *self, double time)
{
  mark (self, ent_logbook_add_marker, time);
}

void
ent_station_toggle_trial (EntStation *self, double time)
{
  mark (self, ent_logbook_toggle_trial, time);
}

void
ent_station_start_trial (EntStation *self, double time, const char *label)
{
  if (!self->take)
    return;
  ent_logbook_start_trial (&self->logbook, self->take, time, label);
  g_signal_emit_by_name (self, "marked");
  changed (self);
}
