/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/settings-form.h"

#include <glib/gi18n-lib.h>

#include "app/chooser.h"
#include "app/widgets.h"
#include "core/keywords.h"
#include "core/text.h"
#include "transport/local.h"

typedef struct {
  const EntSettingSpec *spec;
  const char *help;
  GtkWidget *row;
  GtkWidget *editor;
} Field;

struct _EntSettingsForm {
  AdwBin parent_instance;
  const EntModule *module;
  GArray *fields;
  GtkWidget *advanced; /* an AdwExpanderRow, or NULL */
};

G_DEFINE_FINAL_TYPE (EntSettingsForm, ent_settings_form, ADW_TYPE_BIN)

static void
ent_settings_form_finalize (GObject *object)
{
  g_array_unref (ENT_SETTINGS_FORM (object)->fields);
  G_OBJECT_CLASS (ent_settings_form_parent_class)->finalize (object);
}

static void
ent_settings_form_class_init (EntSettingsFormClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_settings_form_finalize;
}

static void
ent_settings_form_init (EntSettingsForm *self)
{
  self->fields = g_array_new (FALSE, FALSE, sizeof (Field));
}

static const char *
translate (EntSettingsForm *self, const char *text)
{
  if (!text || !*text)
    return "";
  return self->module ? ent_module_translate (self->module, text) : _ (text);
}

static GtkWidget *
new_choice (const EntSettingSpec *spec, const char *value)
{
  g_auto (GStrv) choices = g_strsplit (spec->choices, "|", -1);
  GtkStringList *list = gtk_string_list_new (NULL);
  GtkWidget *editor = gtk_drop_down_new (G_LIST_MODEL (list), NULL);

  if (!spec->fallback)
    gtk_string_list_append (list, _ ("Not set"));
  for (guint i = 0; choices[i]; i++) {
    gtk_string_list_append (list, ent_keyword_label (choices[i]));
    if (g_strcmp0 (choices[i], value) == 0)
      gtk_drop_down_set_selected (GTK_DROP_DOWN (editor), i + !spec->fallback);
  }
  return editor;
}

static GtkWidget *
new_editor (const EntSettings *settings, const EntSettingSpec *spec)
{
  const char *value = ent_settings_text (settings, spec->key);

  if (spec->type == ENT_SETTING_FLAG)
    return g_object_new (GTK_TYPE_SWITCH, "active", ent_settings_flag (settings, spec->key), NULL);
  if (spec->type == ENT_SETTING_CHOICE)
    return new_choice (spec, value);

  const char *const *items = ent_settings_assigned (settings, spec->key);
  g_autofree char *joined = items ? g_strjoinv ("; ", (GStrv) items) : NULL;
  if (joined)
    value = joined;
  return g_object_new (GTK_TYPE_ENTRY, "text", value ? value : "", "placeholder-text",
                       spec->fallback, "width-chars", 16, "max-width-chars", 16,
                       "activates-default", TRUE, NULL);
}

static void
use_address (GSimpleAction *action, GVariant *address, gpointer entry)
{
  gtk_editable_set_text (entry, g_variant_get_string (address, NULL));
}

static GtkWidget *
new_address_menu (GtkWidget *entry)
{
  static const GActionEntry use = { "use", use_address, "s" };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  g_auto (GStrv) addresses = ent_local_addresses ();
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; addresses[i]; i++) {
    g_autofree char *action = g_strconcat ("address.use::", addresses[i], NULL);

    g_menu_append (menu, addresses[i], action);
  }

  const char *label = _ ("This computer's addresses");
  GtkWidget *button = g_object_new (GTK_TYPE_MENU_BUTTON, "menu-model", menu, "has-frame", FALSE,
                                    "valign", GTK_ALIGN_CENTER, "tooltip-text", label, NULL);
  ent_widget_set_label (button, label);
  g_action_map_add_action_entries (G_ACTION_MAP (actions), &use, 1, entry);
  gtk_widget_insert_action_group (button, "address", G_ACTION_GROUP (actions));
  return button;
}

static void
use_file (gpointer entry, GFile **files, int n_files)
{
  g_autofree char *path = ent_file_name (files[0]);

  gtk_editable_set_text (entry, path);
  /* Its end says the most. */
  gtk_editable_set_position (entry, -1);
}

static void
choose_file (GtkEditable *entry)
{
  const char *path = gtk_editable_get_text (entry);
  g_autofree char *folder = *path ? g_path_get_dirname (path) : g_strdup (g_get_home_dir ());

  ent_choose (entry, _ ("Choose a File"), GTK_FILE_CHOOSER_ACTION_OPEN, folder, NULL, use_file);
}

static GtkWidget *
new_file_button (GtkWidget *entry)
{
  const char *label = _ ("Choose a file");
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "document-open-symbolic", "has-frame", FALSE,
                    "valign", GTK_ALIGN_CENTER, "tooltip-text", label, "name", "choose-file", NULL);

  ent_widget_set_label (button, label);
  ent_listen (button, "clicked", G_CALLBACK (choose_file), entry);
  return button;
}

