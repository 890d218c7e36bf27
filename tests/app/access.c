/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "access.h"

static gboolean
has_label (gpointer widget)
{
  /* GTK tells a property's value only by how it differs from a guess. */
  g_autofree char *other = NULL;

  if (!gtk_test_accessible_has_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL))
    return FALSE;
  other = gtk_test_accessible_check_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, "");
  return other != NULL;
}

/* As GTK 4.8 computes a name. It does not look at a widget's children. */
static gboolean
has_name (gpointer widget)
{
  if (has_label (widget))
    return TRUE;
  if (!gtk_test_accessible_has_relation (widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY))
    return FALSE;

  /* The relation may lead to a mere icon. It is told as "GtkImage<0x…>". */
  g_autofree char *others = gtk_test_accessible_check_relation (
      widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY, widget, NULL);
  gpointer other = NULL;

  for (const char *at = others; at && (at = strchr (at, '<')); at++)
    if (sscanf (at, "<%p>", &other) == 1 && has_label (other))
      return TRUE;
  return FALSE;
}

gboolean
access_is_control (GtkWidget *widget)
{
  return GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget) || GTK_IS_SWITCH (widget) ||
         GTK_IS_SCALE (widget) || GTK_IS_TEXT_VIEW (widget) ||
         (ADW_IS_ACTION_ROW (widget) &&
          !adw_action_row_get_activatable_widget (ADW_ACTION_ROW (widget)) &&
          gtk_list_box_row_get_activatable (GTK_LIST_BOX_ROW (widget)));
}

static gboolean
needs_name (GtkWidget *widget)
{
  gboolean is_ours = g_str_has_prefix (G_OBJECT_TYPE_NAME (widget), "Ent");

  return access_is_control (widget) || GTK_IS_EDITABLE (widget) || GTK_IS_DROP_DOWN (widget) ||
         gtk_accessible_get_accessible_role (GTK_ACCESSIBLE (widget)) == GTK_ACCESSIBLE_ROLE_TAB ||
         GTK_IS_PROGRESS_BAR (widget) || GTK_IS_SPINNER (widget) || GTK_IS_DRAWING_AREA (widget) ||
         GTK_IS_COLUMN_VIEW (widget) || (is_ours && gtk_widget_get_focusable (widget));
}

/* GTK's own work, which a program cannot name. */
static gboolean
is_sealed (GtkWidget *widget)
{
  return GTK_IS_EDITABLE (widget) || GTK_IS_WINDOW_CONTROLS (widget) ||
         GTK_IS_POPOVER_MENU (widget) || GTK_IS_FILE_CHOOSER (widget) ||
         GTK_IS_SHORTCUTS_WINDOW (widget) || ADW_IS_ABOUT_WINDOW (widget) ||
         ADW_IS_COMBO_ROW (widget) || GTK_IS_DROP_DOWN (widget) ||
         g_str_equal (G_OBJECT_TYPE_NAME (widget), "AdwToastWidget");
}

char *
access_describe (GtkWidget *widget)
{
  GString *text = g_string_new (NULL);

  for (int i = 0; widget && i < 12; widget = gtk_widget_get_parent (widget), i++) {
    const char *id = gtk_buildable_get_buildable_id (GTK_BUILDABLE (widget));

    g_string_append_printf (text, "%s%s", i ? " < " : "",
                            id && *id != '_' ? id : gtk_widget_get_name (widget));
    if (i > 0 && g_str_has_prefix (G_OBJECT_TYPE_NAME (widget), "Ent"))
      break;
  }
  return g_string_free (text, FALSE);
}

static void
complain (GString *faults, GtkWidget *widget, const char *fault)
{
  g_autofree char *place = access_describe (widget);

  g_string_append_printf (faults, "%s: %s\n", fault, place);
}

static void
walk (GtkWidget *widget, GString *faults)
{
  if (gtk_widget_get_mapped (widget) && needs_name (widget) && !has_name (widget))
    complain (faults, widget, "no name");
  if (gtk_widget_get_mapped (widget) && access_is_control (widget) &&
      !(gtk_widget_get_focusable (widget) && gtk_widget_get_can_focus (widget)))
    complain (faults, widget, "no focus");
  for (GtkWidget *child = is_sealed (widget) ? NULL : gtk_widget_get_first_child (widget); child;
       child = gtk_widget_get_next_sibling (child))
    walk (child, faults);
}

char *
access_faults (GtkWidget *widget)
{
  GString *faults = g_string_new (NULL);

  walk (widget, faults);
  return g_string_free (faults, FALSE);
}

static guint check_source;

static gboolean
check_windows (gpointer data)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *item = windows; item; item = item->next) {
    g_autofree char *faults = access_faults (item->data);

    if (*faults) {
      g_printerr ("%s", faults);
      g_test_fail ();
    }
  }
  check_source = 0;
  return G_SOURCE_REMOVE;
}

static gboolean
on_map (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  if (!check_source && needs_name (g_value_get_object (values)))
    check_source = g_idle_add_full (G_PRIORITY_HIGH, check_windows, NULL, NULL);
  return TRUE;
}

void
access_watch (void)
{
  g_type_class_ref (GTK_TYPE_WIDGET);
  g_signal_add_emission_hook (g_signal_lookup ("map", GTK_TYPE_WIDGET), 0, on_map, NULL, NULL);
}
