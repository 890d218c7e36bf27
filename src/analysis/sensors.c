/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/sensors.h"

#include <glib/gi18n-lib.h>

#include "analysis/workspace.h"
#include "core/error.h"
#include "core/text.h"

#define WORD(words) "(?<![a-z])(" words ")(?![a-z])"

/* English, German and Spanish, whichever language the program speaks. */
static const struct {
  EntSite site;
  const char *pattern;
} site_words[] = {
  { ENT_SITE_FOOT, "foot|feet|ankle|heel|shank|tibia|shoe|hoof|" WORD ("shin|toe|paw") },
  { ENT_SITE_TRUNK, "trunk|sacr|pelvi|lumbar|waist|chest|stern|torso|thora|" WORD ("hip|back") },
  { ENT_SITE_ELSEWHERE, "wrist|forearm|thigh|" WORD ("arm|hand|head") },
  { ENT_SITE_FOOT, "fuß|fuss|knöchel|sprunggelenk|ferse|unterschenkel|schienbein|schuh" },
  { ENT_SITE_TRUNK, "rumpf|kreuzbein|becken|hüfte|brust|" WORD ("rücken") },
  { ENT_SITE_ELSEWHERE, "handgelenk|unterarm|oberarm|oberschenkel|" WORD ("kopf") },
  { ENT_SITE_FOOT, "tobillo|talón|espinilla|zapat|" WORD ("pie|pata") },
  { ENT_SITE_TRUNK, "tronco|cadera|cintura|pecho|tórax|espalda" },
  { ENT_SITE_ELSEWHERE, "muñeca|brazo|muslo|cabeza|" WORD ("mano") },
};

static void
sensor_clear (gpointer data)
{
  g_free (((EntSensor *) data)->label);
}

static EntSite
site_in_words (const EntSensor *sensor)
{
  for (gsize i = 0; i < G_N_ELEMENTS (site_words); i++)
    if (g_regex_match_simple (site_words[i].pattern, sensor->label, G_REGEX_CASELESS, 0))
      return site_words[i].site;
  for (gsize i = 0; i < G_N_ELEMENTS (site_words); i++)
    if (ent_input_mentions (sensor->axes[0], site_words[i].pattern))
      return site_words[i].site;
  return ENT_SITE_UNKNOWN;
}

static char *
default_label (EntInput input)
{
  const EntChannel *channel = ent_input_channel (input);
  g_autofree char *sensor = ent_channel_sensor (channel, NULL);

  return ent_printable (*channel->label ? channel->label : *sensor ? sensor : input.stream->name);
}

/* `names` is up to three channels, or a name for all the axes of a sensor. */
static gboolean
find_axes (const EntRecording *recording, const char *names, EntSensor *sensor, GError **error)
{
  g_autoptr (GArray) whole = ent_inputs_named (recording, names);
  g_auto (GStrv) parts = g_strsplit (names, ",", -1);
  const EntInput *found = (const EntInput *) whole->data;

  if (whole->len == 1 ||
      (whole->len > 1 && whole->len <= 3 &&
       !g_str_equal (ent_input_channel (found[0])->name, ent_input_channel (found[1])->name))) {
    for (; sensor->n_axes < whole->len; sensor->n_axes++)
      sensor->axes[sensor->n_axes] = found[sensor->n_axes];
    return TRUE;
  }
  if (!parts[0] || g_strv_length (parts) > 3) {
    ent_fail (error, ENT_ERROR_USAGE,
              _ ("--acc takes one to three channels, as LABEL=X,Y,Z, not “%s”"), names);
    return FALSE;
  }
  for (; parts[sensor->n_axes]; sensor->n_axes++)
    if (!ent_input_find (recording, g_strstrip (parts[sensor->n_axes]),
                         &sensor->axes[sensor->n_axes], error))
      return FALSE;
  return TRUE;
}

static gboolean
add_named (const EntRecording *recording, const char *text, GArray *sensors, GError **error)
{
  const char *equals = strchr (text, '=');
  EntSensor sensor = { NULL };

  if (!find_axes (recording, equals ? equals + 1 : text, &sensor, error))
    return FALSE;
  g_assert (sensor.n_axes > 0);
  sensor.label =
      equals && equals > text ? g_strndup (text, equals - text) : default_label (sensor.axes[0]);
  g_array_append_val (sensors, sensor);
  return TRUE;
}

