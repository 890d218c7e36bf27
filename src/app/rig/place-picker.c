/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/rig/place-picker.h"

#include <glib/gi18n-lib.h>

#include "acquire/matching.h"
#include "acquire/modules.h"
#include "app/rig/finder.h"
#include "app/rig/found-list.h"
#include "app/widgets.h"
#include "core/text.h"

/* One of the two ways to reach a device. */
typedef struct {
  EntSettingType type;
  EntFinder *finder;
  const EntSettingSpec *spec; /* NULL if this device is not reached so */
  char *typed;
} Way;

enum {
  SERIAL,
  BLUETOOTH,
  N_WAYS
};

struct _EntPlacePicker {
  GtkBox parent_instance;
  GtkWidget *connection;
  GtkWidget *ways;
  GtkToggleButton *by_bluetooth;
  GtkToggleButton *by_serial;
  GtkWidget *place_row;
  GtkWidget *place_entry;
  EntFoundList *candidates;
  GtkSpinner *spinner;
  GtkLabel *search_state;
  GtkToggleButton *show_others;
  GtkWidget *nearby;
  EntFoundList *recognised;
  EntRig *rig;
  const EntModule *module;
  char *edited;           /* the name of the device, unless it is new */
  gboolean module_chosen; /* it is no longer the one that the dialog started with */
  gboolean suggests;
  Way all_ways[N_WAYS];
};

G_DEFINE_FINAL_TYPE (EntPlacePicker, ent_place_picker, GTK_TYPE_BOX)

static Way *
current_way (EntPlacePicker *self)
{
  return &self->all_ways[gtk_toggle_button_get_active (self->by_bluetooth) ? BLUETOOTH : SERIAL];
}

static gboolean
is_same_place (const Way *way, const char *place, const char *id)
{
  return place && (way->type == ENT_SETTING_SERIAL ? strcmp : g_ascii_strcasecmp) (place, id) == 0;
}

/* The other device of the rig that is at this place, or NULL. */
static const char *
find_user (EntPlacePicker *self, const Way *way, const char *id)
{
  const GPtrArray *devices = ent_rig_setup (self->rig)->devices;

  for (guint i = 0; i < devices->len; i++) {
    const EntDeviceConfig *other = devices->pdata[i];
    const EntSettingSpec *spec = ent_module_setting_of_type (other->module, way->type);

    if (spec && !other->simulated && g_strcmp0 (other->name, self->edited) != 0 &&
        is_same_place (way, ent_settings_text (other->settings, spec->key), id))
      return other->name;
  }
  return NULL;
}

static void
show_search_state (EntPlacePicker *self, const Way *way, guint n_offers, guint n_others)
{
  const char *problem = ent_finder_problem (way->finder);
  gboolean wireless = way->type == ENT_SETTING_BLUETOOTH;
  const char *hint = wireless ? _ ("Searching. Switch the device on and bring it near.")
                              : _ ("No port found. Plug the device in.");
  const char *busy = wireless ? _ ("Searching…") : _ ("Ports appear as they are plugged in.");
  g_autofree char *others = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "Show %u _Other", "Show %u _Others", n_others), n_others);

  ent_label_show (self->search_state, problem ? problem : n_offers > 0 ? busy : hint);
  ent_widget_set_style (GTK_WIDGET (self->search_state), "dim-label", !problem);
  ent_widget_set_style (GTK_WIDGET (self->search_state), "remark", problem != NULL);
  ent_widget_set_style (GTK_WIDGET (self->search_state), "caution", problem != NULL);
  g_object_set (self->spinner, "visible", wireless && !problem, "spinning", wireless && !problem,
                NULL);
  g_object_set (self->show_others, "label", others, "visible", n_others > 0, NULL);
}

static void
show_candidates (EntPlacePicker *self, const Way *way)
{
  const GPtrArray *all = ent_finder_found (way->finder);
  g_autoptr (GArray) offers = g_array_new (FALSE, FALSE, sizeof (EntOffer));
  g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);
  guint n_others = 0;

  for (guint i = 0; i < all->len; i++) {
    const EntFound *found = all->pdata[i];
    const char *user = find_user (self, way, found->id);
    char *remark = user ? g_strdup_printf (_ ("In use by “%s”"), user) : NULL;
    EntOffer offer = { found,
                       way->type,
                       self->module,
                       remark,
                       way->spec->choices && !ent_found_matches (found, way->spec->choices),
                       is_same_place (way, way->typed, found->id) };
    /* Ports are few, and an adapter hides what is behind it. */
    gboolean on_request = offer.unlikely && !offer.chosen && way->type == ENT_SETTING_BLUETOOTH;

    g_ptr_array_add (remarks, remark);
    n_others += on_request;
    if (!on_request || gtk_toggle_button_get_active (self->show_others))
      g_array_append_val (offers, offer);
  }
  ent_found_list_show (self->candidates, offers);
  show_search_state (self, way, offers->len, n_others);
}

