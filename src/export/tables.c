/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The formats that are tables of text: which channels go into which file. */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/text.h"
#include "core/units.h"
#include "export/sheet.h"
#include "formats/folders.h"
#include "report/folder.h"
#include "report/report.h"

#define EVENTS_NAME "events.tsv"

static GArray *
columns_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (EntSheetColumn));
}

static void
add_columns (GArray *columns, const EntPart *part)
{
  for (guint c = 0; c < part->channels->len; c++) {
    EntSheetColumn column = { part, c, ((const EntChannel *) part->channels->pdata[c])->unit };

    g_array_append_val (columns, column);
  }
}

static char *
claim_file_name (GHashTable *taken, const EntPart *part)
{
  g_autoptr (GString) stem = g_string_new (NULL);

  ent_file_name_append_words (stem, part->name);
  for (guint copy = 1;; copy++) {
    g_autofree char *name = copy == 1 && stem->len > 0
                                ? g_strconcat (stem->str, ".csv", NULL)
                                : g_strdup_printf ("%s_%u.csv", stem->str, copy);

    if (g_hash_table_add (taken, g_utf8_strdown (name, -1)))
      return g_steal_pointer (&name);
  }
}

static void
list_events (GString *text, const char *type, const GArray *marks)
{
  for (guint i = 0; i < marks->len; i++) {
    const EntMark *mark = &g_array_index (marks, EntMark, i);
    g_autofree char *start = ent_format_exact (mark->span.start);
    g_autofree char *end = ent_format_exact (mark->span.end);

    g_string_append_printf (text, "%s\t%s\t%s\t", start, end, type);
    ent_csv_append_text (text, mark->label);
    g_string_append_c (text, '\n');
  }
}

static gboolean
write_events (EntExportJob *job, JsonArray *files, GError **error)
{
  g_autofree char *path = g_build_filename (job->folder, EVENTS_NAME, NULL);
  g_autoptr (GString) text = g_string_new ("start_s\tend_s\ttype\tlabel\n");

  if (job->markers->len + job->trials->len + job->excluded->len == 0)
    return TRUE;
  list_events (text, "marker", job->markers);
  list_events (text, "trial", job->trials);
  list_events (text, "excluded", job->excluded);
  ent_description_add_file (files, EVENTS_NAME, (gint64) text->len);
  return g_file_set_contents (path, text->str, (gssize) text->len, error);
}

gboolean
ent_write_csv_streams (EntExportJob *job, GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (JsonArray) files = json_array_new ();

  for (guint i = 0; i < job->parts->len; i++) {
    g_autofree char *name = claim_file_name (taken, job->parts->pdata[i]);
    g_autoptr (GArray) columns = columns_new ();

    add_columns (columns, job->parts->pdata[i]);
    job->stage = (EntSpan){ (double) i / job->parts->len, (i + 1.0) / job->parts->len };
    if (columns->len > 0 &&
        !ent_sheet_write (job, &(EntSheet){ name, NULL, columns }, files, error))
      return FALSE;
  }
  return write_events (job, files, error) &&
         ent_description_write (job, ENT_DESCRIPTION_NAME, files, error);
}

/* A stream with less than two samples has no span to share. */
static gboolean
can_share (EntExportJob *job, const EntPart *part)
{
  gsize most = 0;

  for (guint i = 0; i < job->parts->len; i++)
    most = MAX (most, ((const EntPart *) job->parts->pdata[i])->n_samples);
  if (part->n_samples >= CLAMP (most, 1, 2))
    return TRUE;
  ent_export_note (job, _ ("%s has fewer than two samples here, and was left out."), part->name);
  return FALSE;
}

gboolean
ent_write_csv_timeline (EntExportJob *job, const char *name, GError **error)
{
  g_autofree char *description = g_strconcat (name, ENT_DESCRIPTION_SUFFIX, NULL);
  g_autoptr (JsonArray) files = json_array_new ();
  g_autoptr (GArray) columns = columns_new ();

  for (guint i = 0; i < job->parts->len; i++)
    if (can_share (job, job->parts->pdata[i]))
      add_columns (columns, job->parts->pdata[i]);
  if (columns->len == 0)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("There are no samples for a table. Export the markers to a folder."));
  return ent_sheet_write (job, &(EntSheet){ name, "all.signals", columns }, files, error) &&
         ent_description_write (job, description, files, error);
}

/* Adds the channel to the rig's table for its kind. FALSE if there is none. */
static gboolean
sort_channel (EntExportJob *job, const EntPart *part, guint index, GPtrArray *tables)
{
  const EntChannel *channel = part->channels->pdata[index];

  for (guint t = 0; t < ENT_RIG_N_PARTS; t++) {
    const EntRigPart *table = &ent_rig_parts[t];
    gboolean converts = isfinite (ent_unit_factor (channel->unit, table->unit));
    EntSheetColumn column = { part, index, converts ? table->unit : channel->unit };

    if (!g_str_equal (channel->kind, table->kind))
      continue;
    if (!converts)
      ent_export_note (job, _ ("“%s” cannot be converted to %s, and was written as it is."),
                       channel->name, table->unit);
    g_array_append_val (tables->pdata[t], column);
    return TRUE;
  }
  return FALSE;
}

static GPtrArray *
sort_for_rig (EntExportJob *job)
{
  GPtrArray *tables = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GString) others = g_string_new (NULL);

  for (guint t = 0; t < ENT_RIG_N_PARTS; t++)
    g_ptr_array_add (tables, columns_new ());
  for (guint i = 0; i < job->parts->len; i++) {
    const EntPart *part = job->parts->pdata[i];
    guint n_channels = can_share (job, part) ? part->channels->len : 0;

    for (guint c = 0; c < n_channels; c++)
      if (!sort_channel (job, part, c, tables))
        g_string_append_printf (others, "%s%s", others->len ? ", " : "",
                                ((const EntChannel *) part->channels->pdata[c])->name);
  }
  if (others->len > 0)
    ent_export_note (job, _ ("The rig’s folder has no table for these channels: %s."), others->str);
  return tables;
}

gboolean
ent_write_rig_folder (EntExportJob *job, GError **error)
{
  g_autoptr (GPtrArray) tables = sort_for_rig (job);
  g_autoptr (JsonArray) files = json_array_new ();

  for (guint t = 0; t < ENT_RIG_N_PARTS; t++) {
    g_autofree char *name = g_strconcat (ent_rig_parts[t].word, ".txt", NULL);
    g_autofree char *stream = g_strconcat (ent_rig_parts[t].kind, ".signals", NULL);
    EntSheet sheet = { name, stream, tables->pdata[t], .for_rig = TRUE };

    job->stage = (EntSpan){ (double) t / ENT_RIG_N_PARTS, (t + 1.0) / ENT_RIG_N_PARTS };
    if (sheet.columns->len > 0 && !ent_sheet_write (job, &sheet, files, error))
      return FALSE;
  }
  if (json_array_get_length (files) == 0)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The rig’s folder holds acceleration, EMG and flow, and the recording has "
                        "none of them. Export it as CSV or EDF."));
  return ent_description_write (job, ENT_DESCRIPTION_NAME, files, error);
}
