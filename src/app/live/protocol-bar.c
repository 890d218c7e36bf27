/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/protocol-bar.h"

#include <glib/gi18n-lib.h>

#include "app/live/tone.h"
#include "app/rig/form-dialog.h"
#include "app/widgets.h"
#include "core/text.h"

#define GET_READY_S 10.0

static const struct {
  const char *prompt;
  const char *detail;
  const char *soon;
} prompts[ENT_N_FATIGUE_PHASES] = {
  { N_ ("Hold without the load"), N_ ("Phase 1 of 3. The load comes next."),
    N_ ("Get ready to apply the load.") },
  { N_ ("Apply the load and hold"), N_ ("Phase 2 of 3. The load comes off next."),
    N_ ("Get ready to take the load off.") },
  { N_ ("Take the load off and hold"), N_ ("Phase 3 of 3."), N_ ("Nearly done.") },
};

struct _EntProtocolBar {
  GtkBox parent_instance;
  GtkWidget *ready;
  GtkWidget *running;
  GtkLabel *plan;
  GtkLabel *countdown;
  GtkLabel *prompt;
  GtkLabel *detail;
  GtkProgressBar *progress;
  GtkButton *skip_button;
  EntProtocol *protocol;
};

G_DEFINE_FINAL_TYPE (EntProtocolBar, ent_protocol_bar, GTK_TYPE_BOX)

static void
show_plan (EntProtocolBar *self)
{
  EntProtocolState state = ent_protocol_state (self->protocol);
  double load = ent_protocol_length (self->protocol, ENT_PHASE_LOADED);
  g_autofree char *before =
      ent_format_duration (ent_protocol_length (self->protocol, ENT_PHASE_BEFORE));
  g_autofree char *loaded =
      isinf (load) ? g_strdup (_ ("to exhaustion")) : ent_format_duration (load);
  g_autofree char *after =
      ent_format_duration (ent_protocol_length (self->protocol, ENT_PHASE_AFTER));
  g_autofree char *text = g_strdup_printf (_ ("%sUnloaded %s · loaded %s · unloaded %s"),
                                           state == ENT_PROTOCOL_FINISHED     ? _ ("Finished. ")
                                           : state == ENT_PROTOCOL_BROKEN_OFF ? _ ("Broken off. ")
                                                                              : "",
                                           before, loaded, after);

  ent_label_show (self->plan, text);
}

static void
show_phase (EntProtocolBar *self)
{
  EntSpan span;
  EntFatiguePhase phase = ent_protocol_phase (self->protocol, &span);
  double elapsed = ent_now () - span.start;
  double left = fmax (0, span.end - ent_now ());
  gboolean open_ended = isinf (left);
  gboolean soon = left <= fmin (GET_READY_S, (span.end - span.start) / 2);
  g_autofree char *clock = ent_format_duration (open_ended ? floor (elapsed) : ceil (left));

  ent_label_show (self->countdown, clock);
  ent_label_show (self->prompt, _ (prompts[phase].prompt));
  ent_label_show (self->detail, open_ended ? _ ("Phase 2 of 3. Press Space at exhaustion.")
                                : soon     ? _ (prompts[phase].soon)
                                           : _ (prompts[phase].detail));
  gtk_button_set_label (self->skip_button, open_ended ? _ ("Exhausted") : _ ("End Phase"));
  gtk_progress_bar_set_fraction (self->progress, fmin (1, elapsed / (span.end - span.start)));
  ent_widget_set_style (self->running, "caution", soon);
}

static void
refresh (EntProtocolBar *self)
{
  gboolean running = ent_protocol_state (self->protocol) == ENT_PROTOCOL_RUNNING;

  gtk_widget_set_visible (self->ready, !running);
  gtk_widget_set_visible (self->running, running);
  if (running)
    show_phase (self);
  else
    show_plan (self);
}

static void
on_phase (EntProtocolBar *self)
{
  if (ent_protocol_state (self->protocol) != ENT_PROTOCOL_BROKEN_OFF)
    ent_tone_play (GTK_WIDGET (self));
  refresh (self);
}

static void
on_applied (EntProtocolBar *self, EntFormDialog *dialog)
{
  ent_protocol_set_settings (self->protocol, ent_form_dialog_settings (dialog, 0));
  refresh (self);
}

static void
edit_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntFormDialog *dialog =
      ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), _ ("Fatigue Protocol"));

  ent_form_dialog_add (dialog, _ ("Phases"),
                       _ ("Each is marked as a trial, so that the analysis can compare before with "
                          "after."),
                       ent_protocol_settings (ENT_PROTOCOL_BAR (widget)->protocol));
  ent_listen (dialog, "applied", G_CALLBACK (on_applied), widget);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
step_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  EntProtocol *protocol = ENT_PROTOCOL_BAR (widget)->protocol;

  if (g_str_equal (name, "protocol.start"))
    ent_protocol_start (protocol);
  else if (g_str_equal (name, "protocol.skip"))
    ent_protocol_skip (protocol);
  else
    ent_protocol_cancel (protocol);
}

static void
ent_protocol_bar_finalize (GObject *object)
{
  g_clear_object (&ENT_PROTOCOL_BAR (object)->protocol);
  G_OBJECT_CLASS (ent_protocol_bar_parent_class)->finalize (object);
}

static void
ent_protocol_bar_class_init (EntProtocolBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_protocol_bar_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("protocol-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, ready);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, running);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, plan);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, countdown);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, prompt);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, detail);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, progress);
  gtk_widget_class_bind_template_child (widget_class, EntProtocolBar, skip_button);
  gtk_widget_class_install_action (widget_class, "protocol.edit", NULL, edit_action);
  gtk_widget_class_install_action (widget_class, "protocol.start", NULL, step_action);
  gtk_widget_class_install_action (widget_class, "protocol.skip", NULL, step_action);
  gtk_widget_class_install_action (widget_class, "protocol.cancel", NULL, step_action);
}

static void
ent_protocol_bar_init (EntProtocolBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_protocol_bar_attach (EntProtocolBar *self, EntProtocol *protocol, EntStation *station)
{
  self->protocol = g_object_ref (protocol);
  ent_listen (protocol, "phase", G_CALLBACK (on_phase), self);
  ent_listen (station, "changed", G_CALLBACK (refresh), self);
  refresh (self);
}
