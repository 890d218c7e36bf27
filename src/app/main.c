/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/application.h"
#include "core/program.h"

int
main (int argc, char **argv)
{
  ent_program_init ();
  gtk_disable_setlocale ();

  g_autoptr (EntApplication) application = ent_application_new ();
  return ent_application_run (application, argc, argv);
}
