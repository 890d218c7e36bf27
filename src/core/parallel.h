/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define ENT_MOST_WORKERS 4

/* Whether ENTRAIN_PLAIN=1 asks for one thread, and no code in lanes (dsp/lanes.h). */
gboolean ent_runs_plain (void);

/* How many tasks can run at once: 1 to ENT_MOST_WORKERS. */
guint ent_parallel_n_workers (void);

/* No two tasks of a loop run at once with the same `worker`, so it can pick their scratch space.
 * It is below ent_parallel_n_workers(). */
typedef gboolean (*EntParallelTask) (gsize index, guint worker, gpointer data, GError **error);

/* Runs a task for each index below `count`, on this thread and on others, and waits for them. A
 * task may run a loop of its own. Tasks start in order, so one may wait for an earlier one, but
 * never for a later one. Once one fails, no more start, and the error is that of the lowest index.
 */
gboolean ent_parallel_for (gsize count, EntParallelTask task, gpointer data, GError **error);
