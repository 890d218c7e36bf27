/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/column-grid.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "app/widgets.h"
#include "formats/mapping.h"

#define MAX_COLUMNS 256
#define COLUMN_CHARS 14

enum {
  NAME_ROW,
  KIND_ROW,
  UNIT_ROW,
  FIRST_VALUE_ROW
};

typedef struct {
  EntColumnGrid *grid;
  char *name;
  GtkDropDown *kind;
  GtkEditable *unit;
  GtkLabel *role; /* stands in for the editors of a column that is no channel */
} Column;

struct _EntColumnGrid {
  AdwBin parent_instance;
  GPtrArray *columns;
  GPtrArray *choices; /* items of the option `column`, the latest last */
  char *contents;     /* the names and cells on show */
  gboolean showing;
};

G_DEFINE_FINAL_TYPE (EntColumnGrid, ent_column_grid, ADW_TYPE_BIN)

static void
column_free (gpointer data)
{
  Column *column = data;

  g_free (column->name);
  g_free (column);
}

static const char *
find_choice (const EntColumnGrid *self, const char *name, guint *index)
{
  for (*index = 0; *index < self->choices->len; ++*index) {
    const char *item = self->choices->pdata[*index];

    if (g_str_has_prefix (item, name) && strrchr (item, '=') == item + strlen (name))
      return item;
  }
  return NULL;
}

static void
forget_choice (EntColumnGrid *self, const char *name)
{
  guint index = 0;

  if (find_choice (self, name, &index))
    g_ptr_array_remove_index (self->choices, index);
}

static void
on_edited (Column *column)
{
  EntColumnGrid *self = column->grid;
  const char *kind = ent_kind_specs ()[gtk_drop_down_get_selected (column->kind)].kind;
  g_autofree char *unit = g_strstrip (g_strdup (gtk_editable_get_text (column->unit)));

  if (self->showing)
    return;
  forget_choice (self, column->name);
  g_ptr_array_add (self->choices,
                   g_strconcat (column->name, "=", kind, *unit ? ":" : "", unit, NULL));
  g_signal_emit_by_name (self, "changed");
}

static GtkWidget *
cell_new (const char *text, const char *style)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                    "max-width-chars", COLUMN_CHARS, "tooltip-text", text, "margin-start", 4, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

static GtkWidget *
name_editor (gpointer editor, const char *key, const char *name, char *label)
{
  g_autofree char *id = g_strconcat (key, ":", name, NULL);

  gtk_widget_set_name (editor, id);
  ent_widget_set_label (editor, label);
  g_free (label);
  return editor;
}

static void
add_column (EntColumnGrid *self, GtkGrid *grid, const char *name, GListModel *kinds)
{
  Column *column = g_new (Column, 1);
  int x = self->columns->len;

  *column = (Column){
    self,
    g_strdup (name),
    g_object_new (GTK_TYPE_DROP_DOWN, "model", kinds, NULL),
    g_object_new (GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 8, "placeholder-text",
                  _ ("Unit"), "activates-default", TRUE, NULL),
    GTK_LABEL (cell_new ("", "dim-label")),
  };
  g_ptr_array_add (self->columns, column);
  gtk_grid_attach (grid, cell_new (name, "heading"), x, NAME_ROW, 1, 1);
  gtk_grid_attach (grid, GTK_WIDGET (column->role), x, KIND_ROW, 1, 1);
  gtk_grid_attach (
      grid, name_editor (column->kind, "kind", name, g_strdup_printf (_ ("Kind of %s"), name)), x,
      KIND_ROW, 1, 1);
  gtk_grid_attach (
      grid, name_editor (column->unit, "unit", name, g_strdup_printf (_ ("Unit of %s"), name)), x,
      UNIT_ROW, 1, 1);
  g_signal_connect_swapped (column->kind, "notify::selected", G_CALLBACK (on_edited), column);
  g_signal_connect_swapped (column->unit, "changed", G_CALLBACK (on_edited), column);
}

static void
rebuild (EntColumnGrid *self, const GPtrArray *names, const GPtrArray *rows)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 4, NULL);
  g_autoptr (GtkStringList) kinds = gtk_string_list_new (NULL);

  for (const EntKindSpec *spec = ent_kind_specs (); spec->kind; spec++)
    gtk_string_list_append (kinds, _ (spec->label));
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (grid));
  g_ptr_array_set_size (self->columns, 0);
  for (guint c = 0; c < MIN (names->len, MAX_COLUMNS); c++)
    add_column (self, grid, names->pdata[c], G_LIST_MODEL (kinds));
  for (guint i = 0; i < rows->len; i++) {
    GStrv cells = rows->pdata[i];

    for (guint c = 0; cells[c] && c < MAX_COLUMNS; c++)
      gtk_grid_attach (grid, cell_new (cells[c], "numeric"), c, FIRST_VALUE_ROW + i, 1, 1);
  }
}

static GHashTable *
index_channels (const EntRecording *recording, GPtrArray *in_order)
{
  GHashTable *channels = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint s = 0; recording && s < recording->streams->len; s++) {
    const EntStream *stream = ent_recording_stream (recording, s);

    for (guint c = 0; c < stream->channels->len; c++) {
      EntChannel *channel = ent_stream_channel (stream, c);

      if (g_hash_table_insert (channels, channel->name, channel))
        g_ptr_array_add (in_order, channel->name);
    }
  }
  return channels;
}

