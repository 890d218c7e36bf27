/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/mapping.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/kinds.h"
#include "core/units.h"

static const EntKindSpec kinds[] = {
  { ENT_KIND_OTHER, N_ ("Other") },
  { ENT_KIND_ACCELERATION, N_ ("Acceleration") },
  { ENT_KIND_BELT, N_ ("Breathing belt") },
  { ENT_KIND_EMG, N_ ("EMG") },
  { ENT_KIND_FLOW, N_ ("Airflow") },
  { ENT_KIND_PRESSURE, N_ ("Pressure") },
  { ENT_KIND_VOLUME, N_ ("Volume") },
  { ENT_KIND_ANGULAR_VELOCITY, N_ ("Angular velocity") },
  { ENT_KIND_MAGNETIC_FIELD, N_ ("Magnetic field") },
  { ENT_KIND_POSITION, N_ ("Position") },
  { ENT_KIND_DIGITAL, N_ ("Digital line") },
  { ENT_KIND_SOUND, N_ ("Sound") },
  { ENT_KIND_ECG, N_ ("ECG") },
  { ENT_KIND_RR_INTERVAL, N_ ("RR interval") },
  { ENT_KIND_HEART_RATE, N_ ("Heart rate"), "bpm" },
  { ENT_KIND_VO2, N_ ("VO₂"), "mL/min" },
  { ENT_KIND_VCO2, N_ ("VCO₂"), "mL/min" },
  { ENT_KIND_VENTILATION, N_ ("Ventilation"), "L/min" },
  { ENT_KIND_TIDAL_VOLUME, N_ ("Tidal volume"), "L" },
  { ENT_KIND_BREATHING_RATE, N_ ("Breathing rate"), "1/min" },
  { ENT_KIND_O2, N_ ("Expired O₂"), "%" },
  { ENT_KIND_CO2, N_ ("Expired CO₂"), "%" },
  { ENT_KIND_INSPIRED_O2, N_ ("Inspired O₂"), "%" },
  { ENT_KIND_INSPIRED_CO2, N_ ("Inspired CO₂"), "%" },
  { ENT_KIND_END_TIDAL_O2, N_ ("End-tidal O₂"), "mmHg" },
  { ENT_KIND_END_TIDAL_CO2, N_ ("End-tidal CO₂"), "mmHg" },
  { ENT_KIND_SPEED, N_ ("Speed"), "km/h" },
  { ENT_KIND_GRADE, N_ ("Grade"), "%" },
  { ENT_KIND_POWER, N_ ("Power"), "W" },
  { NULL },
};

const EntKindSpec *
ent_kind_specs (void)
{
  return kinds;
}

const EntKindSpec *
ent_kind_spec_find (const char *kind)
{
  for (const EntKindSpec *spec = kinds; kind && spec->kind; spec++)
    if (g_ascii_strcasecmp (spec->kind, kind) == 0)
      return spec;
  return NULL;
}

gboolean
ent_mapping_matches (const char *pattern, const char *name)
{
  g_autofree char *folded_pattern = g_utf8_casefold (pattern, -1);
  g_autofree char *folded_name = g_utf8_casefold (name, -1);

  return g_pattern_match_simple (folded_pattern, folded_name);
}

/* Header, kind and perhaps unit. NULL if there is no "=". */
static GStrv
split (const char *item)
{
  const char *equals = strrchr (item, '=');
  const char *colon = equals ? strchrnul (equals, ':') : NULL;

  if (!equals)
    return NULL;

  GStrv parts = g_new0 (char *, 4);
  parts[0] = g_strndup (item, equals - item);
  parts[1] = g_strndup (equals + 1, colon - equals - 1);
  parts[2] = *colon ? g_strdup (colon + 1) : NULL;
  return parts;
}

const EntKindSpec *
ent_mapping_find (const EntSettings *options, const char *name, const char **unit)
{
  const EntKindSpec *found = NULL;

  for (const char *const *item = ent_settings_assigned (options, "column"); item && *item; item++) {
    g_auto (GStrv) parts = split (*item);

    if (parts && ent_mapping_matches (parts[0], name)) {
      found = ent_kind_spec_find (parts[1]);
      *unit = ent_unit_canonical (parts[2]);
    }
  }
  return found;
}

EntSettings *
ent_mapping_resolve_time (const EntSettings *options, GError **error)
{
  g_autoptr (EntSettings) resolved = ent_settings_copy (options);

  ent_settings_reset (resolved, "column");
  for (const char *const *item = ent_settings_assigned (options, "column"); item && *item; item++) {
    g_auto (GStrv) parts = split (*item);
    gboolean is_time = parts && g_ascii_strcasecmp (parts[1], "time") == 0;

    if (!ent_settings_set (resolved, is_time ? "time-column" : "column", is_time ? parts[0] : *item,
                           error) ||
        (is_time && parts[2] && !ent_settings_set (resolved, "time-unit", parts[2], error)))
      return NULL;
  }
  return g_steal_pointer (&resolved);
}
