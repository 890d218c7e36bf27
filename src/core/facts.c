/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/facts.h"

#include <math.h>

GVariant *
ent_facts_to_variant (GVariantDict *facts)
{
  GVariant *entries = g_variant_ref_sink (g_variant_dict_end (facts));

  g_variant_dict_init (facts, entries);
  return entries;
}

void
ent_facts_merge (GVariantDict *facts, GVariant *entries)
{
  g_autoptr (GVariant) owned = g_variant_ref_sink (entries);
  GVariantIter iter;
  const char *key = NULL;
  GVariant *value = NULL;

  g_variant_iter_init (&iter, owned);
  while (g_variant_iter_loop (&iter, "{&sv}", &key, &value))
    g_variant_dict_insert_value (facts, key, value);
}

double
ent_facts_number (GVariantDict *facts, const char *key)
{
  double number = NAN;
  gint64 integer = 0;
  gboolean flag = FALSE;

  if (g_variant_dict_lookup (facts, key, "x", &integer))
    return (double) integer;
  if (g_variant_dict_lookup (facts, key, "b", &flag))
    return flag;
  g_variant_dict_lookup (facts, key, "d", &number);
  return number;
}

char *
ent_facts_text (GVariantDict *facts, const char *key)
{
  char *text = NULL;

  g_variant_dict_lookup (facts, key, "s", &text);
  return text;
}
