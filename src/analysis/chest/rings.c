/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Builds a mesh from rings of markers around the trunk. */

#include <glib/gi18n-lib.h>

#include "analysis/chest/mesh.h"
#include "analysis/chest/vector.h"
#include "core/error.h"
#include "core/text.h"

typedef struct {
  guint marker;
  double mean[3];
  double angle; /* about the trunk's axis */
} Post;

typedef struct {
  char *name; /* of the compartment that starts here, or NULL */
  GArray *posts;
  double centre[3];
} Ring;

static void
ring_clear (gpointer data)
{
  Ring *ring = data;

  g_free (ring->name);
  g_clear_pointer (&ring->posts, g_array_unref);
}

/* After the last post comes the first. */
static const Post *
post_of (const Ring *ring, guint index)
{
  return &g_array_index (ring->posts, Post, index < ring->posts->len ? index : 0);
}

static gboolean
read_ring (Ring *ring, const char *text, const EntMarkers *markers, gboolean *used, GError **error)
{
  g_autoptr (GArray) picked = g_array_new (FALSE, FALSE, sizeof (guint));
  const char *equals = strrchr (text, '=');
  g_autofree char *name = equals ? g_strstrip (g_strndup (text, equals - text)) : NULL;

  ring->name = name && *name ? ent_printable (name) : NULL;
  ring->posts = g_array_new (FALSE, FALSE, sizeof (Post));
  if (!ent_markers_pick (markers, equals ? equals + 1 : text, picked, error))
    return FALSE;
  if (picked->len < 3)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("The ring “%s” needs at least three markers, with commas between."), text);
  for (guint i = 0; i < picked->len; i++) {
    Post post = { g_array_index (picked, guint, i) };

    ent_marker_mean (markers, post.marker, post.mean);
    if (used[post.marker] || isnan (post.mean[0]))
      return ent_fail (error, ENT_ERROR_INPUT,
                       used[post.marker] ? _ ("The marker “%s” is in two rings.")
                                         : _ ("The marker “%s” is missing in every frame."),
                       ent_marker_name (markers, post.marker));
    used[post.marker] = TRUE;
    for (guint a = 0; a < 3; a++)
      ring->centre[a] += post.mean[a] / picked->len;
    g_array_append_val (ring->posts, post);
  }
  return TRUE;
}

static int
compare_angles (gconstpointer a, gconstpointer b)
{
  double difference = ((const Post *) a)->angle - ((const Post *) b)->angle;

  return (difference > 0) - (difference < 0);
}

/* Sorts the posts by angle, and starts with the one that is nearest to `front`. */
static void
sort_around (Ring *ring, EntVector axis, EntVector front)
{
  EntVector side = ent_cross (axis, front);
  EntVector ahead = ent_cross (side, axis);
  double nearest = INFINITY;

  for (guint i = 0; i < ring->posts->len; i++) {
    Post *post = &g_array_index (ring->posts, Post, i);
    EntVector spoke = ent_vector_between (ring->centre, post->mean);

    post->angle = atan2 (ent_dot (spoke, side) * ent_length (axis), ent_dot (spoke, ahead));
    nearest = fabs (post->angle) < fabs (nearest) ? post->angle : nearest;
  }
  for (guint i = 0; i < ring->posts->len; i++)
    if (post_of (ring, i)->angle < nearest)
      g_array_index (ring->posts, Post, i).angle += 2 * G_PI;
  g_array_sort (ring->posts, compare_angles);
}

static double
angle_at (const Ring *ring, guint index)
{
  return post_of (ring, index)->angle + (index < ring->posts->len ? 0 : 2 * G_PI);
}

