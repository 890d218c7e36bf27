/* SPDX-License-Identifier: GPL-3.0-or-later */

/* EDF, EDF+ and BDF. Signals of one rate make a stream, whose samples stay in the file. */

#include "config.h"

#include <glib/gi18n-lib.h>

#include "core/text.h"
#include "formats/edf-file.h"
#include "formats/importer.h"
#include "formats/vocabulary.h"

#define BLOCK_SAMPLES 16384
#define HEADER_SIZE 256

/* Annotated by Entrain's own export. */
typedef struct {
  EntSpan span;
  int first_signal; /* from 0 */
  int last_signal;
} Gap;

typedef struct {
  EntEdfFile *file;
  GArray *signals; /* of int */
  GArray *gaps;    /* of Gap */
  double rate;
} Group;

gboolean
ent_edf_sniff (const guint8 *head, gsize size)
{
  /* The version field, then fixed fields with no line end. */
  return (size >= 8 && memcmp (head, "\377BIOSEMI", 8) == 0) ||
         (size >= HEADER_SIZE && memcmp (head, "0       ", 8) == 0 &&
          !memchr (head, '\n', HEADER_SIZE) && !memchr (head, '\r', HEADER_SIZE));
}

static double
seconds_of (long long ticks)
{
  return (double) ticks / EDFLIB_TIME_DIMENSION;
}

static gboolean
group_read_times (gpointer data, gsize first, gsize count, double *times, GError **error)
{
  for (gsize i = 0; i < count; i++)
    times[i] = (double) (first + i) / ((const Group *) data)->rate;
  return TRUE;
}

/* The number of the sample that is nearest to the time, within the limits. */
static gsize
sample_at (const Group *group, double time, gsize low, gsize high)
{
  return (gsize) CLAMP (round (time * group->rate), (double) low, (double) high);
}

static void
blank_gaps (const Group *group, int signal, gsize first, gsize count, double *values)
{
  for (guint g = 0; g < group->gaps->len; g++) {
    const Gap *gap = &g_array_index (group->gaps, Gap, g);

    if (signal < gap->first_signal || signal > gap->last_signal)
      continue;

    gsize end = sample_at (group, gap->span.end, first, first + count);
    for (gsize i = sample_at (group, gap->span.start, first, first + count); i < end; i++)
      values[i - first] = NAN;
  }
}

static gboolean
group_read_values (gpointer data, gsize first, gsize count, guint first_channel, guint n_channels,
                   double *rows, GError **error)
{
  const Group *group = data;
  g_autofree double *values = g_new (double, MIN (count, BLOCK_SAMPLES));

  for (gsize done = 0; done < count; done += BLOCK_SAMPLES) {
    gsize block = MIN (count - done, BLOCK_SAMPLES);

    for (guint c = 0; c < n_channels; c++) {
      int signal = g_array_index (group->signals, int, first_channel + c);

      if (!ent_edf_file_read (group->file, signal, first + done, block, values, error))
        return FALSE;
      blank_gaps (group, signal, first + done, block, values);
      for (gsize i = 0; i < block; i++)
        rows[(done + i) * n_channels + c] = values[i];
    }
  }
  return TRUE;
}

static void
group_free (gpointer data)
{
  Group *group = data;

  ent_edf_file_unref (group->file);
  g_array_unref (group->signals);
  g_array_unref (group->gaps);
  g_free (group);
}

static void
replace_text (char **text, char *replacement)
{
  g_free (*text);
  *text = replacement;
}

static gboolean
has_channel (const GPtrArray *channels, const char *name)
{
  for (guint c = 0; c < channels->len; c++)
    if (g_str_equal (((const EntChannel *) channels->pdata[c])->name, name))
      return TRUE;
  return FALSE;
}

static char *
cut_off_label (char *transducer)
{
  char *at =
      g_str_has_prefix (transducer, ENT_EDF_KIND) ? strstr (transducer, ENT_EDF_LABEL) : NULL;

  if (!at)
    return g_strdup ("");
  *at = '\0';
  return g_strdup (at + strlen (ENT_EDF_LABEL));
}

