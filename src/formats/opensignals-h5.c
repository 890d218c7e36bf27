/* SPDX-License-Identifier: GPL-3.0-or-later */

/* OpenSignals HDF5: a group for each device, with a dataset for each channel. */

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/text.h"
#include "formats/opensignals.h"
#include "session/h5.h"

/* HDF5 can declare values that it does not store. Deflate packs no more than this. */
#define MAX_VALUES_PER_BYTE 1000

static gboolean
is_device (EntH5 file, const char *name)
{
  g_auto (EntH5) group = H5Gopen2 (file, name, H5P_DEFAULT);

  return group >= 0 && H5Aexists (group, "sampling rate") > 0 &&
         H5Lexists (group, "raw", H5P_DEFAULT) > 0;
}

static GStrv
list_devices (EntH5 file)
{
  g_autoptr (GStrvBuilder) devices = g_strv_builder_new ();
  g_auto (GStrv) names = ent_h5_list_group (file);

  for (guint i = 0; names[i]; i++)
    if (is_device (file, names[i]))
      g_strv_builder_add (devices, names[i]);
  return g_strv_builder_end (devices);
}

gboolean
ent_opensignals_h5_holds (const char *path)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  g_auto (EntH5) file = H5Fopen (path, H5F_ACC_RDONLY, H5P_DEFAULT);
  g_auto (GStrv) devices = list_devices (file);

  return devices[0] != NULL;
}

static int
compare_numbered (const void *a, const void *b)
{
  return strverscmp (*(const char *const *) a, *(const char *const *) b);
}

/* Adds the paths of a folder's numbered datasets, in the order of their numbers. */
static void
list_channels (EntH5 group, const char *folder, const char *prefix, GPtrArray *paths)
{
  g_auto (EntH5) inner = H5Gopen2 (group, folder, H5P_DEFAULT);
  g_auto (GStrv) names = ent_h5_list_group (inner);

  qsort (names, g_strv_length (names), sizeof (char *), compare_numbered);
  for (guint i = 0; names[i]; i++)
    if (g_str_has_prefix (names[i], prefix))
      g_ptr_array_add (paths, g_strconcat (folder, "/", names[i], NULL));
}

static gsize
length_of (EntH5 group, const char *path)
{
  g_auto (EntH5) dataset = H5Dopen2 (group, path, H5P_DEFAULT);
  gsize rows = 0;
  gsize width = 0;

  return ent_h5_table_shape (dataset, &rows, &width) && width == 1 ? rows : 0;
}

static char *
text_or (GVariantDict *facts, const char *key, const char *fallback)
{
  g_autofree char *text = ent_facts_text (facts, key);

  return ent_printable (text && *text ? text : fallback);
}

/* A channel that is shorter than the others lacks its last samples. */
static gboolean
read_channel (EntOpenSignals *device, EntH5 group, const char *path, guint width, double *scratch,
              EntRecording *recording)
{
  g_auto (EntH5) dataset = H5Dopen2 (group, path, H5P_DEFAULT);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (NULL);
  gsize length = length_of (group, path);

  if (length > 0 && !ent_h5_read_rows (dataset, 0, length, scratch))
    return FALSE;
  for (gsize i = 0; i < device->count; i++)
    device->rows[i * width + device->labels->len] = i < length ? scratch[i] : NAN;
  ent_h5_read_attributes (dataset, facts);

  char *label = text_or (facts, "label", strchr (path, '/') + 1);
  g_ptr_array_add (device->labels, label);
  if (g_str_has_prefix (path, "raw/"))
    g_ptr_array_add (device->sensors, text_or (facts, "sensor", "RAW"));
  if (length < device->count)
    ent_recording_warn (recording, _ ("“%s” ends before the other channels."), label);
  return TRUE;
}

static gboolean
read_device (EntOpenSignals *device, EntH5 group, gsize *budget, EntRecording *recording,
             GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  ent_h5_read_attributes (group, device->facts);
  list_channels (group, "raw", "channel_", paths);
  list_channels (group, "digital", "digital_", paths);
  if (!ent_import_check_channels (paths->len, error))
    return FALSE;
  for (guint c = 0; c < paths->len; c++)
    device->count = MAX (device->count, length_of (group, paths->pdata[c]));
  if (paths->len == 0 || device->count == 0)
    return TRUE;
  if (device->count > *budget / paths->len)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The file declares more samples than it can hold. Export it again."));
  *budget -= device->count * paths->len;
  if (!ent_import_reserve (&device->rows, device->count, paths->len, error) ||
      !ent_import_reserve (&device->sequence, device->count, 1, error))
    return FALSE;
  for (guint c = 0; c < paths->len; c++)
    if (!read_channel (device, group, paths->pdata[c], paths->len, device->sequence, recording))
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("The samples of %s are damaged. Export the file again."),
                       device->address);

  g_auto (EntH5) sequence = H5Dopen2 (group, "raw/nSeq", H5P_DEFAULT);
  if (length_of (group, "raw/nSeq") < device->count ||
      !ent_h5_read_rows (sequence, 0, device->count, device->sequence))
    g_clear_pointer (&device->sequence, g_free);
  return TRUE;
}

EntRecording *
ent_opensignals_h5_import (const EntImport *import, GError **error)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_auto (EntH5) file = H5Fopen (import->path, H5F_ACC_RDONLY, H5P_DEFAULT);
  g_auto (GStrv) addresses = list_devices (file);
  gsize budget = import->size * MAX_VALUES_PER_BYTE;

  for (guint i = 0; addresses[i]; i++) {
    g_auto (EntH5) group = H5Gopen2 (file, addresses[i], H5P_DEFAULT);
    g_auto (EntOpenSignals) device = { NULL };

    ent_opensignals_init (&device, addresses[i]);
    if (g_cancellable_set_error_if_cancelled (import->cancellable, error) ||
        !read_device (&device, group, &budget, recording, error) ||
        !ent_opensignals_add_stream (&device, !addresses[1], import, recording, error))
      return NULL;
  }
  return g_steal_pointer (&recording);
}
