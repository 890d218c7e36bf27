/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/shelf.h"

#include "analysis/study.h"
#include "app/work.h"

#define SLICE (300 * G_TIME_SPAN_MILLISECOND) /* what has been read by then is shown */
#define SETTLE_MS 400

struct _EntShelf {
  GObject parent_instance;
  EntCatalogue *catalogue;
  GListStore *items;
  GHashTable *by_path;  /* of the items */
  GHashTable *monitors; /* by folder */
  GPtrArray *roots;
  GCancellable *reading; /* NULL unless a worker has the catalogue */
  gboolean awake;
  gboolean out_of_date;
  guint settle_source;
};

G_DEFINE_FINAL_TYPE (EntShelf, ent_shelf, G_TYPE_OBJECT)

typedef struct {
  EntCatalogue *catalogue;
  GCancellable *cancellable;
  GStrv roots;
  GPtrArray *folders;
  GPtrArray *files; /* NULL until they have been found */
  GPtrArray *entries;
  guint n_shown;
} Scan;

static void look (EntShelf *self);
static void continue_scan (EntShelf *self, Scan *scan);

static void
scan_clear (gpointer data)
{
  Scan *scan = data;

  ent_catalogue_unref (scan->catalogue);
  g_object_unref (scan->cancellable);
  g_strfreev (scan->roots);
  g_ptr_array_unref (scan->folders);
  g_clear_pointer (&scan->files, g_ptr_array_unref);
  g_ptr_array_unref (scan->entries);
}

static void
scan_unref (gpointer scan)
{
  g_rc_box_release_full (scan, scan_clear);
}

static void
scan_run (gpointer data)
{
  Scan *scan = data;
  gint64 limit = g_get_monotonic_time () + SLICE;

  if (!scan->files) {
    /* The sessions folder does not exist before the first recording, and that is no fault. */
    gboolean unmade = scan->roots[0] && !g_file_test (scan->roots[0], G_FILE_TEST_EXISTS);

    scan->files = ent_catalogue_find ((const char *const *) scan->roots + unmade, scan->folders);
  }
  while (scan->entries->len < scan->files->len && g_get_monotonic_time () < limit)
    g_ptr_array_add (scan->entries,
                     ent_catalogue_look_up (scan->catalogue, scan->files->pdata[scan->entries->len],
                                            scan->cancellable));
  if (scan->entries->len == scan->files->len)
    ent_catalogue_save (scan->catalogue);
}

static gboolean
on_settled (gpointer data)
{
  ENT_SHELF (data)->settle_source = 0;
  look (data);
  return G_SOURCE_REMOVE;
}

/* A running recording changes its journal all the time, which changes nothing here. */
static void
on_folder_changed (EntShelf *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
  if (event != G_FILE_MONITOR_EVENT_CHANGED && !self->settle_source)
    self->settle_source = g_timeout_add (SETTLE_MS, on_settled, self);
}

static void
watch (EntShelf *self, const char *path)
{
  if (g_hash_table_contains (self->monitors, path))
    return;

  g_autoptr (GFile) file = g_file_new_for_path (path);
  GFileMonitor *monitor = g_file_monitor (file, G_FILE_MONITOR_NONE, NULL, NULL);

  if (!monitor)
    return;
  g_signal_connect_object (monitor, "changed", G_CALLBACK (on_folder_changed), self,
                           G_CONNECT_SWAPPED);
  g_hash_table_insert (self->monitors, g_strdup (path), monitor);
}

static void
show_entries (EntShelf *self, Scan *scan)
{
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_object_unref);

  for (; scan->n_shown < scan->entries->len; scan->n_shown++) {
    EntEntry *entry = scan->entries->pdata[scan->n_shown];
    EntSessionItem *item = g_hash_table_lookup (self->by_path, entry->path);

    if (item) {
      ent_session_item_set_entry (item, entry);
    } else {
      item = ent_session_item_new (entry);
      g_hash_table_insert (self->by_path, g_strdup (entry->path), item);
      g_ptr_array_add (added, item);
    }
  }
  if (added->len > 0)
    g_list_store_splice (self->items, g_hash_table_size (self->by_path) - added->len, 0,
                         added->pdata, added->len);
}

static void
drop_the_missing (EntShelf *self, const GPtrArray *files)
{
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < files->len; i++)
    g_hash_table_add (present, files->pdata[i]);
  for (guint i = g_hash_table_size (self->by_path); i-- > 0;) {
    g_autoptr (EntSessionItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), i);
    const char *path = ent_session_item_entry (item)->path;

    if (!g_hash_table_contains (present, path)) {
      g_hash_table_remove (self->by_path, path);
      g_list_store_remove (self->items, i);
    }
  }
}

