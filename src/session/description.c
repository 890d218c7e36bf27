/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "session/description.h"

#include "core/facts.h"
#include "core/times.h"

typedef struct {
  const char *key;
  gsize field; /* of EntChannel */
} ChannelFact;

static const ChannelFact text_facts[] = {
  { "channel_names", G_STRUCT_OFFSET (EntChannel, name) },
  { "channel_units", G_STRUCT_OFFSET (EntChannel, unit) },
  { "channel_kinds", G_STRUCT_OFFSET (EntChannel, kind) },
  { "channel_labels", G_STRUCT_OFFSET (EntChannel, label) },
};

static const ChannelFact number_facts[] = {
  { "channel_low", G_STRUCT_OFFSET (EntChannel, low) },
  { "channel_high", G_STRUCT_OFFSET (EntChannel, high) },
};

static void
describe_channels (const EntStream *stream, const ChannelFact *fact, const char *type,
                   GVariantDict *facts)
{
  GVariantBuilder list;

  g_variant_builder_init (&list, G_VARIANT_TYPE (type));
  for (guint i = 0; i < stream->channels->len; i++) {
    gpointer field = G_STRUCT_MEMBER_P (ent_stream_channel (stream, i), fact->field);

    g_variant_builder_add_value (
        &list, type[1] == 'd'
                   ? g_variant_new_double (*(double *) field)
                   : g_variant_new_take_string (g_utf8_make_valid (*(char **) field, -1)));
  }
  g_variant_dict_insert_value (facts, fact->key, g_variant_builder_end (&list));
}

GVariant *
ent_stream_describe (const EntStream *stream)
{
  g_autoptr (GVariant) attributes = ent_facts_to_variant (stream->attributes);
  g_autoptr (GVariantDict) facts = g_variant_dict_new (attributes);

  for (gsize i = 0; i < G_N_ELEMENTS (text_facts); i++)
    describe_channels (stream, &text_facts[i], "as", facts);
  for (gsize i = 0; i < G_N_ELEMENTS (number_facts); i++)
    describe_channels (stream, &number_facts[i], "ad", facts);
  /* Scripts want a rate even where the device states none. */
  g_variant_dict_insert (facts, "nominal_rate", "d",
                         isnan (stream->nominal_rate) ? ent_stream_rate (stream)
                                                      : stream->nominal_rate);
  g_variant_dict_insert (facts, "nominal_rate_stated", "b", !isnan (stream->nominal_rate));
  g_variant_dict_insert (facts, "module", "s", stream->module ? stream->module : "");
  return ent_facts_to_variant (facts);
}

static void
take_channel_fact (GPtrArray *channels, const ChannelFact *fact, const char *type,
                   GVariantDict *facts)
{
  g_autoptr (GVariant) list = g_variant_dict_lookup_value (facts, fact->key, G_VARIANT_TYPE (type));

  for (guint i = 0; list && i < MIN (channels->len, g_variant_n_children (list)); i++) {
    gpointer field = G_STRUCT_MEMBER_P (channels->pdata[i], fact->field);

    if (type[1] == 's')
      g_free (*(char **) field);
    g_variant_get_child (list, i, type + 1, field);
  }
  g_variant_dict_remove (facts, fact->key);
}

EntStream *
ent_stream_new_described (const char *name, GVariantDict *facts)
{
  g_autoptr (GVariant) names =
      g_variant_dict_lookup_value (facts, "channel_names", G_VARIANT_TYPE_STRING_ARRAY);
  g_autofree char *module = ent_facts_text (facts, "module");

  if (!names || g_variant_n_children (names) == 0)
    return NULL;

  EntStream *stream = ent_stream_new (name, module ? module : "", ent_channel_array_new ());
  for (gsize i = 0; i < g_variant_n_children (names); i++)
    g_ptr_array_add (stream->channels, ent_channel_new ("", NULL, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (text_facts); i++)
    take_channel_fact (stream->channels, &text_facts[i], "as", facts);
  for (gsize i = 0; i < G_N_ELEMENTS (number_facts); i++)
    take_channel_fact (stream->channels, &number_facts[i], "ad", facts);

  double rate = ent_facts_number (facts, "nominal_rate");
  stream->nominal_rate =
      ent_is_rate (rate) && ent_facts_number (facts, "nominal_rate_stated") != 0 ? rate : NAN;
  g_variant_dict_remove (facts, "nominal_rate_stated");
  g_variant_dict_remove (facts, "nominal_rate");
  g_variant_dict_remove (facts, "module");

  g_autoptr (GVariant) rest = ent_facts_to_variant (facts);
  ent_facts_merge (stream->attributes, rest);
  return stream;
}