/* Goes round both rings together, always along the edge whose middle comes first. */
static void
add_band (EntCompartment *compartment, const Ring *upper, const Ring *lower)
{
  for (guint u = 0, l = 0; u < upper->posts->len || l < lower->posts->len;) {
    guint above = post_of (upper, u)->marker;
    guint below = post_of (lower, l)->marker;
    gboolean along_upper =
        l == lower->posts->len ||
        (u < upper->posts->len && angle_at (upper, u) + angle_at (upper, u + 1) <=
                                      angle_at (lower, l) + angle_at (lower, l + 1));

    ent_compartment_add (compartment, above, below,
                         (along_upper ? post_of (upper, ++u) : post_of (lower, ++l))->marker);
  }
}

/* A zigzag across the ring. Both compartments at a ring get the same, so they leave no space. */
static void
add_lid (EntCompartment *compartment, const Ring *ring, gboolean is_floor)
{
  for (guint left = 0, right = ring->posts->len - 1, step = 0; left + 1 < right; step++) {
    guint a = post_of (ring, is_floor ? right : left)->marker;
    guint b = post_of (ring, is_floor ? left : right)->marker;

    ent_compartment_add (compartment, a, post_of (ring, step % 2 ? --right : ++left)->marker, b);
  }
}

static gboolean
arrange (Ring *rings, guint count, GError **error)
{
  EntVector axis = ent_vector_between (rings[0].centre, rings[count - 1].centre);
  EntVector front = ent_vector_between (rings[0].centre, post_of (rings, 0)->mean);

  if (rings[count - 1].name)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("“%s” starts at the last ring, so it is empty. Name a compartment at the "
                        "ring where it starts."),
                     rings[count - 1].name);
  for (guint r = 0; r < count; r++) {
    if (r > 0 && !(ent_dot (ent_vector_between (rings[r - 1].centre, rings[r].centre), axis) > 0))
      return ent_fail (error, ENT_ERROR_INPUT,
                       _ ("Ring %u does not lie beyond ring %u. List the rings from the top down."),
                       r + 1, r);
    sort_around (&rings[r], axis, front);
  }
  return TRUE;
}

/* Without any names, each band is a compartment. */
static void
add_compartments (GPtrArray *mesh, const Ring *rings, guint count)
{
  EntCompartment *compartment = NULL;
  gboolean named = FALSE;

  for (guint r = 0; r < count; r++)
    named |= rings[r].name != NULL;
  for (guint r = 0; r + 1 < count; r++) {
    if (!compartment) {
      g_autofree char *number = g_strdup_printf ("band_%u", r + 1);

      compartment = ent_mesh_add (mesh, rings[r].name ? rings[r].name : number);
      add_lid (compartment, &rings[r], FALSE);
    }
    add_band (compartment, &rings[r], &rings[r + 1]);
    if (!named || rings[r + 1].name || r + 2 == count)
      add_lid (g_steal_pointer (&compartment), &rings[r + 1], TRUE);
  }
}

GPtrArray *
ent_mesh_from_rings (const char *const *texts, const EntMarkers *markers, GError **error)
{
  guint count = texts ? g_strv_length ((GStrv) texts) : 0;
  g_autoptr (GArray) rings = g_array_new (FALSE, TRUE, sizeof (Ring));
  g_autofree gboolean *used = g_new0 (gboolean, markers->names->len);
  g_autoptr (GPtrArray) mesh = ent_mesh_new ();

  if (count < 2) {
    ent_fail (error, ENT_ERROR_INPUT,
              _ ("A mesh needs at least two rings. Repeat --ring for each."));
    return NULL;
  }
  g_array_set_clear_func (rings, ring_clear);
  g_array_set_size (rings, count);
  for (guint r = 0; r < count; r++)
    if (!read_ring (&g_array_index (rings, Ring, r), texts[r], markers, used, error))
      return NULL;
  if (!arrange ((Ring *) rings->data, count, error))
    return NULL;
  add_compartments (mesh, (const Ring *) rings->data, count);
  return ent_mesh_close (mesh, markers, error) ? g_steal_pointer (&mesh) : NULL;
}
