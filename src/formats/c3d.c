/* SPDX-License-Identifier: GPL-3.0-or-later */

/* C3D: frames of marker positions, each followed by its analog samples. */

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/times.h"
#include "core/units.h"
#include "formats/c3d-parameters.h"
#include "formats/importer.h"
#include "formats/spacing.h"
#include "formats/vocabulary.h"

#define SIGNATURE 0x50
#define WORDS_PER_POINT 4
#define RATE_ROUNDING 1e-7 /* of single precision */

/* Offsets in the header. */
enum {
  POINTS = 2,
  ANALOG_VALUES = 4,
  FIRST_FRAME = 6,
  LAST_FRAME = 8,
  SCALE = 12,
  DATA_BLOCK = 16,
  SUBFRAMES = 18,
  RATE = 20,
};

typedef struct {
  EntC3d file;
  gsize n_points;
  gsize n_analogs;
  gsize subframes; /* analog samples in a frame */
  gboolean floats;
  double scale; /* of a point's integers */
  double rate;
  double first_frame; /* from 1 */
  gsize n_frames;
  gsize start;
  gsize frame_size;
} Trial;

static void
trial_clear (Trial *trial)
{
  ent_c3d_clear (&trial->file);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Trial, trial_clear)

gboolean
ent_c3d_sniff (const guint8 *head, gsize size)
{
  if (size < 2 || head[0] < 2 || head[1] != SIGNATURE)
    return FALSE;

  gsize processor = (gsize) (head[0] - 1) * ENT_C3D_BLOCK + 3;
  return head[0] == 2 || (head[0] < '\t' && processor < size && head[processor] >= ENT_C3D_INTEL &&
                          head[processor] <= ENT_C3D_MIPS);
}

/* A frame number as two words, the low one first. */
static double
long_field (const EntC3d *file, const char *key)
{
  return ent_c3d_number (file, key, 0, NAN) + 65536 * ent_c3d_number (file, key, 1, 0);
}

/* The header's numbers stop at 65535. Writers have three ways to go on; NaN if it uses none. */
static double
stated_frames (Trial *trial)
{
  const EntC3d *file = &trial->file;
  double last = ent_c3d_word (file, LAST_FRAME);
  double in_header = last - trial->first_frame + 1;
  double first = long_field (file, "TRIAL:ACTUAL_START_FIELD");
  double in_trial = long_field (file, "TRIAL:ACTUAL_END_FIELD") - first + 1;
  double in_point = fmax (ent_c3d_number (file, "POINT:LONG_FRAMES", 0, NAN),
                          ent_c3d_number (file, "POINT:FRAMES", 0, NAN));

  if (in_trial > 0 && first + in_trial - 1 > G_MAXUINT16 && first <= G_MAXUINT32) {
    trial->first_frame = first;
    return in_trial;
  }
  if (in_point > G_MAXUINT16)
    return in_point;
  if (last < G_MAXUINT16 && in_header >= 0)
    return in_header;
  return in_point >= 0 && in_point < G_MAXUINT16 ? in_point : NAN;
}

static gboolean
is_padding (const guint8 *bytes, gsize size)
{
  for (gsize i = 0; i < size; i++)
    if (bytes[i])
      return FALSE;
  return size < ENT_C3D_BLOCK;
}

static gboolean
count_frames (Trial *trial, EntRecording *recording, GError **error)
{
  const EntC3d *file = &trial->file;
  gsize whole = file->size > trial->start ? (file->size - trial->start) / trial->frame_size : 0;
  double stated = stated_frames (trial);

  for (; isnan (stated) && whole > 0; whole--) {
    gsize last = trial->start + (whole - 1) * trial->frame_size;

    if (!is_padding (file->bytes + last, file->size - last))
      break;
  }
  trial->n_frames = (gsize) fmin (stated, (double) whole);
  if (trial->n_frames == 0)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     stated > 0 ? _ ("The C3D file is cut off before its first frame.")
                                : _ ("The C3D file holds no frames."));
  if (stated > (double) whole)
    ent_recording_warn (recording,
                        _ ("The file is cut off: of its %.0f frames, the first %.0f are whole and "
                           "were read."),
                        stated, (double) whole);
  return TRUE;
}

