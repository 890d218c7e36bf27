/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/matching.h"

#include "acquire/modules.h"

const EntSettingSpec *
ent_module_setting_of_type (const EntModule *module, EntSettingType type)
{
  for (const EntSettingSpec *spec = module->settings; spec && spec->key; spec++)
    if (spec->type == type)
      return spec;
  return NULL;
}

static int
needs_file (gconstpointer item)
{
  return ent_module_setting_of_type (*(const EntModule *const *) item, ENT_SETTING_FILE) != NULL;
}

static int
compare_modules (gconstpointer a, gconstpointer b)
{
  return needs_file (a) - needs_file (b);
}

GPtrArray *
ent_modules_matching (const EntFound *found, EntSettingType type)
{
  GPtrArray *matching = g_ptr_array_new ();

  for (const EntModule *const *module = ent_modules (); *module; module++) {
    const EntSettingSpec *spec = ent_module_setting_of_type (*module, type);

    if (spec && spec->choices && ent_found_matches (found, spec->choices))
      g_ptr_array_add (matching, (gpointer) *module);
  }
  g_ptr_array_sort (matching, compare_modules);
  return matching;
}
