/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/review/document.h"

/* `error` is NULL if the report was written. */
typedef void (*EntExported) (gpointer owner, const char *path, const GError *error);

/* Writes every analysis that can run, for the document's present choices, in a worker. A name
 * without an ending gets ".pdf". `owner` is a GObject. */
void ent_export_start (EntDocument *document, const char *path, EntExported exported,
                       gpointer owner);