static gboolean
read_layout (Trial *trial, GError **error)
{
  const EntC3d *file = &trial->file;
  gsize analog_values = ent_c3d_word (file, ANALOG_VALUES);
  double rate = ent_c3d_number (file, "POINT:RATE", 0, 0);
  double scale = ent_c3d_number (file, "POINT:SCALE", 0, 0);
  gsize block = ent_c3d_word (file, DATA_BLOCK);

  trial->n_points = ent_c3d_word (file, POINTS);
  trial->subframes = MAX (ent_c3d_word (file, SUBFRAMES), 1);
  trial->n_analogs = analog_values / trial->subframes;
  trial->first_frame = ent_c3d_word (file, FIRST_FRAME);
  trial->scale = scale != 0 ? scale : ent_c3d_float (file, SCALE);
  trial->floats = trial->scale < 0;
  trial->rate = rate > 0 ? rate : ent_c3d_float (file, RATE);
  trial->start = (block - 1) * ENT_C3D_BLOCK;
  trial->frame_size = (WORDS_PER_POINT * trial->n_points + analog_values) * (trial->floats ? 4 : 2);

  if (trial->frame_size == 0)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The C3D file holds neither markers nor analog channels."));
  if (block < 2 || analog_values % trial->subframes != 0 || !isnormal (trial->scale) ||
      !ent_is_rate (trial->rate))
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("The C3D file is damaged: its header gives no usable rate, scale or layout "
                        "of a frame. Export it again."));
  if (3 * trial->n_points > ENT_IMPORT_MAX_CHANNELS || trial->n_analogs > ENT_IMPORT_MAX_CHANNELS)
    return ent_fail (
        error, ENT_ERROR_FORMAT,
        _ ("The C3D file has more than %d markers or %d analog channels. Export fewer."),
        ENT_IMPORT_MAX_CHANNELS / 3, ENT_IMPORT_MAX_CHANNELS);
  trial->rate = ent_spacing_round_rate (trial->rate, RATE_ROUNDING);
  return TRUE;
}

static double
value_at (const Trial *trial, gsize frame, gsize index, gboolean is_signed)
{
  gsize offset = trial->start + frame * trial->frame_size;

  if (trial->floats)
    return ent_c3d_float (&trial->file, offset + 4 * index);

  guint16 word = ent_c3d_word (&trial->file, offset + 2 * index);
  return is_signed ? (gint16) word : word;
}

/* A label that is missing or taken is not translated: scripts name channels. */
static char *
label_of (const Trial *trial, const char *key, const char *stem, guint index, GHashTable *taken)
{
  g_autofree char *label = ent_c3d_text (&trial->file, key, index);
  char *name = !label                                 ? g_strdup_printf ("%s%u", stem, index + 1)
               : g_hash_table_contains (taken, label) ? g_strdup_printf ("%s#%u", label, index + 1)
                                                      : g_strdup (label);

  g_hash_table_add (taken, g_strdup (name));
  return name;
}

/* Takes `channels` and `rows`. */
static void
add_stream (const Trial *trial, const char *name, gsize per_frame, GPtrArray *channels,
            double *rows, EntRecording *recording)
{
  EntStream *stream = ent_stream_new (name, "c3d", channels);
  gsize count = trial->n_frames * per_frame;
  double *times = g_new (double, count);
  double before = fmax (trial->first_frame - 1, 0) * (double) per_frame;

  stream->nominal_rate = trial->rate * (double) per_frame;
  for (gsize i = 0; i < count; i++)
    times[i] = (before + (double) i) / stream->nominal_rate;
  ent_stream_take_samples (stream, count, times, rows);
  ent_recording_add_stream (recording, stream);
}

/* Labs also store a model's angles and forces as points, and list those by label. */
static gboolean
is_model_output (const Trial *trial, const char *label)
{
  static const char *const lists[] = { "POINT:ANGLES", "POINT:FORCES",  "POINT:MOMENTS",
                                       "POINT:POWERS", "POINT:SCALARS", "POINT:REACTIONS" };

  for (gsize l = 0; l < G_N_ELEMENTS (lists); l++) {
    for (guint i = 0; i < trial->n_points; i++) {
      g_autofree char *listed = ent_c3d_text (&trial->file, lists[l], i);

      if (!listed)
        break;
      if (g_str_equal (listed, label))
        return TRUE;
    }
  }
  return FALSE;
}

static void
read_point (const Trial *trial, gsize point, double factor, double *rows)
{
  for (gsize f = 0; f < trial->n_frames; f++) {
    /* The fourth word is the residual, which is negative for a point that was not seen. */
    gboolean seen = value_at (trial, f, WORDS_PER_POINT * point + 3, TRUE) >= 0;

    for (gsize axis = 0; axis < 3; axis++) {
      double value = factor * value_at (trial, f, WORDS_PER_POINT * point + axis, TRUE);

      rows[3 * (f * trial->n_points + point) + axis] = seen && isfinite (value) ? value : NAN;
    }
  }
}