/* Axes in different streams belong together only if each is alone there, as in mono WAV files. */
static gboolean
is_further_axis (const EntSensor *sensor, EntInput input)
{
  char axis = 0;
  g_autofree char *name = ent_channel_sensor (ent_input_channel (input), &axis);

  for (guint a = 0; a < sensor->n_axes; a++) {
    EntInput other = sensor->axes[a];
    char other_axis = 0;
    g_autofree char *other_name = ent_channel_sensor (ent_input_channel (other), &other_axis);

    if (!axis || !other_axis || axis == other_axis || !g_str_equal (name, other_name) ||
        (other.stream != input.stream &&
         other.stream->channels->len + input.stream->channels->len > 2))
      return FALSE;
  }
  return TRUE;
}

static gboolean
add_found (const EntRecording *recording, GArray *sensors, GError **error)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, ENT_KIND_ACCELERATION);

  for (guint i = 0; i < inputs->len; i++) {
    EntInput input = g_array_index (inputs, EntInput, i);
    guint s = 0;

    while (s < sensors->len && !is_further_axis (&g_array_index (sensors, EntSensor, s), input))
      s++;
    if (s == sensors->len)
      g_array_append_vals (sensors, &(EntSensor){ .label = default_label (input) }, 1);

    EntSensor *sensor = &g_array_index (sensors, EntSensor, s);

    sensor->axes[sensor->n_axes++] = input;
  }
  if (sensors->len > 0)
    return TRUE;

  g_autoptr (GArray) all = ent_inputs_of_kind (recording, NULL);
  g_autofree char *list = ent_inputs_list (recording, (EntInput *) all->data, all->len);

  return ent_fail (error, ENT_ERROR_INPUT,
                   _ ("No channel is known to hold acceleration. Name the axes with "
                      "--acc LABEL=X,Y,Z. The channels are: %s"),
                   list);
}

/* --site speaks for every sensor, but for those that were found with another site in their name
 * next to some that were not. */
static void
set_sites (GArray *sensors, const char *option, gboolean named)
{
  EntSite wanted = g_strcmp0 (option, "trunk") == 0 ? ENT_SITE_TRUNK : ENT_SITE_FOOT;
  gboolean any_fits = FALSE;

  for (guint s = 0; s < sensors->len; s++) {
    EntSensor *sensor = &g_array_index (sensors, EntSensor, s);

    sensor->site = site_in_words (sensor);
    any_fits |= sensor->site == wanted || sensor->site == ENT_SITE_UNKNOWN;
  }
  for (guint s = 0; option && s < sensors->len; s++) {
    EntSensor *sensor = &g_array_index (sensors, EntSensor, s);

    if (named || !any_fits || sensor->site == ENT_SITE_UNKNOWN)
      sensor->site = wanted;
  }
}

GArray *
ent_choose_sensors (const EntJob *job, GError **error)
{
  const EntRecording *recording = ent_workspace_recording (job->workspace);
  const char *const *named = ent_settings_assigned (job->options, "acc");
  g_autoptr (GArray) sensors = g_array_new (FALSE, FALSE, sizeof (EntSensor));

  g_array_set_clear_func (sensors, sensor_clear);
  for (guint i = 0; named && named[i]; i++)
    if (!add_named (recording, named[i], sensors, error))
      return NULL;
  if (!named && !add_found (recording, sensors, error))
    return NULL;
  set_sites (sensors, ent_settings_text (job->options, "site"), named != NULL);
  return g_steal_pointer (&sensors);
}

char *
ent_sensor_trace_key (const EntSensor *sensor)
{
  EntInput first = { sensor->axes->stream, 0 };

  while (first.index < sensor->axes->index &&
         !is_further_axis (&(EntSensor){ .axes = { sensor->axes[0] }, .n_axes = 1 }, first))
    first.index++;
  return ent_trace_key ("step", first.stream, first.index);
}

gboolean
ent_has_acceleration (const EntRecording *recording)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, ENT_KIND_ACCELERATION);

  return inputs->len > 0;
}
