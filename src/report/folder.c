/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/folder.h"

#include <errno.h>
#include <glib/gi18n-lib.h>

#include "report/content-private.h"
#include "report/output.h"
#include "report/report.h"

#define LONGEST_PART 80 /* bytes; two of these and the rest fit any file system's names */

typedef struct {
  const char *path;
  GHashTable *taken; /* names, in lower case for file systems that ignore case */
  guint n_files;
  GError *failure; /* the first */
} Folder;

void
ent_file_name_append_words (GString *name, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text ? text : "", -1);
  gsize limit = name->len + LONGEST_PART;
  gboolean apart = TRUE;

  for (const char *at = valid; *at && name->len < limit; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);
    gboolean kept =
        g_unichar_isalnum (character) || g_unichar_ismark (character) || character == '_';

    if (kept && apart && name->len > 0)
      g_string_append_c (name, '-');
    if (kept)
      g_string_append_unichar (name, character);
    apart = !kept;
  }
}

char *
ent_export_name (const EntResult *result, const char *part)
{
  GString *name = g_string_new (NULL);
  g_autofree char *stem = ent_content_file_name (result);
  g_autofree char *valid = g_utf8_make_valid (part ? part : "", -1);
  g_autofree char *lower = g_utf8_strdown (valid, -1);
  char *dot = stem ? strrchr (stem, '.') : NULL;

  if (dot && dot != stem)
    *dot = '\0';
  ent_file_name_append_words (name, stem);
  ent_file_name_append_words (name, result->analysis);
  ent_file_name_append_words (name, lower);
  return g_string_free (name, FALSE);
}

/* Recordings from different folders may have one name. */
static char *
claim_path (Folder *folder, const EntResult *result, const char *part, const char *extension)
{
  g_autofree char *stem = ent_export_name (result, part);
  g_autofree char *name = g_strdup (stem);

  for (guint copy = 2; !g_hash_table_add (folder->taken, g_utf8_strdown (name, -1)); copy++) {
    g_free (name);
    name = g_strdup_printf ("%s-%u", stem, copy);
  }
  return g_strdup_printf ("%s/%s.%s", folder->path, name, extension);
}

static GError **
first_failure (Folder *folder)
{
  return folder->failure ? NULL : &folder->failure;
}

static Folder
folder_open (const char *path)
{
  Folder folder = { path, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };

  if (g_mkdir_with_parents (path, 0777) != 0)
    ent_output_refuse (&folder.failure, ENT_ERROR_STORAGE, path, g_strerror (errno));
  return folder;
}

static gboolean
folder_close (Folder *folder, guint *n_files, GError **error)
{
  g_hash_table_unref (folder->taken);
  *n_files = folder->n_files;
  if (folder->failure)
    g_propagate_error (error, folder->failure);
  return !folder->failure;
}

static void
write_table (Folder *folder, const EntResult *result, const EntItem *table, const char *name)
{
  if (table->children->len == 0)
    return;

  g_autofree char *path = claim_path (folder, result, name, "csv");
  folder->n_files += ent_report_write_table (table, path, first_failure (folder));
}

/* The arrays of a group, such as an average over the stride, become the columns of a table. */
static void
write_series (Folder *folder, const EntResult *result, const EntItem *group, const char *name)
{
  g_autoptr (EntResult) owner = NULL;
  EntItem *table = NULL;

  for (guint i = 0; i < group->children->len; i++) {
    const EntItem *item = group->children->pdata[i];

    if (item->series && !table) {
      owner = ent_result_new (NULL, NULL, NULL);
      table = ent_item_add_table (owner->values, "series", NULL);
    }
    for (guint row = 0; item->series && row < item->series->len; row++)
      ent_item_add_number (
          row < table->children->len ? table->children->pdata[row] : ent_item_add_row (table),
          item->key, item->label, item->unit, 0, g_array_index (item->series, double, row));
  }
  if (table) {
    g_autofree char *own_name = g_strconcat (name, " series", NULL);

    write_table (folder, result, table, own_name);
  }
}

/* `name` joins the keys, and the numbers of the rows, that lead to the item. */
static void
write_tables (Folder *folder, const EntResult *result, const EntItem *item, const char *name)
{
  if (item->type == ENT_ITEM_TABLE)
    write_table (folder, result, item, name);
  else
    write_series (folder, result, item, name);
  for (guint i = 0; i < item->children->len; i++) {
    const EntItem *child = item->children->pdata[i];

    if (child->children) {
      g_autofree char *inner = child->key ? g_strdup_printf ("%s %s", name, child->key)
                                          : g_strdup_printf ("%s %u", name, i + 1);

      write_tables (folder, result, child, inner);
    }
  }
}

static void
summarise (EntItem *table, const EntItem *group, const char *context)
{
  for (guint i = 0; i < group->children->len; i++) {
    const EntItem *item = group->children->pdata[i];
    g_autofree char *label = ent_item_label (item, context);

    if (item->type == ENT_ITEM_GROUP) {
      summarise (table, item, label);
    } else if (ent_item_is_value (item)) {
      EntItem *row = ent_item_add_row (table);

      ent_item_add_text (row, "measure", _ ("Measure"), label);
      EntItem *value = ent_item_add_text (row, "value", _ ("Value"), item->text);
      value->type = item->type;
      value->number = item->number;
      ent_item_add_text (row, "unit", _ ("Unit"), item->unit);
    }
  }
}

static void
write_summary (Folder *folder, const EntResult *result)
{
  g_autoptr (EntResult) owner = ent_result_new (NULL, NULL, NULL);
  EntItem *table = ent_item_add_table (owner->values, "summary", NULL);

  ent_item_add_flag (owner->parameters, "simulated", _ ("Simulated data"), result->simulated);
  summarise (table, owner->parameters, NULL);
  summarise (table, result->values, NULL);
  write_table (folder, result, table, table->key);
}

gboolean
ent_folder_write_tables (const EntResult *const *results, gsize n_results, const char *folder,
                         guint *n_files, GError **error)
{
  Folder out = folder_open (folder);

  for (gsize i = 0; i < n_results; i++) {
    write_summary (&out, results[i]);
    write_tables (&out, results[i], results[i]->values, "");
  }
  return folder_close (&out, n_files, error);
}

gboolean
ent_folder_write_figures (const EntResult *const *results, gsize n_results, const char *folder,
                          const char *extension, EntFigureWidth width, guint *n_files,
                          GError **error)
{
  Folder out = folder_open (folder);

  for (gsize i = 0; i < n_results; i++)
    for (guint c = 0; c < results[i]->charts->len; c++) {
      EntFigure figure = { results[i]->charts->pdata[c], results[i]->simulated, width };
      g_autofree char *path = claim_path (&out, results[i], figure.chart->title, extension);

      out.n_files += ent_report_write_figure (&figure, path, first_failure (&out));
    }
  return folder_close (&out, n_files, error);
}
