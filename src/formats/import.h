/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "core/recording.h"
#include "core/settings.h"
#include "formats/preview.h"

/* What settles a file that is ambiguous or incomplete, such as `rate`. Commands that open files
 * accept each of these as an option. */
const EntSettingSpec *ent_import_options (void);

/* Opens a session or any file that can be imported, recognised by its content. `options` may be
 * NULL. Errors name the file and the cause. */
EntRecording *ent_recording_open (const char *path, const EntSettings *options,
                                  GCancellable *cancellable, GError **error);

/* Opens several files as one recording. */
EntRecording *ent_recording_open_all (const char *const *paths, const EntSettings *options,
                                      GCancellable *cancellable, GError **error);

/* The same, and fills `preview` from the first file whether or not it succeeds. */
EntRecording *ent_recording_preview (const char *const *paths, const EntSettings *options,
                                     EntPreview *preview, GCancellable *cancellable,
                                     GError **error);

/* Whether the folder is one recording, and not a collection of them. */
gboolean ent_folder_is_recording (const char *path);
