/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/view-choices.h"

#include <math.h>

#include "app/work.h"

/* A burst of changes is written once. */
#define SAVE_DELAY_MS 1000

struct _EntViewChoices {
  GKeyFile *file;
  guint save_source;
};

static char *
choices_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "entrain", "strips.ini", NULL);
}

/* An arrangement that cannot be kept is no reason to disturb a recording. */
static void
write_text (gpointer text)
{
  g_autofree char *path = choices_path ();
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GError) error = NULL;

  g_mkdir_with_parents (folder, 0777);
  if (!g_file_set_contents (path, text, -1, &error))
    g_message ("The arrangement of the strips will not be remembered: %s", error->message);
}

static gboolean
save (gpointer data)
{
  static const EntWork work = { write_text, NULL, g_free };
  EntViewChoices *choices = data;

  choices->save_source = 0;
  ent_work_start (&work, NULL, g_key_file_to_data (choices->file, NULL, NULL));
  return G_SOURCE_REMOVE;
}

static void
save_soon (EntViewChoices *choices)
{
  if (!choices->save_source)
    choices->save_source = g_timeout_add (SAVE_DELAY_MS, save, choices);
}

EntViewChoices *
ent_view_choices_load (void)
{
  EntViewChoices *choices = g_new0 (EntViewChoices, 1);
  g_autofree char *path = choices_path ();

  choices->file = g_key_file_new ();
  g_key_file_load_from_file (choices->file, path, G_KEY_FILE_NONE, NULL);
  return choices;
}

void
ent_view_choices_free (EntViewChoices *choices)
{
  if (choices->save_source) {
    g_autofree char *text = g_key_file_to_data (choices->file, NULL, NULL);

    g_source_remove (choices->save_source);
    write_text (text);
  }
  g_key_file_unref (choices->file);
  g_free (choices);
}

static double
read_number (EntViewChoices *choices, const char *group, const char *key)
{
  g_autoptr (GError) error = NULL;
  double number = g_key_file_get_double (choices->file, group, key, &error);

  return error ? NAN : number;
}

double
ent_view_choices_length (EntViewChoices *choices)
{
  return read_number (choices, "view", "seconds");
}

void
ent_view_choices_set_length (EntViewChoices *choices, double length)
{
  g_key_file_set_double (choices->file, "view", "seconds", length);
  save_soon (choices);
}

static char *
strip_group (const char *key)
{
  g_autofree char *escaped = g_uri_escape_string (key, "/", FALSE);

  return g_strconcat ("strip ", escaped, NULL);
}

EntStripChoice
ent_view_choices_strip (EntViewChoices *choices, const char *key)
{
  g_autofree char *group = strip_group (key);
  g_autofree char *axis = g_key_file_get_string (choices->file, group, "axis", NULL);
  EntStripChoice choice = {
    .hidden = g_key_file_get_boolean (choices->file, group, "hidden", NULL),
    .min = read_number (choices, group, "min"),
    .max = read_number (choices, group, "max"),
  };

  if (axis)
    choice.axis = *axis;
  if (!(choice.max > choice.min && isfinite (choice.max - choice.min)))
    choice.min = choice.max = NAN;
  return choice;
}

void
ent_view_choices_set_strip (EntViewChoices *choices, const char *key, EntStripChoice choice)
{
  g_autofree char *group = strip_group (key);

  g_key_file_remove_group (choices->file, group, NULL);
  if (choice.hidden)
    g_key_file_set_boolean (choices->file, group, "hidden", TRUE);
  if (choice.axis)
    g_key_file_set_string (choices->file, group, "axis", (char[]){ choice.axis, '\0' });
  if (!isnan (choice.min)) {
    g_key_file_set_double (choices->file, group, "min", choice.min);
    g_key_file_set_double (choices->file, group, "max", choice.max);
  }
  save_soon (choices);
}
