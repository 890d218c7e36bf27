/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/tuner.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/widgets.h"
#include "core/text.h"

#define DECIMALS 2

struct _EntTuner {
  GtkBox parent_instance;
  GtkLabel *label;
  GtkRange *slider;
  GtkEditable *entry;
  GtkLabel *unit;
  const EntSettingSpec *spec;
  double value;
  gboolean showing;
};

G_DEFINE_FINAL_TYPE (EntTuner, ent_tuner, GTK_TYPE_BOX)

/* The entry holds the very number in force, however many digits it was typed with. */
static char *
format_value (double value)
{
  if (isnan (value))
    return g_strdup ("");

  g_autofree char *fixed = ent_format_fixed (value, DECIMALS);
  return g_ascii_strtod (fixed, NULL) == value ? g_steal_pointer (&fixed)
                                               : g_strdup_printf ("%.4g", value);
}

static void
display (EntTuner *self, double value)
{
  g_autofree char *text = format_value (value);

  self->value = value;
  self->showing = TRUE;
  if (!isnan (value))
    gtk_range_set_value (self->slider, value);
  self->showing = FALSE;
  gtk_editable_set_text (self->entry, text);
  gtk_widget_remove_css_class (GTK_WIDGET (self->entry), "error");
}

static void
tune (EntTuner *self, double value)
{
  display (self, value);
  g_signal_emit_by_name (self, "tuned", value);
}

static void
on_slid (EntTuner *self)
{
  if (!self->showing)
    ent_tuner_slide (self, gtk_range_get_value (self->slider));
}

static void
on_entered (EntTuner *self)
{
  g_autofree char *shown = format_value (self->value);
  g_autofree char *text = g_strdup (gtk_editable_get_text (self->entry));
  gboolean bounded = self->spec->min != 0 || self->spec->max != 0;
  double value = 0;

  if (g_str_equal (text, shown))
    return;
  if (ent_parse_number (g_strdelimit (text, ",", '.'), &value) &&
      (!bounded || (value >= self->spec->min && value <= self->spec->max))) {
    tune (self, value);
  } else {
    gtk_widget_add_css_class (GTK_WIDGET (self->entry), "error");
    gtk_widget_error_bell (GTK_WIDGET (self));
  }
}

static void
on_entry_left (EntTuner *self)
{
  on_entered (self);
  display (self, self->value);
}

static void
ent_tuner_class_init (EntTunerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("tuner.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntTuner, label);
  gtk_widget_class_bind_template_child (widget_class, EntTuner, slider);
  gtk_widget_class_bind_template_child (widget_class, EntTuner, entry);
  gtk_widget_class_bind_template_child (widget_class, EntTuner, unit);
  gtk_widget_class_bind_template_callback (widget_class, on_slid);
  gtk_widget_class_bind_template_callback (widget_class, on_entered);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_left);
  g_signal_new ("tuned", ENT_TYPE_TUNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_DOUBLE);
}

static void
ent_tuner_init (EntTuner *self)
{
  self->value = NAN;
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_tuner_describe (EntTuner *self, const EntSettingSpec *spec)
{
  self->spec = spec;
  gtk_label_set_text (self->label, _ (spec->label));
  gtk_label_set_text (self->unit, spec->unit);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->label), _ (spec->help));
  ent_widget_set_label (GTK_WIDGET (self->slider), _ (spec->label));
  ent_widget_set_label (GTK_WIDGET (self->entry), _ (spec->label));
}

const char *
ent_tuner_key (EntTuner *self)
{
  return self->spec->key;
}

void
ent_tuner_set_range (EntTuner *self, double low, double high)
{
  self->showing = TRUE;
  gtk_range_set_range (self->slider, low, high);
  display (self, self->value);
}

void
ent_tuner_show (EntTuner *self, double value)
{
  /* An unchanged value must not wipe out what is being typed. */
  if (value != self->value)
    display (self, value);
}

void
ent_tuner_slide (EntTuner *self, double value)
{
  double scale = pow (10, DECIMALS);

  tune (self, round (value * scale) / scale);
}
