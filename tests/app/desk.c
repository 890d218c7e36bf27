/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "desk.h"

#include <dlfcn.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/prctl.h>

#include "access.h"
#include "app/application.h"
#include "core/program.h"

static void
end_with_parent (gpointer data)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

/* It ends when the test does. */
static gboolean
start_display (void)
{
  const char *command[] = { "Xvfb",        "-displayfd", "1",   "-screen", "0",
                            "1280x720x24", "-nolisten",  "tcp", NULL };
  char number[16] = "";
  int output = -1;

  if (!g_spawn_async_with_pipes (NULL, (char **) command, NULL,
                                 G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL |
                                     G_SPAWN_DO_NOT_REAP_CHILD,
                                 end_with_parent, NULL, NULL, NULL, &output, NULL, NULL))
    return FALSE;

  FILE *announcement = fdopen (output, "r");
  g_assert_nonnull (fgets (number, sizeof number, announcement));
  fclose (announcement);

  g_autofree char *display = g_strconcat (":", g_strchomp (number), NULL);
  return g_setenv ("DISPLAY", display, TRUE);
}

static void
redirect_sound (const char *home)
{
  g_autofree char *path = g_build_filename (home, ".asoundrc", NULL);
  g_autofree char *text = g_strdup_printf (
      "pcm.!default { type file slave.pcm { type null } file \"%s/" DESK_SOUND "\" }", home);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static const char *system_bus = "disabled:";

void
desk_use_system_bus (const char *address)
{
  system_bus = g_intern_string (address);
}

static void
isolate (const char *home)
{
  static const char *const folders[] = { "HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                         "XDG_CACHE_HOME", "XDG_RUNTIME_DIR" };

  for (gsize i = 0; i < G_N_ELEMENTS (folders); i++)
    g_setenv (folders[i], home, TRUE);
  g_unsetenv ("XDG_STATE_HOME");
  g_setenv ("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
  g_setenv ("DBUS_SYSTEM_BUS_ADDRESS", system_bus, TRUE);
  g_setenv ("GDK_BACKEND", "x11", TRUE);
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_setenv ("GSETTINGS_SCHEMA_DIR", SCHEMAS, TRUE);
  g_setenv ("GTK_A11Y", "test", TRUE);
  g_setenv ("ENTRAIN_RENDERER", "cpu", FALSE);
}

static int
remove_entry (const char *path, const struct stat *status, int type, struct FTW *place)
{
  return remove (path);
}

static void
skip (void)
{
  g_test_skip ("Xvfb is not installed");
}

int
desk_main (int argc, char **argv, const DeskTest *tests)
{
  g_autofree char *home = g_dir_make_tmp ("entrain-desk-XXXXXX", NULL);
  gboolean has_display = start_display ();
  g_autoptr (EntApplication) application = NULL;

  isolate (home);
  redirect_sound (home);
  g_test_init (&argc, &argv, NULL);
  ent_program_init ();
  if (has_display) {
    gtk_disable_setlocale ();
    application = ent_application_new ();
    g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
    g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
    access_watch ();
  }
  for (const DeskTest *test = tests; test->path; test++)
    g_test_add_func (test->path, has_display ? test->run : skip);

  int status = g_test_run ();
  nftw (home, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  return status;
}

void
desk_turn (gint64 limit, const char *condition)
{
  if (g_get_monotonic_time () > limit)
    g_error ("Gave up waiting until %s", condition);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (2 * G_TIME_SPAN_MILLISECOND);
}

EntWindow *
desk_open_window (void)
{
  EntWindow *window = ent_window_new (GTK_APPLICATION (g_application_get_default ()));

  gtk_window_present (GTK_WINDOW (window));
  desk_wait_until (gtk_widget_get_mapped (GTK_WIDGET (window)));
  return window;
}

void
desk_draw (EntWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 frame = gdk_frame_clock_get_frame_counter (clock);

  gtk_widget_queue_draw (GTK_WIDGET (window));
  desk_wait_until (gdk_frame_clock_get_frame_counter (clock) > frame);
}

void
desk_close_window (EntWindow *window)
{
  gpointer station = ent_window_station (window);

  g_object_add_weak_pointer (station, &station);
  gtk_window_close (GTK_WINDOW (window));
  desk_wait_until (station == NULL && !g_main_context_pending (NULL));
}

typedef gboolean (*Match) (GtkWidget *widget, gconstpointer wanted);

static GtkWidget *
search (GtkWidget *widget, Match match, gconstpointer wanted)
{
  GtkWidget *found = match (widget, wanted) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child && !found;
       child = gtk_widget_get_next_sibling (child))
    found = search (child, match, wanted);
  return found;
}

static gboolean
has_id (GtkWidget *widget, gconstpointer id)
{
  return g_strcmp0 (gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget)), id) == 0 ||
         g_str_equal (gtk_widget_get_name (widget), id);
}

static gboolean
has_text (GtkWidget *widget, gconstpointer text)
{
  return GTK_IS_LABEL (widget) && gtk_widget_get_mapped (widget) &&
         strstr (gtk_label_get_text (GTK_LABEL (widget)), text);
}

gpointer
desk_find (gpointer root, const char *id)
{
  return search (root, has_id, id);
}

gboolean
desk_shows (gpointer root, const char *text)
{
  return search (root, has_text, text) != NULL;
}

gpointer
desk_toplevel (GType type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *item = windows; item; item = item->next)
    if (gtk_widget_get_mapped (item->data) && g_type_is_a (G_OBJECT_TYPE (item->data), type))
      return item->data;
  return NULL;
}

void
desk_act (EntWindow *window, const char *action)
{
  g_assert_true (g_action_group_get_action_enabled (G_ACTION_GROUP (window), action));
  g_action_group_activate_action (G_ACTION_GROUP (window), action, NULL);
}

void
desk_point (gpointer widget, double x, double y, const char *rest)
{
  GtkNative *native = gtk_widget_get_native (widget);
  double left = 0;
  double top = 0;

  gtk_native_get_surface_transform (native, &left, &top);
  gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), x, y, &x, &y);

  g_autofree char *command =
      g_strdup_printf ("xdotool mousemove %.0f %.0f %s", left + x, top + y, rest);
  g_assert_true (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));
}

char *
desk_path (const char *name)
{
  return g_build_filename (g_get_home_dir (), name, NULL);
}

void
desk_check_leaks (void)
{
  void (*check) (void) = dlsym (RTLD_DEFAULT, "__lsan_do_leak_check");

  if (check)
    check ();
}
