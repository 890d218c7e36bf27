/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/record-view.h"
#include "app/live/belt-board.h"

#include "acquire/modules.h"
#include "app/live/signals.h"
#include "app/live/summary.h"
#include "app/notices.h"
#include "app/rig/panel.h"
#include "app/rig/recovery-list.h"
#include "app/rig/welcome.h"
#include "app/widgets.h"

struct _EntRecordView {
  GtkBox parent_instance;
  EntNotices *notices;
  GtkWidget *summary;
  GtkStack *pages;
  EntRigPanel *sidebar;
  EntRecoveryList *recovery;
  EntBeltBoard *board;
  EntSignals *signals;
  EntStation *station;
  gboolean was_recording;
};

G_DEFINE_FINAL_TYPE (EntRecordView, ent_record_view, GTK_TYPE_BOX)

static void
refresh (EntRecordView *self)
{
  gboolean has_devices = ent_recorder_n_devices (ent_station_recorder (self->station)) > 0;
  gboolean recording = ent_station_is_recording (self->station);

  gtk_stack_set_visible_child_name (self->pages, has_devices ? "devices" : "welcome");
  if (recording && !self->was_recording)
    gtk_widget_set_visible (self->summary, FALSE);
  self->was_recording = recording;
}

static void
ent_record_view_finalize (GObject *object)
{
  EntRecordView *self = ENT_RECORD_VIEW (object);

  g_clear_object (&self->station);
  G_OBJECT_CLASS (ent_record_view_parent_class)->finalize (object);
}

static void
ent_record_view_class_init (EntRecordViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_record_view_finalize;
  g_type_ensure (ENT_TYPE_BELT_BOARD);
  g_type_ensure (ENT_TYPE_NOTICES);
  g_type_ensure (ENT_TYPE_SIGNALS);
  g_type_ensure (ENT_TYPE_SUMMARY);
  g_type_ensure (ENT_TYPE_RECOVERY_LIST);
  g_type_ensure (ENT_TYPE_RIG_PANEL);
  g_type_ensure (ENT_TYPE_WELCOME);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("record-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, notices);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, summary);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, pages);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, sidebar);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, signals);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, board);
  gtk_widget_class_bind_template_child (widget_class, EntRecordView, recovery);
}

static void
ent_record_view_init (EntRecordView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (const char *const *problem = ent_module_problems (); *problem; problem++)
    ent_notices_warn (self->notices, *problem);
}

void
ent_record_view_set_station (EntRecordView *self, EntStation *station)
{
  self->station = g_object_ref (station);
  ent_signals_set_station (self->signals, station);
  ent_belt_board_set_station (self->board, station, GTK_WIDGET (self->signals));
  ent_rig_panel_set_station (self->sidebar, station);
  ent_recovery_list_set_station (self->recovery, station);
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  ent_listen (station, "warning", G_CALLBACK (ent_notices_warn), self->notices);
  ent_listen (station, "error", G_CALLBACK (ent_notices_error), self->notices);
  ent_listen (station, "unsaved", G_CALLBACK (ent_notices_error), self->notices);
  ent_listen (station, "saved", G_CALLBACK (ent_summary_show), self->summary);
  refresh (self);
}
