/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/xml.h"

#include <glib/gi18n-lib.h>
#include <libxml/parser.h>
#include <string.h>

#include "core/error.h"

#define MAX_DEPTH 64
#define MAX_TEXT (1 << 20)
#define BLOCK_SIZE 65536

/* How libxml2 lists an attribute. */
typedef struct {
  const char *name;
  const char *prefix;
  const char *uri;
  const char *value;
  const char *end;
} Attribute;

struct _EntXml {
  xmlParserCtxt *parser;
  const EntXmlHandler *handler;
  gpointer data;
  const Attribute *attributes;
  int n_attributes;
  int depth;
  GString *text;
  GString *value;
  GError *error;
};

const char *
ent_xml_attribute (EntXml *xml, const char *name)
{
  g_string_truncate (xml->value, 0);
  for (int i = 0; i < xml->n_attributes && xml->value->len == 0; i++)
    if (g_str_equal (xml->attributes[i].name, name))
      g_string_append_len (xml->value, xml->attributes[i].value,
                           xml->attributes[i].end - xml->attributes[i].value);
  g_string_replace (xml->value, "&#38;", "&", 0);
  return xml->value->str;
}

guint
ent_xml_count (EntXml *xml, const char *name, guint fallback)
{
  const char *text = ent_xml_attribute (xml, name);

  return g_ascii_isdigit (*text) ? MIN (g_ascii_strtoull (text, NULL, 10), G_MAXINT / 2) : fallback;
}

const char *
ent_xml_text_before (const EntXml *xml)
{
  return xml->text->str;
}

static void
refuse (EntXml *xml, const char *message)
{
  if (!xml->error)
    ent_fail (&xml->error, ENT_ERROR_FORMAT, "%s", message);
  xmlStopParser (xml->parser);
}

static void
on_start (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
          int n_namespaces, const xmlChar **namespaces, int n_attributes, int n_defaulted,
          const xmlChar **attributes)
{
  EntXml *xml = data;

  xml->attributes = (const Attribute *) attributes;
  xml->n_attributes = n_attributes;
  if (++xml->depth > MAX_DEPTH)
    refuse (xml, _ ("Its XML is nested more than 64 deep, which no spreadsheet is."));
  else if (xml->handler->start &&
           !xml->handler->start (xml->data, (const char *) name, xml, &xml->error))
    xmlStopParser (xml->parser);
  g_string_truncate (xml->text, 0);
}

static void
on_end (void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  EntXml *xml = data;

  xml->depth--;
  if (!xml->error && xml->handler->end &&
      !xml->handler->end (xml->data, (const char *) name, xml->text->str, &xml->error))
    xmlStopParser (xml->parser);
  g_string_truncate (xml->text, 0);
}

static void
on_text (void *data, const xmlChar *text, int length)
{
  EntXml *xml = data;

  if (xml->text->len + length > MAX_TEXT)
    refuse (xml, _ ("A cell is longer than 1 MB."));
  else
    g_string_append_len (xml->text, (const char *) text, length);
}

static void
on_document_type (void *data, const xmlChar *name, const xmlChar *external, const xmlChar *system)
{
  refuse (data, _ ("Its XML declares a document type, which no spreadsheet does. Save it again "
                   "from a spreadsheet program."));
}

static gboolean
feed (EntXml *xml, EntXmlRead read, gpointer source)
{
  g_autofree char *block = g_malloc (BLOCK_SIZE);
  gssize size = 0;

  while (!xml->error && (size = read (source, block, BLOCK_SIZE, &xml->error)) >= 0) {
    xmlParseChunk (xml->parser, block, size, size == 0);
    if (xml->error || (size == 0 && xml->parser->wellFormed))
      break;
    if (size == 0)
      g_set_error_literal (&xml->error, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT,
                           _ ("The file is cut off. Export it again."));
    else if (!xml->parser->wellFormed)
      ent_fail (&xml->error, ENT_ERROR_FORMAT,
                _ ("Its XML is damaged on line %d. Export it again."), xml->parser->lastError.line);
  }
  return !xml->error;
}

gboolean
ent_xml_parse (EntXmlRead read, gpointer source, const EntXmlHandler *handler, gpointer data,
               GError **error)
{
  static GMutex starting;
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) value = g_string_new (NULL);
  EntXml xml = { .handler = handler, .data = data, .text = text, .value = value };
  xmlSAXHandler events = {
    .initialized = XML_SAX2_MAGIC,
    .internalSubset = on_document_type,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .cdataBlock = on_text,
  };

  g_mutex_lock (&starting);
  xmlInitParser ();
  g_mutex_unlock (&starting);
  xml.parser = xmlCreatePushParserCtxt (&events, &xml, NULL, 0, NULL);
  if (!xml.parser)
    return ent_fail (error, ENT_ERROR_FAILED, _ ("There is not enough memory for the file."));
  xmlCtxtUseOptions (xml.parser, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);

  gboolean read_all = feed (&xml, read, source);
  xmlFreeParserCtxt (xml.parser);
  if (!read_all)
    g_propagate_error (error, xml.error);
  return read_all;
}
