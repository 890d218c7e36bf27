/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/h5.h"

#include <string.h>

/* Small tables and lists are read whole, so a damaged size must not be believed. */
#define MAX_SMALL_BYTES (256 << 20)

GRecMutexLocker *
ent_h5_lock (void)
{
  static GRecMutex mutex;
  static gboolean started;
  GRecMutexLocker *locker = g_rec_mutex_locker_new (&mutex);

  /* HDF5 1.10 crashes in its exit handler after a close that failed on a full disk. */
  if (!started)
    H5dont_atexit ();
  started = TRUE;

  /* Failures become GErrors. A thread-safe build keeps this setting for each thread. */
  H5Eset_auto2 (H5E_DEFAULT, NULL, NULL);
  return locker;
}

void
ent_h5_close (EntH5 id)
{
  g_autoptr (GRecMutexLocker) lock = ent_h5_lock ();

  if (id >= 0)
    H5Idec_ref (id);
  H5Eclear2 (H5E_DEFAULT);
}

EntH5
ent_h5_create_group (EntH5 parent, const char *name)
{
  g_auto (EntH5) link = H5Pcreate (H5P_LINK_CREATE);
  g_auto (EntH5) group = H5Pcreate (H5P_GROUP_CREATE);

  H5Pset_char_encoding (link, H5T_CSET_UTF8);
  H5Pset_link_creation_order (group, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED);
  return H5Gcreate2 (parent, name, link, group, H5P_DEFAULT);
}

static herr_t
collect_name (hid_t group, const char *name, const H5L_info_t *info, void *names)
{
  if (g_utf8_validate (name, -1, NULL))
    g_strv_builder_add (names, name);
  return 0;
}

GStrv
ent_h5_list_group (EntH5 group)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  if (H5Literate (group, H5_INDEX_CRT_ORDER, H5_ITER_INC, NULL, collect_name, names) < 0) {
    g_strfreev (g_strv_builder_end (names));
    H5Literate (group, H5_INDEX_NAME, H5_ITER_INC, NULL, collect_name, names);
  }
  return g_strv_builder_end (names);
}

/* Its place in the file is set aside at once, and not filled. */
static EntH5
create_table (EntH5 parent, const char *name, hid_t type, gsize rows, guint width)
{
  g_auto (EntH5) space = H5Screate_simple (width ? 2 : 1, (hsize_t[]){ rows, width }, NULL);
  g_auto (EntH5) creation = H5Pcreate (H5P_DATASET_CREATE);

  H5Pset_alloc_time (creation, H5D_ALLOC_TIME_EARLY);
  return H5Dcreate2 (parent, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
}

gboolean
ent_h5_reserve_table (EntH5 parent, const char *name, hid_t type, gsize rows, guint width,
                      guint64 *offset)
{
  g_auto (EntH5) table = create_table (parent, name, type, rows, width);

  *offset = rows > 0 ? H5Dget_offset (table) : 0;
  return table >= 0 && *offset != HADDR_UNDEF;
}

gboolean
ent_h5_table_shape (EntH5 table, gsize *rows, gsize *width)
{
  g_auto (EntH5) space = H5Dget_space (table);
  int rank = H5Sget_simple_extent_ndims (space);
  hsize_t shape[2] = { 0, 1 };

  if (rank < 1 || rank > 2 || H5Sget_simple_extent_dims (space, shape, NULL) < 0)
    return FALSE;
  *rows = shape[0];
  *width = shape[1];
  return TRUE;
}

gboolean
ent_h5_read_rows (EntH5 table, gsize first, gsize count, double *rows)
{
  gsize n_rows = 0;
  gsize width = 0;

  if (!ent_h5_table_shape (table, &n_rows, &width) || first + count > n_rows)
    return FALSE;
  if (count == 0)
    return TRUE;

  const hsize_t start[] = { first, 0 };
  const hsize_t size[] = { count, width };
  g_auto (EntH5) on_disk = H5Dget_space (table);
  g_auto (EntH5) in_memory = H5Screate_simple (H5Sget_simple_extent_ndims (on_disk), size, NULL);

  if (H5Sselect_hyperslab (on_disk, H5S_SELECT_SET, start, NULL, size, NULL) < 0)
    return FALSE;
  return H5Dread (table, H5T_NATIVE_DOUBLE, in_memory, on_disk, H5P_DEFAULT, rows) >= 0;
}

gboolean
ent_h5_write_table (EntH5 parent, const char *name, const double *rows, gsize count, guint width)
{
  g_auto (EntH5) table = create_table (parent, name, H5T_IEEE_F64LE, count, width);

  return table >= 0 && (count == 0 || H5Dwrite (table, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL,
                                                H5P_DEFAULT, rows) >= 0);
}

GArray *
ent_h5_read_table (EntH5 parent, const char *name, guint width)
{
  g_auto (EntH5) table = H5Dopen2 (parent, name, H5P_DEFAULT);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, width * sizeof (double));
  gsize count = 0;
  gsize found_width = 0;

  if (!ent_h5_table_shape (table, &count, &found_width) || (count > 0 && found_width != width) ||
      count > MAX_SMALL_BYTES / (width * sizeof (double)))
    return NULL;
  g_array_set_size (rows, count);
  return ent_h5_read_rows (table, 0, count, (double *) rows->data) ? g_steal_pointer (&rows) : NULL;
}

