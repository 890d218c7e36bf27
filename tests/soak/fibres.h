/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Virtual time. The threads of drivers and simulators become fibres of the main thread, and the
 * clock of ent_now() jumps ahead whenever all of them wait. So a run is as fast as the processor,
 * and the same whatever else that is doing. */
typedef struct _Fibre Fibre;

Fibre *fibre_self (void);

/* Runs the others until the deadline, or until woken. It may return early for no reason. */
void fibre_wait (double deadline);

/* `fibre` may be NULL. */
void fibre_wake (Fibre *fibre);

/* A new fibre inherits the data of the one that starts it. */
void fibre_set_data (gpointer data);
gpointer fibre_data (void);
