/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/item.h"

struct _EntSessionItem {
  GObject parent_instance;
  EntEntry *entry;
};

G_DEFINE_FINAL_TYPE (EntSessionItem, ent_session_item, G_TYPE_OBJECT)

static void
ent_session_item_finalize (GObject *object)
{
  ent_entry_unref (ENT_SESSION_ITEM (object)->entry);
  G_OBJECT_CLASS (ent_session_item_parent_class)->finalize (object);
}

static void
ent_session_item_class_init (EntSessionItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_session_item_finalize;
  g_signal_new ("changed", ENT_TYPE_SESSION_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
ent_session_item_init (EntSessionItem *self)
{
}

EntSessionItem *
ent_session_item_new (EntEntry *entry)
{
  EntSessionItem *self = g_object_new (ENT_TYPE_SESSION_ITEM, NULL);

  self->entry = ent_entry_ref (entry);
  return self;
}

EntEntry *
ent_session_item_entry (EntSessionItem *self)
{
  return self->entry;
}

void
ent_session_item_set_entry (EntSessionItem *self, EntEntry *entry)
{
  g_autoptr (EntEntry) old = self->entry;

  self->entry = ent_entry_ref (entry);
  if (entry != old)
    g_signal_emit_by_name (self, "changed");
}
