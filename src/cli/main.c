/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <stdio.h>

#include "cli/cli.h"
#include "core/program.h"

static const struct {
  const char *name;
  int (*run) (GStrv arguments);
  const char *summary;
} commands[] = {
  { "modules", ent_command_modules, N_ ("List the device modules and their settings") },
  { "scan", ent_command_scan, N_ ("List the serial ports and Bluetooth devices") },
  { "simulate", ent_command_simulate, N_ ("Play devices, for another Entrain to record") },
  { "record", ent_command_record, N_ ("Record devices into a session") },
  { "recover", ent_command_recover, N_ ("Build the session of an interrupted recording") },
  { "calibrate", ent_command_calibrate, N_ ("Check a sensor against a syringe or a manometer") },
  { "info", ent_command_info, N_ ("Describe a session or another recording") },
  { "import", ent_command_import, N_ ("Turn files into a session") },
  { "export", ent_command_export, N_ ("Write the samples as CSV, EDF+ or the old rig's text") },
  { "align", ent_command_align, N_ ("Measure a device's time offset from a shared event") },
  { "analyze", ent_command_analyze, N_ ("Run an analysis and write its report") },
  { "mesh", ent_command_mesh, N_ ("Build a chest-wall mesh from rings of markers") },
  { "sessions", ent_command_sessions, N_ ("List the sessions in a folder") },
  { "study", ent_command_study, N_ ("Combine many recordings, subject by subject") },
};

/* GLib would convert to the locale's character set, but results are UTF-8 everywhere. */
static void
print_result (const char *text)
{
  fputs (text, stdout);
  fflush (stdout);
}

static void
print_message (const char *text)
{
  fputs (text, stderr);
}

static void
print_usage (GPrintFunc print)
{
  g_autoptr (GString) usage = g_string_new (_ ("Usage: entrain-cli COMMAND [OPTION…]"));

  g_string_append (usage, "\n\n");
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_string_append_printf (usage, "  %-10s %s\n", commands[i].name, _ (commands[i].summary));
  g_string_append_printf (usage, "\n%s\n",
                          _ ("“entrain-cli COMMAND --help” lists a command's options."));
  print (usage->str);
}

static int
dispatch (char **arguments)
{
  const char *name = arguments[0];

  if (!name) {
    print_usage (print_message);
    return ENT_EXIT_USAGE;
  }
  if (g_str_equal (name, "--help") || g_str_equal (name, "-h") || g_str_equal (name, "help")) {
    print_usage (print_result);
    return ENT_EXIT_DONE;
  }
  if (g_str_equal (name, "--version")) {
    g_print ("%s\n", ent_program_version ());
    return ENT_EXIT_DONE;
  }

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++) {
    if (g_str_equal (name, commands[i].name)) {
      g_autofree char *full_name = g_strconcat ("entrain-cli ", name, NULL);

      g_set_prgname (full_name);
      return commands[i].run (arguments);
    }
  }
  g_set_prgname ("entrain-cli");
  return ent_cli_misuse (_ ("There is no command “%s”."), name);
}

int
main (int argc, char **argv)
{
  ent_program_init ();
  g_set_print_handler (print_result);
  g_set_printerr_handler (print_message);

  int status = dispatch (argv + (argc > 0));
  if (status == ENT_EXIT_DONE && ferror (stdout)) {
    ent_cli_say (_ ("Cannot write to standard output."));
    return ENT_EXIT_FAILED;
  }
  return status;
}