static void
add_channel (GPtrArray *channels, const struct edf_param_struct *signal, int number)
{
  g_autofree char *label = g_strstrip (g_strdup (signal->label));
  g_autofree char *transducer = g_strstrip (g_strdup (signal->transducer));
  g_autofree char *words = cut_off_label (transducer);
  const char *own_name =
      g_str_has_prefix (transducer, ENT_EDF_KIND) ? strstr (transducer, ENT_EDF_NAME) : NULL;
  g_autofree char *name = own_name ? g_strdup (own_name + strlen (ENT_EDF_NAME))
                          : *label ? g_strdup (label)
                                   : g_strdup_printf ("signal_%d", number);
  EntChannel *channel = ent_vocabulary_channel (name, signal->physdimension);

  if (own_name) {
    const char *kind = transducer + strlen (ENT_EDF_KIND);

    replace_text (&channel->kind, g_strndup (kind, own_name - kind));
    replace_text (&channel->label, g_steal_pointer (&words));
  } else {
    /* Entrain's own limits are those of the values, and not of a sensor. */
    channel->low = fmin (signal->phys_min, signal->phys_max);
    channel->high = fmax (signal->phys_min, signal->phys_max);
    if (g_str_has_prefix (label, "ECG") || g_str_has_prefix (label, "EKG"))
      replace_text (&channel->kind, g_strdup (ENT_KIND_ECG));
  }
  for (guint use = 2; has_channel (channels, channel->name); use++)
    replace_text (&channel->name, g_strdup_printf ("%s #%u", name, use));
  g_ptr_array_add (channels, channel);
}

/* The export fills its last record up; that is no part of the stream. */
static gsize
count_unpadded (const Group *group, gsize n_samples)
{
  gsize longest = 0;

  for (guint c = 0; c < group->signals->len; c++) {
    int signal = g_array_index (group->signals, int, c);
    gsize length = n_samples;

    for (guint g = 0; g < group->gaps->len; g++) {
      const Gap *gap = &g_array_index (group->gaps, Gap, g);

      if (signal >= gap->first_signal && signal <= gap->last_signal &&
          sample_at (group, gap->span.end, 0, n_samples) == n_samples)
        length = MIN (length, sample_at (group, gap->span.start, 0, n_samples));
    }
    longest = MAX (longest, length);
  }
  return longest;
}

/* Of every signal from `first` on that has its rate. */
static EntStream *
make_stream (EntEdfFile *file, int first, GArray *gaps, const char *stem)
{
  static const EntStreamSource source = { group_read_times, group_read_values, group_free };
  const struct edf_hdr_struct *header = &file->header;
  int per_record = header->signalparam[first].smp_in_datarecord;
  GPtrArray *channels = ent_channel_array_new ();
  Group *group = g_new (Group, 1);

  *group = (Group){ ent_edf_file_ref (file), g_array_new (FALSE, FALSE, sizeof (int)),
                    g_array_ref (gaps), per_record / seconds_of (header->datarecord_duration) };
  for (int s = first; s < header->edfsignals; s++) {
    if (header->signalparam[s].smp_in_datarecord == per_record) {
      g_array_append_val (group->signals, s);
      add_channel (channels, &header->signalparam[s], s + 1);
    }
  }

  char rate[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd (rate, sizeof rate, "%.6g", group->rate);
  g_autofree char *name = (int) channels->len == header->edfsignals
                              ? g_strconcat (stem, ".signals", NULL)
                              : g_strconcat (stem, ".", rate, "Hz", NULL);
  EntStream *stream = ent_stream_new (name, "edf", channels);
  stream->nominal_rate = group->rate;
  ent_stream_set_source (stream, count_unpadded (group, header->signalparam[first].smp_in_file),
                         &source, group, NULL);
  return stream;
}

static gboolean
is_first_of_its_rate (const struct edf_hdr_struct *header, int signal)
{
  for (int s = 0; s < signal; s++)
    if (header->signalparam[s].smp_in_datarecord == header->signalparam[signal].smp_in_datarecord)
      return FALSE;
  return TRUE;
}

static gboolean
parse_gap (const char *label, Gap *gap)
{
  char *end = NULL;

  if (!g_str_has_prefix (label, ENT_EDF_GAP))
    return FALSE;

  guint64 first = g_ascii_strtoull (label + strlen (ENT_EDF_GAP), &end, 10);
  guint64 last = *end == '-' ? g_ascii_strtoull (end + 1, &end, 10) : 0;
  if (*end || first < 1 || last < first || last > EDFLIB_MAXSIGNALS)
    return FALSE;
  gap->first_signal = (int) first - 1;
  gap->last_signal = (int) last - 1;
  return TRUE;
}

static int
compare_marks (gconstpointer a, gconstpointer b)
{
  double difference = ((const EntMark *) a)->span.start - ((const EntMark *) b)->span.start;

  return (difference > 0) - (difference < 0);
}

static void
read_annotations (const EntEdfFile *file, GArray *markers, GArray *gaps)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) lock = ent_edf_lock ();
  struct edf_annotation_struct note;

  for (int i = 0; i < file->header.annotations_in_file; i++) {
    if (edf_get_annotation (file->header.handle, i, &note) != 0)
      continue;

    double start = seconds_of (note.onset);
    Gap gap = { { start, start + fmax (g_ascii_strtod (note.duration, NULL), 0) } };
    if (parse_gap (note.annotation, &gap))
      g_array_append_val (gaps, gap);
    else
      ent_marks_add (markers, gap.span, note.annotation);
  }
  g_array_sort (markers, compare_marks);
}

