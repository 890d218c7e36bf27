/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/chest/mesh.h"

#include <glib/gi18n-lib.h>

#include "analysis/chest/vector.h"
#include "core/error.h"

#define UNVISITED G_MAXUINT

/* One side of a triangle. */
typedef struct {
  guint low; /* its two markers */
  guint high;
  guint triangle;
  gboolean rises; /* the triangle goes round from `low` to `high` */
} Side;

static void
compartment_free (gpointer data)
{
  EntCompartment *compartment = data;

  g_free (compartment->name);
  g_array_unref (compartment->triangles);
  g_free (compartment);
}

GPtrArray *
ent_mesh_new (void)
{
  return g_ptr_array_new_with_free_func (compartment_free);
}

EntCompartment *
ent_mesh_add (GPtrArray *mesh, const char *name)
{
  EntCompartment *compartment = g_new0 (EntCompartment, 1);

  compartment->name = g_strdup (name);
  compartment->triangles = g_array_new (FALSE, FALSE, sizeof (EntTriangle));
  g_ptr_array_add (mesh, compartment);
  return compartment;
}

void
ent_compartment_add (EntCompartment *compartment, guint a, guint b, guint c)
{
  EntTriangle triangle = { { a, b, c }, UNVISITED };

  g_array_append_val (compartment->triangles, triangle);
}

static Side
side_of (const GArray *triangles, guint triangle, guint corner)
{
  const guint *corners = g_array_index (triangles, EntTriangle, triangle).corners;
  guint from = corners[corner];
  guint to = corners[(corner + 1) % 3];

  return (Side){ MIN (from, to), MAX (from, to), triangle, from < to };
}

static int
compare_sides (gconstpointer first, gconstpointer second)
{
  const Side *a = first;
  const Side *b = second;

  return a->low != b->low ? (a->low > b->low) - (a->low < b->low)
                          : (a->high > b->high) - (a->high < b->high);
}

/* All sides, sorted so that those of one edge are neighbours. */
static GArray *
list_sides (const GArray *triangles)
{
  GArray *sides = g_array_new (FALSE, FALSE, sizeof (Side));

  for (guint i = 0; i < 3 * triangles->len; i++) {
    Side side = side_of (triangles, i / 3, i % 3);

    g_array_append_val (sides, side);
  }
  g_array_sort (sides, compare_sides);
  return sides;
}

static gboolean
fail_at_edge (const char *format, const EntCompartment *compartment, const Side *side,
              const EntMarkers *markers, GError **error)
{
  return ent_fail (error, ENT_ERROR_INPUT, format, compartment->name,
                   ent_marker_name (markers, side->low), ent_marker_name (markers, side->high));
}

static gboolean
check_pairs (const EntCompartment *compartment, const GArray *all, const EntMarkers *markers,
             GError **error)
{
  const Side *sides = (const Side *) all->data;

  for (guint i = 0; i < all->len; i += 2) {
    if (i + 1 == all->len || compare_sides (&sides[i], &sides[i + 1]) != 0)
      return fail_at_edge (_ ("The mesh of “%s” is open: the edge from %s to %s has a triangle on "
                              "one side only. Add the triangles that close the hole."),
                           compartment, &sides[i], markers, error);
    if (i + 2 < all->len && compare_sides (&sides[i], &sides[i + 2]) == 0)
      return fail_at_edge (_ ("In the mesh of “%s”, more than two triangles share the edge from %s "
                              "to %s. Remove those that are repeated or lie inside."),
                           compartment, &sides[i], markers, error);
  }
  return TRUE;
}

/* Spreads from one triangle over its shell. Neighbours that are wound alike run along their edge in
 * opposite directions. Returns a side at which that cannot be had, or NULL. */
static const Side *
wind_shell (EntCompartment *compartment, const GArray *all, guint first, gboolean *turn)
{
  EntTriangle *triangles = (EntTriangle *) compartment->triangles->data;
  const Side *sides = (const Side *) all->data;
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (guint));
  guint n_turned = 0;

  triangles[first].shell = compartment->n_shells;
  g_array_append_val (queue, first);
  for (guint i = 0; i < 3 * queue->len; i++) {
    Side own = side_of (compartment->triangles, g_array_index (queue, guint, i / 3), i % 3);
    const Side *found = bsearch (&own, sides, all->len, sizeof (Side), compare_sides);
    const Side *other = found->triangle != own.triangle ? found : &sides[(found - sides) ^ 1];
    gboolean must_turn = turn[own.triangle] != (own.rises == other->rises);

    if (triangles[other->triangle].shell == UNVISITED) {
      triangles[other->triangle].shell = compartment->n_shells;
      turn[other->triangle] = must_turn;
      n_turned += must_turn;
      g_array_append_val (queue, other->triangle);
    } else if (turn[other->triangle] != must_turn) {
      return other;
    }
  }
  compartment->n_shells++;
  compartment->n_turned += MIN (n_turned, queue->len - n_turned);
  return NULL;
}

static int
compare_shells (gconstpointer a, gconstpointer b)
{
  return (int) ((const EntTriangle *) a)->shell - (int) ((const EntTriangle *) b)->shell;
}

static gboolean
close_compartment (EntCompartment *compartment, const EntMarkers *markers, GError **error)
{
  EntTriangle *triangles = (EntTriangle *) compartment->triangles->data;
  g_autoptr (GArray) sides = list_sides (compartment->triangles);
  g_autofree gboolean *turn = g_new0 (gboolean, compartment->triangles->len);

  if (!check_pairs (compartment, sides, markers, error))
    return FALSE;
  for (guint t = 0; t < compartment->triangles->len; t++) {
    const Side *twist =
        triangles[t].shell == UNVISITED ? wind_shell (compartment, sides, t, turn) : NULL;

    if (twist)
      return fail_at_edge (_ ("The mesh of “%s” is twisted, so that it has no inside. Check the "
                              "triangles around the edge from %s to %s."),
                           compartment, twist, markers, error);
  }
  for (guint t = 0; t < compartment->triangles->len; t++) {
    guint *corners = triangles[t].corners;
    guint first = corners[0];

    corners[0] = turn[t] ? corners[1] : first;
    corners[1] = turn[t] ? first : corners[1];
  }
  g_array_sort (compartment->triangles, compare_shells);
  return TRUE;
}

gboolean
ent_mesh_close (GPtrArray *mesh, const EntMarkers *markers, GError **error)
{
  for (guint c = 0; c < mesh->len; c++)
    if (!close_compartment (mesh->pdata[c], markers, error))
      return FALSE;
  return TRUE;
}

double
ent_compartment_volume (const EntCompartment *compartment, const EntMarkers *markers, gsize frame)
{
  const EntTriangle *triangles = (const EntTriangle *) compartment->triangles->data;
  guint count = compartment->triangles->len;
  double total = 0;

  for (guint first = 0, t = 0; first < count; first = t) {
    /* From a point on the shell, so that a far origin costs no digits. */
    const double *origin = ent_marker_at (markers, triangles[first].corners[0], frame);
    double sum = 0;

    for (; t < count && triangles[t].shell == triangles[first].shell; t++) {
      EntVector to[3];

      for (guint c = 0; c < 3; c++)
        to[c] =
            ent_vector_between (origin, ent_marker_at (markers, triangles[t].corners[c], frame));
      sum += ent_dot (to[0], ent_cross (to[1], to[2]));
    }
    total += fabs (sum);
  }
  return total / (6 * ENT_MM3_PER_L);
}
