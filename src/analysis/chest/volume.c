/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/chest/volume.h"

#include <glib/gi18n-lib.h>

#include "analysis/workspace.h"
#include "core/error.h"
#include "core/text.h"

#define MOST_NAMED 8

const EntSettingSpec ent_chest_options[] = {
  { "mesh", ENT_SETTING_FILE, N_ ("Mesh"),
    N_ ("Triangles of markers that enclose each compartment. Without a mesh or rings, the convex "
        "hull is used.") },
  { "ring", ENT_SETTING_TEXT_LIST, N_ ("Ring of markers"),
    N_ ("Builds a mesh. Repeat it from the top down, as M01,M04,M07. With NAME= before it, a "
        "compartment starts there."),
    .advanced = TRUE },
  { "hull", ENT_SETTING_TEXT, N_ ("Markers of the hull"),
    N_ ("Only these count for the convex hull, as M01,M02 or chest*."), .advanced = TRUE },
  { "fill", ENT_SETTING_NUMBER, N_ ("Longest filled gap"),
    N_ ("A marker that is hidden no longer than this is interpolated."), "s", "0.2", 0, 2,
    .advanced = TRUE },
  { NULL },
};

gboolean
ent_chest_is_asked_for (const EntSettings *options)
{
  return ent_settings_has (options, "mesh") || ent_settings_has (options, "ring") ||
         ent_settings_has (options, "hull");
}

static void
chest_free (gpointer data)
{
  EntChest *chest = data;

  g_clear_pointer (&chest->mesh, g_ptr_array_unref);
  g_clear_pointer (&chest->stream, ent_stream_unref);
  g_array_unref (chest->used);
  g_free (chest);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntChest, chest_free)

gboolean
ent_chest_uses (const EntChest *chest, guint marker)
{
  for (guint i = 0; i < chest->used->len; i++)
    if (g_array_index (chest->used, guint, i) == marker)
      return TRUE;
  return FALSE;
}

static gboolean
is_ever_seen (const EntMarkers *markers, guint marker)
{
  for (gsize f = 0; f < markers->n_frames; f++)
    if (!isnan (*ent_marker_at (markers, marker, f)))
      return TRUE;
  return FALSE;
}

static gboolean
pick_markers (EntChest *chest, const char *hull, GError **error)
{
  const EntMarkers *markers = chest->markers;

  for (guint c = 0; chest->mesh && c < chest->mesh->len; c++) {
    const GArray *triangles = ((const EntCompartment *) chest->mesh->pdata[c])->triangles;

    for (guint i = 0; i < 3 * triangles->len; i++) {
      guint marker = g_array_index (triangles, EntTriangle, i / 3).corners[i % 3];

      if (!ent_chest_uses (chest, marker))
        g_array_append_val (chest->used, marker);
    }
  }
  if (hull && !ent_markers_pick (markers, hull, chest->used, error))
    return FALSE;
  for (guint m = 0; m < markers->names->len; m++) {
    if (!chest->mesh && !hull && is_ever_seen (markers, m))
      g_array_append_val (chest->used, m);
    else if (ent_chest_uses (chest, m) && !is_ever_seen (markers, m))
      return ent_fail (error, ENT_ERROR_INPUT,
                       _ ("The marker “%s” is missing in every frame. Leave it out of the mesh or "
                          "the hull."),
                       ent_marker_name (markers, m));
  }
  return chest->used->len >= ENT_FEWEST_MARKERS ||
         ent_fail (error, ENT_ERROR_INPUT,
                   _ ("A volume needs at least %d markers, but there are %u."), ENT_FEWEST_MARKERS,
                   chest->used->len);
}

static void
measure_mesh (const EntChest *chest, double *rows)
{
  for (gsize f = 0; f < chest->markers->n_frames; f++) {
    double *row = rows + f * (chest->mesh->len + 1);

    for (guint c = 0; c < chest->mesh->len; c++) {
      row[c + 1] = ent_compartment_volume (chest->mesh->pdata[c], chest->markers, f);
      row[0] += row[c + 1];
    }
  }
}

