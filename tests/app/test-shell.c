/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>

#include "access.h"
#include "analyst.h"
#include "app/live/sessions-folder.h"
#include "app/preferences.h"
#include "app/rig/form-dialog.h"
#include "app/shell/help-window.h"
#include "operator.h"

static void
each_widget (GtkWidget *widget, void (*visit) (GtkWidget *, gpointer), gpointer data)
{
  visit (widget, data);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    each_widget (child, visit, data);
}

static void
show (EntWindow *window, const char *view)
{
  g_action_group_activate_action (G_ACTION_GROUP (window), "view", g_variant_new_string (view));
}

static gpointer
open_companion (EntWindow *window, const char *action, GType type)
{
  desk_act (window, action);
  desk_wait_until (desk_toplevel (type) && !g_main_context_pending (NULL));
  g_assert_false (gtk_window_get_modal (desk_toplevel (type)));
  return desk_toplevel (type);
}

static EntWindow *
open_walk (void)
{
  EntWindow *window = desk_open_window ();
  g_autoptr (GString) table = g_string_new ("time_s,hip_acc_x_g,hip_acc_y_g,hip_acc_z_g\n");
  g_autofree char *path = desk_path ("walk.csv");
  g_autoptr (GFile) file = g_file_new_for_path (path);

  for (int i = 0; i < 1000; i++)
    g_string_append_printf (table, "%.2f,0,0,%.4f\n", i / 100.0, 1 + pow (sin (i * G_PI / 50), 8));
  g_assert_true (g_file_set_contents (path, table->str, -1, NULL));
  ent_window_open (window, &file, 1);
  desk_wait_until (is_settled (window));
  desk_draw (window);
  return window;
}

static void
test_remembered (void)
{
  EntWindow *window = desk_open_window ();
  gpointer dialog = open_companion (window, "preferences", ADW_TYPE_PREFERENCES_WINDOW);
  g_autofree char *folder = desk_path ("a <folder> & \xff");
  int width = 0;
  int height = 0;

  adw_combo_row_set_selected (desk_find (dialog, "scheme_row"), 2);
  g_assert_true (adw_style_manager_get_dark (adw_style_manager_get_default ()));
  ent_station_set_folder (ent_window_station (window), folder);
  g_assert_true (desk_shows (dialog, "a <folder> &"));
  gtk_window_set_default_size (GTK_WINDOW (window), 1100, 650);
  desk_close_window (window);

  window = desk_open_window ();
  gtk_window_get_default_size (GTK_WINDOW (window), &width, &height);
  g_assert_cmpint (width, ==, 1100);
  g_assert_cmpint (height, ==, 650);
  g_assert_cmpstr (ent_station_folder (ent_window_station (window)), ==, folder);
  desk_close_window (window);
  g_settings_reset (ent_preferences (), "color-scheme");
  g_assert_false (adw_style_manager_get_dark (adw_style_manager_get_default ()));
}

static void
test_old_sessions_folder (void)
{
  g_autofree char *config = desk_path ("entrain");
  g_autofree char *path = desk_path ("entrain/window.ini");

  g_settings_reset (ent_preferences (), "sessions-folder");
  g_mkdir (config, 0700);
  g_assert_true (g_file_set_contents (path, "[record]\nsessions-folder=file:///a%20b\n", -1, NULL));
  g_autofree char *old = ent_sessions_folder_load ();
  g_assert_cmpstr (old, ==, "/a b");

  g_assert_true (ent_sessions_folder_save ("/c", NULL));
  g_autofree char *new = ent_sessions_folder_load ();
  g_assert_cmpstr (new, ==, "/c");
  g_remove (path);
}

static gboolean
help_starts_with (gpointer help, const char *title)
{
  g_autofree char *text = NULL;

  g_object_get (gtk_text_view_get_buffer (desk_find (help, "page")), "text", &text, NULL);
  return g_str_has_prefix (text, title);
}

static void
test_help_and_about (void)
{
  EntWindow *window = desk_open_window ();
  gpointer help = open_companion (window, "help", ENT_TYPE_HELP_WINDOW);

  g_assert_true (help_starts_with (help, "Set Up Devices\nPress Ctrl+N"));
  show (window, "review");
  desk_act (window, "help");
  g_assert_true (help_starts_with (help, "Review a Recording"));
  gtk_window_close (help);
  show (window, "sessions");
  help = open_companion (window, "help", ENT_TYPE_HELP_WINDOW);
  g_assert_true (help_starts_with (help, "Compare Sessions"));

  gpointer about = open_companion (window, "about", ADW_TYPE_ABOUT_WINDOW);
  g_assert_true (desk_shows (about, "Not a medical device"));
  g_assert_nonnull (strstr (adw_about_window_get_debug_info (about), " trigno"));
  desk_close_window (window);
  g_assert_null (desk_toplevel (GTK_TYPE_WINDOW));
}

/* Shortcuts. Keys are compared by their names in GTK's own spelling. */

typedef struct {
  GHashTable *listed;
  GHashTable *real;
} Keys;

