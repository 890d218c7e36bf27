/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/belt-board.h"

#include <glib/gi18n-lib.h>

#include "app/live/belt-tile.h"
#include "app/rig/form-dialog.h"
#include "app/widgets.h"

#define MOST_COLUMNS 4
/* A chest and an abdomen belt are one subject, better seen among the strips. */
#define FEWEST_FOR_BOARD 3

struct _EntBeltBoard {
  GtkBox parent_instance;
  GtkToggleButton *board_button;
  GtkToggleButton *strips_button;
  GtkLabel *limits;
  GtkWidget *scroller;
  GtkGrid *tiles;
  EntStation *station;
  EntBelts *belts; /* the station's */
  guint n_columns;
  gboolean chosen; /* the operator has picked the board or the strips */
};

G_DEFINE_FINAL_TYPE (EntBeltBoard, ent_belt_board, GTK_TYPE_BOX)

static void
show_tiles (EntBeltBoard *self)
{
  for (guint i = 0; i < ent_belts_count (self->belts); i++) {
    GtkWidget *tile = gtk_grid_get_child_at (self->tiles, (int) (i % self->n_columns),
                                             (int) (i / self->n_columns));

    ent_belt_tile_show (ENT_BELT_TILE (tile), ent_belts_get (self->belts, i));
  }
}

static void
arrange (EntBeltBoard *self)
{
  guint count = ent_belts_count (self->belts);

  for (GtkWidget *tile; (tile = gtk_widget_get_first_child (GTK_WIDGET (self->tiles)));)
    gtk_grid_remove (self->tiles, tile);
  self->n_columns = CLAMP ((guint) lround (sqrt (count)), 1, MOST_COLUMNS);
  for (guint i = 0; i < count; i++)
    gtk_grid_attach (self->tiles, g_object_new (ENT_TYPE_BELT_TILE, NULL),
                     (int) (i % self->n_columns), (int) (i / self->n_columns), 1, 1);
  self->chosen &= count > 0;
  if (!self->chosen)
    gtk_toggle_button_set_active (
        count >= FEWEST_FOR_BOARD ? self->board_button : self->strips_button, TRUE);
  gtk_widget_set_visible (GTK_WIDGET (self), count > 0);
  show_tiles (self);
}

static void
on_chosen (EntBeltBoard *self)
{
  self->chosen = TRUE;
}

static void
show_limits (EntBeltBoard *self)
{
  const EntSettings *limits = ent_belts_limits (self->belts);
  g_autoptr (GString) text = g_string_new (NULL);

  if (ent_settings_flag (limits, "alert-apnoea"))
    g_string_printf (text, _ ("Pause %g s"), ent_settings_number (limits, "apnoea"));
  else
    g_string_assign (text, _ ("Pause alert off"));
  g_string_append (text, " · ");
  if (ent_settings_flag (limits, "alert-rate"))
    g_string_append_printf (text, _ ("Rate %g–%g"), ent_settings_number (limits, "rate-low"),
                            ent_settings_number (limits, "rate-high"));
  else
    g_string_append (text, _ ("Rate alert off"));
  if (!ent_settings_flag (limits, "alert-fit"))
    g_string_append_printf (text, " · %s", _ ("Fit alert off"));
  if (!ent_settings_flag (limits, "alert-lost"))
    g_string_append_printf (text, " · %s", _ ("Loss alert off"));
  ent_label_show (self->limits, text->str);
}

static void
on_limits_applied (EntBeltBoard *self, EntFormDialog *dialog)
{
  const EntSettings *limits = ent_form_dialog_settings (dialog, 0);
  g_autoptr (GError) error = NULL;

  if (ent_settings_number (limits, "rate-low") >= ent_settings_number (limits, "rate-high"))
    ent_fail (&error, ENT_ERROR_USAGE,
              _ ("The belt alerts were not changed: the lowest rate must be under the highest."));
  else if (!ent_belts_set_limits (self->belts, limits, &error))
    g_prefix_error_literal (&error, _ ("The belt alerts will not be remembered. "));
  if (error)
    g_signal_emit_by_name (self->station, "error", error->message);
  show_limits (self);
}

static void
edit_limits (GtkWidget *widget, const char *action, GVariant *parameter)
{
  EntBeltBoard *self = ENT_BELT_BOARD (widget);
  EntFormDialog *dialog =
      ent_form_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), _ ("Belt Alerts"));

  ent_form_dialog_add (dialog, _ ("For Every Belt"),
                       _ ("Entrain is not a medical monitor. Never rely on these alerts for "
                          "anyone’s safety."),
                       ent_belts_limits (self->belts));
  ent_listen (dialog, "applied", G_CALLBACK (on_limits_applied), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
ent_belt_board_finalize (GObject *object)
{
  g_clear_object (&ENT_BELT_BOARD (object)->station);
  G_OBJECT_CLASS (ent_belt_board_parent_class)->finalize (object);
}

static void
ent_belt_board_class_init (EntBeltBoardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_belt_board_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("belt-board.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntBeltBoard, board_button);
  gtk_widget_class_bind_template_child (widget_class, EntBeltBoard, strips_button);
  gtk_widget_class_bind_template_child (widget_class, EntBeltBoard, limits);
  gtk_widget_class_bind_template_child (widget_class, EntBeltBoard, scroller);
  gtk_widget_class_bind_template_child (widget_class, EntBeltBoard, tiles);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_install_action (widget_class, "board.limits", NULL, edit_limits);
}

static void
ent_belt_board_init (EntBeltBoard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ent_belt_board_set_station (EntBeltBoard *self, EntStation *station, GtkWidget *strips)
{
  self->station = g_object_ref (station);
  self->belts = ent_station_belts (station);
  g_object_bind_property (self->scroller, "visible", strips, "visible", G_BINDING_INVERT_BOOLEAN);
  ent_listen (self->belts, "rearranged", G_CALLBACK (arrange), self);
  ent_listen (self->belts, "changed", G_CALLBACK (show_tiles), self);
  show_limits (self);
  arrange (self);
}
