/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define ENT_C3D_BLOCK 512

typedef enum {
  ENT_C3D_INTEL = 84,
  ENT_C3D_DEC = 85,
  ENT_C3D_MIPS = 86,
} EntC3dProcessor;

/* The bytes of a C3D file, with its parameters indexed. */
typedef struct {
  const guint8 *bytes;
  gsize size;
  EntC3dProcessor processor;
  GHashTable *parameters; /* by "GROUP:NAME", in capitals */
} EntC3d;

/* Borrows the bytes. On failure too, `c3d` must be cleared. */
gboolean ent_c3d_init (EntC3d *c3d, const guint8 *bytes, gsize size, GError **error);
void ent_c3d_clear (EntC3d *c3d);

/* The number at an offset, which the caller has checked, in the file's encoding. */
guint16 ent_c3d_word (const EntC3d *c3d, gsize offset);
double ent_c3d_float (const EntC3d *c3d, gsize offset);

/* An element of a parameter. Past its end, the list goes on in NAME2, NAME3 and so on. Integers
 * are read as unsigned. `fallback` and NULL stand for an element that is not there. */
double ent_c3d_number (const EntC3d *c3d, const char *key, guint index, double fallback);
char *ent_c3d_text (const EntC3d *c3d, const char *key, guint index);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EntC3d, ent_c3d_clear)
