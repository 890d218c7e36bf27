/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Times the opening of a session in the Review view, and prints JSON. With ROUNDS it also zooms
 * during the analyses and that many times after them. With "tune" it then moves the threshold.
 * Usage: bench-review-view SESSION [ROUNDS [tune]] */

#include <stdlib.h>

#include "stage.h"

/* From the whole to a second. Each is a third of the last, so some fall late in a pyramid level. */
#define ZOOM_STEP 3
#define N_MOVES 30
#define NOTCH_G 0.01
/* Long enough that the next frame need not wait for its turn. */
#define REST_S 0.02

/* Whether the topmost strip is drawn across the span on show. */
static gboolean
shows_signals (EntWindow *window)
{
  if (!document (window))
    return FALSE;

  EntSpan span = ent_timeline_span (ent_strip_chart_timeline (chart (window)));
  const EntStrip *strip = ent_strip_chart_strips (chart (window))->pdata[0];

  return strip->n_columns > 0 && strip->span.start == span.start && strip->span.end == span.end &&
         !isnan (ent_strip_curve (strip, 0)->low[strip->n_columns / 2]);
}

static double
wait_for_signals (EntWindow *window, double start_ms)
{
  do
    stage_wait_for_frame ();
  while (!shows_signals (window));
  return stage_last_frame_ms () - start_ms;
}

static void
time_opening (EntWindow *window, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  double start = stage_ms (CLOCK_MONOTONIC);

  ent_window_open (window, &file, 1);
  g_print (", \"opening_ms\": %f", wait_for_signals (window, start));
}

static double
time_zoom (EntWindow *window, EntSpan span)
{
  EntTimeline *timeline = ent_strip_chart_timeline (chart (window));

  stage_wait (REST_S);

  double start = stage_ms (CLOCK_MONOTONIC);
  ent_timeline_show (timeline, span);
  return wait_for_signals (window, start);
}

/* In to a second about the middle, and then all of it again. */
static void
time_zooms (EntWindow *window)
{
  EntSpan whole = ent_timeline_bounds (ent_strip_chart_timeline (chart (window)));
  double middle = (whole.start + whole.end) / 2;
  int steps = (int) (log (0.9 * (whole.end - whole.start)) / log (ZOOM_STEP));

  g_print ("[");
  for (; steps >= 0; steps--) {
    double half = pow (ZOOM_STEP, steps) / 2;

    g_print ("%f, ", time_zoom (window, (EntSpan){ middle - half, middle + half }));
  }
  g_print ("%f]", time_zoom (window, whole));
}

/* Upwards from the automatic threshold, a notch at a time. */
static void
time_slider (EntWindow *window)
{
  GtkRange *slider = desk_find (desk_find (window, "threshold"), "slider");
  EntDocument *opened = document (window);
  const EntAnalysis *steps = ent_analysis_find ("steps");

  ent_document_set_stopped (opened, FALSE);
  stage_wait_until (!ent_document_running (opened));
  stage_wait (0.5);
  g_print (", \"slider_ms\": [");
  for (int i = 0; i < N_MOVES; i++) {
    stage_wait (REST_S);

    double start = stage_ms (CLOCK_MONOTONIC);
    gtk_range_set_value (slider, gtk_range_get_value (slider) + NOTCH_G);
    if (ent_document_is_current (opened, steps))
      g_error ("The threshold did not move");
    stage_wait_until (ent_document_is_current (opened, steps));
    stage_wait_for_frame ();
    g_print ("%s%f", i > 0 ? ", " : "", stage_last_frame_ms () - start);
    if (peaks (window) <= 0)
      g_error ("No peaks are on show");
  }
  g_print ("]");
}

static void
time_coupling (EntWindow *window)
{
  EntDocument *opened = document (window);
  const EntAnalysis *coupling = ent_analysis_find ("lrc");

  stage_wait_until (ent_document_is_current (opened, coupling));
  g_print (", \"coupling_ms\": %f", 1e3 * ent_document_latest (opened, coupling)->duration);
}

/* Once the steps and breaths are on the strips, the other analyses would only take time. */
static void
time_reviewing (EntWindow *window, gint64 n_rounds)
{
  EntDocument *opened = document (window);
  double start = stage_last_frame_ms ();

  g_print (", \"busy_zooms_ms\": ");
  time_zooms (window);
  stage_wait_until (ent_document_is_current (opened, ent_analysis_find ("breaths")));
  g_print (", \"events_ms\": %f", stage_ms (CLOCK_MONOTONIC) - start);
  ent_document_set_stopped (opened, TRUE);
  stage_wait_until (!ent_document_running (opened));
  stage_wait (0.5);
  g_print (", \"zooms_ms\": [");
  for (gint64 i = 0; i < n_rounds; i++) {
    time_zooms (window);
    g_print (i + 1 < n_rounds ? ", " : "]");
  }
}

int
main (int argc, char **argv)
{
  g_return_val_if_fail (argc >= 2, EXIT_FAILURE);

  EntWindow *window = stage_open ();

  g_print ("{\"window_at_ms\": %f", stage_last_frame_ms ());
  stage_wait (0.5);
  time_opening (window, argv[1]);
  if (argc > 2)
    time_reviewing (window, g_ascii_strtoll (argv[2], NULL, 10));
  if (argc > 3) {
    time_slider (window);
    time_coupling (window);
  }
  g_print ("}\n");
  return EXIT_SUCCESS;
}
