/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Reads XML as it streams by. A document type is refused, so there are no entities to expand and
 * nothing is fetched. Names come without their namespace. */
typedef struct _EntXml EntXml;

typedef struct {
  /* Either may be NULL. `text` is what stood between the tag before and this one. */
  gboolean (*start) (gpointer data, const char *name, EntXml *xml, GError **error);
  gboolean (*end) (gpointer data, const char *name, const char *text, GError **error);
} EntXmlHandler;

/* Returns how many bytes it read: 0 at the end, and -1 on failure. */
typedef gssize (*EntXmlRead) (gpointer source, char *buffer, gsize size, GError **error);

/* Fails with G_IO_ERROR_PARTIAL_INPUT if the document was sound as far as it went. */
gboolean ent_xml_parse (EntXmlRead read, gpointer source, const EntXmlHandler *handler,
                        gpointer data, GError **error);

/* For a `start` function. The attribute is empty if it is absent, and valid until the next call. */
const char *ent_xml_attribute (EntXml *xml, const char *name);
guint ent_xml_count (EntXml *xml, const char *name, guint fallback);
const char *ent_xml_text_before (const EntXml *xml);
