/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/tuning-bar.h"

#include "app/review/peak-picture.h"
#include "app/review/tuner.h"
#include "app/widgets.h"
#include "session/pyramid.h"

/* From a sprinting dog's step to beyond a slow walker's stride. */
#define LEAST_RADIUS_S 0.02
#define MOST_RADIUS_S 2.0

struct _EntTuningBar {
  GtkBox parent_instance;
  EntTuner *threshold;
  EntTuner *radius;
  EntTuner *prominence;
  GtkDrawingArea *picture;
  GtkCheckButton *automatic;
  EntDocument *document;
  GPtrArray *signals; /* of EntStream: what the threshold's range was taken from */
  gboolean showing;
};

G_DEFINE_FINAL_TYPE (EntTuningBar, ent_tuning_bar, GTK_TYPE_BOX)

static const EntResult *
latest_steps (EntTuningBar *self)
{
  EntRun *run = ent_document_latest (self->document, ent_analysis_find ("steps"));

  return run ? run->result : NULL;
}

static double
value_in_force (EntTuningBar *self, const char *option, const char *automatic_key)
{
  const EntSettings *options = ent_document_options (self->document);
  const EntResult *steps = latest_steps (self);
  const EntItem *automatic = steps ? ent_item_find (steps->parameters, automatic_key) : NULL;

  if (ent_settings_has (options, option) || !automatic)
    return ent_settings_number (options, option);
  return automatic->number;
}

/* Returns whether they differ from those before. */
static gboolean
note_signals (EntTuningBar *self, const EntResult *steps)
{
  gboolean same = steps->traces->len == self->signals->len;

  for (guint i = 0; same && i < steps->traces->len; i++)
    same = ((EntTrace *) steps->traces->pdata[i])->stream == self->signals->pdata[i];
  if (same)
    return FALSE;

  g_ptr_array_set_size (self->signals, 0);
  for (guint i = 0; i < steps->traces->len; i++)
    g_ptr_array_add (self->signals,
                     ent_stream_ref (((EntTrace *) steps->traces->pdata[i])->stream));
  return TRUE;
}

static void
fit_threshold_range (EntTuningBar *self)
{
  double lowest = 0;
  double highest = 0;

  for (guint i = 0; i < self->signals->len; i++) {
    const EntStream *signal = self->signals->pdata[i];
    float low = NAN;
    float high = NAN;

    if (signal->n_samples > 1 &&
        ent_stream_columns (signal, 0, signal->span, 1, &low, &high, NULL)) {
      lowest = fmin (lowest, low);
      highest = fmax (highest, high);
    }
  }
  ent_tuner_set_range (self->threshold, floor (lowest * 10) / 10, floor (highest * 10 + 1) / 10);
  ent_tuner_set_range (self->prominence, 0, ceil (highest - lowest));
}

static void
refresh (EntTuningBar *self)
{
  const EntSettings *options = ent_document_options (self->document);
  const EntResult *steps = latest_steps (self);
  gboolean manual = ent_settings_has (options, "threshold") ||
                    ent_settings_has (options, "radius") ||
                    ent_settings_has (options, "prominence");

  if (steps && note_signals (self, steps))
    fit_threshold_range (self);
  ent_tuner_show (self->threshold, ent_tuning_bar_threshold (self));
  ent_tuner_show (self->radius, value_in_force (self, "radius", "automatic_radius_s"));
  ent_tuner_show (self->prominence, ent_settings_has (options, "prominence")
                                        ? ent_settings_number (options, "prominence")
                                        : 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self), steps || manual);
  gtk_widget_set_visible (GTK_WIDGET (self),
                          ent_document_offers (self->document, ent_analysis_find ("steps")));

  self->showing = TRUE;
  gtk_check_button_set_active (self->automatic, !manual);
  self->showing = FALSE;
}

static void
on_tuned (EntTuner *tuner, double value, EntTuningBar *self)
{
  ent_settings_set_number (ent_document_options (self->document), ent_tuner_key (tuner), value,
                           NULL);
  ent_document_commit_from (self->document, tuner);
}

static void
on_automatic_toggled (EntTuningBar *self)
{
  EntSettings *options = ent_document_options (self->document);

  if (self->showing)
    return;
  if (gtk_check_button_get_active (self->automatic)) {
    ent_settings_reset (options, "threshold");
    ent_settings_reset (options, "radius");
    ent_settings_reset (options, "prominence");
  } else {
    ent_settings_set_number (options, "threshold", ent_tuning_bar_threshold (self), NULL);
    ent_settings_set_number (options, "radius",
                             value_in_force (self, "radius", "automatic_radius_s"), NULL);
  }
  ent_document_commit (self->document);
}

static void
ent_tuning_bar_finalize (GObject *object)
{
  EntTuningBar *self = ENT_TUNING_BAR (object);

  g_ptr_array_unref (self->signals);
  g_clear_object (&self->document);
  G_OBJECT_CLASS (ent_tuning_bar_parent_class)->finalize (object);
}

static void
ent_tuning_bar_class_init (EntTuningBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_tuning_bar_finalize;
  g_type_ensure (ENT_TYPE_TUNER);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("tuning-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntTuningBar, threshold);
  gtk_widget_class_bind_template_child (widget_class, EntTuningBar, radius);
  gtk_widget_class_bind_template_child (widget_class, EntTuningBar, automatic);
  gtk_widget_class_bind_template_child (widget_class, EntTuningBar, prominence);
  gtk_widget_class_bind_template_child (widget_class, EntTuningBar, picture);
  gtk_widget_class_bind_template_callback (widget_class, on_tuned);
  gtk_widget_class_bind_template_callback (widget_class, on_automatic_toggled);
}

static void
ent_tuning_bar_init (EntTuningBar *self)
{
  self->signals = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_stream_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  ent_tuner_set_range (self->radius, LEAST_RADIUS_S, MOST_RADIUS_S);
  ent_peak_picture_attach (self->picture);
}

void
ent_tuning_bar_set_document (EntTuningBar *self, EntDocument *document)
{
  const EntSettings *options = ent_document_options (document);

  self->document = g_object_ref (document);
  ent_tuner_describe (self->threshold, ent_settings_find_spec (options, "threshold"));
  ent_tuner_describe (self->radius, ent_settings_find_spec (options, "radius"));
  ent_tuner_describe (self->prominence, ent_settings_find_spec (options, "prominence"));
  g_signal_connect_object (document, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  refresh (self);
}

double
ent_tuning_bar_threshold (EntTuningBar *self)
{
  return value_in_force (self, "threshold", "automatic_threshold_g");
}

void
ent_tuning_bar_set_threshold (EntTuningBar *self, double threshold)
{
  ent_tuner_slide (self->threshold, threshold);
}
