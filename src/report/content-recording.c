/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/clock-columns.h"
#include "core/facts.h"
#include "core/keywords.h"
#include "core/text.h"
#include "report/content-private.h"

typedef struct {
  const char *key;
  const char *label;
  const char *unit;
  gboolean is_keyword;
} Entry;

static const Entry subject_entries[] = {
  { "code", N_ ("Subject") },
  { "species", N_ ("Species") },
  { "sex", N_ ("Sex"), .is_keyword = TRUE },
  { "age_years", N_ ("Age"), N_ ("years") },
  { "mass_kg", N_ ("Mass"), "kg" },
  { "height_cm", N_ ("Height"), "cm" },
};

static const Entry ambient_entries[] = {
  { "temperature_c", N_ ("Temperature"), "°C" },
  { "pressure_hpa", N_ ("Air pressure"), "hPa" },
  { "humidity_percent", N_ ("Humidity"), "%" },
};

/* NULL if the value says nothing. */
static char *
format_variant (GVariant *value)
{
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_STRING))
    return *g_variant_get_string (value, NULL) ? g_variant_dup_string (value, NULL) : NULL;
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_DOUBLE))
    return isfinite (g_variant_get_double (value)) ? ent_format_exact (g_variant_get_double (value))
                                                   : NULL;
  return g_variant_print (value, FALSE);
}

static void
add_entries (EntBlock *facts, GVariantDict *values, const Entry *entries, gsize n_entries)
{
  for (const Entry *entry = entries; entry < entries + n_entries; entry++) {
    g_autoptr (GVariant) value = g_variant_dict_lookup_value (values, entry->key, NULL);
    g_autofree char *text = value ? format_variant (value) : NULL;

    ent_block_add_fact (facts, _ (entry->label),
                        text && entry->is_keyword ? ent_keyword_label (text) : text,
                        entry->unit ? _ (entry->unit) : NULL);
  }
}

/* In the time zone of the recording. Text that gives none is shown as it is. */
static char *
format_start (const char *iso_8601)
{
  g_autoptr (GDateTime) time = iso_8601 ? g_date_time_new_from_iso8601 (iso_8601, NULL) : NULL;

  return time ? g_date_time_format (time, "%Y-%m-%d %H:%M:%S %:z") : g_strdup (iso_8601);
}

static char *
format_span (EntSpan span)
{
  if (!isfinite (span.end - span.start))
    return NULL;

  g_autofree char *start = ent_format_fixed (span.start, 1);
  g_autofree char *end = ent_format_fixed (span.end, 1);
  g_autofree char *length = ent_format_duration (round (span.end - span.start));

  /* Translators: start, end and length, as in "10.0 to 70.0 s (1:00)". */
  return g_strdup_printf (_ ("%s to %s s (%s)"), start, end, length);
}

void
ent_blocks_add_recording (GPtrArray *blocks, const EntResult *result)
{
  const EntRecording *recording = result->recording;

  if (!recording)
    return;

  EntBlock *facts = ent_blocks_add (blocks, ENT_BLOCK_FACTS, NULL);
  g_autofree char *name = ent_content_file_name (result);
  g_autofree char *start = format_start (recording->start_time);
  g_autofree char *span = format_span (result->span);

  ent_block_add_fact (facts, _ ("File"), name, NULL);
  ent_block_add_fact (facts, _ ("Recorded"), start, NULL);
  ent_block_add_fact (facts, _ ("Recorded with"), recording->software, NULL);
  ent_block_add_fact (facts, _ ("Span analysed"), span, NULL);
  if (recording->recovered)
    ent_block_add_fact (facts, _ ("State"), _ ("Recovered after an interruption"), NULL);
  add_entries (facts, recording->subject, subject_entries, G_N_ELEMENTS (subject_entries));
  add_entries (facts, recording->ambient, ambient_entries, G_N_ELEMENTS (ambient_entries));
}

void
ent_blocks_add_span (GPtrArray *blocks, const EntResult *result)
{
  g_autofree char *span = format_span (result->span);

  ent_block_add_fact (ent_blocks_add (blocks, ENT_BLOCK_FACTS, NULL), _ ("Span analysed"), span,
                      NULL);
}

