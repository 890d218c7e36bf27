/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/mark-keys.h"

#include "acquire/entrain-plugin.h"

/* An event that seems older than this was stamped by another clock, as on a remote display. */
#define OLDEST_EVENT_MS 60000

#define COMMAND_MODIFIERS (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)

typedef struct {
  GtkWindow *window;
  EntStation *station; /* weak */
  gboolean held[2];    /* M and Space: a key that repeats counts once */
} Keys;

/* The display stamps events in milliseconds of the monotonic clock, so a busy window does not make
 * a mark late. */
static double
time_of (GtkEventController *controller)
{
  guint32 now_ms = (guint32) (g_get_monotonic_time () / G_TIME_SPAN_MILLISECOND);
  guint32 age_ms = now_ms - gtk_event_controller_get_current_event_time (controller);

  return ent_now () - (age_ms < OLDEST_EVENT_MS ? age_ms / 1000.0 : 0);
}

/* NULL for any other key. */
static gboolean *
held_flag (Keys *keys, guint keyval)
{
  if (keyval == GDK_KEY_space || keyval == GDK_KEY_KP_Space)
    return &keys->held[1];
  return gdk_keyval_to_lower (keyval) == GDK_KEY_m ? &keys->held[0] : NULL;
}

static gboolean
on_pressed (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType modifiers,
            Keys *keys)
{
  GtkWidget *focus = gtk_window_get_focus (keys->window);
  gboolean *held = held_flag (keys, keyval);

  if (!held || !keys->station || !ent_station_is_recording (keys->station) ||
      GTK_IS_EDITABLE (focus) || GTK_IS_TEXT_VIEW (focus))
    return GDK_EVENT_PROPAGATE;
  if (modifiers & COMMAND_MODIFIERS)
    return GDK_EVENT_PROPAGATE;
  if (*held)
    return GDK_EVENT_STOP;

  *held = TRUE;
  if (gdk_keyval_to_lower (keyval) == GDK_KEY_m)
    ent_station_add_marker (keys->station, time_of (controller));
  else
    ent_station_toggle_trial (keys->station, time_of (controller));
  return GDK_EVENT_STOP;
}

static void
on_released (GtkEventController *controller, guint keyval, guint keycode, GdkModifierType modifiers,
             Keys *keys)
{
  gboolean *held = held_flag (keys, keyval);

  if (held)
    *held = FALSE;
}

/* A key may be let go while another window has the keyboard. */
static void
forget_held (Keys *keys)
{
  keys->held[0] = keys->held[1] = FALSE;
}

static void
listen_on (GtkWidget *surface, Keys *keys)
{
  if (g_object_get_data (G_OBJECT (surface), "hears-mark-keys"))
    return;

  GtkEventController *controller = gtk_event_controller_key_new ();

  gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_CAPTURE);
  g_signal_connect (controller, "key-pressed", G_CALLBACK (on_pressed), keys);
  g_signal_connect (controller, "key-released", G_CALLBACK (on_released), keys);
  gtk_widget_add_controller (surface, controller);
  g_object_set_data (G_OBJECT (surface), "hears-mark-keys", controller);
}

/* An open popover keeps keys from the window. */
static void
follow_focus (Keys *keys)
{
  GtkWidget *focus = gtk_window_get_focus (keys->window);

  if (focus && gtk_widget_get_native (focus))
    listen_on (GTK_WIDGET (gtk_widget_get_native (focus)), keys);
}

static void
keys_free (gpointer data)
{
  Keys *keys = data;

  g_clear_weak_pointer (&keys->station);
  g_free (keys);
}

void
ent_mark_keys_attach (GtkWindow *window, EntStation *station)
{
  Keys *keys = g_new0 (Keys, 1);

  keys->window = window;
  g_set_weak_pointer (&keys->station, station);
  g_object_set_data_full (G_OBJECT (window), "mark-keys", keys, keys_free);
  g_signal_connect_swapped (window, "notify::is-active", G_CALLBACK (forget_held), keys);
  g_signal_connect_swapped (window, "notify::focus-widget", G_CALLBACK (follow_focus), keys);
  listen_on (GTK_WIDGET (window), keys);
}