static void
show_values (Column *column, const char *kind, const char *unit)
{
  const EntKindSpec *spec = ent_kind_spec_find (kind);

  gtk_drop_down_set_selected (column->kind, spec ? spec - ent_kind_specs () : 0);
  /* What is being typed is not respelled. */
  if (!(gtk_widget_get_state_flags (GTK_WIDGET (column->unit)) & GTK_STATE_FLAG_FOCUS_WITHIN))
    gtk_editable_set_text (column->unit, unit);
}

static void
show_choice (Column *column)
{
  guint index = 0;
  const char *item = find_choice (column->grid, column->name, &index);
  g_auto (GStrv) parts = item ? g_strsplit (strrchr (item, '=') + 1, ":", 2) : NULL;

  if (parts && parts[0])
    show_values (column, parts[0], parts[1] ? parts[1] : "");
}

static void
show_column (Column *column, const EntChannel *channel, gboolean imported, gboolean is_time)
{
  gboolean editable = channel || (!imported && !is_time);

  gtk_widget_set_visible (GTK_WIDGET (column->kind), editable);
  gtk_widget_set_visible (GTK_WIDGET (column->unit), editable);
  ent_label_show (column->role, editable ? NULL : is_time ? _ ("Time") : _ ("Left out"));
  if (channel)
    show_values (column, channel->kind, channel->unit);
  else
    show_choice (column);
}

static char *
contents_of (const GPtrArray *names, const GPtrArray *rows)
{
  GString *text = g_string_new (NULL);

  for (guint c = 0; c < names->len; c++)
    g_string_append_printf (text, "%s\n", (char *) names->pdata[c]);
  for (guint i = 0; i < rows->len; i++)
    for (GStrv cell = rows->pdata[i]; *cell; cell++)
      g_string_append_printf (text, "%s\t", *cell);
  return g_string_free (text, FALSE);
}

void
ent_column_grid_show (EntColumnGrid *self, const EntPreview *preview, const EntRecording *recording)
{
  g_autoptr (GPtrArray) in_order = g_ptr_array_new ();
  g_autoptr (GHashTable) channels = index_channels (recording, in_order);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  g_ptr_array_extend (names, preview->names, NULL, NULL);
  for (guint i = 0; i < in_order->len && names->len < MAX_COLUMNS; i++)
    if (!g_ptr_array_find_with_equal_func (names, in_order->pdata[i], g_str_equal, NULL))
      g_ptr_array_add (names, in_order->pdata[i]);

  /* The editors stay while they can, so that the focus does. A failure may hide channels. */
  g_autofree char *contents = contents_of (names, preview->rows);
  self->showing = TRUE;
  if (g_strcmp0 (contents, self->contents) != 0 &&
      (recording || self->choices->len == 0 || !self->contents)) {
    rebuild (self, names, preview->rows);
    g_free (self->contents);
    self->contents = g_steal_pointer (&contents);
  }
  for (guint c = 0; c < self->columns->len; c++) {
    Column *column = self->columns->pdata[c];
    gboolean is_time = (int) c == preview->time;

    show_column (column, is_time ? NULL : g_hash_table_lookup (channels, column->name),
                 recording != NULL, is_time);
  }
  self->showing = FALSE;
}

void
ent_column_grid_load (EntColumnGrid *self, const EntSettings *options)
{
  for (const char *const *item = ent_settings_assigned (options, "column"); item && *item; item++)
    g_ptr_array_add (self->choices, g_strdup (*item));
}

void
ent_column_grid_apply (EntColumnGrid *self, EntSettings *options)
{
  const char *time = ent_settings_text (options, "time-column");
  guint64 number = 0;

  /* The time is no channel, so a kind for it would be refused. */
  if (time && self->columns->len > 0 &&
      g_ascii_string_to_unsigned (time, 10, 1, self->columns->len, &number, NULL))
    forget_choice (self, ((Column *) self->columns->pdata[number - 1])->name);
  ent_settings_reset (options, "column");
  for (guint i = 0; i < self->choices->len; i++)
    ent_settings_set (options, "column", self->choices->pdata[i], NULL);
}

void
ent_column_grid_reset (EntColumnGrid *self)
{
  g_ptr_array_set_size (self->choices, 0);
  g_clear_pointer (&self->contents, g_free);
}

static void
ent_column_grid_finalize (GObject *object)
{
  EntColumnGrid *self = ENT_COLUMN_GRID (object);

  g_ptr_array_unref (self->columns);
  g_ptr_array_unref (self->choices);
  g_free (self->contents);
  G_OBJECT_CLASS (ent_column_grid_parent_class)->finalize (object);
}

static void
ent_column_grid_dispose (GObject *object)
{
  ENT_COLUMN_GRID (object)->showing = TRUE; /* editors that are taken apart choose nothing */
  G_OBJECT_CLASS (ent_column_grid_parent_class)->dispose (object);
}

static void
ent_column_grid_class_init (EntColumnGridClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = ent_column_grid_dispose;
  G_OBJECT_CLASS (klass)->finalize = ent_column_grid_finalize;
  g_signal_new ("changed", ENT_TYPE_COLUMN_GRID, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
ent_column_grid_init (EntColumnGrid *self)
{
  self->columns = g_ptr_array_new_with_free_func (column_free);
  self->choices = g_ptr_array_new_with_free_func (g_free);
}