static GtkWidget *
add_field (EntSettingsForm *self, const EntSettings *settings, const EntSettingSpec *spec)
{
  const char *label = spec->label ? translate (self, spec->label) : spec->key;
  g_autofree char *title = spec->unit
                               ? g_strdup_printf ("%s (%s)", label, translate (self, spec->unit))
                               : g_strdup (label);
  Field field = { spec, translate (self, spec->help), adw_action_row_new (),
                  new_editor (settings, spec) };

  adw_preferences_row_set_use_markup (ADW_PREFERENCES_ROW (field.row), FALSE);
  /* Tab goes from editor to editor, so that typing can go straight on. */
  g_object_set (field.row, "title", title, "subtitle", field.help, "activatable-widget",
                field.editor, "focusable", FALSE, NULL);
  g_object_set (field.editor, "name", spec->key, "valign", GTK_ALIGN_CENTER, NULL);
  if (spec->type == ENT_SETTING_TEXT_LIST)
    gtk_entry_set_placeholder_text (GTK_ENTRY (field.editor), _ ("first; second"));
  if (g_str_equal (spec->key, "bind") && spec->type == ENT_SETTING_TEXT)
    adw_action_row_add_suffix (ADW_ACTION_ROW (field.row), new_address_menu (field.editor));
  if (spec->type == ENT_SETTING_FILE)
    adw_action_row_add_suffix (ADW_ACTION_ROW (field.row), new_file_button (field.editor));
  adw_action_row_add_suffix (ADW_ACTION_ROW (field.row), field.editor);
  g_array_append_val (self->fields, field);
  return field.row;
}

void
ent_settings_form_show (EntSettingsForm *self, const EntSettings *settings, const EntModule *module,
                        gboolean with_ports)
{
  GtkWidget *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);

  self->module = module;
  self->advanced = NULL;
  g_array_set_size (self->fields, 0);
  gtk_widget_add_css_class (list, "boxed-list");
  for (guint i = 0; i < ent_settings_n_specs (settings); i++) {
    const EntSettingSpec *spec = ent_settings_spec (settings, i);

    if ((spec->type == ENT_SETTING_PORT && !with_ports) || spec->type == ENT_SETTING_SERIAL ||
        spec->type == ENT_SETTING_BLUETOOTH)
      continue;
    if (spec->advanced && !self->advanced)
      self->advanced = g_object_new (ADW_TYPE_EXPANDER_ROW, "title", _ ("Advanced"), NULL);
    if (spec->advanced)
      adw_expander_row_add_row (ADW_EXPANDER_ROW (self->advanced),
                                add_field (self, settings, spec));
    else
      gtk_list_box_append (GTK_LIST_BOX (list), add_field (self, settings, spec));
  }
  if (self->advanced)
    gtk_list_box_append (GTK_LIST_BOX (list), self->advanced);
  adw_bin_set_child (ADW_BIN (self), list);
}

void
ent_settings_form_reveal (EntSettingsForm *self, const char *key, gboolean visible)
{
  for (guint i = 0; i < self->fields->len; i++)
    if (g_str_equal (g_array_index (self->fields, Field, i).spec->key, key))
      gtk_widget_set_visible (g_array_index (self->fields, Field, i).row, visible);
}

/* Empty for the default. */
static char *
read_field (const Field *field)
{
  if (GTK_IS_SWITCH (field->editor))
    return g_strdup (gtk_switch_get_active (GTK_SWITCH (field->editor)) ? "true" : "false");
  if (GTK_IS_ENTRY (field->editor))
    return g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (field->editor))));

  g_auto (GStrv) choices = g_strsplit (field->spec->choices, "|", -1);
  guint selected = gtk_drop_down_get_selected (GTK_DROP_DOWN (field->editor));

  if (field->spec->fallback)
    return g_strdup (choices[selected]);
  return g_strdup (selected > 0 ? choices[selected - 1] : "");
}

/* Semicolons part the items of a list. */
static void
assign (EntSettings *settings, const EntSettingSpec *spec, const char *text, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", spec->type == ENT_SETTING_TEXT_LIST ? -1 : 1);

  for (guint i = 0; items[i]; i++)
    if (*g_strstrip (items[i]) && !ent_settings_set (settings, spec->key, items[i], error))
      return;
}

static gboolean
apply_field (const Field *field, EntSettings *settings)
{
  g_autofree char *text = read_field (field);
  g_autoptr (GError) error = NULL;

  ent_settings_reset (settings, field->spec->key);
  if (*text && gtk_widget_get_visible (field->row) && g_strcmp0 (text, field->spec->fallback) != 0)
    assign (settings, field->spec, text, &error);

  g_autofree char *subtitle = ent_printable (error ? error->message : field->help);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (field->row), subtitle);
  ent_widget_set_style (field->row, "refused", error != NULL);
  ent_widget_set_style (field->editor, "error", error != NULL);
  return error == NULL;
}

gboolean
ent_settings_form_apply (EntSettingsForm *self, EntSettings *settings)
{
  const Field *refused = NULL;

  for (guint i = self->fields->len; i-- > 0;)
    if (!apply_field (&g_array_index (self->fields, Field, i), settings))
      refused = &g_array_index (self->fields, Field, i);
  if (!refused)
    return TRUE;

  if (refused->spec->advanced)
    adw_expander_row_set_expanded (ADW_EXPANDER_ROW (self->advanced), TRUE);
  gtk_widget_grab_focus (refused->editor);
  return FALSE;
}

void
ent_settings_form_focus (EntSettingsForm *self)
{
  if (self->fields->len > 0)
    gtk_widget_grab_focus (g_array_index (self->fields, Field, 0).editor);
}