static gsize
count_flat (const EntChest *chest, const double *volumes)
{
  gsize count = 0;

  for (gsize f = 0; f < chest->markers->n_frames; f++) {
    gboolean flat = isnan (volumes[f]);

    for (guint i = 0; flat && i < chest->used->len; i++)
      flat = !isnan (*ent_marker_at (chest->markers, g_array_index (chest->used, guint, i), f));
    count += flat;
  }
  return count;
}

static gpointer
measure (const EntJob *job, gconstpointer input, GError **error)
{
  g_autoptr (EntChest) chest = g_memdup2 (input, sizeof (EntChest));
  const EntMarkers *markers = chest->markers;
  guint n_compartments = chest->mesh ? chest->mesh->len : 0;
  g_autofree double *rows = g_new0 (double, markers->n_frames *(n_compartments + 1));

  chest->used = g_array_new (FALSE, FALSE, sizeof (guint));
  if (chest->mesh)
    g_ptr_array_ref (chest->mesh);
  if (!pick_markers (chest, ent_settings_text (job->options, "hull"), error))
    return NULL;
  if (chest->mesh)
    measure_mesh (chest, rows);
  else if (ent_hull_volumes (job, markers, chest->used, rows, error))
    chest->n_flat = count_flat (chest, rows);
  else
    return NULL;

  /* Named after the markers' stream, so that edits move with its device. */
  EntStream *stream = ent_stream_new (markers->stream->name, "analysis", ent_channel_array_new ());
  g_ptr_array_add (stream->channels, ent_channel_new (ENT_CHEST_VOLUME, "L", ENT_KIND_VOLUME));
  for (guint c = 0; chest->mesh && c < chest->mesh->len; c++) {
    const EntCompartment *compartment = chest->mesh->pdata[c];

    g_ptr_array_add (stream->channels, ent_channel_new (compartment->name, "L", ENT_KIND_VOLUME));
  }
  g_array_append_vals (stream->gaps, markers->stream->gaps->data, markers->stream->gaps->len);
  ent_stream_take_samples (stream, markers->n_frames,
                           g_memdup2 (markers->times, markers->n_frames * sizeof (double)),
                           g_steal_pointer (&rows));
  chest->stream = stream;
  return g_steal_pointer (&chest);
}

const EntChest *
ent_chest_fetch (const EntJob *job, GError **error)
{
  const char *path = ent_settings_text (job->options, "mesh");
  const char *const *rings = ent_settings_assigned (job->options, "ring");
  const char *hull = ent_settings_text (job->options, "hull");

  if ((path != NULL) + (rings != NULL) + (hull != NULL) > 1) {
    ent_fail (error, ENT_ERROR_USAGE, _ ("Choose one of --mesh, --ring and --hull."));
    return NULL;
  }

  const EntMarkers *markers = ent_markers_fetch (job, error);
  if (!markers)
    return NULL;

  /* The file is read each time, as it may have been edited. */
  g_autoptr (GPtrArray) mesh = path    ? ent_mesh_load (path, markers, error)
                               : rings ? ent_mesh_from_rings (rings, markers, error)
                                       : NULL;
  if (!mesh && (path || rings))
    return NULL;

  g_autofree char *shape = mesh ? ent_mesh_to_json (mesh, markers) : g_strdup (hull ? hull : "");
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, shape, -1);
  g_autofree char *key = g_strdup_printf ("chest %p %s", (void *) markers, digest);

  return ent_workspace_fetch (job, key, measure, &(EntChest){ markers, mesh }, chest_free, error);
}

gboolean
ent_chest_has_gap (const EntChest *chest, const EntMarkerGap *gap, EntSpan span)
{
  return gap->span.end >= span.start && gap->span.start <= span.end &&
         ent_chest_uses (chest, gap->marker);
}

/* Counts the gaps of one sort, and lists their markers. */
static guint
list_gaps (const EntChest *chest, EntSpan span, gboolean filled, GString *names)
{
  guint count = 0;
  guint n_markers = 0;
  guint last = G_MAXUINT;

  for (guint g = 0; g < chest->markers->gaps->len; g++) {
    const EntMarkerGap *gap = &g_array_index (chest->markers->gaps, EntMarkerGap, g);

    if (gap->filled != filled || !ent_chest_has_gap (chest, gap, span))
      continue;
    if (gap->marker != last && n_markers++ <= MOST_NAMED)
      g_string_append_printf (
          names, count > 0 ? ", %s" : "%s",
          n_markers > MOST_NAMED ? "…" : ent_marker_name (chest->markers, gap->marker));
    last = gap->marker;
    count++;
  }
  return count;
}