static gboolean
add_points (const Trial *trial, const EntImport *import, EntRecording *recording, GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *name = g_strconcat (import->stem, ".markers", NULL);
  g_autofree char *unit = ent_c3d_text (&trial->file, "POINT:UNITS", 0);
  double to_mm = ent_unit_factor (unit, "mm");
  double *rows = NULL;

  if (!ent_import_reserve (&rows, trial->n_frames, 3 * trial->n_points, error))
    return FALSE;
  if (isnan (to_mm))
    ent_recording_warn (recording, _ ("The file gives its markers no unit that Entrain knows. "
                                      "State it, as in --unit \"*_?=mm\"."));

  GPtrArray *channels = ent_channel_array_new ();
  for (guint p = 0; p < trial->n_points; p++) {
    g_autofree char *label = label_of (trial, "POINT:LABELS", "point", p, taken);
    gboolean in_mm = !isnan (to_mm) && !is_model_output (trial, label);

    read_point (trial, p, (in_mm ? to_mm : 1) * (trial->floats ? 1 : trial->scale), rows);
    for (const char *axis = "XYZ"; *axis; axis++) {
      g_autofree char *channel = g_strdup_printf ("%s_%c", label, *axis);

      g_ptr_array_add (channels, ent_channel_new (channel, in_mm ? "mm" : NULL,
                                                  in_mm ? ENT_KIND_POSITION : NULL));
    }
  }
  add_stream (trial, name, 1, channels, rows, recording);
  return TRUE;
}

static void
read_analog (const Trial *trial, guint channel, gboolean is_signed, double *rows)
{
  const EntC3d *file = &trial->file;
  double offset = ent_c3d_number (file, "ANALOG:OFFSET", channel, 0);
  double scale = ent_c3d_number (file, "ANALOG:SCALE", channel, 1) *
                 ent_c3d_number (file, "ANALOG:GEN_SCALE", 0, 1);

  if (is_signed && offset > G_MAXINT16)
    offset -= G_MAXUINT16 + 1;
  for (gsize i = 0; i < trial->n_frames * trial->subframes; i++) {
    gsize index =
        WORDS_PER_POINT * trial->n_points + i % trial->subframes * trial->n_analogs + channel;
    double value = (value_at (trial, i / trial->subframes, index, is_signed) - offset) * scale;

    rows[i * trial->n_analogs + channel] = isfinite (value) ? value : NAN;
  }
}

static gboolean
add_analogs (const Trial *trial, const EntImport *import, EntRecording *recording, GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *name = g_strconcat (import->stem, ".analog", NULL);
  g_autofree char *format = ent_c3d_text (&trial->file, "ANALOG:FORMAT", 0);
  double *rows = NULL;

  if (!ent_import_reserve (&rows, trial->n_frames * trial->subframes, trial->n_analogs, error))
    return FALSE;

  GPtrArray *channels = ent_channel_array_new ();
  for (guint c = 0; c < trial->n_analogs; c++) {
    g_autofree char *label = label_of (trial, "ANALOG:LABELS", "analog", c, taken);
    g_autofree char *unit = ent_c3d_text (&trial->file, "ANALOG:UNITS", c);

    read_analog (trial, c, !format || g_ascii_strcasecmp (format, "UNSIGNED") != 0, rows);
    g_ptr_array_add (channels, ent_vocabulary_channel (label, unit));
  }
  add_stream (trial, name, trial->subframes, channels, rows, recording);
  return TRUE;
}

static void
add_events (const EntC3d *file, EntRecording *recording)
{
  guint count = (guint) fmin (fmax (ent_c3d_number (file, "EVENT:USED", 0, 0), 0), G_MAXUINT16);

  for (guint i = 0; i < count; i++) {
    g_autofree char *context = ent_c3d_text (file, "EVENT:CONTEXTS", i);
    g_autofree char *label = ent_c3d_text (file, "EVENT:LABELS", i);
    g_autofree char *words = g_strconcat (context ? context : "", " ", label, NULL);
    double time = 60 * ent_c3d_number (file, "EVENT:TIMES", 2 * i, NAN) +
                  ent_c3d_number (file, "EVENT:TIMES", 2 * i + 1, NAN);

    if (isfinite (time))
      ent_marks_add (recording->markers, (EntSpan){ time, time }, g_strstrip (words));
  }
}

EntRecording *
ent_c3d_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GMappedFile) mapped = g_mapped_file_new (import->path, FALSE, error);
  g_auto (Trial) trial = { 0 };

  if (!mapped ||
      !ent_c3d_init (&trial.file, (const guint8 *) g_mapped_file_get_contents (mapped),
                     g_mapped_file_get_length (mapped), error) ||
      !read_layout (&trial, error) || !count_frames (&trial, recording, error) ||
      (trial.n_points > 0 && !add_points (&trial, import, recording, error)) ||
      g_cancellable_set_error_if_cancelled (import->cancellable, error) ||
      (trial.n_analogs > 0 && !add_analogs (&trial, import, recording, error)))
    return NULL;
  add_events (&trial.file, recording);
  return g_steal_pointer (&recording);
}
