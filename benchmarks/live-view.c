/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Times the Record view on a set-up with one stream, and prints a line of JSON for each stretch.
 * The samples on show at the end go to SAMPLES, as rows of float64.
 * Usage: bench-live-view SETUP SAMPLES STRETCHES SECONDS */

#include <stdlib.h>

#include "stage.h"

static void
size_chart (EntWindow *window, GtkWidget *strips)
{
  while (gtk_widget_get_width (strips) != STAGE_WIDTH ||
         gtk_widget_get_height (strips) != STAGE_HEIGHT) {
    int width = 0;
    int height = 0;

    gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
    gtk_window_set_default_size (GTK_WINDOW (window),
                                 width + STAGE_WIDTH - gtk_widget_get_width (strips),
                                 height + STAGE_HEIGHT - gtk_widget_get_height (strips));
    stage_wait (1);
  }
}

/* Strips that are scrolled out of sight have no columns. */
static guint
count_full_strips (EntStripChart *strips)
{
  const GPtrArray *all = ent_strip_chart_strips (strips);
  guint count = 0;

  for (guint i = 0; i < all->len; i++) {
    const EntStrip *strip = all->pdata[i];

    count += strip->n_columns > 0 && !isnan (ent_strip_curve (strip, 0)->low[0]);
  }
  return count;
}

static void
time_stretch (EntStripChart *strips, double seconds)
{
  double wall = -stage_ms (CLOCK_MONOTONIC);
  double process = -stage_ms (CLOCK_PROCESS_CPUTIME_ID);
  double thread = -stage_ms (CLOCK_THREAD_CPUTIME_ID);
  double rendering = -stage_rendering_ms ();
  double shown = ent_timeline_span (ent_strip_chart_timeline (strips)).end;
  guint frames = 0;

  /* A frame counts only if the signals have moved in it. */
  while (wall + stage_ms (CLOCK_MONOTONIC) < 1e3 * seconds) {
    stage_wait_for_frame ();

    const EntStrip *first = ent_strip_chart_strips (strips)->pdata[0];
    frames += first->span.end > shown;
    shown = first->span.end;
  }
  g_print ("{\"frames\": %u, \"strips\": %u, \"wall_ms\": %f, \"process_ms\": %f, "
           "\"thread_ms\": %f, \"rendering_ms\": %f}\n",
           frames, count_full_strips (strips), wall + stage_ms (CLOCK_MONOTONIC),
           process + stage_ms (CLOCK_PROCESS_CPUTIME_ID),
           thread + stage_ms (CLOCK_THREAD_CPUTIME_ID), rendering + stage_rendering_ms ());
}

static gboolean
save_samples (EntStripChart *strips, const char *path)
{
  const EntStrip *strip = ent_strip_chart_strips (strips)->pdata[0];
  g_autoptr (EntStream) shown =
      ent_live_snapshot (ent_strip_curve (strip, 0)->live, strip->span, 0);
  gsize count = shown->n_samples * shown->channels->len;
  g_autofree double *rows = g_new (double, count);

  return ent_stream_read_rows (shown, 0, shown->n_samples, rows, NULL) &&
         g_file_set_contents (path, (char *) rows, (gssize) (count * sizeof *rows), NULL);
}

int
main (int argc, char **argv)
{
  g_return_val_if_fail (argc == 5, EXIT_FAILURE);

  EntWindow *window = stage_open ();
  EntStripChart *strips = desk_find (window, "live_chart");

  ent_station_load_setup (ent_window_station (window), argv[1]);
  stage_wait_until (gtk_widget_get_width (GTK_WIDGET (strips)) > 0);
  stage_wait (1);
  size_chart (window, GTK_WIDGET (strips));
  stage_wait_until (count_full_strips (strips) > 0);
  for (gint64 left = g_ascii_strtoll (argv[3], NULL, 10); left > 0; left--)
    time_stretch (strips, g_ascii_strtod (argv[4], NULL));

  gboolean saved = save_samples (strips, argv[2]);
  desk_close_window (window);
  return saved ? EXIT_SUCCESS : EXIT_FAILURE;
}
