/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/settings.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/error.h"
#include "core/text.h"

struct _EntSettings {
  GPtrArray *specs;
  GHashTable *assigned; /* the spec's key → GStrv */
};

static const char *const yes_words[] = { "true", "yes", "on", "1", NULL };
static const char *const no_words[] = { "false", "no", "off", "0", NULL };

EntSettings *
ent_settings_new (const EntSettingSpec *specs)
{
  EntSettings *settings = g_new (EntSettings, 1);

  settings->specs = g_ptr_array_new ();
  settings->assigned =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_strfreev);
  ent_settings_extend (settings, specs);
  return settings;
}

EntSettings *
ent_settings_copy (const EntSettings *settings)
{
  EntSettings *copy = ent_settings_new (NULL);
  GHashTableIter iter;
  gpointer key;
  gpointer items;

  g_ptr_array_extend (copy->specs, settings->specs, NULL, NULL);
  g_hash_table_iter_init (&iter, settings->assigned);
  while (g_hash_table_iter_next (&iter, &key, &items))
    g_hash_table_insert (copy->assigned, key, g_strdupv (items));
  return copy;
}

void
ent_settings_free (EntSettings *settings)
{
  g_ptr_array_unref (settings->specs);
  g_hash_table_unref (settings->assigned);
  g_free (settings);
}

void
ent_settings_extend (EntSettings *settings, const EntSettingSpec *specs)
{
  for (const EntSettingSpec *spec = specs; spec && spec->key; spec++)
    if (!ent_settings_find_spec (settings, spec->key))
      g_ptr_array_add (settings->specs, (gpointer) spec);
}

guint
ent_settings_n_specs (const EntSettings *settings)
{
  return settings->specs->len;
}

const EntSettingSpec *
ent_settings_spec (const EntSettings *settings, guint index)
{
  return settings->specs->pdata[index];
}

const EntSettingSpec *
ent_settings_find_spec (const EntSettings *settings, const char *key)
{
  for (guint i = 0; i < settings->specs->len; i++)
    if (g_str_equal (ent_settings_spec (settings, i)->key, key))
      return ent_settings_spec (settings, i);
  return NULL;
}

static gboolean
check_number (const EntSettingSpec *spec, const char *text, GError **error)
{
  gboolean bounded = spec->min != 0 || spec->max != 0;
  gboolean whole = spec->type != ENT_SETTING_NUMBER;
  double min = spec->min;
  double max = spec->max;
  double number = 0;

  if (!bounded) {
    min = spec->type == ENT_SETTING_PORT ? 1 : whole ? G_MININT : -INFINITY;
    max = spec->type == ENT_SETTING_PORT ? G_MAXUINT16 : whole ? G_MAXINT : INFINITY;
  }
  if (!ent_parse_number (text, &number))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("%s takes a number, not “%s”"), spec->key, text);
  if (whole && number != floor (number))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("%s takes a whole number, not “%s”"), spec->key,
                     text);
  if (number < min || number > max)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("%s must be between %.10g and %.10g, not %s"),
                     spec->key, min, max, text);
  return TRUE;
}

static GStrv
split_list (const char *text)
{
  return g_strsplit (!text || g_str_equal (text, "none") ? "" : text, "+", -1);
}

static gboolean
check_integer_list (const EntSettingSpec *spec, const char *text, GError **error)
{
  g_auto (GStrv) items = split_list (text);

  for (guint i = 0; items[i]; i++) {
    if (!check_number (spec, items[i], error))
      return FALSE;
    for (guint j = 0; j < i; j++)
      if (g_ascii_strtod (items[i], NULL) == g_ascii_strtod (items[j], NULL))
        return ent_fail (error, ENT_ERROR_USAGE, _ ("%s lists %s twice"), spec->key, items[i]);
  }
  return TRUE;
}

static gboolean
check_choice (const EntSettingSpec *spec, const char *text, GError **error)
{
  g_auto (GStrv) choices = g_strsplit (spec->choices, "|", -1);
  g_autofree char *listed = g_strjoinv (", ", choices);

  return g_strv_contains ((const char *const *) choices, text) ||
         ent_fail (error, ENT_ERROR_USAGE, _ ("%s is one of %s, not “%s”"), spec->key, listed,
                   text);
}

static gboolean
check_value (const EntSettingSpec *spec, const char *text, GError **error)
{
  if (!g_utf8_validate (text, -1, NULL))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("%s is not UTF-8 text"), spec->key);

  switch (spec->type) {
  case ENT_SETTING_NUMBER:
  case ENT_SETTING_INTEGER:
  case ENT_SETTING_PORT:
    return check_number (spec, text, error);
  case ENT_SETTING_INTEGER_LIST:
    return check_integer_list (spec, text, error);
  case ENT_SETTING_CHOICE:
    return check_choice (spec, text, error);
  case ENT_SETTING_FLAG:
    return g_strv_contains (yes_words, text) || g_strv_contains (no_words, text) ||
           ent_fail (error, ENT_ERROR_USAGE, _ ("%s is true or false, not “%s”"), spec->key, text);
  case ENT_SETTING_BLUETOOTH:
    return g_regex_match_simple ("^[[:xdigit:]]{2}(:[[:xdigit:]]{2}){5}$", text,
                                 G_REGEX_DOLLAR_ENDONLY, 0) ||
           ent_fail (error, ENT_ERROR_USAGE,
                     _ ("%s takes a Bluetooth address, such as 00:80:25:1A:2B:3C, not “%s”"),
                     spec->key, text);
  default:
    return TRUE;
  }
}

