/* SPDX-License-Identifier: GPL-3.0-or-later */

/* OpenSignals text: a line of JSON that describes the devices, then their columns side by side. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/json.h"
#include "core/text.h"
#include "formats/cells.h"
#include "formats/lines.h"
#include "formats/opensignals.h"
#include "formats/table.h"

#define MAX_HEADER_LINES 20

gboolean
ent_opensignals_text_sniff (const guint8 *head, gsize size)
{
  g_autofree char *text = ent_text_head (head, size);

  return text &&
         g_regex_match_simple ("^\"?\\s*#\\s*(OpenSignals Text File|\\{.*\"sampling rate\")", text,
                               G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

/* A spreadsheet program quotes the line and pads it with empty cells. */
static JsonObject *
parse_header (char *line)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new ();

  if (*line == '"') {
    ent_cells_split (line, '\t', cells);
    line = cells->pdata[0];
  }

  const char *start = strchr (line, '{');
  const char *end = start ? strrchr (start, '}') : NULL;
  g_autoptr (GBytes) json = end ? g_bytes_new (start, end + 1 - start) : NULL;
  return json ? ent_json_parse_document (json, "", NULL, 0, NULL) : NULL;
}

static JsonObject *
read_header (const EntImport *import, GError **error)
{
  g_autoptr (EntLines) lines = ent_lines_open (import, error);
  EntLine line = { NULL };

  for (int i = 0; i < MAX_HEADER_LINES; i++) {
    if (!lines || !ent_lines_next (lines, &line, error))
      return NULL;

    JsonObject *header = line.text ? parse_header (line.text) : NULL;
    if (header)
      return header;
  }
  ent_fail (error, ENT_ERROR_FORMAT,
            _ ("The OpenSignals header is damaged. Export the file again, or delete the lines that "
               "start with # and give --rate."));
  return NULL;
}

static GVariant *
list_of (JsonArray *array)
{
  g_autoptr (GStrvBuilder) texts = g_strv_builder_new ();
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint i = 0; i < json_array_get_length (array); i++) {
    JsonNode *node = json_array_get_element (array, i);
    gboolean is_text = json_node_get_value_type (node) == G_TYPE_STRING;
    g_autofree char *text = ent_printable (is_text ? json_node_get_string (node) : "");

    g_strv_builder_add (texts, text);
    if (JSON_NODE_HOLDS_VALUE (node) && !is_text)
      g_array_append_vals (numbers, &(double){ json_node_get_double (node) }, 1);
  }

  g_auto (GStrv) all = g_strv_builder_end (texts);
  return numbers->len > 0 ? g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, numbers->data,
                                                       numbers->len, sizeof (double))
                          : g_variant_new_strv ((const char *const *) all, -1);
}

static void
add_fact (JsonObject *object, const char *key, JsonNode *node, gpointer facts)
{
  if (JSON_NODE_HOLDS_ARRAY (node))
    g_variant_dict_insert_value (facts, key, list_of (json_node_get_array (node)));
  else if (ent_json_text (object, key))
    g_variant_dict_insert_value (
        facts, key, g_variant_new_take_string (ent_printable (ent_json_text (object, key))));
  else if (JSON_NODE_HOLDS_VALUE (node))
    g_variant_dict_insert (facts, key, "d", json_node_get_double (node));
}

static guint
length_of (const EntOpenSignals *device, const char *key)
{
  g_autoptr (GVariant) list =
      g_variant_dict_lookup_value (device->facts, key, G_VARIANT_TYPE_ARRAY);

  return list ? g_variant_n_children (list) : 0;
}

/* A copy of that entry of a list of texts, or NULL. */
static char *
entry_of (const EntOpenSignals *device, const char *key, guint index)
{
  g_autoptr (GVariant) list =
      g_variant_dict_lookup_value (device->facts, key, G_VARIANT_TYPE_STRING_ARRAY);
  char *text = NULL;

  if (list && index < g_variant_n_children (list))
    g_variant_get_child (list, index, "s", &text);
  return text;
}

/* The columns are the sequence, the digital lines and the analog channels. Old files do not list
 * them. */
