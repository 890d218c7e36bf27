/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/signal-choices.h"

#include <glib/gi18n-lib.h>

#include "analysis/inputs.h"
#include "app/plot/strip.h"
#include "app/widgets.h"
#include "core/text.h"

/* A drop-down's items each carry the option's value; the first, for automatic, has none. */
#define VALUE "ent-value"

struct _EntSignalChoices {
  GtkPopover parent_instance;
  GtkDropDown *first_sensor;
  GtkDropDown *second_sensor;
  GtkDropDown *site;
  GtkDropDown *breath;
  GtkDropDown *breath_sensor;
  GtkCheckButton *invert;
  GtkCheckButton *quadruped;
  EntDocument *document;
  gboolean heeded; /* not while the choices are being filled in */
};

G_DEFINE_FINAL_TYPE (EntSignalChoices, ent_signal_choices, GTK_TYPE_POPOVER)

static void
offer (GtkDropDown *choice, const char *label, const char *value)
{
  g_autofree char *printable = ent_printable (label);
  g_autoptr (GtkStringObject) item = gtk_string_object_new (printable);

  if (!gtk_drop_down_get_model (choice)) {
    g_autoptr (GListStore) items = g_list_store_new (GTK_TYPE_STRING_OBJECT);

    gtk_drop_down_set_model (choice, G_LIST_MODEL (items));
  }
  g_object_set_data_full (G_OBJECT (item), VALUE, g_strdup (value), g_free);
  g_list_store_append (G_LIST_STORE (gtk_drop_down_get_model (choice)), item);
}

/* A value from the session's notes that is not on offer is added as it is written. */
static void
select_value (GtkDropDown *choice, const char *value)
{
  GListModel *items = gtk_drop_down_get_model (choice);
  guint index = 0;

  for (; index < g_list_model_get_n_items (items); index++) {
    g_autoptr (GObject) item = g_list_model_get_item (items, index);

    if (g_strcmp0 (g_object_get_data (item, VALUE), value) == 0)
      break;
  }
  if (index == g_list_model_get_n_items (items))
    offer (choice, value, value);
  gtk_drop_down_set_selected (choice, index);
}

static const char *
selected_value (GtkDropDown *choice)
{
  return g_object_get_data (gtk_drop_down_get_selected_item (choice), VALUE);
}

static const EntChannel *
curve_channel (const EntCurve *curve)
{
  return ent_stream_channel (curve->stream, curve->channel);
}

static void
offer_sensor (EntSignalChoices *self, const char *title, const char *channels)
{
  g_autofree char *label = g_strdelimit (g_strdup (title), "=", '-');
  g_autofree char *value = g_strdup_printf ("%s=%s", label, channels);

  offer (self->first_sensor, title, value);
  offer (self->second_sensor, title, value);
}

static void
offer_strip (EntSignalChoices *self, const EntRecording *recording, const EntStrip *strip)
{
  const char *kind = curve_channel (ent_strip_curve (strip, 0))->kind;
  gboolean may_step =
      g_str_equal (kind, ENT_KIND_ACCELERATION) || g_str_equal (kind, ENT_KIND_OTHER);
  g_auto (GStrv) names = g_new0 (char *, strip->curves->len + 1);

  for (guint i = 0; i < strip->curves->len; i++) {
    const EntCurve *curve = ent_strip_curve (strip, i);

    names[i] = ent_input_name (recording, (EntInput){ curve->stream, curve->channel });
  }
  if (may_step && strip->curves->len == 3) {
    g_autofree char *axes = g_strjoinv (",", names);

    offer_sensor (self, strip->title, axes);
  }
  for (guint i = 0; i < strip->curves->len; i++) {
    const EntChannel *channel = curve_channel (ent_strip_curve (strip, i));
    g_autofree char *title = *channel->label ? ent_channel_title (channel) : g_strdup (names[i]);

    if (may_step)
      offer_sensor (self, title, names[i]);
    offer (self->breath, title, names[i]);
  }
}

