/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "acquire/modules.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>
#include <string.h>

#include "core/files.h"
#include "core/program.h"

typedef struct {
  GPtrArray *modules;
  GPtrArray *problems;
} Registry;

static int
compare_modules (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const EntModule *const *) a)->id, (*(const EntModule *const *) b)->id);
}

static const EntModule *
find_in (const GPtrArray *modules, const char *id)
{
  for (guint i = 0; i < modules->len; i++)
    if (g_str_equal (((const EntModule *) modules->pdata[i])->id, id))
      return modules->pdata[i];
  return NULL;
}

static gboolean
check_module (const EntModule *module, GError **error)
{
  if (module && module->abi != ENT_PLUGIN_ABI)
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("it was built for plugin interface %u, and this Entrain has interface %u"),
                     module->abi, ENT_PLUGIN_ABI);
  if (!module || !module->id || !module->title || !module->run)
    return ent_fail (error, ENT_ERROR_FAILED, _ ("its module lacks an id, a title or a driver"));
  if (!g_regex_match_simple ("^[a-z0-9][a-z0-9_-]*$", module->id, G_REGEX_DOLLAR_ENDONLY, 0))
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("its id is not made of small letters, digits, “-” and “_”"));
  return TRUE;
}

static const EntModule *
open_plugin (const char *path, GError **error)
{
  /* Binding at once turns a missing symbol into a message now, and not a crash in a recording. */
  GModule *library = g_module_open_full (path, G_MODULE_BIND_LOCAL, error);
  const EntModule *(*describe) (void) = NULL;

  if (!library)
    return NULL;
  g_module_make_resident (library);
  if (!g_module_symbol (library, "entrain_module", (gpointer *) &describe)) {
    ent_fail (error, ENT_ERROR_FAILED, _ ("it does not define entrain_module()"));
    return NULL;
  }

  const EntModule *module = describe ();
  return check_module (module, error) ? module : NULL;
}

static void
load_folder (Registry *registry, const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (const char *name; dir && (name = g_dir_read_name (dir));)
    if (g_str_has_suffix (name, "." G_MODULE_SUFFIX))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, ent_compare_paths);

  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (GError) error = NULL;
    const char *path = paths->pdata[i];
    const EntModule *module = open_plugin (path, &error);

    if (!module)
      g_ptr_array_add (registry->problems,
                       g_strdup_printf (_ ("Skipped the plugin %s: %s"), path, error->message));
    else if (!find_in (registry->modules, module->id))
      g_ptr_array_add (registry->modules, (gpointer) module);
  }
}

static gpointer
load_registry (gpointer data)
{
  const char *search_path = g_getenv ("ENTRAIN_PLUGIN_PATH");
  g_auto (GStrv) chosen = g_strsplit (search_path ? search_path : "", ":", -1);
  g_autofree char *users = g_build_filename (g_get_user_data_dir (), "entrain", "plugins", NULL);
  g_autofree char *own = ent_program_folder ("plugins", ENT_PLUGIN_DIR);
  Registry *registry = data;

  registry->modules = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  registry->problems = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  for (guint i = 0; chosen[i]; i++)
    load_folder (registry, chosen[i]);
  load_folder (registry, users);
  load_folder (registry, own);
  g_ptr_array_sort (registry->modules, compare_modules);
  return registry;
}

static const Registry *
get_registry (void)
{
  static Registry registry;
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, load_registry, &registry);
}

const EntModule *const *
ent_modules (void)
{
  return (const EntModule *const *) get_registry ()->modules->pdata;
}

const char *const *
ent_module_problems (void)
{
  return (const char *const *) get_registry ()->problems->pdata;
}

const EntModule *
ent_module_find (const char *id, GError **error)
{
  const EntModule *found = find_in (get_registry ()->modules, id);
  g_autoptr (GString) known = g_string_new (NULL);

  if (found)
    return found;
  for (const EntModule *const *module = ent_modules (); *module; module++)
    g_string_append_printf (known, known->len ? ", %s" : "%s", (*module)->id);
  ent_fail (error, ENT_ERROR_USAGE, _ ("There is no module “%s”. The installed ones are: %s"), id,
            known->len ? known->str : _ ("none"));
  return NULL;
}

const char *
ent_module_translate (const EntModule *module, const char *text)
{
  if (!text || !*text)
    return text;

  /* The settings that Entrain adds to every device are in its own catalogue. */
  const char *translated =
      module->gettext_domain ? g_dgettext (module->gettext_domain, text) : text;
  return translated == text ? _ (text) : translated;
}