static void
name_columns (EntOpenSignals *device)
{
  guint analog = MAX (length_of (device, "sensor"), length_of (device, "channels"));
  guint listed = length_of (device, "column");

  if (analog == 0)
    analog = length_of (device, "label");

  guint digital = listed > analog                        ? listed - analog - 1
                  : ent_opensignals_is_bitalino (device) ? 4
                                                         : 1;
  for (guint c = 0; c < analog; c++) {
    char *label = entry_of (device, "label", c);
    char *sensor = entry_of (device, "sensor", c);

    g_ptr_array_add (device->labels, label ? label : g_strdup_printf ("CH%u", c + 1));
    g_ptr_array_add (device->sensors, sensor ? sensor : g_strdup ("RAW"));
  }
  for (guint c = 1; c <= digital; c++) {
    char *name = entry_of (device, "column", c);

    g_ptr_array_add (device->labels, name ? name : g_strdup_printf ("digital_%u", c));
  }
}

static gboolean
copy_columns (EntOpenSignals *device, const EntTable *table, guint first, GError **error)
{
  guint width = device->labels->len;
  guint digital = width - device->sensors->len;

  if (!ent_import_reserve (&device->rows, table->n_rows, MAX (width, 1), error) ||
      !ent_import_reserve (&device->sequence, table->n_rows, 1, error))
    return FALSE;
  device->count = table->n_rows;
  for (gsize i = 0; i < table->n_rows; i++) {
    device->sequence[i] = ent_table_value (table, i, first);
    for (guint c = 0; c < width; c++)
      device->rows[i * width + c] = ent_table_value (table, i, first + 1 + (c + digital) % width);
  }
  return ent_grid_settle (table->values, error);
}

static int
compare_positions (gconstpointer a, gconstpointer b, gpointer header)
{
  double first = ent_json_number (ent_json_object (header, a), "position");
  double second = ent_json_number (ent_json_object (header, b), "position");

  return (first > second) - (first < second);
}

static GArray *
describe_devices (JsonObject *header)
{
  GArray *devices = g_array_new (FALSE, FALSE, sizeof (EntOpenSignals));
  g_autoptr (GList) members = json_object_get_members (header);
  g_autoptr (GList) addresses = NULL;

  g_array_set_clear_func (devices, (GDestroyNotify) ent_opensignals_clear);
  for (GList *at = g_list_last (members); at; at = at->prev)
    if (ent_json_object (header, at->data))
      addresses = g_list_prepend (addresses, at->data);
  addresses = g_list_sort_with_data (addresses, compare_positions, header);
  for (GList *at = addresses; at; at = at->next) {
    EntOpenSignals device;

    ent_opensignals_init (&device, at->data);
    json_object_foreach_member (ent_json_object (header, at->data), add_fact, device.facts);
    name_columns (&device);
    g_array_append_val (devices, device);
  }
  return devices;
}

static gboolean
check_width (const GArray *devices, const EntTable *table, GError **error)
{
  guint width = 0;

  for (guint i = 0; i < devices->len; i++)
    width += 1 + g_array_index (devices, EntOpenSignals, i).labels->len;
  return width == table->width ||
         ent_fail (error, ENT_ERROR_FORMAT,
                   _ ("The OpenSignals header describes %u columns, but the table has %u. Export "
                      "the file again, or delete the lines that start with # and give --rate."),
                   width, table->width);
}

EntRecording *
ent_opensignals_text_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (JsonObject) header = read_header (import, error);
  g_autoptr (EntTable) table = header ? ent_table_read_text (import, recording, error) : NULL;
  g_autoptr (GArray) devices = table ? describe_devices (header) : NULL;

  if (!devices || !check_width (devices, table, error))
    return NULL;
  for (guint c = 0; c < table->width; c++)
    ent_table_warn_of_column (table, c, recording);
  for (guint i = 0, first = 0; i < devices->len; i++) {
    EntOpenSignals *device = &g_array_index (devices, EntOpenSignals, i);

    if (!copy_columns (device, table, first, error) ||
        !ent_opensignals_add_stream (device, devices->len == 1, import, recording, error))
      return NULL;
    first += 1 + device->labels->len;
  }
  return g_steal_pointer (&recording);
}
