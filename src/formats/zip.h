/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/importer.h"
#include "formats/xml.h"

/* The XML documents in a zip archive. Nothing is unpacked to disk. */
typedef struct {
  const EntImport *import;
  gsize unpacked; /* bytes so far, which are limited */
} EntZip;

/* Fails with G_IO_ERROR_NOT_FOUND if the archive has no such member. */
gboolean ent_zip_parse (EntZip *zip, const char *member, const EntXmlHandler *handler,
                        gpointer data, GError **error);
