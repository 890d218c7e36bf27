/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Sets an ENT_ERROR_STORAGE from errno, and returns FALSE. */
gboolean ent_fail_to_write (GError **error, const char *path);

/* Fails if anything, even a dangling link, has this name. */
gboolean ent_file_check_absent (const char *path, GError **error);

/* Syncs `temporary` and gives it the name `path`, durably, unless that name is taken. */
gboolean ent_file_publish (const char *temporary, const char *path, GError **error);

/* Returns how many of the bytes it wrote. If that is not all, errno says why. */
gsize ent_file_write_at (int fd, const void *bytes, gsize size, guint64 offset);

/* Whether it read all the bytes. If not, errno says why. */
gboolean ent_file_read_at (int fd, void *bytes, gsize size, guint64 offset);

/* Sends a part of a file on its way to the disk, so that a later sync finds less to do. */
void ent_file_start_sync (int fd, guint64 start, guint64 end);

/* Makes a file's name survive a power cut. */
void ent_file_sync_folder (const char *path);

/* Free bytes on the disk that holds, or would hold, the file. Infinite if the disk does not say. */
double ent_file_free_space (const char *path);

/* Makes the folders that lead to a file, for this user alone. */
gboolean ent_file_make_folder_for (const char *path, GError **error);

/* For sorting a GPtrArray of paths. */
int ent_compare_paths (gconstpointer a, gconstpointer b);
