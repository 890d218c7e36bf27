/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The XML that describes an XDF file and its streams. */

#include <string.h>

#include "core/text.h"
#include "core/times.h"
#include "formats/vocabulary.h"
#include "formats/xdf.h"
#include "formats/xml.h"

typedef struct {
  const char *rest;
  gsize size;
  int depth;
  GHashTable *fields;  /* the root's children */
  GPtrArray *channels; /* of GHashTable: the children of each desc/channels/channel */
  gboolean in_channel;
} Header;

#define CHANNEL_DEPTH 4

static GHashTable *
fields_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

static const char *
field (GHashTable *fields, const char *name)
{
  const char *text = fields ? g_hash_table_lookup (fields, name) : NULL;

  return text ? text : "";
}

static void
header_clear (Header *header)
{
  g_hash_table_unref (header->fields);
  g_ptr_array_unref (header->channels);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Header, header_clear)

static gssize
read_text (gpointer source, char *buffer, gsize size, GError **error)
{
  Header *header = source;

  size = MIN (size, header->size);
  memcpy (buffer, header->rest, size);
  header->rest += size;
  header->size -= size;
  return size;
}

static gboolean
on_start (gpointer data, const char *name, EntXml *xml, GError **error)
{
  Header *header = data;

  if (++header->depth == CHANNEL_DEPTH) {
    header->in_channel =
        g_str_equal (name, "channel") && header->channels->len < ENT_IMPORT_MAX_CHANNELS;
    if (header->in_channel)
      g_ptr_array_add (header->channels, fields_new ());
  }
  return TRUE;
}

static gboolean
on_end (gpointer data, const char *name, const char *text, GError **error)
{
  Header *header = data;
  GHashTable *fields = header->depth == 2 ? header->fields : NULL;

  if (header->depth-- == CHANNEL_DEPTH + 1 && header->in_channel)
    fields = header->channels->pdata[header->channels->len - 1];
  if (fields) {
    g_autofree char *trimmed = g_strstrip (g_strdup (text));

    g_hash_table_insert (fields, g_strdup (name), ent_printable (trimmed));
  }
  return TRUE;
}

/* Devices write what they like into the description, so what precedes a fault still counts. */
static Header
parse (const char *xml, gsize size)
{
  static const EntXmlHandler handler = { on_start, on_end };
  g_autofree char *valid = g_utf8_make_valid (xml, size);
  Header header = { valid, strlen (valid), 0, fields_new (),
                    g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref) };

  ent_xml_parse (read_text, &header, &handler, &header, NULL);
  header.rest = NULL;
  return header;
}

/* The kind is from the channel's type, or else its label and unit, or else the stream's type. */
static EntChannel *
make_channel (GHashTable *fields, guint index, const char *stream_type)
{
  const char *label = field (fields, "label");
  const char *unit = field (fields, "unit");
  const char *hints[] = { field (fields, "type"), label, stream_type };
  g_autofree char *name = *label ? g_strdup (label) : g_strdup_printf ("channel_%u", index + 1);

  if (g_ascii_strcasecmp (unit, "microvolts") == 0)
    unit = "uV";
  else if (g_ascii_strcasecmp (unit, "millivolts") == 0)
    unit = "mV";

  EntChannel *channel = ent_vocabulary_channel (name, unit);
  for (gsize i = 0; i < G_N_ELEMENTS (hints) - (*hints[0] != '\0'); i++) {
    g_autoptr (EntChannel) hinted = ent_vocabulary_channel (hints[i], unit);

    if (!g_str_equal (hinted->kind, ENT_KIND_OTHER)) {
      g_free (channel->kind);
      channel->kind = g_steal_pointer (&hinted->kind);
      break;
    }
  }
  return channel;
}

EntXdfStream *
ent_xdf_stream_new (guint32 id, const char *xml, gsize size)
{
  static const char *const formats[] = { "int8",    "int16",    "int32", "int64",
                                         "float32", "double64", "string" };
  g_auto (Header) header = parse (xml, size);
  EntXdfStream *stream = g_new0 (EntXdfStream, 1);
  const char *name = field (header.fields, "name");
  guint64 width = 0;

  stream->id = id;
  stream->name = *name ? g_strdup (name) : g_strdup_printf ("stream_%u", id);
  stream->channels = ent_channel_array_new ();
  stream->offsets = g_array_new (FALSE, FALSE, sizeof (EntXdfOffset));
  stream->texts = g_ptr_array_new_with_free_func (g_free);
  if (!ent_parse_number (field (header.fields, "nominal_srate"), &stream->rate) ||
      !ent_is_rate (stream->rate))
    stream->rate = 0;
  while (stream->format < ENT_XDF_UNKNOWN &&
         !g_str_equal (formats[stream->format], field (header.fields, "channel_format")))
    stream->format++;
  if (!g_ascii_string_to_unsigned (field (header.fields, "channel_count"), 10, 1, G_MAXUINT, &width,
                                   NULL))
    stream->format = ENT_XDF_UNKNOWN;
  stream->width = width;
  for (guint c = 0; c < width && width <= ENT_IMPORT_MAX_CHANNELS; c++)
    g_ptr_array_add (stream->channels,
                     make_channel (c < header.channels->len ? header.channels->pdata[c] : NULL, c,
                                   field (header.fields, "type")));
  return stream;
}

void
ent_xdf_stream_free (EntXdfStream *stream)
{
  g_clear_pointer (&stream->channels, g_ptr_array_unref);
  g_array_unref (stream->offsets);
  g_ptr_array_unref (stream->texts);
  g_free (stream->name);
  g_free (stream->times);
  g_free (stream->rows);
  g_free (stream);
}

char *
ent_xdf_start_time (const char *xml, gsize size)
{
  g_auto (Header) header = parse (xml, size);
  g_autoptr (GDateTime) start =
      g_date_time_new_from_iso8601 (field (header.fields, "datetime"), NULL);

  return start ? g_date_time_format (start, "%Y-%m-%dT%H:%M:%S%:z") : NULL;
}
