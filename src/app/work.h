/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Work that would freeze the window. The program does not end while any is under way. */
typedef struct {
  void (*run) (gpointer data);                    /* in a worker */
  void (*finish) (gpointer owner, gpointer data); /* then in the GTK thread */
  GDestroyNotify free;                            /* and last, there too */
} EntWork;

/* Takes `data`. `finish` is left out if `owner`, a GObject, has been disposed of meanwhile. */
void ent_work_start (const EntWork *work, gpointer owner, gpointer data);
