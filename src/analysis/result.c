/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/result.h"

#include <glib/gi18n-lib.h>

#include "core/keywords.h"
#include "core/text.h"

static void
item_free (gpointer data)
{
  EntItem *item = data;

  g_free (item->text);
  g_clear_pointer (&item->series, g_array_unref);
  g_clear_pointer (&item->children, g_ptr_array_unref);
  g_free (item);
}

static EntItem *
item_new (EntItem *parent, EntItemType type, const char *key, const char *label)
{
  EntItem *item = g_new (EntItem, 1);

  *item = (EntItem){ .type = type, .key = key, .label = label, .number = NAN };
  if (type == ENT_ITEM_GROUP || type == ENT_ITEM_TABLE)
    item->children = g_ptr_array_new_with_free_func (item_free);
  if (parent)
    g_ptr_array_add (parent->children, item);
  return item;
}

static void
trace_free (gpointer data)
{
  EntTrace *trace = data;

  g_free (trace->title);
  g_free (trace->key);
  ent_stream_unref (trace->stream);
  g_array_unref (trace->times);
  g_array_unref (trace->values);
  g_free (trace);
}

EntResult *
ent_result_new (const char *analysis, const char *title, EntRecording *recording)
{
  EntResult *result = g_atomic_rc_box_new0 (EntResult);

  result->analysis = analysis;
  result->title = title;
  result->recording = recording ? ent_recording_ref (recording) : NULL;
  result->simulated = recording && recording->simulated;
  result->span = recording ? ent_recording_span (recording) : (EntSpan){ NAN, NAN };
  result->values = item_new (NULL, ENT_ITEM_GROUP, NULL, NULL);
  result->parameters = item_new (NULL, ENT_ITEM_GROUP, "parameters", _ ("Parameters"));
  result->charts = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_chart_free);
  result->traces = g_ptr_array_new_with_free_func (trace_free);
  result->methods = g_ptr_array_new_with_free_func (g_free);
  result->warnings = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; recording && i < recording->warnings->len; i++)
    ent_result_warn (result, "%s", (const char *) recording->warnings->pdata[i]);
  return result;
}

EntResult *
ent_result_ref (EntResult *result)
{
  return g_atomic_rc_box_acquire (result);
}

static void
result_clear (gpointer data)
{
  EntResult *result = data;

  g_clear_pointer (&result->recording, ent_recording_unref);
  g_clear_pointer (&result->edits, ent_edits_free);
  g_free (result->finding);
  item_free (result->values);
  item_free (result->parameters);
  g_ptr_array_unref (result->charts);
  g_ptr_array_unref (result->traces);
  g_ptr_array_unref (result->methods);
  g_ptr_array_unref (result->warnings);
}

void
ent_result_unref (EntResult *result)
{
  g_atomic_rc_box_release_full (result, result_clear);
}

void
ent_result_warn (EntResult *result, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *warning = g_strdup_vprintf (format, args);
  va_end (args);

  if (!g_ptr_array_find_with_equal_func (result->warnings, warning, g_str_equal, NULL))
    g_ptr_array_add (result->warnings, g_steal_pointer (&warning));
}

EntChart *
ent_result_add_chart (EntResult *result, EntChartType type, const char *title)
{
  EntChart *chart = ent_chart_new (type, title);

  g_ptr_array_add (result->charts, chart);
  return chart;
}

EntTrace *
ent_result_add_trace (EntResult *result, const char *title, EntStream *stream)
{
  EntTrace *trace = g_new (EntTrace, 1);

  *trace = (EntTrace){
    .title = g_strdup (title),
    .stream = ent_stream_ref (stream),
    .times = g_array_new (FALSE, FALSE, sizeof (double)),
    .values = g_array_new (FALSE, FALSE, sizeof (double)),
    .threshold = NAN,
  };
  g_ptr_array_add (result->traces, trace);
  return trace;
}

EntItem *
ent_item_add_number (EntItem *group, const char *key, const char *label, const char *unit,
                     int decimals, double number)
{
  EntItem *item = item_new (group, ENT_ITEM_NUMBER, key, label);

  item->unit = unit;
  item->decimals = decimals;
  item->number = isfinite (number) ? number : NAN;
  return item;
}

EntItem *
ent_item_add_text (EntItem *group, const char *key, const char *label, const char *text)
{
  EntItem *item = item_new (group, ENT_ITEM_TEXT, key, label);

  item->text = g_strdup (text);
  return item;
}

EntItem *
ent_item_add_keyword (EntItem *group, const char *key, const char *label, const char *keyword)
{
  EntItem *item = ent_item_add_text (group, key, label, keyword);

  item->is_keyword = TRUE;
  return item;
}

EntItem *
ent_item_add_flag (EntItem *group, const char *key, const char *label, double flag)
{
  EntItem *item = item_new (group, ENT_ITEM_FLAG, key, label);

  item->number = flag;
  return item;
}

EntItem *
ent_item_add_series (EntItem *group, const char *key, const double *numbers, gsize count)
{
  EntItem *item = item_new (group, ENT_ITEM_SERIES, key, NULL);

  item->show = ENT_SHOW_DATA;
  item->series = g_array_sized_new (FALSE, FALSE, sizeof (double), count);
  g_array_append_vals (item->series, numbers, count);
  return item;
}

EntItem *
ent_item_add_group (EntItem *group, const char *key, const char *label)
{
  return item_new (group, ENT_ITEM_GROUP, key, label);
}

EntItem *
ent_item_add_table (EntItem *group, const char *key, const char *label)
{
  return item_new (group, ENT_ITEM_TABLE, key, label);
}

EntItem *
ent_item_add_row (EntItem *table)
{
  return item_new (table, ENT_ITEM_GROUP, NULL, NULL);
}

const EntItem *
ent_item_find (const EntItem *group, const char *key)
{
  for (guint i = 0; i < group->children->len; i++) {
    const EntItem *item = group->children->pdata[i];

    if (g_strcmp0 (item->key, key) == 0)
      return item;
  }
  return NULL;
}

char *
ent_item_format (const EntItem *item)
{
  if (item->type == ENT_ITEM_TEXT && item->text)
    return ent_printable (item->is_keyword ? ent_keyword_label (item->text) : item->text);
  if (isnan (item->number))
    return g_strdup ("–");
  if (item->type == ENT_ITEM_FLAG)
    return g_strdup (item->number != 0 ? _ ("yes") : _ ("no"));
  /* No p-value is zero. */
  if (g_strcmp0 (item->key, "p_value") == 0 && item->number < 0.001)
    return g_strdup ("< 0.001");
  return ent_format_fixed (item->number, item->decimals);
}
