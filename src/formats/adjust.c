/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/adjust.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/stream-adjust.h"
#include "core/text.h"
#include "core/units.h"
#include "formats/mapping.h"

static void
replace (char **field, const char *text)
{
  g_free (*field);
  *field = ent_printable (text);
}

/* Each correction changes channel `c` of the stream in `*slot`. */
typedef gboolean (*Correction) (EntStream **slot, guint c, const char *value, GError **error);

static gboolean
parse_factor (const char *text, double *factor)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", 2);
  double divisor = 1;

  if (!parts[0] || !ent_parse_number (parts[0], factor) ||
      (parts[1] && !ent_parse_number (parts[1], &divisor)))
    return FALSE;
  *factor /= divisor;
  return isnormal (*factor);
}

static gboolean
correct_scale (EntStream **slot, guint c, const char *value, GError **error)
{
  g_autofree double *factors = g_new (double, (*slot)->channels->len);

  for (guint i = 0; i < (*slot)->channels->len; i++)
    factors[i] = 1;
  if (!parse_factor (value, &factors[c]))
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("scale takes a factor such as 0.5 or 1/256, not “%s”"), value);

  EntStream *scaled = ent_stream_adjust (*slot, 0, factors);
  ent_stream_unref (*slot);
  *slot = scaled;
  /* The old unit no longer holds, unless only the sign has changed. */
  if (fabs (factors[c]) != 1)
    replace (&ent_stream_channel (scaled, c)->unit, "");
  return TRUE;
}

static gboolean
correct_unit (EntStream **slot, guint c, const char *value, GError **error)
{
  EntChannel *channel = ent_stream_channel (*slot, c);

  replace (&channel->unit, ent_unit_canonical (value) ? ent_unit_canonical (value) : value);
  if (g_str_equal (channel->kind, ENT_KIND_OTHER) && ent_unit_kind (value))
    replace (&channel->kind, ent_unit_kind (value));
  return TRUE;
}

static gboolean
fail_as_unknown_kind (const char *kind, GError **error)
{
  g_autoptr (GString) listed = g_string_new (NULL);

  for (const EntKindSpec *spec = ent_kind_specs (); spec->kind; spec++)
    g_string_append_printf (listed, listed->len ? ", %s" : "%s", spec->kind);
  return ent_fail (error, ENT_ERROR_USAGE, _ ("A kind is one of %s, not “%s”"), listed->str, kind);
}

static gboolean
correct_kind (EntStream **slot, guint c, const char *value, GError **error)
{
  const EntKindSpec *spec = ent_kind_spec_find (value);
  EntChannel *channel = ent_stream_channel (*slot, c);

  if (!spec)
    return fail_as_unknown_kind (value, error);
  if (spec->unit && isnan (ent_unit_factor (channel->unit, spec->unit)))
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("As %s, “%s” needs a unit such as %s. State it with --column."), spec->kind,
                     channel->name, spec->unit);
  for (guint other = 0; spec->unit && other < (*slot)->channels->len; other++)
    if (g_str_equal (ent_stream_channel (*slot, other)->kind, spec->kind))
      replace (&ent_stream_channel (*slot, other)->kind, ENT_KIND_OTHER);
  replace (&channel->kind, spec->kind);
  return TRUE;
}

static gboolean
correct_column (EntStream **slot, guint c, const char *value, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (value, ":", 2);

  return (!parts[0] || !parts[1] || correct_unit (slot, c, parts[1], error)) &&
         correct_kind (slot, c, parts[0] ? parts[0] : "", error);
}

static gboolean
apply (EntRecording *recording, const char *key, const char *assignment, Correction correct,
       GError **error)
{
  const char *equals = strrchr (assignment, '=');
  g_autoptr (GString) others = g_string_new (NULL);
  gboolean found = FALSE;

  if (!equals)
    return ent_fail (error, ENT_ERROR_USAGE,
                     _ ("%s takes CHANNEL=VALUE, not “%s”. Use * for every channel."), key,
                     assignment);

  g_autofree char *pattern = g_strndup (assignment, equals - assignment);
  for (guint s = 0; s < recording->streams->len; s++) {
    EntStream **slot = (EntStream **) &recording->streams->pdata[s];

    for (guint c = 0; c < (*slot)->channels->len; c++) {
      const char *name = ent_stream_channel (*slot, c)->name;

      if (!ent_mapping_matches (pattern, name))
        g_string_append_printf (others, others->len ? ", %s" : "%s", name);
      else if (correct (slot, c, equals + 1, error))
        found = TRUE;
      else
        return FALSE;
    }
  }
  return found || ent_fail (error, ENT_ERROR_INPUT, _ ("--%s names “%s”, but the channels are: %s"),
                            key, pattern, others->str);
}

gboolean
ent_recording_correct (EntRecording *recording, const EntSettings *options, GError **error)
{
  static const struct {
    const char *key;
    Correction correct;
  } corrections[] = {
    { "scale", correct_scale },
    { "unit", correct_unit },
    { "kind", correct_kind },
    { "column", correct_column },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (corrections); i++) {
    const char *const *items = ent_settings_assigned (options, corrections[i].key);

    for (; items && *items; items++)
      if (!apply (recording, corrections[i].key, *items, corrections[i].correct, error))
        return FALSE;
  }
  return TRUE;
}
