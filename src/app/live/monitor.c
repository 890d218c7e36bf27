/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/monitor.h"

#include "acquire/entrain-plugin.h"
#include "app/work.h"

/* Long enough to tell a flat line, and for a brief fault to be read. */
#define HEALTH_SPAN_S 4.0
/* The share of one processor that check-ups may take. A large rig is looked at less often. */
#define MOST_LOAD 0.2
/* However slow the computer, what is on show must not be older than this. */
#define LONGEST_REST_S 1.0

struct _EntMonitor {
  GObject parent_instance;
  gboolean idle; /* the last check-up had no streams */
  double next;   /* when another may start; infinite while one runs */
};

G_DEFINE_FINAL_TYPE (EntMonitor, ent_monitor, G_TYPE_OBJECT)

typedef struct {
  EntCheckup checkup;
  EntRoom room;
  double cost; /* in seconds */
} Round;

static void
round_run (gpointer data)
{
  Round *round = data;
  EntCheckup *checkup = &round->checkup;
  double now = ent_now ();

  checkup->vitals = ent_vitals_measure (checkup->lives, round->room, now);
  for (guint i = 0; i < checkup->lives->len; i++) {
    g_autoptr (EntStream) recent =
        ent_live_snapshot (checkup->lives->pdata[i], (EntSpan){ now - HEALTH_SPAN_S, now }, now);

    g_ptr_array_add (checkup->health, ent_stream_health (recent, ENT_SPAN_ALL, NULL, NULL));
  }
  round->cost = ent_now () - now;
}

static void
round_finish (gpointer owner, gpointer data)
{
  EntMonitor *self = owner;
  Round *round = data;

  g_debug ("The check-up took %.1f ms", 1000 * round->cost);
  self->next = ent_now () + fmin (round->cost * (1 / MOST_LOAD - 1), LONGEST_REST_S);
  g_signal_emit_by_name (self, "measured", &round->checkup);
}

static void
round_free (gpointer data)
{
  Round *round = data;

  g_ptr_array_unref (round->checkup.lives);
  g_ptr_array_unref (round->checkup.health);
  ent_vitals_free (round->checkup.vitals);
  g_free (round);
}

static void
ent_monitor_class_init (EntMonitorClass *klass)
{
  g_signal_new ("measured", ENT_TYPE_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_POINTER);
}

static void
ent_monitor_init (EntMonitor *self)
{
}

EntMonitor *
ent_monitor_new (void)
{
  return g_object_new (ENT_TYPE_MONITOR, NULL);
}

void
ent_monitor_poll (EntMonitor *self, GPtrArray *lives, EntRoom room)
{
  static const EntWork work = { round_run, round_finish, round_free };

  if (ent_now () < self->next || (self->idle && lives->len == 0))
    return;
  self->idle = lives->len == 0;

  Round *round = g_new0 (Round, 1);
  round->room = room;
  round->checkup.lives = g_ptr_array_ref (lives);
  round->checkup.health = g_ptr_array_new_with_free_func (g_free);
  self->next = INFINITY;
  ent_work_start (&work, self, round);
}
