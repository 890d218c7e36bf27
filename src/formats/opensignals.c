/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What the counts and sequence numbers of a BITalino or a biosignalsplux mean. */

#include "formats/opensignals.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/facts.h"
#include "core/text.h"
#include "core/times.h"

#define BITALINO_SEQUENCE_BITS 4
#define BITALINO_FULL_CHANNELS 4 /* the fifth and sixth have 6 bits */

typedef enum {
  UNKNOWN = 1,
  PLUX = 2,
  LEGACY = 4,
  REVOLUTION = 8
} Family;
#define BITALINO (LEGACY | REVOLUTION)

/* value = (count / 2^bits − zero) × span. The first match wins; a span of 0 is unknown. */
typedef struct {
  const char *sensor; /* how its name starts */
  guint families;
  const char *kind;
  const char *unit;
  double zero;
  double span;
} Transfer;

static const Transfer transfers[] = {
  { "EMG", PLUX, ENT_KIND_EMG, "mV", 0.5, 3 },
  { "EMGBITREV", BITALINO, ENT_KIND_EMG, "mV", 0.5, 3.3 / 1.009 },
  { "EMG", REVOLUTION, ENT_KIND_EMG, "mV", 0.5, 3.3 / 1.009 },
  { "EMG", LEGACY, ENT_KIND_EMG, "mV", 0.5, 3.3 / 1.008 },
  { "ECG", PLUX, ENT_KIND_ECG, "mV", 0.5, 3 / 1.019 },
  { "ECG", BITALINO, ENT_KIND_ECG, "mV", 0.5, 3.3 / 1.1 },
  { "ACC", PLUX, ENT_KIND_ACCELERATION, "g", 33000.0 / 65536, 65536.0 / 5000 },
  { "XYZ", PLUX, ENT_KIND_ACCELERATION, "g", 33000.0 / 65536, 65536.0 / 5000 },
  { "ACC", BITALINO, ENT_KIND_ACCELERATION, "g", 504.0 / 1024, 1024.0 / 104 },
  { "PZT", PLUX | BITALINO, ENT_KIND_BELT, "%", 0.5, 100 },
  { "RESP", PLUX | BITALINO, ENT_KIND_BELT, "%", 0.5, 100 },
  { "RIP", G_MAXUINT, ENT_KIND_BELT, "" },
  { "EMG", UNKNOWN, ENT_KIND_EMG, "" },
  { "ECG", UNKNOWN, ENT_KIND_ECG, "" },
  { "ACC", UNKNOWN, ENT_KIND_ACCELERATION, "" },
  { "PZT", UNKNOWN, ENT_KIND_BELT, "" },
  { "RESP", UNKNOWN, ENT_KIND_BELT, "" },
  { "", G_MAXUINT, ENT_KIND_OTHER, "" },
};

void
ent_opensignals_init (EntOpenSignals *device, const char *address)
{
  *device = (EntOpenSignals){ ent_printable (address), g_variant_dict_new (NULL),
                              g_ptr_array_new_with_free_func (g_free),
                              g_ptr_array_new_with_free_func (g_free) };
}

void
ent_opensignals_clear (EntOpenSignals *device)
{
  g_free (device->address);
  g_variant_dict_unref (device->facts);
  g_ptr_array_unref (device->labels);
  g_ptr_array_unref (device->sensors);
  g_free (device->sequence);
  g_free (device->rows);
}

static Family
family_of (const EntOpenSignals *device)
{
  static const char *const hubs[] = { "bioplux",    "bioplux_exp", "biosignalsplux",   "rachimeter",
                                      "channeller", "swifter",     "ddme_openbanplux", NULL };
  g_autofree char *written = ent_facts_text (device->facts, "device");
  g_autofree char *name = g_ascii_strdown (written ? written : "", -1);

  if (g_str_has_prefix (name, "bitalino"))
    return g_str_equal (name, "bitalino") ? LEGACY : REVOLUTION;
  return g_strv_contains (hubs, name) ? PLUX : UNKNOWN;
}

gboolean
ent_opensignals_is_bitalino (const EntOpenSignals *device)
{
  return (family_of (device) & BITALINO) != 0;
}

