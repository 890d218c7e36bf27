/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/rig.h"

#include <glib/gi18n-lib.h>

#include "core/files.h"

struct _EntRig {
  GObject parent_instance;
  EntRecorder *recorder;
  EntSetup *setup;
  gboolean recording;
  gboolean is_demo; /* its subject is not one that the operator entered */
};

G_DEFINE_FINAL_TYPE (EntRig, ent_rig, G_TYPE_OBJECT)

static void
report (EntRig *self, const GError *error)
{
  if (error)
    g_signal_emit_by_name (self, "error", error->message);
}

char *
ent_rig_last_setup_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "last-setup.json", NULL);
}

static char *
conditions_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "last-conditions.json", NULL);
}

static gboolean
has_any (const EntSettings *settings)
{
  for (guint i = 0; i < ent_settings_n_specs (settings); i++)
    if (ent_settings_assigned (settings, ent_settings_spec (settings, i)->key))
      return TRUE;
  return FALSE;
}

static void
replace_settings (EntSettings **settings, const EntSettings *with)
{
  EntSettings *copy = ent_settings_copy (with);

  ent_settings_free (*settings);
  *settings = copy;
}

/* A set-up with only the remembered subject and room. The panel shows if they are missing. */
static EntSetup *
recall_conditions (void)
{
  g_autofree char *path = conditions_path ();
  EntSetup *setup = ent_setup_load (path, NULL);

  if (!setup)
    return ent_setup_new ();
  g_ptr_array_set_size (setup->devices, 0);
  return setup;
}

static gboolean
keep (const EntSetup *setup, const char *path, GError **error)
{
  return ent_file_make_folder_for (path, error) && ent_setup_save (setup, path, error);
}

static gboolean
has_real_device (const EntSetup *setup)
{
  for (guint i = 0; i < setup->devices->len; i++)
    if (!((EntDeviceConfig *) setup->devices->pdata[i])->simulated)
      return TRUE;
  return FALSE;
}

static void
settle (EntRig *self)
{
  g_autofree char *setup_path = ent_rig_last_setup_path ();
  g_autofree char *path = conditions_path ();
  g_autoptr (EntSetup) conditions = ent_setup_new ();
  g_autoptr (GError) error = NULL;

  replace_settings (&conditions->subject, self->setup->subject);
  replace_settings (&conditions->ambient, self->setup->ambient);
  if (!self->is_demo && keep (conditions, path, &error) && has_real_device (self->setup))
    keep (self->setup, setup_path, &error);
  g_prefix_error_literal (&error, _ ("The set-up will not be remembered. "));
  report (self, error);
  g_signal_emit_by_name (self, "changed");
}

static void
leave_demo (EntRig *self)
{
  g_autoptr (EntSetup) recalled = self->is_demo ? recall_conditions () : NULL;

  if (recalled) {
    replace_settings (&self->setup->subject, recalled->subject);
    replace_settings (&self->setup->ambient, recalled->ambient);
  }
  self->is_demo = FALSE;
}

/* Takes the set-up. What it does not say of the subject or the room carries over. */
static void
adopt (EntRig *self, EntSetup *setup, gboolean is_demo)
{
  leave_demo (self);
  if (!is_demo && !has_any (setup->subject))
    replace_settings (&setup->subject, self->setup->subject);
  if (!is_demo && !has_any (setup->ambient))
    replace_settings (&setup->ambient, self->setup->ambient);
  ent_recorder_clear (self->recorder);
  ent_setup_free (self->setup);
  self->setup = setup;
  self->is_demo = is_demo;

  for (guint i = 0; i < setup->problems->len; i++)
    g_signal_emit_by_name (self, "error", setup->problems->pdata[i]);
  while (ent_recorder_n_devices (self->recorder) < setup->devices->len) {
    guint index = ent_recorder_n_devices (self->recorder);
    g_autoptr (EntDeviceConfig) config =
        ent_setup_resolve_device (setup, setup->devices->pdata[index]);
    g_autoptr (GError) error = NULL;

    if (!ent_recorder_add (self->recorder, config, &error))
      g_ptr_array_remove_index (setup->devices, index);
    report (self, error);
  }
  settle (self);
}

void
ent_rig_load (EntRig *self, const char *path)
{
  g_return_if_fail (!self->recording);

  g_autoptr (GError) error = NULL;
  g_autofree char *last = ent_rig_last_setup_path ();
  EntSetup *setup = path ? ent_setup_load (path, &error) : ent_setup_load_demo (&error);

  /* The subject may have been changed since those devices were last used. */
  if (setup && g_strcmp0 (path, last) == 0) {
    g_autoptr (EntSetup) recalled = recall_conditions ();

    replace_settings (&setup->subject, recalled->subject);
    replace_settings (&setup->ambient, recalled->ambient);
  }
  if (setup)
    adopt (self, setup, path == NULL);
  report (self, error);
}