static void
add_recognised (EntPlacePicker *self, const Way *way, GArray *offers)
{
  const GPtrArray *all = ent_finder_found (way->finder);

  for (guint i = 0; i < all->len; i++) {
    const EntFound *found = all->pdata[i];
    g_autoptr (GPtrArray) modules = ent_modules_matching (found, way->type);
    gboolean is_candidate =
        way == current_way (self) && g_ptr_array_find (modules, self->module, NULL);

    if (modules->len > 0 && !is_candidate && !find_user (self, way, found->id)) {
      const EntModule *module = modules->pdata[0];
      EntOffer offer = { found, way->type, module, ent_module_translate (module, module->title) };

      g_array_append_val (offers, offer);
    }
  }
}

static void
refresh (EntPlacePicker *self)
{
  g_autoptr (GArray) offers = g_array_new (FALSE, FALSE, sizeof (EntOffer));
  const Way *way = current_way (self);

  if (way->spec)
    show_candidates (self, way);
  for (guint i = 0; self->suggests && !*way->typed && i < N_WAYS; i++)
    add_recognised (self, &self->all_ways[i], offers);
  ent_found_list_show (self->recognised, offers);
  gtk_widget_set_visible (self->connection, way->spec != NULL);
  gtk_widget_set_visible (self->nearby, offers->len > 0);
  gtk_widget_set_visible (GTK_WIDGET (self), way->spec || offers->len > 0);
}

static void
show_refusal (EntPlacePicker *self, const char *refusal)
{
  const EntSettingSpec *spec = current_way (self)->spec;
  const char *help = spec && spec->help ? ent_module_translate (self->module, spec->help) : "";
  g_autofree char *subtitle = ent_printable (refusal ? refusal : help);

  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->place_row), subtitle);
  ent_widget_set_style (self->place_row, "refused", refusal != NULL);
  ent_widget_set_style (self->place_entry, "error", refusal != NULL);
}

static void
on_typed (EntPlacePicker *self)
{
  Way *way = current_way (self);

  g_free (way->typed);
  way->typed = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->place_entry))));
  show_refusal (self, NULL);
  refresh (self);
}

static void
on_way_changed (EntPlacePicker *self)
{
  const Way *way = current_way (self);
  gboolean wireless = way->type == ENT_SETTING_BLUETOOTH;
  g_autofree char *typed = g_strdup (way->typed);

  /* A search takes air time from the devices that are being recorded, so only if it is asked for.
   */
  for (guint i = 0; i < N_WAYS; i++)
    ent_finder_set_active (self->all_ways[i].finder,
                           (way == &self->all_ways[i] && way->spec) ||
                               (self->suggests && !ent_rig_is_recording (self->rig)));
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->place_row),
                                 wireless ? _ ("Bluetooth address") : _ ("Serial port"));
  gtk_entry_set_placeholder_text (GTK_ENTRY (self->place_entry), _ ("Choose below, or type"));
  gtk_editable_set_text (GTK_EDITABLE (self->place_entry), typed ? typed : "");
  on_typed (self);
  g_signal_emit_by_name (self, "way-changed");
}

static void
on_chosen (EntPlacePicker *self, const char *id, EntSettingType type, const EntModule *module)
{
  if (module != self->module)
    g_signal_emit_by_name (self, "recognised", module);
  gtk_toggle_button_set_active (type == ENT_SETTING_SERIAL ? self->by_serial : self->by_bluetooth,
                                TRUE);
  gtk_editable_set_text (GTK_EDITABLE (self->place_entry), id);
  /* So that Enter adds the device. */
  gtk_widget_grab_focus (self->place_entry);
  gtk_editable_set_position (GTK_EDITABLE (self->place_entry), -1);
}