void
ent_blocks_add_losses (GPtrArray *blocks, const EntResult *result)
{
  const EntStream *worst = NULL;
  guint n_gaps = 0;

  if (!result->recording || result->recording->streams->len == 0)
    return;
  for (guint i = 0; i < result->recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (result->recording, i);

    n_gaps += stream->gaps->len;
    if (!worst || ent_stream_lost_time (stream) > ent_stream_lost_time (worst))
      worst = stream;
  }

  g_autofree char *lost = ent_format_fixed (ent_stream_lost_time (worst), 3);
  g_autofree char *text =
      n_gaps == 0
          ? g_strdup (_ ("No stream of the recording has a gap."))
          : g_strdup_printf (
                g_dngettext (
                    GETTEXT_PACKAGE, "The recording has %u gap, in which %s lost %s s.",
                    "The recording has %u gaps. The stream that lost most is %s, with %s s.",
                    n_gaps),
                n_gaps, worst->name, lost);
  ent_blocks_add (blocks, ENT_BLOCK_PARAGRAPH, text);
}

void
ent_blocks_add_streams (GPtrArray *blocks, const EntResult *result)
{
  if (!result->recording)
    return;

  /* A result owns the items, so that this table is set like any other. */
  g_autoptr (EntResult) owner = ent_result_new (NULL, NULL, result->recording);
  EntItem *table =
      ent_item_add_table (owner->values, "streams", _ ("Streams, over the whole recording"));

  for (guint i = 0; i < result->recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (result->recording, i);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "name", _ ("Stream"), stream->name);
    ent_item_add_number (row, "samples", _ ("Samples"), NULL, 0, stream->n_samples);
    ent_item_add_number (row, "rate", C_ ("of sampling", "Rate"), "Hz", 3,
                         ent_stream_rate (stream));
    ent_item_add_number (row, "gaps", _ ("Gaps"), NULL, 0, stream->gaps->len);
    ent_item_add_number (row, "lost", _ ("Lost time"), "s", 3, ent_stream_lost_time (stream));
  }
  ent_add_clock_columns (table, result->recording);
  ent_blocks_add_tables (blocks, owner, owner->values, G_MAXUINT);
}

/* Gains range from microvolts to litres, so they are given to six significant digits. */
static void
add_coefficient (EntItem *row, const EntStream *stream, const char *key, const char *label)
{
  double number = ent_facts_number (stream->attributes, key);
  double decimals = isnormal (number) ? 5 - floor (log10 (fabs (number))) : 0;

  ent_item_add_number (row, key, label, NULL, (int) CLAMP (decimals, 0, 15), number);
}

static void
add_calibration (EntItem *table, const EntStream *stream)
{
  g_autofree char *method = ent_facts_text (stream->attributes, "calibration_method");
  g_autofree char *moment = ent_facts_text (stream->attributes, "calibration_date");
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "name", _ ("Stream"), stream->name);
  add_coefficient (row, stream, "calibration_gain", _ ("Gain"));
  add_coefficient (row, stream, "calibration_offset", _ ("Offset"));
  ent_item_add_keyword (row, "method", _ ("Calibration in the lab"), method ? method : "none");
  ent_item_add_text (row, "date", _ ("Date"), moment ? g_strdelimit (moment, "T", '\0') : NULL);
}

void
ent_blocks_add_calibration (GPtrArray *blocks, const EntResult *result)
{
  if (!result->recording)
    return;

  g_autoptr (EntResult) owner = ent_result_new (NULL, NULL, result->recording);
  EntItem *table = ent_item_add_table (owner->values, "calibration",
                                       _ ("Conversion of each stream’s raw values"));

  for (guint i = 0; i < result->recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (result->recording, i);

    if (isfinite (ent_facts_number (stream->attributes, "calibration_gain")))
      add_calibration (table, stream);
  }
  if (table->children->len == 0)
    ent_blocks_add (blocks, ENT_BLOCK_PARAGRAPH,
                    _ ("The file states no calibration. Its values were used as they are."));
  ent_blocks_add_tables (blocks, owner, owner->values, G_MAXUINT);
}