/* `resolution` is one number, or a list that may start with the sequence and digital columns. */
static double
bits_of (const EntOpenSignals *device, guint channel)
{
  g_autoptr (GVariant) list =
      g_variant_dict_lookup_value (device->facts, "resolution", G_VARIANT_TYPE ("ad"));
  gsize count = 0;
  const double *bits = list ? g_variant_get_fixed_array (list, &count, sizeof (double)) : NULL;

  for (; count > 0 && *bits <= BITALINO_SEQUENCE_BITS; count--)
    bits++;
  if (channel < count)
    return bits[channel];
  if (ent_opensignals_is_bitalino (device) && channel >= BITALINO_FULL_CHANNELS)
    return 6;
  return count == 1 ? *bits : ent_facts_number (device->facts, "resolution");
}

static gboolean
holds_fractions (const EntOpenSignals *device, guint index)
{
  for (gsize i = index; i < device->count * device->labels->len; i += device->labels->len)
    if (device->rows[i] > floor (device->rows[i]))
      return TRUE;
  return FALSE;
}

static EntChannel *
convert_channel (EntOpenSignals *device, guint index, EntRecording *recording)
{
  const char *name = device->labels->pdata[index];
  const char *sensor = device->sensors->pdata[index];
  const Transfer *transfer = transfers;
  double bits = bits_of (device, index);

  while (!(transfer->families & family_of (device)) ||
         g_ascii_strncasecmp (sensor, transfer->sensor, strlen (transfer->sensor)) != 0)
    transfer++;
  if (ent_facts_number (device->facts, "convertedValues") > 0)
    return ent_channel_new (name, transfer->unit, transfer->kind);
  if (holds_fractions (device, index)) {
    ent_recording_warn (recording,
                        _ ("“%s” holds fractions where counts should be, and stays as it is. If "
                           "the points group thousands, use --decimal comma."),
                        name);
    return ent_channel_new (name, "", transfer->kind);
  }

  gboolean has_bits = bits >= 1 && bits <= 32;
  gboolean known = transfer->span > 0 && has_bits;
  double step = known ? transfer->span / exp2 (bits) : 1;
  double low = known ? -transfer->zero * transfer->span : 0;
  EntChannel *channel = ent_channel_new (name, known ? transfer->unit : "counts", transfer->kind);

  for (gsize i = index; i < device->count * device->labels->len; i += device->labels->len)
    device->rows[i] = low + device->rows[i] * step;
  if (has_bits) {
    channel->low = low;
    channel->high = low + (exp2 (bits) - 1) * step;
  }
  if (!known)
    ent_recording_warn (
        recording,
        _ ("“%s” stays in counts: no transfer function is known for the sensor “%s” "
           "on this device. Use --scale, --unit and --kind."),
        name, sensor);
  else if (g_str_equal (transfer->kind, ENT_KIND_ACCELERATION))
    ent_recording_warn (
        recording, _ ("“%s” is in g by the maker’s typical calibration, not the sensor’s own."),
        name);
  return channel;
}

/* How many samples have a number. In HDF5 files, the numbers may stick at 65535. */
static gsize
count_numbered (const EntOpenSignals *device)
{
  gsize count = device->sequence ? device->count : 0;

  while (count > 1 && device->sequence[count - 2] == G_MAXUINT16 &&
         device->sequence[count - 1] == G_MAXUINT16)
    count--;
  return count;
}

/* Where the sequence wraps. NaN if it does not count the samples. */
static double
sequence_period (const EntOpenSignals *device, gsize numbered)
{
  double highest = 0;
  gsize ones = 0;

  for (gsize i = 0; i < numbered; i++) {
    highest = fmax (highest, fabs (device->sequence[i]));
    ones += i > 0 && device->sequence[i] - device->sequence[i - 1] == 1;
  }
  if (numbered == 0 || 2 * ones + 1 < numbered || highest > G_MAXUINT32)
    return NAN;
  return exp2 (fmax (BITALINO_SEQUENCE_BITS, ceil (log2 (highest + 1))));
}