static void
scan_finish (gpointer owner, gpointer data)
{
  EntShelf *self = owner;
  Scan *scan = data;
  gboolean wanted = !g_cancellable_is_cancelled (scan->cancellable);
  guint n_watched = g_hash_table_size (self->monitors);

  if (wanted && scan->n_shown == 0) {
    drop_the_missing (self, scan->files);
    for (guint i = 0; i < scan->folders->len; i++)
      watch (self, scan->folders->pdata[i]);
    /* A root may be a file, or a folder that the first recording will make. */
    for (char **root = scan->roots; *root; root++) {
      g_autofree char *parent = g_path_get_dirname (*root);

      if (!g_hash_table_contains (self->monitors, *root))
        watch (self, parent);
    }
    /* A file may have come between the search and the start of the watch. */
    self->out_of_date |= g_hash_table_size (self->monitors) > n_watched;
  }
  if (wanted)
    show_entries (self, scan);
  if (wanted && scan->entries->len < scan->files->len) {
    continue_scan (self, g_rc_box_acquire (scan));
  } else {
    g_clear_object (&self->reading);
    if (self->out_of_date)
      look (self);
  }
  g_signal_emit_by_name (self, "changed");
}

static void
continue_scan (EntShelf *self, Scan *scan)
{
  static const EntWork work = { scan_run, scan_finish, scan_unref };

  ent_work_start (&work, self, scan);
}

static void
look (EntShelf *self)
{
  self->out_of_date = !self->awake || self->reading;
  if (self->out_of_date)
    return;
  self->reading = g_cancellable_new ();

  Scan *scan = g_rc_box_new0 (Scan);
  scan->catalogue = ent_catalogue_ref (self->catalogue);
  scan->cancellable = g_object_ref (self->reading);
  scan->roots = g_new0 (char *, self->roots->len + 1);
  for (guint i = 0; i < self->roots->len; i++)
    scan->roots[i] = g_strdup (self->roots->pdata[i]);
  scan->folders = g_ptr_array_new_with_free_func (g_free);
  scan->entries = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_entry_unref);
  continue_scan (self, scan);
}

static void
ent_shelf_dispose (GObject *object)
{
  EntShelf *self = ENT_SHELF (object);

  g_cancellable_cancel (self->reading);
  g_clear_object (&self->reading);
  g_clear_handle_id (&self->settle_source, g_source_remove);
  g_clear_pointer (&self->monitors, g_hash_table_unref);
  g_clear_pointer (&self->by_path, g_hash_table_unref);
  g_clear_pointer (&self->roots, g_ptr_array_unref);
  g_clear_pointer (&self->catalogue, ent_catalogue_unref);
  g_clear_object (&self->items);
  G_OBJECT_CLASS (ent_shelf_parent_class)->dispose (object);
}

static void
ent_shelf_class_init (EntShelfClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = ent_shelf_dispose;
  g_signal_new ("changed", ENT_TYPE_SHELF, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
ent_shelf_init (EntShelf *self)
{
  self->catalogue = ent_study_catalogue_new ();
  self->items = g_list_store_new (ENT_TYPE_SESSION_ITEM);
  self->by_path = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->monitors = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  self->roots = g_ptr_array_new_with_free_func (g_free);
}

EntShelf *
ent_shelf_new (void)
{
  return g_object_new (ENT_TYPE_SHELF, NULL);
}

GListModel *
ent_shelf_items (EntShelf *self)
{
  return G_LIST_MODEL (self->items);
}

void
ent_shelf_set_root (EntShelf *self, const char *path)
{
  g_cancellable_cancel (self->reading);
  g_ptr_array_set_size (self->roots, 0);
  g_hash_table_remove_all (self->monitors);
  g_hash_table_remove_all (self->by_path);
  g_list_store_remove_all (self->items);
  ent_shelf_add_root (self, path);
}

void
ent_shelf_add_root (EntShelf *self, const char *path)
{
  if (!g_ptr_array_find_with_equal_func (self->roots, path, g_str_equal, NULL))
    g_ptr_array_add (self->roots, g_strdup (path));
  look (self);
  g_signal_emit_by_name (self, "changed");
}

const GPtrArray *
ent_shelf_roots (EntShelf *self)
{
  return self->roots;
}

void
ent_shelf_set_awake (EntShelf *self, gboolean awake)
{
  self->awake = awake;
  look (self);
  if (awake)
    g_signal_emit_by_name (self, "changed");
}

gboolean
ent_shelf_is_reading (EntShelf *self)
{
  return self->reading != NULL;
}
