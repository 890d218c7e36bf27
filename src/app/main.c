/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "core/program.h"

int
main (void)
{
  ent_program_init ();
  g_print ("Entrain %s\n", ENT_VERSION);
  return 0;
}