static void
offer_all (EntSignalChoices *self, EntRecording *recording)
{
  g_autoptr (GPtrArray) strips = ent_strips_new ();

  offer (self->first_sensor, _ ("Automatic"), NULL);
  offer (self->second_sensor, _ ("None"), NULL);
  offer (self->site, _ ("Automatic"), NULL);
  offer (self->site, _ ("Foot or ankle"), "foot");
  offer (self->site, _ ("Trunk"), "trunk");
  offer (self->breath, _ ("Automatic"), NULL);
  offer (self->breath_sensor, _ ("Automatic"), NULL);
  offer (self->breath_sensor, _ ("Airflow"), "flow");
  offer (self->breath_sensor, _ ("Belt or volume"), "belt");

  for (guint i = 0; i < recording->streams->len; i++)
    ent_strips_add_stream (strips, ent_recording_stream (recording, i));
  for (guint i = 0; i < strips->len; i++)
    offer_strip (self, recording, strips->pdata[i]);
}

static void
assign (EntSettings *options, const char *key, const char *value)
{
  ent_settings_reset (options, key);
  if (value)
    ent_settings_set (options, key, value, NULL);
}

static void
on_sensors_chosen (EntSignalChoices *self)
{
  if (!self->heeded)
    return;

  EntSettings *options = ent_document_options (self->document);
  const char *first = selected_value (self->first_sensor);
  const char *second = selected_value (self->second_sensor);

  assign (options, "acc", first);
  if (first && second && !g_str_equal (first, second))
    ent_settings_set (options, "acc", second, NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->second_sensor), first != NULL);
  ent_document_commit (self->document);
}

static void
on_chosen (EntSignalChoices *self)
{
  if (!self->heeded)
    return;

  EntSettings *options = ent_document_options (self->document);
  assign (options, "site", selected_value (self->site));
  assign (options, "gait", gtk_check_button_get_active (self->quadruped) ? "quadruped" : NULL);
  assign (options, "breath", selected_value (self->breath));
  assign (options, "sensor", selected_value (self->breath_sensor));
  assign (options, "invert", gtk_check_button_get_active (self->invert) ? "true" : NULL);
  ent_document_commit (self->document);
}

static void
ent_signal_choices_dispose (GObject *object)
{
  ENT_SIGNAL_CHOICES (object)->heeded = FALSE;
  g_clear_object (&ENT_SIGNAL_CHOICES (object)->document);
  G_OBJECT_CLASS (ent_signal_choices_parent_class)->dispose (object);
}

static void
ent_signal_choices_class_init (EntSignalChoicesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = ent_signal_choices_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("signal-choices.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, first_sensor);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, second_sensor);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, site);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, breath);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, breath_sensor);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, invert);
  gtk_widget_class_bind_template_child (widget_class, EntSignalChoices, quadruped);
  gtk_widget_class_bind_template_callback (widget_class, on_sensors_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
ent_signal_choices_init (EntSignalChoices *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
refresh (EntSignalChoices *self)
{
  const EntSettings *options = ent_document_options (self->document);
  const char *const *sensors = ent_settings_assigned (options, "acc");

  self->heeded = FALSE;
  select_value (self->first_sensor, sensors ? sensors[0] : NULL);
  select_value (self->second_sensor, sensors ? sensors[1] : NULL);
  select_value (self->site, ent_settings_text (options, "site"));
  select_value (self->breath, ent_settings_text (options, "breath"));
  select_value (self->breath_sensor, ent_settings_text (options, "sensor"));
  gtk_check_button_set_active (self->invert, ent_settings_flag (options, "invert"));
  gtk_widget_set_sensitive (GTK_WIDGET (self->second_sensor), sensors != NULL);
  gtk_check_button_set_active (self->quadruped,
                               g_strcmp0 (ent_settings_text (options, "gait"), "quadruped") == 0);
  self->heeded = TRUE;
}

void
ent_signal_choices_set_document (EntSignalChoices *self, EntDocument *document)
{
  self->document = g_object_ref (document);
  offer_all (self, ent_document_recording (document));
  refresh (self);
  ent_listen (document, "edited", G_CALLBACK (refresh), self);
}
