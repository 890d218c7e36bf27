/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/found-list.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

#define ENT_TYPE_FOUND_ROW (ent_found_row_get_type ())
G_DECLARE_FINAL_TYPE (EntFoundRow, ent_found_row, ENT, FOUND_ROW, AdwActionRow)

struct _EntFoundRow {
  AdwActionRow parent_instance;
  GtkImage *tick;
  GtkLabel *strength;
  GtkImage *bars;
  EntSettingType type;
  const EntModule *module;
  gboolean unlikely;
  guint arrival;
  guint round; /* when it was last offered */
};

G_DEFINE_FINAL_TYPE (EntFoundRow, ent_found_row, ADW_TYPE_ACTION_ROW)

struct _EntFoundList {
  AdwBin parent_instance;
  GtkListBox *rows;
  guint arrivals;
  guint round;
};

G_DEFINE_FINAL_TYPE (EntFoundList, ent_found_list, ADW_TYPE_BIN)

static void
ent_found_row_class_init (EntFoundRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("found-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntFoundRow, tick);
  gtk_widget_class_bind_template_child (widget_class, EntFoundRow, strength);
  gtk_widget_class_bind_template_child (widget_class, EntFoundRow, bars);
}

static void
ent_found_row_init (EntFoundRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static const char *
signal_icon (int dbm)
{
  if (dbm == 0)
    return "network-cellular-signal-none-symbolic";
  if (dbm >= -60)
    return "network-cellular-signal-excellent-symbolic";
  if (dbm >= -70)
    return "network-cellular-signal-good-symbolic";
  return dbm >= -80 ? "network-cellular-signal-ok-symbolic"
                    : "network-cellular-signal-weak-symbolic";
}

static void
fill_row (EntFoundRow *row, const EntOffer *offer)
{
  const EntFound *found = offer->found;
  gboolean wireless = offer->type == ENT_SETTING_BLUETOOTH;
  g_autofree char *id = ent_printable (found->id);
  g_autofree char *subtitle =
      g_strjoin (" · ", offer->remark ? offer->remark : id, offer->remark ? id : NULL, NULL);
  g_autofree char *dbm = g_strdup_printf (_ ("%d dBm"), found->signal);
  const char *nameless = wireless ? _ ("Unnamed device") : _ ("Serial port");

  row->type = offer->type;
  row->module = offer->module;
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), *found->name ? found->name : nameless);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (row), subtitle);
  ent_label_show (row->strength, !wireless ? NULL : found->signal ? dbm : _ ("Not heard"));
  g_object_set (row->bars, "icon-name", signal_icon (found->signal), "visible", wireless, NULL);
  gtk_image_set_from_icon_name (row->tick,
                                offer->chosen ? "radio-checked-symbolic" : "radio-symbolic");
  ent_widget_set_style (GTK_WIDGET (row->tick), "accent", offer->chosen);
  gtk_accessible_update_state (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_STATE_SELECTED, offer->chosen,
                               -1);
  if (row->unlikely != offer->unlikely) {
    row->unlikely = offer->unlikely;
    gtk_list_box_invalidate_sort (GTK_LIST_BOX (gtk_widget_get_parent (GTK_WIDGET (row))));
  }
}

static int
compare_rows (GtkListBoxRow *a, GtkListBoxRow *b, gpointer data)
{
  const EntFoundRow *first = ENT_FOUND_ROW (a);
  const EntFoundRow *second = ENT_FOUND_ROW (b);

  if (first->unlikely != second->unlikely)
    return first->unlikely - second->unlikely;
  return (first->arrival > second->arrival) - (first->arrival < second->arrival);
}

static EntFoundRow *
row_at (EntFoundList *self, int index)
{
  return (EntFoundRow *) gtk_list_box_get_row_at_index (self->rows, index);
}

static EntFoundRow *
row_for (EntFoundList *self, const char *id)
{
  EntFoundRow *row = NULL;

  for (int i = 0; (row = row_at (self, i)); i++)
    if (g_str_equal (gtk_widget_get_name (GTK_WIDGET (row)), id))
      return row;
  row = g_object_new (ENT_TYPE_FOUND_ROW, "name", id, NULL);
  row->arrival = self->arrivals++;
  gtk_list_box_append (self->rows, GTK_WIDGET (row));
  return row;
}

void
ent_found_list_show (EntFoundList *self, const GArray *offers)
{
  self->round++;
  for (guint i = 0; i < offers->len; i++) {
    const EntOffer *offer = &g_array_index (offers, EntOffer, i);
    EntFoundRow *row = row_for (self, offer->found->id);

    row->round = self->round;
    fill_row (row, offer);
  }
  for (int i = 0; row_at (self, i);) {
    if (row_at (self, i)->round == self->round)
      i++;
    else
      gtk_list_box_remove (self->rows, GTK_WIDGET (row_at (self, i)));
  }
  gtk_widget_set_visible (GTK_WIDGET (self), offers->len > 0);
}

static void
on_activated (EntFoundList *self, EntFoundRow *row)
{
  g_signal_emit_by_name (self, "chosen", gtk_widget_get_name (GTK_WIDGET (row)), row->type,
                         row->module);
}

static void
ent_found_list_class_init (EntFoundListClass *klass)
{
  g_signal_new ("chosen", ENT_TYPE_FOUND_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                3, G_TYPE_STRING, G_TYPE_INT, G_TYPE_POINTER);
}

static void
ent_found_list_init (EntFoundList *self)
{
  self->rows = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->rows), "boxed-list");
  gtk_list_box_set_sort_func (self->rows, compare_rows, NULL, NULL);
  ent_listen (self->rows, "row-activated", G_CALLBACK (on_activated), self);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->rows));
}