static char *
spell (const char *accelerator)
{
  guint key = 0;
  GdkModifierType modifiers = 0;

  g_assert_true (gtk_accelerator_parse (accelerator, &key, &modifiers));
  return gtk_accelerator_name (key, modifiers);
}

static void
note_listed (GtkWidget *widget, gpointer listed)
{
  g_autofree char *text = NULL;

  if (!GTK_IS_SHORTCUTS_SHORTCUT (widget))
    return;
  g_object_get (widget, "accelerator", &text, NULL);

  g_auto (GStrv) alternatives = g_strsplit (text, " ", -1);
  for (char **key = alternatives; *key; key++)
    g_hash_table_add (listed, spell (*key));
}

/* The first of a binding's keys must be listed. The rest are other ways to type it. */
static void
note_binding (Keys *keys, char **alternatives)
{
  g_autofree char *first = spell (alternatives[0]);

  if (!g_hash_table_contains (keys->listed, first))
    g_error ("The shortcuts window lacks %s", first);
  for (char **key = alternatives; *key; key++)
    g_hash_table_add (keys->real, spell (*key));
}

/* GTK's own controllers have names. */
static void
note_controllers (GtkWidget *widget, gpointer keys)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);
    gboolean is_ours = g_str_has_prefix (G_OBJECT_TYPE_NAME (widget), "Ent") &&
                       GTK_IS_SHORTCUT_CONTROLLER (controller) &&
                       !gtk_event_controller_get_name (controller);

    for (guint s = 0; is_ours && s < g_list_model_get_n_items (G_LIST_MODEL (controller)); s++) {
      g_autoptr (GtkShortcut) shortcut = g_list_model_get_item (G_LIST_MODEL (controller), s);
      g_autofree char *text = gtk_shortcut_trigger_to_string (gtk_shortcut_get_trigger (shortcut));
      g_auto (GStrv) alternatives = g_strsplit (text, "|", -1);

      note_binding (keys, alternatives);
    }
  }
}

static gboolean
takes_key (gpointer widget, guint key, GdkModifierType modifiers)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);
  gboolean taken = FALSE;

  for (guint i = 0; !taken && i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_KEY (controller))
      g_signal_emit_by_name (controller, "key-pressed", key, 0, modifiers, &taken);
  }
  return taken;
}

/* Handlers of raw keys have no list, so they are offered every key. */
static void
note_raw_keys (Keys *keys, gpointer widget)
{
  static const GdkModifierType modifiers[] = { 0, GDK_SHIFT_MASK, GDK_CONTROL_MASK };

  for (guint key = ' '; key <= GDK_KEY_Delete; key = key == '~' ? GDK_KEY_BackSpace : key + 1) {
    gboolean is_twin = key == GDK_KEY_equal || key == GDK_KEY_BackSpace ||
                       (key >= GDK_KEY_KP_Space && key <= GDK_KEY_KP_Equal);
    gboolean plain = FALSE;

    for (gsize m = 0; !is_twin && m < G_N_ELEMENTS (modifiers); m++) {
      g_autofree char *name = gtk_accelerator_name (key, modifiers[m]);

      if (!takes_key (widget, key, modifiers[m]))
        continue;
      plain |= m == 0;
      if (m == 0 || !plain || g_hash_table_contains (keys->listed, name))
        note_binding (keys, (char *[]){ name, NULL });
    }
  }
}

static void
test_shortcuts (void)
{
  /* GLib abandons its first table of quarks once it has 2048, which the rest brings about. */
  desk_check_leaks ();

  GtkApplication *application = GTK_APPLICATION (g_application_get_default ());
  g_auto (GStrv) actions = gtk_application_list_action_descriptions (application);
  g_autoptr (GHashTable) listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) real = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Keys keys = { listed, real };
  EntWindow *window = open_walk ();

  each_widget (open_companion (window, "shortcuts", GTK_TYPE_SHORTCUTS_WINDOW), note_listed,
               listed);
  for (char **action = actions; *action; action++) {
    g_auto (GStrv) accelerators = gtk_application_get_accels_for_action (application, *action);

    note_binding (&keys, accelerators);
  }
  each_widget (GTK_WIDGET (window), note_controllers, &keys);
  note_raw_keys (&keys, chart (window));
  /* Escape counts only while a span is being drawn. */
  gtk_widget_activate (desk_find (window, "tool_exclude"));
  desk_wait_until (gtk_toggle_button_get_active (desk_find (window, "tool_exclude")));
  g_assert_true (takes_key (chart (window), GDK_KEY_Return, 0));
  g_assert_true (takes_key (chart (window), GDK_KEY_Escape, 0));
  note_binding (&keys, (char *[]){ (char[]){ "Escape" }, NULL });
  desk_close_window (window);

  window = operator_open ("keys", FLOW (""));
  desk_act (window, "record");
  note_raw_keys (&keys, window);
  operator_wait (0.3);
  ent_recording_unref (operator_collect (window));
  desk_close_window (window);

  /* GTK gives this one to a primary menu. */
  g_hash_table_add (real, g_strdup ("F10"));
  g_autofree gpointer *all = g_hash_table_get_keys_as_array (listed, NULL);
  for (gpointer *key = all; *key; key++)
    if (!g_hash_table_contains (real, *key))
      g_error ("%s is listed, but does nothing", (char *) *key);
}