void
ent_place_picker_show (EntPlacePicker *self, EntRig *rig, const EntDeviceConfig *config,
                       gboolean is_new)
{
  const Way *serial = &self->all_ways[SERIAL];
  const Way *bluetooth = &self->all_ways[BLUETOOTH];

  self->rig = rig;
  self->module_chosen |= self->module && self->module != config->module;
  self->module = config->module;
  self->suggests = is_new && !config->simulated && !self->module_chosen;
  g_free (self->edited);
  self->edited = is_new ? NULL : g_strdup (config->name);
  for (Way *way = self->all_ways; way < self->all_ways + N_WAYS; way++) {
    way->spec = config->simulated ? NULL : ent_module_setting_of_type (config->module, way->type);
    g_free (way->typed);
    way->typed = way->spec ? g_strdup (ent_settings_text (config->settings, way->spec->key)) : NULL;
  }
  gtk_widget_set_visible (self->ways, serial->spec && bluetooth->spec);
  gtk_toggle_button_set_active (
      bluetooth->spec && !serial->typed ? self->by_bluetooth : self->by_serial, TRUE);
  on_way_changed (self);
}

gboolean
ent_place_picker_uses_bluetooth (EntPlacePicker *self)
{
  return current_way (self)->spec && current_way (self)->type == ENT_SETTING_BLUETOOTH;
}

void
ent_place_picker_keep (EntPlacePicker *self, EntSettings *settings)
{
  const Way *way = current_way (self);

  for (guint i = 0; i < N_WAYS; i++)
    if (self->all_ways[i].spec)
      ent_settings_reset (settings, self->all_ways[i].spec->key);
  if (way->spec && *way->typed)
    ent_settings_set (settings, way->spec->key, way->typed, NULL);
}

static gboolean
assign (EntPlacePicker *self, const Way *way, EntSettings *settings, GError **error)
{
  const char *user = find_user (self, way, way->typed);

  if (*way->typed && user)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("“%s” uses this already. Choose another."), user);
  if (*way->typed)
    return ent_settings_set (settings, way->spec->key, way->typed, error);

  /* Such a module may reach its device through the network, or by what its file says. */
  return ent_module_setting_of_type (self->module, ENT_SETTING_PORT) ||
         ent_module_setting_of_type (self->module, ENT_SETTING_FILE) ||
         ent_fail (error, ENT_ERROR_USAGE, _ ("Choose one from the list, or type it here."));
}

gboolean
ent_place_picker_apply (EntPlacePicker *self, EntSettings *settings)
{
  const Way *way = current_way (self);
  g_autoptr (GError) error = NULL;

  ent_place_picker_keep (self, settings);
  if (!way->spec || assign (self, way, settings, &error))
    return TRUE;
  show_refusal (self, error->message);
  gtk_widget_grab_focus (self->place_entry);
  return FALSE;
}

/* A closed dialog may linger, and the search must not. */
static void
ent_place_picker_unrealize (GtkWidget *widget)
{
  for (guint i = 0; i < N_WAYS; i++)
    ent_finder_set_active (ENT_PLACE_PICKER (widget)->all_ways[i].finder, FALSE);
  GTK_WIDGET_CLASS (ent_place_picker_parent_class)->unrealize (widget);
}

static void
ent_place_picker_finalize (GObject *object)
{
  EntPlacePicker *self = ENT_PLACE_PICKER (object);

  for (guint i = 0; i < N_WAYS; i++) {
    g_object_unref (self->all_ways[i].finder);
    g_free (self->all_ways[i].typed);
  }
  g_free (self->edited);
  G_OBJECT_CLASS (ent_place_picker_parent_class)->finalize (object);
}

static void
ent_place_picker_class_init (EntPlacePickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = ent_place_picker_finalize;
  g_signal_new ("way-changed", ENT_TYPE_PLACE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("recognised", ENT_TYPE_PLACE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_type_ensure (ENT_TYPE_FOUND_LIST);
  gtk_widget_class_set_template_from_resource (widget_class, ENT_RESOURCE ("place-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, connection);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, ways);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, by_bluetooth);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, by_serial);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, place_row);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, place_entry);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, candidates);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, spinner);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, search_state);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, show_others);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, nearby);
  gtk_widget_class_bind_template_child (widget_class, EntPlacePicker, recognised);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_way_changed);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  widget_class->unrealize = ent_place_picker_unrealize;
}

static void
ent_place_picker_init (EntPlacePicker *self)
{
  self->all_ways[SERIAL].type = ENT_SETTING_SERIAL;
  self->all_ways[BLUETOOTH].type = ENT_SETTING_BLUETOOTH;
  for (Way *way = self->all_ways; way < self->all_ways + N_WAYS; way++) {
    way->finder = ent_finder_new (way->type);
    ent_listen (way->finder, "changed", G_CALLBACK (refresh), self);
  }
  gtk_widget_init_template (GTK_WIDGET (self));
}
