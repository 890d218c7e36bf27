/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/number-entry.h"

#include <math.h>

#include "core/text.h"

struct _EntNumberEntry {
  GtkEntry parent_instance;
  char *shown;
};

G_DEFINE_FINAL_TYPE (EntNumberEntry, ent_number_entry, GTK_TYPE_ENTRY)

static gboolean
parse (const char *typed, double *value)
{
  g_autofree char *text = g_strdelimit (g_strstrip (g_strdup (typed)), ",", '.');
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);

  *value = parts[0] ? 0 : NAN;
  for (guint i = 0; parts[i]; i++) {
    double part = 0;

    if (!ent_parse_number (parts[i], &part) || (parts[1] && signbit (part)))
      return FALSE;
    *value = 60 * *value + part;
  }
  return !isinf (*value);
}

static void
restore (EntNumberEntry *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self), self->shown);
  gtk_widget_remove_css_class (GTK_WIDGET (self), "error");
}

static void
on_activate (EntNumberEntry *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self));
  gboolean taken = g_str_equal (text, self->shown);
  double value = 0;

  if (!taken && parse (text, &value))
    g_signal_emit_by_name (self, "entered", value, &taken);
  if (taken) {
    restore (self);
  } else {
    gtk_widget_add_css_class (GTK_WIDGET (self), "error");
    gtk_widget_error_bell (GTK_WIDGET (self));
  }
}

static void
on_left (EntNumberEntry *self)
{
  g_autoptr (EntNumberEntry) held = g_object_ref (self);

  if (gtk_widget_get_mapped (GTK_WIDGET (held)) &&
      !g_str_equal (gtk_editable_get_text (GTK_EDITABLE (held)), held->shown)) {
    on_activate (held);
    restore (held);
  }
}

static void
ent_number_entry_finalize (GObject *object)
{
  g_free (ENT_NUMBER_ENTRY (object)->shown);
  G_OBJECT_CLASS (ent_number_entry_parent_class)->finalize (object);
}

static void
ent_number_entry_class_init (EntNumberEntryClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_number_entry_finalize;
  g_signal_new ("entered", ENT_TYPE_NUMBER_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_BOOLEAN, 1, G_TYPE_DOUBLE);
}

static void
ent_number_entry_init (EntNumberEntry *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->shown = g_strdup ("");
  g_object_set (self, "width-chars", 7, "max-width-chars", 7, "xalign", 1.0F, "valign",
                GTK_ALIGN_CENTER, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, "enable-undo", FALSE,
                NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "numeric");
  g_signal_connect (self, "activate", G_CALLBACK (on_activate), NULL);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_left), self);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
}

void
ent_number_entry_show (EntNumberEntry *self, double value, int decimals)
{
  g_autofree char *text = isnan (value) ? g_strdup ("") : ent_format_fixed (value, decimals);

  if (g_str_equal (text, self->shown))
    return;
  g_free (self->shown);
  self->shown = g_steal_pointer (&text);
  restore (self);
}
