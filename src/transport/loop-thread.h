/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A thread that runs a main context, so that D-Bus is served while a link's own thread blocks. */
typedef struct _EntLoopThread EntLoopThread;

EntLoopThread *ent_loop_thread_new (void);

/* Runs the function there and waits. Callbacks that it sets up are called there too. */
void ent_loop_thread_call (EntLoopThread *loop, void (*function) (gpointer data), gpointer data);

/* No callback runs after this. */
void ent_loop_thread_free (EntLoopThread *loop);
