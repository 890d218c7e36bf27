/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/c3d-parameters.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"

#define N_GROUPS 129
#define MAX_DIMENSIONS 7

/* A type's size in bytes is its absolute value. */
enum {
  TEXT = -1,
  BYTE = 1,
  WORD = 2,
  FLOAT = 4
};

typedef struct {
  int type;
  gsize offset;
  gsize width; /* of an element, in bytes */
  gsize count;
} Parameter;

/* An entry of the parameter section: a group if `group` is negative. */
typedef struct {
  int group;
  const char *name;
  gsize name_length;
  gsize body;
  gsize next; /* 0 after the last */
} Entry;

guint16
ent_c3d_word (const EntC3d *c3d, gsize offset)
{
  const guint8 *at = c3d->bytes + offset;

  return c3d->processor == ENT_C3D_MIPS ? at[0] << 8 | at[1] : at[1] << 8 | at[0];
}

double
ent_c3d_float (const EntC3d *c3d, gsize offset)
{
  guint32 first = ent_c3d_word (c3d, offset);
  guint32 second = ent_c3d_word (c3d, offset + 2);
  guint32 bits = c3d->processor == ENT_C3D_INTEL ? second << 16 | first : first << 16 | second;
  int exponent = (int) (bits >> 23 & 0xff);
  float number = 0;

  /* A VAX float has neither infinities nor subnormals, and another bias. */
  if (c3d->processor == ENT_C3D_DEC && exponent == 0)
    return 0;
  if (c3d->processor == ENT_C3D_DEC)
    return (bits >> 31 ? -1 : 1) * ldexp (0x800000 | (bits & 0x7fffff), exponent - 152);
  memcpy (&number, &bits, sizeof number);
  return number;
}

static gboolean
read_entry (const EntC3d *c3d, gsize offset, Entry *entry)
{
  if (offset == 0 || offset + 2 > c3d->size)
    return FALSE;
  entry->name_length = abs ((gint8) c3d->bytes[offset]);
  entry->group = (int) (gint8) c3d->bytes[offset + 1];
  entry->name = (const char *) c3d->bytes + offset + 2;
  entry->body = offset + 4 + entry->name_length;
  if (entry->name_length == 0 || entry->group == 0 || entry->body + 2 > c3d->size)
    return FALSE;

  gsize step = ent_c3d_word (c3d, entry->body - 2);
  entry->next = step > 0 ? entry->body - 2 + step : 0;
  return TRUE;
}

static void
add_parameter (EntC3d *c3d, const Entry *group, const Entry *entry)
{
  const guint8 *body = c3d->bytes + entry->body;
  guint n_dimensions = body[1];
  Parameter found = { (gint8) body[0], entry->body + 2 + n_dimensions, abs ((gint8) body[0]), 1 };

  if (!group->name || n_dimensions > MAX_DIMENSIONS || found.offset > c3d->size ||
      (found.width != BYTE && found.type != WORD && found.type != FLOAT))
    return;
  for (guint d = 0; d < n_dimensions; d++)
    *(found.type == TEXT && d == 0 ? &found.width : &found.count) *= body[2 + d];
  if (found.width * found.count > c3d->size - found.offset)
    return;

  g_autofree char *key = g_strdup_printf ("%.*s:%.*s", (int) group->name_length, group->name,
                                          (int) entry->name_length, entry->name);
  g_hash_table_insert (c3d->parameters, g_ascii_strup (key, -1), g_memdup2 (&found, sizeof found));
}

gboolean
ent_c3d_init (EntC3d *c3d, const guint8 *bytes, gsize size, GError **error)
{
  gsize section = size >= ENT_C3D_BLOCK ? (gsize) (bytes[0] - 1) * ENT_C3D_BLOCK : size;
  Entry groups[N_GROUPS] = { 0 };
  Entry entry;

  *c3d = (EntC3d){ bytes, size,
                   .parameters = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };
  if (section >= size || size - section < 4)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("The C3D file is cut off in its header."));
  c3d->processor = bytes[section + 3];
  if (c3d->processor < ENT_C3D_INTEL || c3d->processor > ENT_C3D_MIPS)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The C3D file is damaged: its processor type is %u, not 84, 85 or 86. "
                        "Export it again."),
                     c3d->processor);

  /* A parameter may come before its group. */
  for (gsize at = section + 4; read_entry (c3d, at, &entry); at = entry.next)
    if (entry.group < 0 && !groups[-entry.group].name)
      groups[-entry.group] = entry;
  for (gsize at = section + 4; read_entry (c3d, at, &entry); at = entry.next)
    if (entry.group > 0)
      add_parameter (c3d, &groups[entry.group], &entry);
  return TRUE;
}

void
ent_c3d_clear (EntC3d *c3d)
{
  g_clear_pointer (&c3d->parameters, g_hash_table_unref);
}

static const Parameter *
find_element (const EntC3d *c3d, const char *key, gsize index, gsize *offset)
{
  const Parameter *parameter = g_hash_table_lookup (c3d->parameters, key);

  for (guint part = 2; parameter && index >= parameter->count; part++) {
    g_autofree char *sequel = g_strdup_printf ("%s%u", key, part);

    index -= parameter->count;
    parameter = g_hash_table_lookup (c3d->parameters, sequel);
  }
  *offset = parameter ? parameter->offset + index * parameter->width : 0;
  return parameter;
}

double
ent_c3d_number (const EntC3d *c3d, const char *key, guint index, double fallback)
{
  gsize offset = 0;
  const Parameter *parameter = find_element (c3d, key, index, &offset);

  if (!parameter || parameter->type == TEXT)
    return fallback;
  if (parameter->type == FLOAT)
    return ent_c3d_float (c3d, offset);
  return parameter->type == WORD ? ent_c3d_word (c3d, offset) : c3d->bytes[offset];
}

char *
ent_c3d_text (const EntC3d *c3d, const char *key, guint index)
{
  gsize offset = 0;
  const Parameter *parameter = find_element (c3d, key, index, &offset);

  if (!parameter || parameter->type != TEXT)
    return NULL;

  g_autofree char *text = g_strndup ((const char *) c3d->bytes + offset, parameter->width);
  g_autofree char *latin = g_utf8_validate (g_strstrip (text), -1, NULL)
                               ? NULL
                               : g_convert (text, -1, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
  return *text ? ent_printable (latin ? latin : text) : NULL;
}
