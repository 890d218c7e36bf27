/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/forms.h"

#include <glib/gi18n-lib.h>

#include "acquire/setup.h"
#include "app/rig/form-dialog.h"

/* Takes over the values of the keys that both know. */
static void
transfer (EntSettings *to, const EntSettings *from)
{
  for (guint i = 0; i < ent_settings_n_specs (from); i++) {
    const char *key = ent_settings_spec (from, i)->key;
    const char *const *items = ent_settings_assigned (from, key);

    if (!ent_settings_find_spec (to, key))
      continue;
    ent_settings_reset (to, key);
    for (; items && *items; items++)
      ent_settings_set (to, key, *items, NULL);
  }
}

/* Gives each unassigned setting the value that was recorded for it. */
static void
fill_in (EntSettings *subject, GVariantDict *recorded)
{
  for (guint i = 0; i < ent_settings_n_specs (subject); i++) {
    const char *key = ent_settings_spec (subject, i)->key;
    g_autoptr (GVariant) value = g_variant_dict_lookup_value (recorded, key, NULL);

    if (!value || ent_settings_assigned (subject, key))
      continue;
    if (g_variant_is_of_type (value, G_VARIANT_TYPE_STRING))
      ent_settings_set (subject, key, g_variant_get_string (value, NULL), NULL);
    else if (g_variant_is_of_type (value, G_VARIANT_TYPE_DOUBLE))
      ent_settings_set_number (subject, key, g_variant_get_double (value), NULL);
  }
}

static void
on_options_applied (EntFormDialog *dialog, EntDocument *document)
{
  transfer (ent_document_options (document), ent_form_dialog_settings (dialog, 0));
  ent_document_commit (document);
}

static void
on_subject_applied (EntFormDialog *dialog, EntDocument *document)
{
  EntSettings *subject = ent_document_edits (document)->subject;
  g_autoptr (EntSettings) recorded = ent_settings_new (ent_subject_settings ());

  fill_in (recorded, ent_document_original (document)->subject);
  transfer (subject, ent_form_dialog_settings (dialog, 0));
  /* Only what differs is a correction. */
  for (guint i = 0; i < ent_settings_n_specs (subject); i++) {
    const char *key = ent_settings_spec (subject, i)->key;

    if (g_strcmp0 (ent_settings_text (subject, key), ent_settings_text (recorded, key)) == 0)
      ent_settings_reset (subject, key);
  }
  ent_document_commit (document);
}

void
ent_options_form_present (GtkWidget *parent, EntDocument *document, const EntAnalysis *analysis)
{
  EntFormDialog *dialog =
      ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), _ ("Options"));
  g_autoptr (EntSettings) own = ent_analysis_new_options (analysis);

  transfer (own, ent_document_options (document));
  ent_form_dialog_add (dialog, _ (analysis->title), _ (analysis->summary), own);
  gtk_window_set_default_size (GTK_WINDOW (dialog), 600, 640);
  g_signal_connect_object (dialog, "applied", G_CALLBACK (on_options_applied), document, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
ent_subject_form_present (GtkWidget *parent, EntDocument *document)
{
  EntFormDialog *dialog =
      ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), _ ("Subject"));
  g_autoptr (EntSettings) subject = ent_settings_copy (ent_document_edits (document)->subject);

  fill_in (subject, ent_document_original (document)->subject);
  ent_form_dialog_add (dialog, "",
                       _ ("These values replace the recorded ones in results and reports. An "
                          "emptied field goes back to what was recorded."),
                       subject);
  g_signal_connect_object (dialog, "applied", G_CALLBACK (on_subject_applied), document, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}