/* Access. Every window that appears in any test is checked: see access.h. */

static void
test_faults_are_seen (void)
{
  GtkWidget *button = gtk_button_new_from_icon_name ("list-add-symbolic");
  GtkWindow *window = g_object_new (GTK_TYPE_WINDOW, "child", button, NULL);

  gtk_widget_set_focusable (button, FALSE);
  gtk_window_present (window);

  g_autofree char *faults = access_faults (GTK_WIDGET (window));
  g_assert_nonnull (strstr (faults, "no name: GtkButton"));
  g_assert_nonnull (strstr (faults, "no focus: GtkButton"));
  gtk_window_destroy (window);
}

static void
open_popover (GtkWidget *widget, gpointer window)
{
  GtkPopover *popover =
      GTK_IS_MENU_BUTTON (widget) ? gtk_menu_button_get_popover (GTK_MENU_BUTTON (widget)) : NULL;

  if (!popover || GTK_IS_POPOVER_MENU (popover) || !gtk_widget_get_mapped (widget))
    return;
  gtk_menu_button_popup (GTK_MENU_BUTTON (widget));

  g_autofree char *faults = access_faults (widget);
  g_assert_cmpstr (faults, ==, "");
  gtk_menu_button_popdown (GTK_MENU_BUTTON (widget));
}

/* The arrows of a spin button or a row of tabs, and the buttons of the window's frame. */
static gboolean
has_own_key (GtkWidget *widget)
{
  GtkWidget *parent = gtk_widget_get_parent (widget);

  return GTK_IS_SPIN_BUTTON (parent) || GTK_IS_WINDOW_CONTROLS (parent) ||
         g_str_equal (gtk_widget_get_css_name (parent), "tabs");
}

static void
check_reached (GtkWidget *widget, gpointer stops)
{
  gboolean reached = FALSE;

  if (!access_is_control (widget) || !gtk_widget_get_mapped (widget) ||
      !gtk_widget_is_sensitive (widget))
    return;
  for (guint i = 0; i < ((GPtrArray *) stops)->len; i++) {
    GtkWidget *stop = ((GPtrArray *) stops)->pdata[i];

    /* Arrow keys move within a group of toggles. */
    reached |= stop == widget || gtk_widget_is_ancestor (stop, widget) ||
               (GTK_IS_TOGGLE_BUTTON (stop) &&
                gtk_widget_has_css_class (gtk_widget_get_parent (stop), "linked") &&
                gtk_widget_get_parent (stop) == gtk_widget_get_parent (widget));
  }
  if (!reached && !has_own_key (widget)) {
    g_autofree char *place = access_describe (widget);

    g_test_fail_printf ("Tab does not reach %s", place);
  }
}

static void
go_through (EntWindow *window)
{
  g_autoptr (GPtrArray) stops = g_ptr_array_new ();

  desk_draw (window);
  for (int i = 0; i < 200; i++) {
    g_signal_emit_by_name (window, "move-focus", GTK_DIR_TAB_FORWARD);
    if (gtk_window_get_focus (GTK_WINDOW (window)))
      g_ptr_array_add (stops, gtk_window_get_focus (GTK_WINDOW (window)));
  }
  each_widget (GTK_WIDGET (window), check_reached, stops);
  each_widget (GTK_WIDGET (window), open_popover, window);
  desk_draw (window);
}

static void
test_every_view (void)
{
  EntWindow *window = open_walk ();

  go_through (window);
  gtk_toggle_button_set_active (desk_find (window, "list_button"), TRUE);
  go_through (window);
  show (window, "record");
  go_through (window);
  desk_close_window (window);

  window = operator_open ("views", TRIGNO (""));
  desk_act (window, "record");
  operator_wait (0.5);
  go_through (window);
  ent_recording_unref (operator_collect (window));
  go_through (window);
  show (window, "sessions");
  desk_wait_until (desk_shows (desk_find (window, "session_list"), "trigno"));
  go_through (window);
  desk_close_window (window);
}

static void
test_tab_in_a_form (void)
{
  EntWindow *window = desk_open_window ();

  desk_act (window, "conditions");
  desk_wait_until (desk_toplevel (ENT_TYPE_FORM_DIALOG) && !g_main_context_pending (NULL));

  gpointer dialog = desk_toplevel (ENT_TYPE_FORM_DIALOG);
  desk_wait_until (gtk_widget_get_width (desk_find (dialog, "species")) > 0);
  g_signal_emit_by_name (dialog, "move-focus", GTK_DIR_TAB_FORWARD);
  g_assert_true (
      gtk_widget_is_ancestor (gtk_window_get_focus (dialog), desk_find (dialog, "species")));
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/shell/help-and-about", test_help_and_about },
    { "/shell/faults-are-seen", test_faults_are_seen },
    { "/shell/tab-in-a-form", test_tab_in_a_form },
    { "/shell/old-sessions-folder", test_old_sessions_folder },
    { "/shell/remembered", test_remembered },
    { "/shell/shortcuts", test_shortcuts },
    { "/shell/every-view", test_every_view },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
