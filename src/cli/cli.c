/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/cli.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <string.h>

#include "acquire/modules.h"
#include "core/error.h"
#include "core/json.h"

static volatile sig_atomic_t interrupted;

static void
say_valist (const char *format, va_list args)
{
  g_autofree char *message = g_strdup_vprintf (format, args);

  g_printerr ("%s\n", message);
}

void
ent_cli_say (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  say_valist (format, args);
  va_end (args);
}

int
ent_cli_misuse (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  say_valist (format, args);
  va_end (args);
  ent_cli_say (_ ("Try “%s --help”."), g_get_prgname ());
  return ENT_EXIT_USAGE;
}

int
ent_cli_fail (const GError *error)
{
  if (error->domain == G_OPTION_ERROR || g_error_matches (error, ENT_ERROR, ENT_ERROR_USAGE))
    return ent_cli_misuse ("%s", error->message);
  ent_cli_say ("%s", error->message);
  return ENT_EXIT_FAILED;
}

int
ent_cli_fail_input (const char *file, const GError *error, gboolean json)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autofree char *shown_file = g_utf8_make_valid (file, -1);
  g_autofree char *message = g_utf8_make_valid (error->message, -1);

  json_object_set_string_member (object, "file", shown_file);
  json_object_set_string_member (object, "error", message);

  g_autofree char *line = ent_json_to_text (object, FALSE);
  if (json)
    g_print ("%s\n", line);
  return ent_cli_fail (error);
}

void
ent_cli_report_module_problems (void)
{
  for (const char *const *problem = ent_module_problems (); *problem; problem++)
    ent_cli_say ("%s", *problem);
}

static gboolean
assign_option (const char *name, const char *value, gpointer settings, GError **error)
{
  const char *key = name + strspn (name, "-");

  for (guint i = 0; i < ent_settings_n_specs (settings); i++)
    if (g_strcmp0 (ent_settings_spec (settings, i)->option, key) == 0)
      key = ent_settings_spec (settings, i)->key;
  return ent_settings_set (settings, key, value ? value : "true", error);
}

static GOptionEntry
entry_for_setting (const EntSettingSpec *spec, GStringChunk *texts)
{
  g_autoptr (GString) help = g_string_new (_ (spec->help ? spec->help : spec->label));
  const char *name = spec->option ? spec->option : spec->key;
  g_autofree char *key = g_ascii_strup (name, -1);
  gboolean is_flag = spec->type == ENT_SETTING_FLAG;

  if (spec->unit)
    g_string_append_printf (help, " [%s]", spec->unit);
  if (spec->fallback && !is_flag)
    g_string_append_printf (help, _ (" (default: %s)"), spec->fallback);

  /* As file names, values come through untouched whatever the locale's character set. */
  return (GOptionEntry){
    .long_name = name,
    .flags = is_flag ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME,
    .arg = G_OPTION_ARG_CALLBACK,
    .arg_data = assign_option,
    .description = g_string_chunk_insert (texts, help->str),
    .arg_description = is_flag         ? NULL
                       : spec->choices ? spec->choices
                                       : g_string_chunk_insert (texts, key),
  };
}

/* A command's own option hides a setting of the same name. */
static gboolean
has_entry (const GOptionEntry *entries, const char *name)
{
  for (; entries && entries->long_name; entries++)
    if (g_str_equal (entries->long_name, name))
      return TRUE;
  return FALSE;
}

GStrv
ent_cli_parse (GStrv arguments, const char *operands, const char *summary,
               const GOptionEntry *entries, EntSettings *settings, GError **error)
{
  g_autoptr (GStringChunk) texts = g_string_chunk_new (1024);
  g_autoptr (GOptionContext) context = g_option_context_new (operands);
  GOptionGroup *group = g_option_group_new (NULL, NULL, NULL, settings, NULL);
  g_auto (GStrv) remaining = g_strdupv (arguments);
  GStrv others = NULL;

  g_option_group_add_entries (
      group, (GOptionEntry[]){ { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &others },
                               { NULL } });
  if (entries)
    g_option_group_add_entries (group, entries);
  for (guint i = 0; settings && i < ent_settings_n_specs (settings); i++)
    if (!has_entry (entries, ent_settings_spec (settings, i)->key))
      g_option_group_add_entries (
          group,
          (GOptionEntry[]){ entry_for_setting (ent_settings_spec (settings, i), texts), { NULL } });
  g_option_context_set_main_group (context, group);
  g_option_context_set_summary (context, summary);

  if (!g_option_context_parse_strv (context, &remaining, error))
    return NULL;
  return others ? others : g_new0 (char *, 1);
}

static void
note_interrupt (int signal_number)
{
  interrupted = 1;
}

void
ent_cli_catch_interrupts (void)
{
  static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
  const struct sigaction action = { .sa_handler = note_interrupt, .sa_flags = SA_RESTART };

  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++) {
    struct sigaction before;

    /* Under nohup a closed terminal must not end the recording. */
    sigaction (signals[i], NULL, &before);
    if (signals[i] != SIGHUP || before.sa_handler != SIG_IGN)
      sigaction (signals[i], &action, NULL);
  }
  /* Nor may a closed pipe on standard error, or a limit on file size. */
  signal (SIGPIPE, SIG_IGN);
  signal (SIGXFSZ, SIG_IGN);
}

gboolean
ent_cli_interrupted (void)
{
  return interrupted;
}