static void
time_samples (const EntOpenSignals *device, double rate, double *times, GArray *gaps,
              EntRecording *recording)
{
  gsize numbered = count_numbered (device);
  double period = sequence_period (device, numbered);
  gboolean short_period = period == 1 << BITALINO_SEQUENCE_BITS;
  double position = 0;
  guint restarts = 0;

  times[0] = 0;
  for (gsize i = 1; i < device->count; i++) {
    double step =
        isnan (period) || i >= numbered ? 1 : round (device->sequence[i] - device->sequence[i - 1]);

    if (step <= (short_period ? 0 : -0.9 * period))
      step += period;
    if (step < 1) {
      restarts++;
      step = 2;
    }
    if (step > 1)
      g_array_append_vals (gaps, &(EntSpan){ (position + 1) / rate, (position + step) / rate }, 1);
    position += isnan (step) ? 1 : step;
    times[i] = position / rate;
  }
  if (isnan (period))
    ent_recording_warn (recording, _ ("%s does not number its samples, so losses cannot be seen."),
                        device->address);
  else if (numbered < device->count)
    ent_recording_warn (
        recording, _ ("The sample numbers of %s stop at %.3f s, so later losses cannot be seen."),
        device->address, times[numbered - 1]);
  if (gaps->len > 0 && (restarts > 0 || short_period))
    ent_recording_warn (
        recording,
        _ ("The sample numbers of %s wrap or start again, so its gaps may have been "
           "longer than they are shown."),
        device->address);
}

/* Fields are not padded: "2016-6-11" and "7:5:4.69", where 69 are taken as milliseconds. */
static char *
read_start (GVariantDict *facts)
{
  g_autofree char *date = ent_facts_text (facts, "date");
  g_autofree char *time = ent_facts_text (facts, "time");
  g_autofree char *both = g_strdup_printf ("%s:%s", date ? date : "", time ? time : "");
  g_auto (GStrv) fields = g_strsplit_set (both, "-:.", 8);
  guint64 parts[7] = { 0 };

  for (guint i = 0; fields[i]; i++)
    if (i == G_N_ELEMENTS (parts) ||
        !g_ascii_string_to_unsigned (fields[i], 10, 0, i ? 999 : 9999, &parts[i], NULL))
      return NULL;

  g_autoptr (GDateTime) start =
      g_date_time_new_utc (parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
  g_autofree char *seconds = start ? g_date_time_format (start, "%Y-%m-%dT%H:%M:%S") : NULL;
  return seconds ? g_strdup_printf ("%s.%03u", seconds, (guint) parts[6]) : NULL;
}

gboolean
ent_opensignals_add_stream (EntOpenSignals *device, gboolean alone, const EntImport *import,
                            EntRecording *recording, GError **error)
{
  double rate = ent_facts_number (device->facts, "sampling rate");
  double *times = NULL;

  if (!ent_is_rate (rate))
    rate = ent_settings_number (import->options, "rate");
  if (isnan (rate))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The header states no sampling rate. Give it with --rate HZ."));
  if (device->count == 0 || device->labels->len == 0)
    return ent_fail (error, ENT_ERROR_FORMAT, _ ("The file holds no samples of %s."),
                     device->address);
  if (!ent_import_check_streams (recording->streams->len + 1, error) ||
      !ent_import_reserve (&times, device->count, 1, error))
    return FALSE;

  g_autoptr (GArray) gaps = g_array_new (FALSE, FALSE, sizeof (EntSpan));
  GPtrArray *channels = ent_channel_array_new ();
  for (guint c = 0; c < device->labels->len; c++)
    g_ptr_array_add (channels, c < device->sensors->len ? convert_channel (device, c, recording)
                                                        : ent_channel_new (device->labels->pdata[c],
                                                                           "", ENT_KIND_DIGITAL));
  time_samples (device, rate, times, gaps, recording);

  g_autofree char *name = g_strdelimit (g_strdup (alone ? "signals" : device->address), ":", '-');
  EntStream *stream =
      ent_import_add_named_stream (import, recording, name, "opensignals", channels, device->count,
                                   times, g_steal_pointer (&device->rows));
  stream->nominal_rate = rate;
  g_array_append_vals (stream->gaps, gaps->data, gaps->len);
  if (!recording->start_time)
    recording->start_time = read_start (device->facts);
  return TRUE;
}