static char *
read_start (const struct edf_hdr_struct *header)
{
  g_autoptr (GDateTime) start =
      g_date_time_new_utc (header->startdate_year, header->startdate_month, header->startdate_day,
                           header->starttime_hour, header->starttime_minute,
                           header->starttime_second + seconds_of (header->starttime_subsecond));

  if (!start ||
      (header->startdate_year == ENT_EDF_FIRST_YEAR && g_date_time_get_day_of_year (start) == 1))
    return NULL;
  return g_date_time_format (start, header->starttime_subsecond ? "%FT%T.%f" : "%FT%T");
}

static void
read_subject (const struct edf_hdr_struct *header, GVariantDict *subject)
{
  g_autofree char *code = g_strstrip (ent_printable (header->patientcode));
  g_autofree char *sex = g_ascii_strdown (header->ENT_EDF_SEX, -1);

  if (*code && !g_str_equal (code, "X"))
    g_variant_dict_insert (subject, "code", "s", code);
  if (g_str_equal (sex, "male") || g_str_equal (sex, "female"))
    g_variant_dict_insert (subject, "sex", "s", sex);
}

static void
warn_of_length (const EntEdfFile *file, EntRecording *recording)
{
  if (file->stated_records != file->header.datarecords_in_file)
    ent_recording_warn (recording,
                        _ ("The header states %lld data records, but the file holds %lld. It may "
                           "be cut off or unfinished. Every whole record in it was read."),
                        (long long) file->stated_records, file->header.datarecords_in_file);
  if (file->header.edfsignals == 0)
    ent_recording_warn (recording, _ ("The file holds annotations and no signal. Open it together "
                                      "with the file of the signals."));
}

EntRecording *
ent_edf_import (const EntImport *import, GError **error)
{
  g_autoptr (EntEdfFile) file = ent_edf_file_open (import->path, import->cancellable, error);

  if (!file)
    return NULL;
  if (file->header.edfsignals > 0 && file->header.datarecord_duration <= 0) {
    ent_fail (error, ENT_ERROR_FORMAT, _ ("The header gives the signals no rate."));
    return NULL;
  }

  g_autoptr (GArray) gaps = g_array_new (FALSE, FALSE, sizeof (Gap));
  EntRecording *recording = ent_recording_new ();
  recording->start_time = read_start (&file->header);
  recording->simulated = strstr (file->header.recording_additional, ENT_EDF_SIMULATED) != NULL;
  read_subject (&file->header, recording->subject);
  read_annotations (file, recording->markers, gaps);
  for (int s = 0; s < file->header.edfsignals; s++)
    if (is_first_of_its_rate (&file->header, s))
      ent_recording_add_stream (recording, make_stream (file, s, gaps, import->stem));
  warn_of_length (file, recording);
  return recording;
}
