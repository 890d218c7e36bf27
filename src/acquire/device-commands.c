/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "acquire/device.h"
#include "acquire/modules.h"

struct _EntCommand {
  const char *id;
  char *argument;
};

void
ent_command_free (EntCommand *command)
{
  g_free (command->argument);
  g_free (command);
}

const EntCommandSpec *
ent_module_find_command (const EntModule *module, const char *id, const char *argument,
                         GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);
  const EntCommandSpec *spec = module->commands;

  for (; spec && spec->id && !g_str_equal (spec->id, id); spec++)
    g_string_append_printf (known, known->len ? ", %s" : "%s", spec->id);

  if (spec && spec->id && (spec->argument != NULL) == (argument && *argument))
    return spec;
  if (spec && spec->id)
    ent_fail (error, ENT_ERROR_USAGE,
              spec->argument ? _ ("The command “%s” needs a value.")
                             : _ ("The command “%s” takes no value."),
              id);
  else if (known->len > 0)
    ent_fail (error, ENT_ERROR_USAGE, _ ("%s has no command “%s”. Its commands are: %s"),
              module->id, id, known->str);
  else
    ent_fail (error, ENT_ERROR_USAGE, _ ("%s takes no commands."), module->id);
  return NULL;
}

gboolean
ent_device_command (EntDevice *device, const char *id, const char *argument, GError **error)
{
  const EntCommandSpec *spec =
      ent_module_find_command (device->config->module, id, argument, error);
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);

  if (!spec)
    return FALSE;
  if (!isnan (device->failed_at) || isnan (device->delivered_at) || device->summary)
    return ent_fail (error, ENT_ERROR_FAILED, _ ("%s is not connected, so it was not told “%s”."),
                     device->config->name, id);

  EntCommand *command = g_new (EntCommand, 1);
  *command = (EntCommand){ spec->id, spec->argument ? g_strdup (argument) : NULL };
  g_queue_push_tail (&device->commands, command);
  return TRUE;
}

const char *
ent_device_next_command (EntDevice *device, const char **argument)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);

  g_clear_pointer (&device->taken, ent_command_free);
  device->taken = g_queue_pop_head (&device->commands);
  if (argument)
    *argument = device->taken ? device->taken->argument : NULL;
  return device->taken ? device->taken->id : NULL;
}
