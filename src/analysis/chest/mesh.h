/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/chest/markers.h"

#define ENT_MM3_PER_L 1e6

typedef struct {
  guint corners[3]; /* markers */
  guint shell;      /* triangles that hang together share one, from 0 up */
} EntTriangle;

/* A closed surface. */
typedef struct {
  char *name;
  GArray *triangles; /* of EntTriangle */
  guint n_shells;
  guint n_turned; /* triangles whose winding was mended */
} EntCompartment;

/* A mesh is a GPtrArray of EntCompartment. */
GPtrArray *ent_mesh_new (void);
EntCompartment *ent_mesh_add (GPtrArray *mesh, const char *name);
void ent_compartment_add (EntCompartment *compartment, guint a, guint b, guint c);

/* Winds each compartment's triangles alike. Fails, naming an edge, unless it is closed. */
gboolean ent_mesh_close (GPtrArray *mesh, const EntMarkers *markers, GError **error);

/* In litres, by Gauss's theorem; NaN if one of its markers is missing. */
double ent_compartment_volume (const EntCompartment *compartment, const EntMarkers *markers,
                               gsize frame);

/* These two return a closed mesh, or NULL. */
GPtrArray *ent_mesh_load (const char *path, const EntMarkers *markers, GError **error);

/* Each ring is "[COMPARTMENT=]MARKER,MARKER,…", from one end of the trunk to the other. */
GPtrArray *ent_mesh_from_rings (const char *const *texts, const EntMarkers *markers,
                                GError **error);

/* The text of a mesh file. */
char *ent_mesh_to_json (const GPtrArray *mesh, const EntMarkers *markers);

/* The convex hull of some markers (guint) in each frame, in litres, written to `volumes`. NaN where
 * one is missing or they lie in a plane. */
gboolean ent_hull_volumes (const EntJob *job, const EntMarkers *markers, const GArray *picked,
                           double *volumes, GError **error);
