/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/review/document.h"

/* `error` is NULL if the report was written, and G_IO_ERROR_CANCELLED if the user stopped it. */
typedef void (*EntExported) (gpointer owner, const char *path, const GError *error);

/* Writes every analysis that can run, for the document's present choices, in a worker. A name
 * without an ending gets ".pdf". `owner` is a GObject. Returns a toast that shows the progress and
 * can cancel, and that goes when the work ends; it belongs to the export. */
AdwToast *ent_export_start (EntDocument *document, const char *path, EntExported exported,
                            gpointer owner);
