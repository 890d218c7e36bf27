/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "core/facts.h"
#include "core/text.h"
#include "report/content-private.h"

typedef struct {
  const char *key;
  const char *label;
  const char *unit;
} Entry;

static const Entry subject_entries[] = {
  { "code", N_ ("Subject") },
  { "species", N_ ("Species") },
  { "sex", N_ ("Sex") },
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

    ent_block_add_fact (facts, _ (entry->label), text, entry->unit ? _ (entry->unit) : NULL);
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

/* Adds a column if any stream has the attribute. */
static void
add_attribute (EntItem *table, const EntRecording *recording, const Entry *entry, int decimals)
{
  gboolean present = FALSE;

  for (guint i = 0; i < recording->streams->len; i++)
    present |=
        isfinite (ent_facts_number (ent_recording_stream (recording, i)->attributes, entry->key));
  for (guint i = 0; present && i < recording->streams->len; i++)
    ent_item_add_number (
        table->children->pdata[i], entry->key, entry->label, entry->unit, decimals,
        ent_facts_number (ent_recording_stream (recording, i)->attributes, entry->key));
}

static void
add_calibration_dates (EntItem *table, const EntRecording *recording)
{
  gboolean present = FALSE;

  for (guint i = 0; i < recording->streams->len; i++)
    present |= g_variant_dict_contains (ent_recording_stream (recording, i)->attributes,
                                        "calibration_date");
  for (guint i = 0; present && i < recording->streams->len; i++) {
    g_autofree char *moment =
        ent_facts_text (ent_recording_stream (recording, i)->attributes, "calibration_date");

    ent_item_add_text (table->children->pdata[i], "calibration_date", _ ("Calibrated"),
                       moment ? g_strdelimit (moment, "T", '\0') : NULL);
  }
}

void
ent_blocks_add_quality (GPtrArray *blocks, const EntRecording *recording)
{
  /* A result owns the items, so that this table is set like any other. */
  g_autoptr (EntResult) quality = ent_result_new (NULL, NULL, (EntRecording *) recording);
  EntItem *table =
      ent_item_add_table (quality->values, "streams", _ ("Streams, over the whole recording"));

  for (guint i = 0; i < recording->streams->len; i++) {
    const EntStream *stream = ent_recording_stream (recording, i);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "name", _ ("Stream"), stream->name);
    ent_item_add_number (row, "samples", _ ("Samples"), NULL, 0, stream->n_samples);
    ent_item_add_number (row, "rate", _ ("Rate"), "Hz", 3, ent_stream_rate (stream));
    ent_item_add_number (row, "gaps", _ ("Gaps"), NULL, 0, stream->gaps->len);
    ent_item_add_number (row, "lost", _ ("Lost time"), "s", 3, ent_stream_lost_time (stream));
  }
  add_attribute (table, recording, &(Entry){ "drift_ppm", _ ("Clock drift"), "ppm" }, 1);
  add_attribute (table, recording, &(Entry){ "jitter_ms", _ ("Jitter"), "ms" }, 2);
  add_attribute (table, recording, &(Entry){ "calibration_gain", _ ("Calibration gain") }, 4);
  add_attribute (table, recording, &(Entry){ "calibration_offset", _ ("Calibration offset") }, 4);
  add_calibration_dates (table, recording);
  ent_blocks_add_tables (blocks, quality->values, G_MAXUINT);
}
