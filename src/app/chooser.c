/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/chooser.h"

#include <glib/gi18n-lib.h>

#include "app/preferences.h"
#include "core/sandbox.h"

#define KEY "ent-chooser"
#define EXPORT_FOLDER "export-folder"

typedef struct {
  GtkFileChooserNative *dialog;
  gpointer owner;
  EntChosen chosen;
  char *beside; /* for an export, the recording's folder */
} Choice;

static void
choice_free (gpointer data)
{
  Choice *choice = data;

  g_object_unref (choice->dialog);
  g_free (choice->beside);
  g_free (choice);
}

/* Whoever exports beside one recording will want that for the next one too. */
static void
remember_export (GFile *file, const char *beside)
{
  g_autoptr (GFile) parent = g_file_get_parent (file);
  g_autoptr (GFile) own = g_file_new_for_path (beside);
  gboolean is_folder = g_file_query_file_type (file, 0, NULL) == G_FILE_TYPE_DIRECTORY;
  GFile *folder = is_folder || !parent ? file : parent;

  /* The portal does not tell the real folder of a single file. */
  if (!is_folder && g_file_peek_path (file) && ent_sandbox_is_lone (g_file_peek_path (file)))
    return;
  ent_preferences_set_folder (EXPORT_FOLDER,
                              g_file_equal (folder, own) ? NULL : g_file_peek_path (folder), NULL);
}

static void
on_response (GtkFileChooser *chooser, int response, Choice *choice)
{
  g_autoptr (GListModel) model = gtk_file_chooser_get_files (chooser);
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < g_list_model_get_n_items (model); i++)
    g_ptr_array_add (files, g_list_model_get_item (model, i));
  if (response != GTK_RESPONSE_ACCEPT || files->len == 0)
    return;
  if (choice->beside)
    remember_export (files->pdata[0], choice->beside);
  choice->chosen (choice->owner, (GFile **) files->pdata, (int) files->len);
}

/* A widget owns its latest dialog. */
static GtkFileChooser *
chooser_new (gpointer owner, const char *title, GtkFileChooserAction action, const char *folder,
             EntChosen chosen)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (owner));
  Choice *choice = g_new (Choice, 1);
  g_autoptr (GFile) start = g_file_new_for_path (folder);

  *choice =
      (Choice){ gtk_file_chooser_native_new (title, window, action, NULL, NULL), owner, chosen };
  g_object_set_data_full (owner, KEY, choice, choice_free);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (choice->dialog), TRUE);
  g_signal_connect (choice->dialog, "response", G_CALLBACK (on_response), choice);
  if (g_file_test (folder, G_FILE_TEST_IS_DIR))
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (choice->dialog), start, NULL);
  return GTK_FILE_CHOOSER (choice->dialog);
}

void
ent_choose_recordings (GtkWindow *window, const char *folder, EntChosen chosen)
{
  /* There is no filter: files are recognised by their content. */
  GtkFileChooser *chooser =
      chooser_new (window, _ ("Open Recording"), GTK_FILE_CHOOSER_ACTION_OPEN, folder, chosen);

  gtk_file_chooser_set_select_multiple (chooser, TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
ent_choose (gpointer owner, const char *title, GtkFileChooserAction action, const char *folder,
            const char *name, EntChosen chosen)
{
  GtkFileChooser *chooser = chooser_new (owner, title, action, folder, chosen);

  if (name)
    gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
ent_choose_export (gpointer owner, const char *title, const char *beside, const char *name,
                   EntChosen chosen)
{
  g_autofree char *last = ent_preferences_folder (EXPORT_FOLDER);

  ent_choose (owner, title,
              name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
              last && g_file_test (last, G_FILE_TEST_IS_DIR) ? last : beside, name, chosen);
  ((Choice *) g_object_get_data (owner, KEY))->beside = g_strdup (beside);
}

char *
ent_file_name (GFile *file)
{
  return g_file_peek_path (file) ? g_file_get_path (file) : g_file_get_uri (file);
}

char *
ent_file_name_with_ending (GFile *file, const char *extension)
{
  g_autofree char *path = ent_file_name (file);
  g_autofree char *name = g_path_get_basename (path);

  /* The portal keeps only the very name that was picked. */
  return g_strconcat (path, strchr (name, '.') || ent_sandbox_is_lone (path) ? "" : extension,
                      NULL);
}

void
ent_choose_report (GtkWindow *window, const char *recording_path, const char *extension,
                   EntChosen chosen)
{
  g_autofree char *folder = g_path_get_dirname (recording_path);
  g_autofree char *stem = g_filename_display_basename (recording_path);
  char *dot = strrchr (stem, '.');

  if (dot && dot != stem)
    *dot = '\0';

  g_autofree char *name = g_strconcat (stem, extension, NULL);
  ent_choose_export (window, _ ("Export Report"), folder, name, chosen);
}
