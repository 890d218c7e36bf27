/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/readouts.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

/* With more tiles than this, the figures are smaller. */
#define ROOMY_TILES 6

static const struct {
  const char *name;
  const char *title;
  const char *unit;
  int decimals;
} kinds[ENT_N_VITALS] = {
  [ENT_VITAL_CADENCE] = { "cadence", N_ ("Cadence"), N_ ("steps/min"), 0 },
  [ENT_VITAL_BREATHING_RATE] = { "breathing-rate", N_ ("Breathing rate"), N_ ("breaths/min"), 0 },
  [ENT_VITAL_STRIDES_PER_BREATH] = { "strides-per-breath", N_ ("Coupling"),
                                     N_ ("strides per breath"), 1 },
  [ENT_VITAL_VENTILATION] = { "ventilation", N_ ("Ventilation"), N_ ("L/min"), 1 },
  [ENT_VITAL_HEART_RATE] = { "heart-rate", N_ ("Heart rate"), N_ ("beats/min"), 0 },
  [ENT_VITAL_VO2] = { "vo2", N_ ("VO₂"), N_ ("L/min"), 2 },
  [ENT_VITAL_RER] = { "rer", N_ ("RER"), N_ ("VCO₂/VO₂"), 2 },
  [ENT_VITAL_ENERGY] = { "energy-rate", N_ ("Energy"), N_ ("kcal/min"), 1 },
};

typedef struct {
  GtkWidget *box;
  GtkLabel *value;
  GtkLabel *note; /* the unit, or why there is no value */
} Tile;

struct _EntReadouts {
  GtkBox parent_instance;
  Tile tiles[ENT_N_VITALS];
};

G_DEFINE_FINAL_TYPE (EntReadouts, ent_readouts, GTK_TYPE_BOX)

static GtkLabel *
add_label (GtkWidget *box, const char *text, const char *style)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

  gtk_widget_add_css_class (label, style);
  gtk_box_append (GTK_BOX (box), label);
  return GTK_LABEL (label);
}

static void
ent_readouts_class_init (EntReadoutsClass *klass)
{
}

static void
ent_readouts_init (EntReadouts *self)
{
  g_object_set (self, "homogeneous", TRUE, "visible", FALSE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "readouts");
  for (EntVitalId id = 0; id < ENT_N_VITALS; id++) {
    Tile *tile = &self->tiles[id];

    tile->box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
    ent_widget_set_label (tile->box, _ (kinds[id].title));
    add_label (tile->box, _ (kinds[id].title), "heading");
    tile->value = add_label (tile->box, "", "readout");
    tile->note = add_label (tile->box, "", "dim-label");
    gtk_widget_set_name (GTK_WIDGET (tile->value), kinds[id].name);
    gtk_box_append (GTK_BOX (self), tile->box);
  }
}

void
ent_readouts_show (EntReadouts *self, const EntVitals *vitals)
{
  guint n_offered = 0;

  for (EntVitalId id = 0; id < ENT_N_VITALS; id++) {
    const EntVital *vital = &vitals->vitals[id];
    /* A tile has room for three digits. */
    int decimals = vital->value >= 99.95 ? 0 : kinds[id].decimals;
    g_autofree char *value =
        vital->reason ? g_strdup ("–") : ent_format_fixed (vital->value, decimals);
    g_autofree char *note =
        g_strjoin (" · ", vital->reason ? vital->reason : _ (kinds[id].unit),
                   vital->estimated && !vital->reason ? _ ("estimate") : vital->source, NULL);

    ent_label_show (self->tiles[id].value, value);
    ent_label_show (self->tiles[id].note, note);
    gtk_widget_set_visible (self->tiles[id].box, vital->offered);
    n_offered += vital->offered;
  }
  gtk_widget_set_visible (GTK_WIDGET (self), n_offered > 0);
  if (n_offered > ROOMY_TILES)
    gtk_widget_add_css_class (GTK_WIDGET (self), "crowded");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self), "crowded");
}
