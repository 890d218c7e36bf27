/* SPDX-License-Identifier: GPL-3.0-or-later */

/* {"compartments": [{"name": "abdomen", "triangles": [["M01", "M02", "M03"], …]}]} */

#include <glib/gi18n-lib.h>

#include "analysis/chest/mesh.h"
#include "core/error.h"
#include "core/json.h"
#include "core/text.h"

static JsonArray *
as_array (JsonNode *node)
{
  return node && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
}

static gboolean
read_triangle (EntCompartment *compartment, JsonArray *names, const EntMarkers *markers,
               GError **error)
{
  guint number = compartment->triangles->len + 1;
  guint corners[3];

  for (guint c = 0; c < 3; c++) {
    JsonNode *name =
        names && json_array_get_length (names) == 3 ? json_array_get_element (names, c) : NULL;

    if (!name || json_node_get_value_type (name) != G_TYPE_STRING)
      return ent_fail (error, ENT_ERROR_FORMAT,
                       _ ("Triangle %u of “%s” should be three markers’ names in quotes."), number,
                       compartment->name);
    if (!ent_marker_find (markers, json_node_get_string (name), &corners[c], error))
      return FALSE;
  }
  if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("Triangle %u of “%s” names a marker twice."),
                     number, compartment->name);
  ent_compartment_add (compartment, corners[0], corners[1], corners[2]);
  return TRUE;
}

static gboolean
read_compartment (GPtrArray *mesh, JsonNode *node, const EntMarkers *markers, GError **error)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  const char *name = object ? ent_json_text (object, "name") : NULL;
  JsonArray *triangles = object ? as_array (json_object_get_member (object, "triangles")) : NULL;

  if (!name || !*name || !triangles || json_array_get_length (triangles) == 0)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("Compartment %u needs a \"name\" and a list of \"triangles\"."),
                     mesh->len + 1);

  g_autofree char *shown = ent_printable (name);
  EntCompartment *compartment = ent_mesh_add (mesh, shown);
  for (guint t = 0; t < json_array_get_length (triangles); t++)
    if (!read_triangle (compartment, as_array (json_array_get_element (triangles, t)), markers,
                        error))
      return FALSE;
  return TRUE;
}

GPtrArray *
ent_mesh_load (const char *path, const EntMarkers *markers, GError **error)
{
  g_autoptr (JsonObject) document = ent_json_load_document (path, NULL, 1, error);
  g_autoptr (GPtrArray) mesh = ent_mesh_new ();
  g_autofree char *shown = g_filename_display_name (path);

  if (!document)
    return NULL;

  JsonArray *compartments = as_array (json_object_get_member (document, "compartments"));
  guint count = compartments ? json_array_get_length (compartments) : 0;
  gboolean read = count > 0 || ent_fail (error, ENT_ERROR_FORMAT,
                                         _ ("A mesh file needs a list of \"compartments\"."));

  for (guint c = 0; read && c < count; c++)
    read = read_compartment (mesh, json_array_get_element (compartments, c), markers, error);
  if (read && ent_mesh_close (mesh, markers, error))
    return g_steal_pointer (&mesh);
  g_prefix_error (error, "%s: ", shown);
  return NULL;
}

char *
ent_mesh_to_json (const GPtrArray *mesh, const EntMarkers *markers)
{
  GString *json = g_string_new ("{\"compartments\": [");

  for (guint c = 0; c < mesh->len; c++) {
    const EntCompartment *compartment = mesh->pdata[c];

    g_string_append (json, c > 0 ? ",\n  {\"name\": " : "\n  {\"name\": ");
    ent_json_append_text (json, compartment->name);
    g_string_append (json, ", \"triangles\": [");
    for (guint t = 0; t < compartment->triangles->len; t++) {
      const guint *corners = g_array_index (compartment->triangles, EntTriangle, t).corners;

      g_string_append (json, t > 0 ? ",\n    [" : "\n    [");
      for (guint i = 0; i < 3; i++) {
        ent_json_append_text (json, ent_marker_name (markers, corners[i]));
        g_string_append (json, i < 2 ? ", " : "]");
      }
    }
    g_string_append (json, "\n  ]}");
  }
  g_string_append (json, "\n]}\n");
  return g_string_free (json, FALSE);
}