static gboolean
fail_unknown_key (const EntSettings *settings, const char *key, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (guint i = 0; i < settings->specs->len; i++)
    g_string_append_printf (known, i ? ", %s" : "%s", ent_settings_spec (settings, i)->key);
  return ent_fail (error, ENT_ERROR_USAGE, _ ("There is no setting “%s”. The settings are: %s"),
                   key, known->str);
}

gboolean
ent_settings_set (EntSettings *settings, const char *key, const char *text, GError **error)
{
  const EntSettingSpec *spec = ent_settings_find_spec (settings, key);
  g_autoptr (GStrvBuilder) items = g_strv_builder_new ();

  if (!spec)
    return fail_unknown_key (settings, key, error);
  if (!check_value (spec, text, error))
    return FALSE;

  if (spec->type == ENT_SETTING_TEXT_LIST && ent_settings_assigned (settings, key))
    g_strv_builder_addv (items, (const char **) ent_settings_assigned (settings, key));
  g_strv_builder_add (items, text);
  g_hash_table_insert (settings->assigned, (gpointer) spec->key, g_strv_builder_end (items));
  return TRUE;
}

gboolean
ent_settings_set_number (EntSettings *settings, const char *key, double number, GError **error)
{
  g_autofree char *text = ent_format_exact (number);

  return ent_settings_set (settings, key, text, error);
}

void
ent_settings_reset (EntSettings *settings, const char *key)
{
  g_hash_table_remove (settings->assigned, key);
}

const char *const *
ent_settings_assigned (const EntSettings *settings, const char *key)
{
  return g_hash_table_lookup (settings->assigned, key);
}

gboolean
ent_settings_has (const EntSettings *settings, const char *key)
{
  return ent_settings_text (settings, key) != NULL;
}

const char *
ent_settings_text (const EntSettings *settings, const char *key)
{
  const char *const *items = ent_settings_assigned (settings, key);
  const EntSettingSpec *spec = ent_settings_find_spec (settings, key);

  if (items)
    return items[0];
  return spec ? spec->fallback : NULL;
}

double
ent_settings_number (const EntSettings *settings, const char *key)
{
  const char *text = ent_settings_text (settings, key);

  return text ? g_ascii_strtod (text, NULL) : NAN;
}

int
ent_settings_integer (const EntSettings *settings, const char *key)
{
  return ent_settings_has (settings, key) ? (int) ent_settings_number (settings, key) : 0;
}

gboolean
ent_settings_flag (const EntSettings *settings, const char *key)
{
  const char *text = ent_settings_text (settings, key);

  return text && g_strv_contains (yes_words, text);
}

GArray *
ent_settings_integers (const EntSettings *settings, const char *key)
{
  g_auto (GStrv) items = split_list (ent_settings_text (settings, key));
  GArray *integers = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; items[i]; i++) {
    int integer = (int) g_ascii_strtod (items[i], NULL);

    g_array_append_val (integers, integer);
  }
  return integers;
}

static GVariant *
value_to_variant (const EntSettings *settings, const EntSettingSpec *spec)
{
  const char *const *items = ent_settings_assigned (settings, spec->key);

  switch (spec->type) {
  case ENT_SETTING_NUMBER:
    return g_variant_new_double (ent_settings_number (settings, spec->key));
  case ENT_SETTING_INTEGER:
  case ENT_SETTING_PORT:
    return g_variant_new_int64 (ent_settings_integer (settings, spec->key));
  case ENT_SETTING_FLAG:
    return g_variant_new_boolean (ent_settings_flag (settings, spec->key));
  case ENT_SETTING_TEXT_LIST:
    return items ? g_variant_new_strv (items, -1) : g_variant_new_strv (&spec->fallback, 1);
  default:
    return g_variant_new_string (ent_settings_text (settings, spec->key));
  }
}

GVariant *
ent_settings_to_variant (const EntSettings *settings)
{
  GVariantBuilder builder;

  g_variant_builder_init (&builder, G_VARIANT_TYPE_VARDICT);
  for (guint i = 0; i < settings->specs->len; i++) {
    const EntSettingSpec *spec = ent_settings_spec (settings, i);

    if (ent_settings_has (settings, spec->key))
      g_variant_builder_add (&builder, "{sv}", spec->key, value_to_variant (settings, spec));
  }
  return g_variant_builder_end (&builder);
}

const char *
ent_setting_type_name (EntSettingType type)
{
  static const char *const names[] = {
    [ENT_SETTING_TEXT] = "text",           [ENT_SETTING_NUMBER] = "number",
    [ENT_SETTING_INTEGER] = "integer",     [ENT_SETTING_FLAG] = "flag",
    [ENT_SETTING_CHOICE] = "choice",       [ENT_SETTING_INTEGER_LIST] = "integer-list",
    [ENT_SETTING_TEXT_LIST] = "text-list", [ENT_SETTING_PORT] = "port",
    [ENT_SETTING_SERIAL] = "serial-port",  [ENT_SETTING_BLUETOOTH] = "bluetooth-address",
    [ENT_SETTING_FILE] = "file",
  };

  return type < G_N_ELEMENTS (names) ? names[type] : "text";
}