static void
warn_of_gaps (const EntChest *chest, EntResult *result)
{
  g_autoptr (GString) filled = g_string_new (NULL);
  g_autoptr (GString) open = g_string_new (NULL);
  guint n_filled = list_gaps (chest, result->span, TRUE, filled);
  guint n_open = list_gaps (chest, result->span, FALSE, open);

  if (n_filled > 0)
    ent_result_warn (result,
                     g_dngettext (GETTEXT_PACKAGE,
                                  "%u short gap was filled by a straight line: %s.",
                                  "%u short gaps were filled by straight lines: %s.", n_filled),
                     n_filled, filled->str);
  if (n_open > 0)
    ent_result_warn (result,
                     g_dngettext (GETTEXT_PACKAGE,
                                  "The volume cannot be determined during %u gap that is too long "
                                  "to fill or lies at an end. The missing marker: %s.",
                                  "The volume cannot be determined during %u gaps that are too "
                                  "long to fill or lie at an end. The missing markers: %s.",
                                  n_open),
                     n_open, open->str);
}

static void
describe_hull (const EntChest *chest, const EntJob *job, EntResult *result)
{
  ent_result_warn (result,
                   _ ("No mesh was given, so the volume is that of the convex hull of %u markers. "
                      "It bridges hollows, and has no compartments."),
                   chest->used->len);
  for (guint m = 0; m < chest->markers->names->len && !ent_settings_has (job->options, "hull"); m++)
    if (!ent_chest_uses (chest, m))
      ent_result_warn (result, _ ("The marker “%s” is missing in every frame, and was left out."),
                       ent_marker_name (chest->markers, m));
  if (chest->n_flat > 0)
    ent_result_warn (result,
                     _ ("The volume cannot be determined where the markers lie in a plane."));
  g_ptr_array_add (result->methods, g_strdup (_ ("The volume of each frame is that of the markers’ "
                                                 "convex hull, found by Qhull.")));
}

static void
describe_mesh (const EntChest *chest, EntResult *result)
{
  for (guint c = 0; c < chest->mesh->len; c++) {
    const EntCompartment *compartment = chest->mesh->pdata[c];

    if (compartment->n_turned > 0)
      ent_result_warn (
          result,
          g_dngettext (GETTEXT_PACKAGE,
                       "In “%s”, %u triangle was wound against the others, and was turned.",
                       "In “%s”, %u triangles were wound against the others, and were turned.",
                       compartment->n_turned),
          compartment->name, compartment->n_turned);
  }
  g_ptr_array_add (result->methods,
                   g_strdup (_ ("Each compartment is a closed mesh of triangles between markers, "
                                "whose volume follows from Gauss’s theorem. The chest’s volume is "
                                "their sum.")));
}

void
ent_chest_describe (const EntChest *chest, const EntJob *job, EntResult *result)
{
  const char *path = ent_settings_text (job->options, "mesh");
  g_autofree char *shown = path ? g_filename_display_basename (path) : NULL;

  ent_item_add_keyword (result->parameters, "volume_from", _ ("Volume from"),
                        path          ? "mesh"
                        : chest->mesh ? "rings"
                                      : "hull");
  if (path)
    ent_item_add_text (result->parameters, "mesh", _ ("Mesh"), shown);
  ent_item_add_number (result->parameters, "markers", _ ("Markers used"), NULL, 0,
                       chest->used->len);
  ent_item_add_number (result->parameters, "fill_s", _ ("Longest filled gap"), "s", 2,
                       ent_settings_number (job->options, "fill"));
  for (guint i = 0; i < chest->markers->warnings->len; i++)
    ent_result_warn (result, "%s", (const char *) chest->markers->warnings->pdata[i]);
  if (chest->mesh)
    describe_mesh (chest, result);
  else
    describe_hull (chest, job, result);
  warn_of_gaps (chest, result);
}