static EntH5
text_type (void)
{
  hid_t type = H5Tcopy (H5T_C_S1);

  H5Tset_size (type, H5T_VARIABLE);
  H5Tset_cset (type, H5T_CSET_UTF8);
  return type;
}

gboolean
ent_h5_write_texts (EntH5 parent, const char *name, const char *const *texts)
{
  guint count = g_strv_length ((GStrv) texts);
  g_auto (EntH5) type = text_type ();
  g_auto (EntH5) table = create_table (parent, name, type, count, 0);

  return table >= 0 &&
         (count == 0 || H5Dwrite (table, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, texts) >= 0);
}

/* Reads an attribute or a dataset of strings, of fixed or variable length. */
static GStrv
read_strings (EntH5 object, EntH5 type, EntH5 space)
{
  hssize_t count = H5Sget_simple_extent_npoints (space);
  gboolean variable = H5Tis_variable_str (type) > 0;
  gsize size = variable ? sizeof (char *) : H5Tget_size (type);

  if (H5Tget_class (type) != H5T_STRING || count < 0 || size == 0 ||
      (gsize) count > MAX_SMALL_BYTES / size)
    return NULL;

  g_autofree char *buffer = g_malloc0 (count * size + 1);
  herr_t status = H5Iget_type (object) == H5I_ATTR
                      ? H5Aread (object, type, buffer)
                      : H5Dread (object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
  if (status < 0)
    return NULL;

  GStrv texts = g_new0 (char *, count + 1);
  for (hssize_t i = 0; i < count; i++) {
    if (variable) {
      char *text = ((char **) buffer)[i];

      texts[i] = g_utf8_make_valid (text ? text : "", -1);
      H5free_memory (text);
    } else {
      texts[i] = g_utf8_make_valid (buffer + i * size, (gssize) strnlen (buffer + i * size, size));
    }
  }
  return texts;
}

GStrv
ent_h5_read_texts (EntH5 parent, const char *name)
{
  g_auto (EntH5) table = H5Dopen2 (parent, name, H5P_DEFAULT);
  g_auto (EntH5) type = H5Dget_type (table);
  g_auto (EntH5) space = H5Dget_space (table);

  return read_strings (table, type, space);
}

/* A negative `count` makes it a scalar. */
static gboolean
write_attribute (EntH5 object, const char *name, hid_t type, gssize count, const void *values)
{
  g_auto (EntH5) space =
      count < 0 ? H5Screate (H5S_SCALAR) : H5Screate_simple (1, (hsize_t[]){ count }, NULL);
  g_auto (EntH5) attribute = H5Acreate2 (object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);

  return attribute >= 0 && (count == 0 || H5Awrite (attribute, type, values) >= 0);
}

static gboolean
write_fact (EntH5 object, const char *name, GVariant *value)
{
  const char *type = g_variant_get_type_string (value);
  g_auto (EntH5) text = text_type ();
  gsize count = 0;

  if (g_str_equal (type, "s"))
    return write_attribute (object, name, text, -1,
                            (const char *[]){ g_variant_get_string (value, NULL) });
  if (g_str_equal (type, "d"))
    return write_attribute (object, name, H5T_NATIVE_DOUBLE, -1, g_variant_get_data (value));
  if (g_str_equal (type, "x"))
    return write_attribute (object, name, H5T_NATIVE_INT64, -1, g_variant_get_data (value));
  if (g_str_equal (type, "b"))
    return write_attribute (object, name, H5T_NATIVE_UINT8, -1, g_variant_get_data (value));
  if (g_str_equal (type, "as")) {
    g_autofree const char **texts = g_variant_get_strv (value, &count);

    return write_attribute (object, name, text, (gssize) count, texts);
  }
  if (g_str_equal (type, "ad")) {
    const double *numbers = g_variant_get_fixed_array (value, &count, sizeof (double));

    return write_attribute (object, name, H5T_NATIVE_DOUBLE, (gssize) count, numbers);
  }

  g_autofree char *printed = g_variant_print (value, FALSE);
  return write_attribute (object, name, text, -1, &printed);
}

gboolean
ent_h5_write_attributes (EntH5 object, GVariant *facts)
{
  for (gsize i = 0; i < g_variant_n_children (facts); i++) {
    g_autoptr (GVariant) value = NULL;
    const char *name = NULL;

    g_variant_get_child (facts, i, "{&sv}", &name, &value);
    if (*name && !write_fact (object, name, value))
      return FALSE;
  }
  return object >= 0;
}

static GVariant *
read_fact (EntH5 attribute)
{
  g_auto (EntH5) type = H5Aget_type (attribute);
  g_auto (EntH5) space = H5Aget_space (attribute);
  gboolean scalar = H5Sget_simple_extent_type (space) == H5S_SCALAR;
  hssize_t count = H5Sget_simple_extent_npoints (space);
  g_auto (GStrv) texts = read_strings (attribute, type, space);

  if (texts)
    return scalar && texts[0] ? g_variant_new_string (texts[0])
                              : g_variant_new_strv ((const char *const *) texts, -1);
  if (count < 0 || (gsize) count > MAX_SMALL_BYTES / sizeof (double))
    return NULL;

  g_autofree double *numbers = g_new0 (double, count + 1);
  if (H5Aread (attribute, H5T_NATIVE_DOUBLE, numbers) < 0)
    return NULL;
  if (!scalar)
    return g_variant_new_fixed_array (G_VARIANT_TYPE_DOUBLE, numbers, count, sizeof (double));
  if (H5Tget_class (type) == H5T_FLOAT || ABS (numbers[0]) > 0x1p53)
    return g_variant_new_double (numbers[0]);
  return g_variant_new_int64 ((gint64) numbers[0]);
}

static herr_t
collect_fact (hid_t object, const char *name, const H5A_info_t *info, void *facts)
{
  g_auto (EntH5) attribute = H5Aopen (object, name, H5P_DEFAULT);
  GVariant *value = g_utf8_validate (name, -1, NULL) ? read_fact (attribute) : NULL;

  if (value)
    g_variant_dict_insert_value (facts, name, value);
  return 0;
}

void
ent_h5_read_attributes (EntH5 object, GVariantDict *facts)
{
  H5Aiterate2 (object, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, collect_fact, facts);
}
