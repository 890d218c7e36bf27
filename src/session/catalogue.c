/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/catalogue.h"

#include "core/files.h"
#include "core/program.h"
#include "session/catalogue-entry.h"

#define CACHE_TYPE "(sa" ENT_ENTRY_TYPE ")"

struct _EntCatalogue {
  EntOpenFunc open;
  EntKindsFunc kinds;
  GHashTable *entries; /* by their own paths; NULL until the cache is loaded */
  gboolean unsaved;
};

EntCatalogue *
ent_catalogue_new (EntOpenFunc open, EntKindsFunc kinds)
{
  EntCatalogue *catalogue = g_atomic_rc_box_new0 (EntCatalogue);

  catalogue->open = open;
  catalogue->kinds = kinds;
  return catalogue;
}

EntCatalogue *
ent_catalogue_ref (EntCatalogue *catalogue)
{
  return g_atomic_rc_box_acquire (catalogue);
}

static void
catalogue_clear (gpointer data)
{
  g_clear_pointer (&((EntCatalogue *) data)->entries, g_hash_table_unref);
}

void
ent_catalogue_unref (EntCatalogue *catalogue)
{
  g_atomic_rc_box_release_full (catalogue, catalogue_clear);
}

static char *
cache_path (void)
{
  return g_build_filename (g_get_user_cache_dir (), "entrain", "catalogue", NULL);
}

/* Another program version or language would describe the same files differently. */
static char *
edition (const EntCatalogue *catalogue)
{
  g_autofree char *kinds = catalogue->kinds (NULL);

  return g_strjoin (" ", CACHE_TYPE, ent_program_version (), g_get_language_names ()[0], kinds,
                    NULL);
}

/* GVariant reads any bytes safely, and the stamps weed out what is wrong. */
static void
load (EntCatalogue *catalogue)
{
  g_autofree char *path = cache_path ();
  g_autofree char *wanted = edition (catalogue);
  char *contents = NULL;
  gsize size = 0;

  catalogue->entries =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) ent_entry_unref);
  if (!g_file_get_contents (path, &contents, &size, NULL))
    return;

  g_autoptr (GVariant) cache = g_variant_ref_sink (g_variant_new_from_data (
      G_VARIANT_TYPE (CACHE_TYPE), contents, size, FALSE, g_free, contents));
  g_autoptr (GVariant) made_by = g_variant_get_child_value (cache, 0);
  g_autoptr (GVariant) entries = g_variant_get_child_value (cache, 1);

  if (!g_str_equal (g_variant_get_string (made_by, NULL), wanted))
    return;
  for (gsize i = 0; i < g_variant_n_children (entries); i++) {
    g_autoptr (GVariant) stored = g_variant_get_child_value (entries, i);
    EntEntry *entry = ent_entry_from_variant (stored);

    g_hash_table_replace (catalogue->entries, entry->path, entry);
  }
}

EntEntry *
ent_catalogue_look_up (EntCatalogue *catalogue, const char *path, GCancellable *cancellable)
{
  if (!catalogue->entries)
    load (catalogue);

  EntEntry *entry = g_hash_table_lookup (catalogue->entries, path);
  if (!entry || !ent_entry_is_current (entry)) {
    entry = ent_entry_read (path, catalogue->open, catalogue->kinds, cancellable);
    g_hash_table_replace (catalogue->entries, entry->path, entry);
    catalogue->unsaved = TRUE;
  }
  return ent_entry_ref (entry);
}

void
ent_catalogue_save (EntCatalogue *catalogue)
{
  if (!catalogue->unsaved)
    return;

  g_autofree char *path = cache_path ();
  g_autofree char *made_by = edition (catalogue);
  g_autoptr (GList) entries = g_hash_table_get_values (catalogue->entries);
  g_auto (GVariantBuilder) kept = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a" ENT_ENTRY_TYPE));

  /* A file may be unreadable only for now, as while another program writes it. */
  for (GList *item = entries; item; item = item->next) {
    const EntEntry *entry = item->data;

    if (entry->state < ENT_ENTRY_INTERRUPTED && g_file_test (entry->path, G_FILE_TEST_EXISTS))
      g_variant_builder_add_value (&kept, ent_entry_to_variant (entry));
  }

  g_autoptr (GVariant) cache = g_variant_ref_sink (g_variant_new (CACHE_TYPE, made_by, &kept));
  if (ent_file_make_folder_for (path, NULL))
    g_file_set_contents (path, g_variant_get_data (cache), (gssize) g_variant_get_size (cache),
                         NULL);
  catalogue->unsaved = FALSE;
}
