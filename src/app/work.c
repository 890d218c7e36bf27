/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/work.h"

typedef struct {
  const EntWork *work;
  gpointer owner; /* weak */
  gpointer data;
} Errand;

static void
run (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Errand *errand = data;

  errand->work->run (errand->data);
  g_task_return_boolean (task, TRUE);
}

static void
finish (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree Errand *errand = data;

  if (errand->owner)
    errand->work->finish (errand->owner, errand->data);
  g_clear_weak_pointer (&errand->owner);
  errand->work->free (errand->data);
  g_application_release (g_application_get_default ());
}

void
ent_work_start (const EntWork *work, gpointer owner, gpointer data)
{
  Errand *errand = g_new (Errand, 1);
  g_autoptr (GTask) task = g_task_new (NULL, NULL, finish, errand);

  *errand = (Errand){ .work = work, .data = data };
  g_set_weak_pointer (&errand->owner, owner);
  g_application_hold (g_application_get_default ());
  g_task_set_task_data (task, errand, NULL);
  g_task_run_in_thread (task, run);
}