void
ent_rig_load_preset (EntRig *self, const char *id, gboolean simulated)
{
  g_return_if_fail (!self->recording);

  g_autoptr (GError) error = NULL;
  EntSetup *setup = ent_setup_load_preset (id, simulated, &error);

  if (setup)
    adopt (self, setup, FALSE);
  report (self, error);
}

void
ent_rig_save (EntRig *self, const char *path)
{
  g_autoptr (GError) error = NULL;

  ent_setup_save (self->setup, path, &error);
  report (self, error);
}

int
ent_rig_find (EntRig *self, const char *name)
{
  for (guint i = 0; i < self->setup->devices->len; i++)
    if (g_str_equal (((EntDeviceConfig *) self->setup->devices->pdata[i])->name, name))
      return (int) i;
  return -1;
}

gboolean
ent_rig_add (EntRig *self, const EntDeviceConfig *config, GError **error)
{
  g_autoptr (EntDeviceConfig) resolved = ent_setup_resolve_device (self->setup, config);

  if (!ent_recorder_add (self->recorder, resolved, error))
    return FALSE;
  g_ptr_array_add (self->setup->devices, ent_device_config_copy (config));
  settle (self);
  return TRUE;
}

gboolean
ent_rig_replace (EntRig *self, guint index, const EntDeviceConfig *config, GError **error)
{
  g_autoptr (EntDeviceConfig) resolved = ent_setup_resolve_device (self->setup, config);

  if (!ent_recorder_replace (self->recorder, index, resolved, error))
    return FALSE;
  g_ptr_array_insert (self->setup->devices, (int) index, ent_device_config_copy (config));
  g_ptr_array_remove_index (self->setup->devices, index + 1);
  settle (self);
  return TRUE;
}

void
ent_rig_remove (EntRig *self, guint index)
{
  ent_recorder_remove (self->recorder, index);
  g_ptr_array_remove_index (self->setup->devices, index);
  if (self->setup->devices->len == 0)
    leave_demo (self);
  settle (self);
}

void
ent_rig_command (EntRig *self, const char *name, const char *id, const char *argument)
{
  int index = ent_rig_find (self, name);
  g_autoptr (GError) error = NULL;

  if (index < 0)
    ent_fail (&error, ENT_ERROR_FAILED, _ ("“%s” has been removed, so nothing was sent."), name);
  else
    ent_recorder_command (self->recorder, index, id, argument, &error);
  report (self, error);
}

static gboolean
same_settings (const EntSettings *a, const EntSettings *b)
{
  g_autoptr (GVariant) first = g_variant_ref_sink (ent_settings_to_variant (a));
  g_autoptr (GVariant) second = g_variant_ref_sink (ent_settings_to_variant (b));

  return g_variant_equal (first, second);
}

void
ent_rig_set_conditions (EntRig *self, const EntSettings *subject, const EntSettings *ambient)
{
  g_return_if_fail (!self->recording);

  replace_settings (&self->setup->subject, subject);
  replace_settings (&self->setup->ambient, ambient);
  for (guint i = 0; i < self->setup->devices->len; i++) {
    g_autoptr (EntDeviceConfig) config =
        ent_setup_resolve_device (self->setup, self->setup->devices->pdata[i]);
    g_autoptr (GError) error = NULL;

    if (!same_settings (config->settings, ent_recorder_config (self->recorder, i)->settings))
      ent_recorder_replace (self->recorder, i, config, &error);
    report (self, error);
  }
  settle (self);
}

EntRecorder *
ent_rig_recorder (EntRig *self)
{
  return self->recorder;
}

const EntSetup *
ent_rig_setup (EntRig *self)
{
  return self->setup;
}

void
ent_rig_set_recording (EntRig *self, gboolean recording)
{
  self->recording = recording;
  g_signal_emit_by_name (self, "changed");
}

gboolean
ent_rig_is_recording (EntRig *self)
{
  return self->recording;
}

static void
ent_rig_finalize (GObject *object)
{
  ent_recorder_free (ENT_RIG (object)->recorder);
  ent_setup_free (ENT_RIG (object)->setup);
  G_OBJECT_CLASS (ent_rig_parent_class)->finalize (object);
}

static void
ent_rig_class_init (EntRigClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_rig_finalize;
  g_signal_new ("changed", ENT_TYPE_RIG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("error", ENT_TYPE_RIG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
ent_rig_init (EntRig *self)
{
  self->recorder = ent_recorder_new ();
  self->setup = recall_conditions ();
}

EntRig *
ent_rig_new (void)
{
  return g_object_new (ENT_TYPE_RIG, NULL);
}
