/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/live/alarm.h"
#include "app/live/mark-controls.h"
#include "app/live/record-controls.h"
#include "app/live/record-view.h"
#include "app/review/review-view.h"
#include "app/sessions/sessions-view.h"
#include "app/window.h"

typedef enum {
  ENT_STAYING,
  ENT_CLOSING,         /* once everything is saved; a failure keeps the window open to say so */
  ENT_CLOSING_UNASKED, /* nobody is there to read about a failure */
} EntClosing;

struct _EntWindow {
  AdwApplicationWindow parent_instance;
  AdwViewStack *views;
  AdwViewStackPage *record_page;
  AdwToastOverlay *toasts;
  EntRecordControls *record_controls;
  EntMarkControls *mark_controls;
  EntAlarm *alarm;
  EntRecordView *record_view;
  EntReviewView *review_view;
  EntSessionsView *sessions_view;
  GtkWidget *open_button;
  GtkWidget *export_button;
  AdwBin *urgent_bar;
  EntStation *station;
  EntClosing closing;
  gboolean inhibiting;
  guint inhibitor; /* 0 if the desktop refused */
  gboolean asking;
  gboolean exporting;
  const char *report_extension;
};

/* window.c */
void ent_window_show (EntWindow *self, gpointer view);
void ent_window_refresh (EntWindow *self);

/* window-actions.c */
void ent_window_install_actions (EntWindow *self);
void ent_window_enable_actions (EntWindow *self, EntDocument *on_show);

/* window-closing.c */

/* Holds a request to close back while there is work that would be lost, and says whether it did. */
gboolean ent_window_defer_closing (EntWindow *self);

/* Call when such work starts or ends. The window may be gone afterwards. */
void ent_window_proceed (EntWindow *self);

/* Calls a deferred closing off, and shows the view that has the failure. */
void ent_window_stay_to_explain (EntWindow *self, gpointer view);
