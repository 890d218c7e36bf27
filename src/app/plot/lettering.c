/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/lettering.h"

#define KEY "ent-lettering"
#define TEXT_SCALE 0.85

struct _EntLettering {
  PangoContext *context;
  guint serial;        /* the context's, which changes with the font */
  GHashTable *entries; /* a set of Entry */
};

typedef struct {
  EntWording wording; /* first, so that a wording finds its entry */
  EntLetters letters;
  gboolean used;
} Entry;

static guint
wording_hash (gconstpointer wording)
{
  return g_str_hash (((const EntWording *) wording)->text);
}

static gboolean
wording_equal (gconstpointer a, gconstpointer b)
{
  const EntWording *one = a;
  const EntWording *other = b;

  return one->weight == other->weight && one->room == other->room &&
         gdk_rgba_equal (&one->color, &other->color) && g_str_equal (one->text, other->text);
}

static Entry *
entry_new (PangoContext *context, const EntWording *wording)
{
  g_autoptr (PangoLayout) layout = pango_layout_new (context);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  Entry *entry = g_new (Entry, 1);

  pango_attr_list_insert (attributes, pango_attr_scale_new (TEXT_SCALE));
  pango_attr_list_insert (attributes, pango_attr_weight_new (wording->weight));
  pango_layout_set_attributes (layout, attributes);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_width (layout, wording->room * PANGO_SCALE);
  pango_layout_set_text (layout, wording->text, -1);
  gtk_snapshot_append_layout (snapshot, layout, &wording->color);

  *entry = (Entry){ *wording, { gtk_snapshot_free_to_node (snapshot) } };
  entry->wording.text = g_strdup (wording->text);
  pango_layout_get_pixel_size (layout, &entry->letters.width, &entry->letters.height);
  return entry;
}

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  g_clear_pointer (&entry->letters.node, gsk_render_node_unref);
  g_free ((char *) entry->wording.text);
  g_free (entry);
}

static gboolean
expire (gpointer key, gpointer value, gpointer data)
{
  Entry *entry = key;
  gboolean used = entry->used;

  entry->used = FALSE;
  return !used;
}

static void
lettering_free (gpointer data)
{
  EntLettering *lettering = data;

  g_hash_table_unref (lettering->entries);
  g_clear_object (&lettering->context);
  g_free (lettering);
}

EntLettering *
ent_lettering_begin (GtkWidget *widget)
{
  PangoContext *context = gtk_widget_get_pango_context (widget);
  EntLettering *lettering = g_object_get_data (G_OBJECT (widget), KEY);

  if (!lettering) {
    lettering = g_new0 (EntLettering, 1);
    lettering->entries = g_hash_table_new_full (wording_hash, wording_equal, entry_free, NULL);
    g_object_set_data_full (G_OBJECT (widget), KEY, lettering, lettering_free);
  }
  if (g_set_object (&lettering->context, context) ||
      lettering->serial != pango_context_get_serial (context))
    g_hash_table_remove_all (lettering->entries);
  lettering->serial = pango_context_get_serial (context);
  g_hash_table_foreach_remove (lettering->entries, expire, NULL);
  return lettering;
}

const EntLetters *
ent_lettering_get (EntLettering *lettering, const EntWording *wording)
{
  Entry *entry = g_hash_table_lookup (lettering->entries, wording);

  if (!entry) {
    entry = entry_new (lettering->context, wording);
    g_hash_table_add (lettering->entries, entry);
  }
  entry->used = TRUE;
  return &entry->letters;
}
