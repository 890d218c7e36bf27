/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/fatigue-panel.h"

#include "app/live/muscle-tile.h"
#include "app/live/protocol-bar.h"
#include "app/widgets.h"
#include "app/work.h"

#define UPDATE_S 1.0

struct _EntFatiguePanel {
  GtkBox parent_instance;
  EntProtocolBar *protocol_bar;
  GtkWidget *tiles;
  GtkToggleButton *toggle;
  EntStation *station;
  EntProtocol *protocol;
  EntMuscleFollower *follower; /* NULL while a worker has it, and after a restart */
  double start;                /* of the trends */
  double next;                 /* update; infinite while one runs */
  gboolean has_muscles;
  gboolean chosen; /* the operator has shown or hidden the panel */
  gboolean was_recording;
};

G_DEFINE_FINAL_TYPE (EntFatiguePanel, ent_fatigue_panel, GTK_TYPE_BOX)

typedef struct {
  EntMuscleFollower *follower;
  double start;
  GPtrArray *lives;
  GPtrArray *readings;
} Update;

static void
show_readings (EntFatiguePanel *self, const GPtrArray *readings)
{
  GtkWidget *tile = gtk_widget_get_first_child (self->tiles);

  for (guint i = 0; i < readings->len; i++, tile = gtk_widget_get_next_sibling (tile)) {
    if (!tile) {
      tile = g_object_new (ENT_TYPE_MUSCLE_TILE, NULL);
      gtk_box_append (GTK_BOX (self->tiles), tile);
    }
    ent_muscle_tile_show (ENT_MUSCLE_TILE (tile), readings->pdata[i]);
  }
  while (tile) {
    GtkWidget *spare = tile;

    tile = gtk_widget_get_next_sibling (spare);
    gtk_box_remove (GTK_BOX (self->tiles), spare);
  }
}

static void
update_run (gpointer data)
{
  Update *update = data;

  update->readings = ent_muscle_follower_update (update->follower, update->lives, ent_now ());
}

static void
update_finish (gpointer owner, gpointer data)
{
  EntFatiguePanel *self = owner;
  Update *update = data;

  self->next = ent_now () + UPDATE_S;
  if (update->start != self->start)
    return;
  self->follower = g_steal_pointer (&update->follower);
  show_readings (self, update->readings);
}

static void
update_free (gpointer data)
{
  Update *update = data;

  g_clear_pointer (&update->follower, ent_muscle_follower_free);
  g_ptr_array_unref (update->lives);
  g_ptr_array_unref (update->readings);
  g_free (update);
}

static void
restart (EntFatiguePanel *self)
{
  self->start = ent_now ();
  g_clear_pointer (&self->follower, ent_muscle_follower_free);
}

static void
restart_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  restart (ENT_FATIGUE_PANEL (widget));
}

/* The prompts stay in sight, whatever becomes of the devices. */
static void
show_or_hide (EntFatiguePanel *self)
{
  gboolean running = ent_protocol_state (self->protocol) == ENT_PROTOCOL_RUNNING;

  gtk_widget_set_visible (GTK_WIDGET (self->toggle), self->has_muscles || running);
  gtk_widget_set_sensitive (GTK_WIDGET (self->toggle), !running);
  gtk_widget_set_visible (GTK_WIDGET (self),
                          running ||
                              (self->has_muscles && gtk_toggle_button_get_active (self->toggle)));
}

static void
on_clicked (EntFatiguePanel *self)
{
  self->chosen = TRUE;
}

/* The load changes the amplitude far more than fatigue does. */
static void
on_phase (EntFatiguePanel *self)
{
  EntSpan span;

  if (ent_protocol_state (self->protocol) == ENT_PROTOCOL_RUNNING &&
      ent_protocol_phase (self->protocol, &span) == ENT_PHASE_LOADED)
    restart (self);
  show_or_hide (self);
}

static void
ent_fatigue_panel_finalize (GObject *object)
{
  EntFatiguePanel *self = ENT_FATIGUE_PANEL (object);

  g_clear_pointer (&self->follower, ent_muscle_follower_free);
  g_clear_object (&self->protocol);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (ent_fatigue_panel_parent_class)->finalize (object);
}

static void
ent_fatigue_panel_class_init (EntFatiguePanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_fatigue_panel_finalize;
  g_type_ensure (ENT_TYPE_PROTOCOL_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("fatigue-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntFatiguePanel, protocol_bar);
  gtk_widget_class_bind_template_child (widget_class, EntFatiguePanel, tiles);
  gtk_widget_class_install_action (widget_class, "fatigue.restart", NULL, restart_action);
}

static void
ent_fatigue_panel_init (EntFatiguePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_fatigue_panel_attach (EntFatiguePanel *self, EntStation *station, GtkToggleButton *toggle)
{
  self->station = g_object_ref (station);
  self->toggle = toggle;
  self->protocol = ent_protocol_new (station);
  ent_protocol_bar_attach (self->protocol_bar, self->protocol, station);
  ent_listen (self->protocol, "phase", G_CALLBACK (on_phase), self);
  ent_listen (toggle, "toggled", G_CALLBACK (show_or_hide), self);
  ent_listen (toggle, "clicked", G_CALLBACK (on_clicked), self);
}

static gboolean
holds_any (const GPtrArray *lives, const char *const *kinds)
{
  for (guint i = 0; i < lives->len; i++) {
    const EntStream *description = ent_live_description (lives->pdata[i]);

    for (guint c = 0; c < description->channels->len; c++)
      if (g_strv_contains (kinds, ent_stream_channel (description, c)->kind))
        return TRUE;
  }
  return FALSE;
}

void
ent_fatigue_panel_poll (EntFatiguePanel *self, GPtrArray *lives)
{
  static const EntWork work = { update_run, update_finish, update_free };
  static const char *const muscles[] = { ENT_KIND_EMG, ENT_KIND_SOUND, NULL };
  static const char *const breathing[] = { ENT_KIND_FLOW, ENT_KIND_BELT, NULL };
  gboolean recording = ent_station_is_recording (self->station);
  gboolean has_muscles = holds_any (lives, muscles);

  if ((recording && !self->was_recording) || has_muscles != self->has_muscles)
    restart (self);
  self->was_recording = recording;
  self->has_muscles = has_muscles;
  /* A rig that records breathing is seldom about fatigue, and needs the room for its strips. */
  if (!self->chosen)
    gtk_toggle_button_set_active (self->toggle, !holds_any (lives, breathing));
  show_or_hide (self);
  if (!has_muscles || ent_now () < self->next)
    return;

  Update *update = g_new0 (Update, 1);
  update->follower =
      self->follower ? g_steal_pointer (&self->follower) : ent_muscle_follower_new (self->start);
  update->start = self->start;
  update->lives = g_ptr_array_ref (lives);
  self->next = INFINITY;
  ent_work_start (&work, self, update);
}
