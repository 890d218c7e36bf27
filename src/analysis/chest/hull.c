/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libqhull_r/qhull_ra.h>

#include "analysis/chest/mesh.h"

#define FRAMES_PER_REPORT 256

static double
hull_volume (qhT *qh, double *points, int count, FILE *messages)
{
  char command[] = "qhull Qt";
  double volume = NAN;
  int unfreed_blocks = 0;
  int unfreed_bytes = 0;

  qh_zero (qh, messages);
  if (qh_new_qhull (qh, 3, count, points, False, command, NULL, messages) == 0) {
    /* Qhull reports a failure by jumping here. */
    if (setjmp (qh->errexit) == 0) {
      qh->NOerrexit = False;
      qh_getarea (qh, qh->facet_list);
    }
    qh->NOerrexit = True;
    volume = qh->hasAreaVolume ? qh->totvol / ENT_MM3_PER_L : NAN;
  }
  qh_freeqhull (qh, !qh_ALL);
  qh_memfreeshort (qh, &unfreed_blocks, &unfreed_bytes);
  return volume;
}

gboolean
ent_hull_volumes (const EntJob *job, const EntMarkers *markers, const GArray *picked,
                  double *volumes, GError **error)
{
  g_autofree qhT *qh = g_new (qhT, 1);
  g_autofree double *points = g_new (double, 3 * (gsize) picked->len);
  /* Without a file of its own, Qhull explains flat input at length on standard error. */
  FILE *messages = fopen ("/dev/null", "we");
  gboolean going = TRUE;

  for (gsize f = 0; going && f < markers->n_frames; f++) {
    gboolean whole = TRUE;

    for (gsize i = 0; i < picked->len; i++) {
      memcpy (points + 3 * i, ent_marker_at (markers, g_array_index (picked, guint, i), f),
              3 * sizeof (double));
      whole &= !isnan (points[3 * i]);
    }
    volumes[f] = whole ? hull_volume (qh, points, (int) picked->len, messages) : NAN;
    going = f % FRAMES_PER_REPORT != 0 ||
            ent_job_advance (job, (double) f / (double) markers->n_frames, error);
  }
  if (messages)
    fclose (messages);
  return going;
}
