/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "export/edf-header.h"

#include <glib/gi18n-lib.h>

#include "core/facts.h"
#include "core/text.h"
#include "formats/edf-file.h"

#define LABEL_LENGTH 16
#define FIELD_LENGTH 8 /* of a unit or a number */
#define CODE_LENGTH 60
#define LARGEST_LIMIT 9999990
#define SMALLEST_LIMIT 1e-5
#define LAST_YEAR 2084

static char *
to_ascii (const char *text)
{
  g_autofree char *printable = ent_printable (text);
  g_autoptr (GString) plain = g_string_new (printable);

  g_string_replace (plain, "µ", "u", 0);
  g_string_replace (plain, "°", "deg", 0);
  g_string_replace (plain, "²", "2", 0);
  return g_strstrip (g_str_to_ascii (plain->str, "C"));
}

/* A long name keeps its start and its end, where the axis is. */
static char *
claim_label (GHashTable *taken, const char *name)
{
  gsize length = strlen (name);
  g_autofree char *brief = length > LABEL_LENGTH
                               ? g_strdup_printf ("%.10s~%s", name, name + length - 5)
                               : g_strdup (name);

  for (guint copy = 1;; copy++) {
    g_autofree char *label =
        copy == 1 && *brief ? g_strdup (brief) : g_strdup_printf ("%.12s#%u", brief, copy);

    if (!g_str_has_suffix (label, "DF Annotations") && g_hash_table_add (taken, g_strdup (label)))
      return g_steal_pointer (&label);
  }
}

/* Rounds outwards, to a number of eight characters. */
static double
round_limit (double value, double (*outwards) (double))
{
  int digits = fabs (value) < 9 ? 1 : (int) log10 (fabs (value) + 1) + 1;
  double scale = pow (10, MAX (FIELD_LENGTH - 1 - digits - (value < 0), 0));

  return outwards (value * scale) / scale;
}

/* EDFlib cuts digits off instead of rounding, and would write 0.57 as 0.569999. */
static double
nudge (double limit)
{
  return limit == round (limit) ? limit : limit + copysign (2e-9, limit);
}

/* Returns the power of ten by which the values had to be divided. */
static int
write_limits (int handle, int index, EntEdfSignal *signal)
{
  double largest = fmax (fmax (fabs (signal->low), fabs (signal->high)), 0);
  gboolean fits = largest == 0 || (largest >= SMALLEST_LIMIT && largest <= LARGEST_LIMIT);
  int power = fits ? 0 : (int) fmax (3 * floor (log10 (largest) / 3), -300);
  double scale = pow (10, power);
  double low = isnan (signal->low) ? 0 : round_limit (signal->low / scale, floor);
  double high = isnan (signal->high) ? 0 : round_limit (signal->high / scale, ceil);

  if (high == low)
    high = round_limit (low + 1, ceil);
  edf_set_physical_minimum (handle, index, nudge (low));
  edf_set_physical_maximum (handle, index, nudge (high));
  edf_set_digital_minimum (handle, index, ENT_EDF_DIGITAL_MIN);
  edf_set_digital_maximum (handle, index, ENT_EDF_DIGITAL_MAX);
  signal->low = low * scale;
  signal->high = high * scale;
  return power;
}

static void
write_signal (int handle, int index, EntEdfSignal *signal, GHashTable *labels, EntExportJob *job)
{
  const EntChannel *channel = signal->channel;
  g_autofree char *name = to_ascii (channel->name);
  g_autofree char *kind = to_ascii (channel->kind);
  g_autofree char *label = claim_label (labels, name);
  g_autofree char *words = to_ascii (channel->label);
  g_autofree char *transducer = g_strconcat (ENT_EDF_KIND, kind, ENT_EDF_NAME, name,
                                             *words ? ENT_EDF_LABEL : "", words, NULL);
  g_autofree char *plain_unit = to_ascii (channel->unit);
  int power = write_limits (handle, index, signal);
  g_autofree char *unit =
      power ? g_strdup_printf ("1e%d%s", power, plain_unit) : g_strdup (plain_unit);

  if (power)
    ent_export_note (job,
                     _ ("The values of “%s” are beyond EDF’s numbers, and were written in %s."),
                     channel->name, unit);
  /* A unit that is cut short may read as another. */
  if (strlen (unit) > FIELD_LENGTH)
    ent_export_note (job, _ ("The unit of “%s”, %s, is too long for EDF, and was left out."),
                     channel->name, unit);
  if (!g_str_equal (label, channel->name))
    ent_export_note (job, _ ("“%s” has the label “%s”."), channel->name, label);
  edf_set_label (handle, index, label);
  edf_set_transducer (handle, index, transducer);
  edf_set_physical_dimension (handle, index, strlen (unit) > FIELD_LENGTH ? "" : unit);
  edf_set_samplefrequency (handle, index, signal->per_record);
}

/* The time of day where it was recorded, as EDF has no time zone. */
static void
write_start (int handle, EntExportJob *job, double offset)
{
  g_autoptr (GTimeZone) any = g_time_zone_new_utc ();
  g_autoptr (GDateTime) zero =
      job->start_time ? g_date_time_new_from_iso8601 (job->start_time, any) : NULL;
  g_autoptr (GDateTime) start =
      zero && fabs (offset) < 1e10 ? g_date_time_add_seconds (zero, offset) : NULL;
  int year = start ? g_date_time_get_year (start) : 0;

  if (fabs (offset) >= 5e-5)
    ent_export_note (job, _ ("Time 0 of the file is %.4f s on the recording’s clock."), offset);
  if (year < ENT_EDF_FIRST_YEAR || year > LAST_YEAR) {
    if (!job->request->anonymise)
      ent_export_note (job,
                       _ ("The date is unknown or beyond EDF’s years, and reads 1 January 1985."));
    edf_set_startdatetime (handle, ENT_EDF_FIRST_YEAR, 1, 1, 0, 0, 0);
    return;
  }
  edf_set_startdatetime (handle, year, g_date_time_get_month (start),
                         g_date_time_get_day_of_month (start), g_date_time_get_hour (start),
                         g_date_time_get_minute (start), g_date_time_get_second (start));
  edf_set_subsecond_starttime (handle, g_date_time_get_microsecond (start) / 100 * 1000);
}

static void
write_subject (int handle, GVariantDict *subject)
{
  g_autofree char *code = ent_facts_text (subject, "code");
  g_autofree char *sex = ent_facts_text (subject, "sex");
  g_autofree char *plain = to_ascii (code ? code : "");
  g_autofree char *brief = g_strndup (plain, CODE_LENGTH);

  edf_set_patientcode (handle, brief);
  if (g_strcmp0 (sex, "male") == 0 || g_strcmp0 (sex, "female") == 0)
    edf_set_gender (handle, g_str_equal (sex, "male"));
}

void
ent_edf_write_header (int handle, EntExportJob *job, const EntEdfPlan *plan, EntEdfSignal *signals)
{
  g_autoptr (GHashTable) labels = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < plan->n_signals; i++)
    write_signal (handle, (int) i, &signals[i], labels, job);
  edf_set_datarecord_duration (handle, plan->ticks);

  edf_set_recording_additional (handle,
                                job->simulated ? ENT_EDF_MARK " " ENT_EDF_SIMULATED : ENT_EDF_MARK);
  write_start (handle, job, plan->start);
  write_subject (handle, job->subject);
}
