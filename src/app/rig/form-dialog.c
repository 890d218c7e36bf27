/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/form-dialog.h"

#include "app/settings-form.h"
#include "app/widgets.h"

struct _EntFormDialog {
  AdwWindow parent_instance;
  AdwPreferencesPage *page;
  GPtrArray *forms;
  GPtrArray *settings;
};

G_DEFINE_FINAL_TYPE (EntFormDialog, ent_form_dialog, ADW_TYPE_WINDOW)

static void
on_apply (EntFormDialog *self)
{
  gboolean accepted = TRUE;

  /* Backwards, so that the first value that is refused keeps the focus. */
  for (guint i = self->forms->len; i-- > 0;)
    accepted &= ent_settings_form_apply (self->forms->pdata[i], self->settings->pdata[i]);
  if (!accepted)
    return;
  g_signal_emit_by_name (self, "applied");
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
ent_form_dialog_finalize (GObject *object)
{
  g_ptr_array_unref (ENT_FORM_DIALOG (object)->forms);
  g_ptr_array_unref (ENT_FORM_DIALOG (object)->settings);
  G_OBJECT_CLASS (ent_form_dialog_parent_class)->finalize (object);
}

static void
ent_form_dialog_class_init (EntFormDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_form_dialog_finalize;
  g_signal_new ("applied", ENT_TYPE_FORM_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("form-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntFormDialog, page);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ent_form_dialog_init (EntFormDialog *self)
{
  self->forms = g_ptr_array_new ();
  self->settings = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_settings_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}

EntFormDialog *
ent_form_dialog_new (GtkWindow *parent, const char *title)
{
  return g_object_new (ENT_TYPE_FORM_DIALOG, "transient-for", parent, "title", title, NULL);
}

void
ent_form_dialog_add (EntFormDialog *self, const char *heading, const char *description,
                     const EntSettings *settings)
{
  AdwPreferencesGroup *group =
      g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title", heading, "description", description, NULL);
  EntSettingsForm *form = g_object_new (ENT_TYPE_SETTINGS_FORM, NULL);

  ent_settings_form_show (form, settings, NULL, TRUE);
  adw_preferences_group_add (group, GTK_WIDGET (form));
  adw_preferences_page_add (self->page, group);
  if (self->forms->len == 0)
    ent_settings_form_focus (form);
  g_ptr_array_add (self->forms, form);
  g_ptr_array_add (self->settings, ent_settings_copy (settings));
}

const EntSettings *
ent_form_dialog_settings (EntFormDialog *self, guint group)
{
  return self->settings->pdata[group];
}
