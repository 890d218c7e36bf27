/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "stage.h"

#include "app/application.h"
#include "core/program.h"

#define WAKE_MS 50

static struct {
  void (*snapshot) (GtkWidget *widget, GtkSnapshot *snapshot); /* the window's own */
  double snapshot_end_ms;                                      /* 0 outside a painted frame */
  double rendering_ms;
  double last_frame_ms;
  guint n_frames;
} stage;

double
stage_ms (clockid_t clock)
{
  struct timespec now;

  clock_gettime (clock, &now);
  return 1e3 * (double) now.tv_sec + (double) now.tv_nsec / 1e6;
}

static void
timed_snapshot (GtkWidget *window, GtkSnapshot *snapshot)
{
  stage.snapshot (window, snapshot);
  stage.snapshot_end_ms = stage_ms (CLOCK_THREAD_CPUTIME_ID);
}

/* The clock also ticks when nothing is painted. */
static void
on_after_paint (GdkFrameClock *clock)
{
  if (stage.snapshot_end_ms == 0)
    return;
  gdk_display_sync (gdk_display_get_default ());
  stage.rendering_ms += stage_ms (CLOCK_THREAD_CPUTIME_ID) - stage.snapshot_end_ms;
  stage.snapshot_end_ms = 0;
  stage.last_frame_ms = stage_ms (CLOCK_MONOTONIC);
  stage.n_frames++;
}

static gboolean
wake (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

EntWindow *
stage_open (void)
{
  ent_program_init ();
  gtk_disable_setlocale ();

  EntApplication *application = ent_application_new ();
  if (!g_application_register (G_APPLICATION (application), NULL, NULL))
    g_error ("The application did not start");

  EntWindow *window = ent_window_new (GTK_APPLICATION (application));
  stage.snapshot = GTK_WIDGET_GET_CLASS (window)->snapshot;
  GTK_WIDGET_GET_CLASS (window)->snapshot = timed_snapshot;
  gtk_window_set_default_size (GTK_WINDOW (window), STAGE_WIDTH, STAGE_HEIGHT);
  gtk_window_present (GTK_WINDOW (window));
  g_signal_connect (gtk_widget_get_frame_clock (GTK_WIDGET (window)), "after-paint",
                    G_CALLBACK (on_after_paint), NULL);
  g_timeout_add (WAKE_MS, wake, NULL);
  stage_wait_for_frame ();
  return window;
}

void
stage_turn (double limit, const char *condition)
{
  if (stage_ms (CLOCK_MONOTONIC) > limit)
    g_error ("Gave up waiting until %s", condition);
  g_main_context_iteration (NULL, TRUE);
}

void
stage_wait (double seconds)
{
  double end = stage_ms (CLOCK_MONOTONIC) + 1e3 * seconds;

  stage_wait_until (stage_ms (CLOCK_MONOTONIC) >= end);
}

guint
stage_n_frames (void)
{
  return stage.n_frames;
}

double
stage_last_frame_ms (void)
{
  return stage.last_frame_ms;
}

void
stage_wait_for_frame (void)
{
  guint before = stage.n_frames;

  stage_wait_until (stage.n_frames > before);
}

double
stage_rendering_ms (void)
{
  return stage.rendering_ms;
}
