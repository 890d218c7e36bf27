/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/finder.h"

#include "app/work.h"
#include "transport/link.h"

#define LOOK_EVERY_S 0.5
#define COLLECT_EVERY_MS 100

typedef struct {
  GPtrArray *found;
  GError *error;
} Look;

/* Shared with the worker, which may outlive the finder: nobody waits for a slow BlueZ. */
typedef struct {
  EntSettingType type;
  GCancellable *cancellable;
  GAsyncQueue *looks;
} Search;

struct _EntFinder {
  GObject parent_instance;
  EntSettingType type;
  Search *search; /* NULL at rest */
  guint collect_source;
  Look *latest;
};

G_DEFINE_FINAL_TYPE (EntFinder, ent_finder, G_TYPE_OBJECT)

static void
look_free (gpointer data)
{
  Look *look = data;

  g_clear_pointer (&look->found, g_ptr_array_unref);
  g_clear_error (&look->error);
  g_free (look);
}

static void
search_clear (gpointer data)
{
  Search *search = data;

  g_object_unref (search->cancellable);
  g_async_queue_unref (search->looks);
}

static void
search_unref (gpointer search)
{
  g_atomic_rc_box_release_full (search, search_clear);
}

static GPtrArray *
list_bluetooth (EntScan **scan, GCancellable *cancellable, GError **error)
{
  if (!*scan)
    *scan = ent_scan_start (cancellable, error);

  GPtrArray *found = *scan ? ent_scan_list (*scan, error) : NULL;
  if (!found)
    g_clear_pointer (scan, ent_scan_free);
  return found;
}

static void
search_run (gpointer data)
{
  Search *search = data;
  g_autoptr (EntScan) scan = NULL;

  do {
    Look *look = g_new0 (Look, 1);

    look->found = search->type == ENT_SETTING_SERIAL
                      ? ent_serial_list ()
                      : list_bluetooth (&scan, search->cancellable, &look->error);
    g_async_queue_push (search->looks, look);
  } while (ent_sleep_until (ent_now () + LOOK_EVERY_S, search->cancellable));
}

static void
keep (EntFinder *self, Look *look)
{
  if (!look->found)
    look->found = g_ptr_array_new ();
  g_clear_pointer (&self->latest, look_free);
  self->latest = look;
}

static gboolean
collect (gpointer data)
{
  g_autoptr (EntFinder) self = g_object_ref (data);
  gboolean fresh = FALSE;

  for (Look *look; (look = g_async_queue_try_pop (self->search->looks)); fresh = TRUE)
    keep (self, look);
  if (fresh)
    g_signal_emit_by_name (self, "changed");
  return G_SOURCE_CONTINUE;
}

static void
start (EntFinder *self)
{
  static const EntWork work = { search_run, NULL, search_unref };

  self->search = g_atomic_rc_box_new (Search);
  *self->search = (Search){ self->type, g_cancellable_new (), g_async_queue_new_full (look_free) };
  self->collect_source = g_timeout_add (COLLECT_EVERY_MS, collect, self);
  ent_work_start (&work, NULL, g_atomic_rc_box_acquire (self->search));
}

static void
stop (EntFinder *self)
{
  g_cancellable_cancel (self->search->cancellable);
  g_clear_pointer (&self->search, search_unref);
  g_clear_handle_id (&self->collect_source, g_source_remove);
  keep (self, g_new0 (Look, 1));
}

void
ent_finder_set_active (EntFinder *self, gboolean active)
{
  if (active && !self->search)
    start (self);
  else if (!active && self->search)
    stop (self);
}

const GPtrArray *
ent_finder_found (EntFinder *self)
{
  return self->latest->found;
}

const char *
ent_finder_problem (EntFinder *self)
{
  return self->latest->error ? self->latest->error->message : NULL;
}

static void
ent_finder_finalize (GObject *object)
{
  ent_finder_set_active (ENT_FINDER (object), FALSE);
  look_free (ENT_FINDER (object)->latest);
  G_OBJECT_CLASS (ent_finder_parent_class)->finalize (object);
}

static void
ent_finder_class_init (EntFinderClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_finder_finalize;
  g_signal_new ("changed", ENT_TYPE_FINDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
ent_finder_init (EntFinder *self)
{
  keep (self, g_new0 (Look, 1));
}

EntFinder *
ent_finder_new (EntSettingType type)
{
  EntFinder *self = g_object_new (ENT_TYPE_FINDER, NULL);

  self->type = type;
  return self;
}
