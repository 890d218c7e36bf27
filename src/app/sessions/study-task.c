/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sessions/study-task.h"

#include "app/review/wording.h"
#include "app/work.h"
#include "report/content.h"
#include "report/folder.h"
#include "report/report.h"

typedef struct {
  EntStudyTask task;
  void (*finished) (gpointer owner, EntStudyTask *task);
} Running;

static void
task_clear (gpointer data)
{
  EntStudyTask *task = data;

  g_strfreev (task->paths);
  ent_settings_free (task->options);
  g_object_unref (task->cancellable);
  g_clear_error (&task->error);
  g_clear_pointer (&task->blocks, g_ptr_array_unref);
  g_clear_pointer (&task->result, ent_result_unref);
}

void
ent_study_task_unref (EntStudyTask *task)
{
  g_rc_box_release_full (task, task_clear);
}

static void
note_progress (guint done, guint total, const char *name, gpointer task)
{
  g_atomic_int_set (&((EntStudyTask *) task)->done, (int) done);
}

static void
task_run (gpointer data)
{
  EntStudyTask *task = data;
  EntStudy study = { task->analysis, (const char *const *) task->paths,
                     task->options,  .cancellable = task->cancellable,
                     note_progress,  task };

  task->result = ent_study_run (&study, &task->error);
  if (!task->result)
    return;
  task->blocks = ent_content_screen (task->result);
  for (guint i = 0; i < task->blocks->len; i++) {
    EntBlock *block = task->blocks->pdata[i];

    if (block->type == ENT_BLOCK_WARNING) {
      g_autofree char *text = block->text;

      block->text = ent_name_options (text, task->options);
    }
  }
}

static void
task_finish (gpointer owner, gpointer data)
{
  ((Running *) data)->finished (owner, data);
}

EntStudyTask *
ent_study_task_start (const EntAnalysis *analysis, const char *const *paths,
                      const EntSettings *options,
                      void (*finished) (gpointer owner, EntStudyTask *task), gpointer owner)
{
  static const EntWork work = { task_run, task_finish, (GDestroyNotify) ent_study_task_unref };
  Running *running = g_rc_box_new (Running);

  *running = (Running){ { analysis, g_strdupv ((GStrv) paths), ent_settings_copy (options),
                          g_cancellable_new () },
                        finished };
  ent_work_start (&work, owner, g_rc_box_acquire (running));
  return &running->task;
}

typedef struct {
  EntResult *result;
  EntStudyOutput output;
  char *path;
  EntStudyExported exported;
  GError *error;
} Delivery;

static void
deliver (gpointer data)
{
  Delivery *delivery = data;
  const EntResult *const results[] = { delivery->result };
  guint n_files = 0;

  if (delivery->output == ENT_STUDY_REPORT)
    ent_report_write (results, 1, delivery->path, &delivery->error);
  else if (delivery->output == ENT_STUDY_TABLES)
    ent_folder_write_tables (results, 1, delivery->path, &n_files, &delivery->error);
  else
    ent_folder_write_figures (results, 1, delivery->path,
                              delivery->output == ENT_STUDY_FIGURES_PNG ? "png" : "svg",
                              ENT_FIGURE_FITTING, &n_files, &delivery->error);
}

static void
announce (gpointer owner, gpointer data)
{
  Delivery *delivery = data;

  delivery->exported (owner, delivery->path, delivery->error);
}

static void
delivery_free (gpointer data)
{
  g_autofree Delivery *delivery = data;

  ent_result_unref (delivery->result);
  g_clear_error (&delivery->error);
  g_free (delivery->path);
}

void
ent_study_export (EntResult *result, EntStudyOutput output, const char *path,
                  EntStudyExported exported, gpointer owner)
{
  static const EntWork work = { deliver, announce, delivery_free };
  g_autofree char *name = g_path_get_basename (path);
  const char *ending = output == ENT_STUDY_REPORT && !strchr (name, '.') ? ".pdf" : "";
  Delivery delivery = { ent_result_ref (result), output, g_strconcat (path, ending, NULL),
                        exported };

  ent_work_start (&work, owner, g_memdup2 (&delivery, sizeof delivery));
}
