/* SPDX-License-Identifier: GPL-3.0-or-later */

/* WAV files, through libsndfile. */

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>

#include "core/error.h"
#include "formats/importer.h"
#include "formats/vocabulary.h"

#define RIFF_HEADER 12
#define CHUNK_HEADER 8
#define BLOCK_FRAMES 65536

/* The file as libsndfile sees it: with the size of its data chunk put right. */
typedef struct {
  FILE *file;
  goffset size;
  goffset patch_at; /* 0 for no patch */
  guint8 patch[4];
  SNDFILE *sound;
  SF_INFO info;
} Wav;

static void
wav_clear (Wav *wav)
{
  g_clear_pointer (&wav->sound, sf_close);
  g_clear_pointer (&wav->file, fclose);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Wav, wav_clear)

gboolean
ent_wav_sniff (const guint8 *head, gsize size)
{
  return size >= RIFF_HEADER && memcmp (head + 8, "WAVE", 4) == 0 &&
         (memcmp (head, "RIFF", 4) == 0 || memcmp (head, "RIFX", 4) == 0 ||
          memcmp (head, "RF64", 4) == 0);
}

static sf_count_t
wav_length (void *data)
{
  return ((Wav *) data)->size;
}

static sf_count_t
wav_tell (void *data)
{
  return ftello (((Wav *) data)->file);
}

static sf_count_t
wav_seek (sf_count_t offset, int whence, void *data)
{
  return fseeko (((Wav *) data)->file, offset, whence) == 0 ? wav_tell (data) : -1;
}

static sf_count_t
wav_read (void *buffer, sf_count_t count, void *data)
{
  Wav *wav = data;
  sf_count_t start = wav_tell (wav);
  sf_count_t got = fread (buffer, 1, count, wav->file);

  for (gsize i = 0; wav->patch_at && i < sizeof wav->patch; i++) {
    sf_count_t index = wav->patch_at + (goffset) i - start;

    if (index >= 0 && index < got)
      ((guint8 *) buffer)[index] = wav->patch[i];
  }
  return got;
}

/* Reads the header of the chunk at `offset`. FALSE if what is there is not one. */
static gboolean
read_chunk (Wav *wav, goffset offset, char id[4], goffset *size)
{
  guint32 stored = 0;

  if (fseeko (wav->file, offset, SEEK_SET) != 0 || fread (id, 4, 1, wav->file) != 1 ||
      fread (&stored, sizeof stored, 1, wav->file) != 1)
    return FALSE;
  *size = GUINT32_FROM_LE (stored);
  for (int i = 0; i < 4; i++)
    if (!g_ascii_isalnum (id[i]) && id[i] != ' ' && id[i] != '_')
      return FALSE;
  return TRUE;
}

/* Writers that pad odd chunks and writers that do not are both common. */
static gboolean
ends_properly (Wav *wav, goffset end)
{
  goffset size = 0;
  char id[4];

  for (goffset at = end; at <= end + end % 2; at++)
    if (at == wav->size || (read_chunk (wav, at, id, &size) && at + size <= wav->size))
      return TRUE;
  return FALSE;
}

/* A recorder that is interrupted, or that streams, leaves a placeholder for the size of the data.
 */
static void
mend_data_size (Wav *wav, EntRecording *recording)
{
  goffset at = RIFF_HEADER;
  goffset stated = 0;
  char id[4];

  for (;; at += CHUNK_HEADER + stated + stated % 2) {
    if (!read_chunk (wav, at, id, &stated))
      return;
    if (memcmp (id, "data", 4) == 0)
      break;
  }
  if (ends_properly (wav, at + CHUNK_HEADER + stated))
    return;

  goffset present = wav->size - at - CHUNK_HEADER;
  guint32 size = GUINT32_TO_LE ((guint32) MIN (present, G_MAXUINT32));
  wav->patch_at = at + 4;
  memcpy (wav->patch, &size, sizeof size);
  ent_recording_warn (recording,
                      _ ("The header states %lld bytes of samples, but the file holds %lld. It may "
                         "be cut off or unfinished. Every whole sample in it was read."),
                      (long long) stated, (long long) present);
}

static gboolean
wav_open (Wav *wav, const EntImport *import, EntRecording *recording, GError **error)
{
  static SF_VIRTUAL_IO io = { wav_length, wav_seek, wav_read, NULL, wav_tell };

  wav->size = import->size;
  wav->file = fopen (import->path, "rbe");
  if (!wav->file)
    return ent_fail (error, ENT_ERROR_FAILED, _ ("The file cannot be read: %s."),
                     g_strerror (errno));
  if (memcmp (import->head, "RIFF", 4) == 0)
    mend_data_size (wav, recording);
  rewind (wav->file);
  wav->sound = sf_open_virtual (&io, SFM_READ, &wav->info, wav);
  if (!wav->sound)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("This WAV file is damaged or of an unknown kind: %s"), sf_strerror (NULL));
  sf_command (wav->sound, SFC_SET_NORM_DOUBLE, NULL, SF_FALSE);
  return TRUE;
}

static gboolean
read_frames (Wav *wav, double *rows, gsize *count, GCancellable *cancellable, GError **error)
{
  gsize width = wav->info.channels;
  /* libsndfile centres 8-bit samples, which are stored without a sign. */
  double bias = (wav->info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_U8 ? 128 : 0;
  sf_count_t got = 1;

  for (*count = 0; got > 0; *count += got) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return FALSE;
    got = sf_readf_double (wav->sound, rows + *count * width,
                           MIN (BLOCK_FRAMES, wav->info.frames - (sf_count_t) *count));
  }
  for (gsize i = 0; i < *count * width; i++)
    rows[i] = isfinite (rows[i]) ? rows[i] + bias : NAN;
  if (ferror (wav->file))
    return ent_fail (error, ENT_ERROR_FAILED, _ ("The file cannot be read: %s."), g_strerror (EIO));
  return *count > 0 || ent_fail (error, ENT_ERROR_FORMAT, _ ("This WAV file holds no samples."));
}

static GPtrArray *
make_channels (const char *stem, const SF_INFO *info)
{
  GPtrArray *channels = ent_channel_array_new ();
  int format = info->format & SF_FORMAT_SUBMASK;
  gboolean floating = format == SF_FORMAT_FLOAT || format == SF_FORMAT_DOUBLE;

  for (int c = 0; c < info->channels; c++) {
    EntChannel *channel = ent_vocabulary_channel (stem, floating ? NULL : "counts");

    if (info->channels > 1) {
      g_free (channel->name);
      channel->name = g_strdup_printf ("%s_%d", stem, c + 1);
    }
    g_ptr_array_add (channels, channel);
  }
  return channels;
}

EntRecording *
ent_wav_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_auto (Wav) wav = { NULL };
  g_autofree double *rows = NULL;
  double *times = NULL;
  gsize count = 0;

  if (!wav_open (&wav, import, recording, error) ||
      !ent_import_reserve (&rows, wav.info.frames, wav.info.channels, error) ||
      !read_frames (&wav, rows, &count, import->cancellable, error) ||
      !ent_import_reserve (&times, count, 1, error))
    return NULL;
  for (gsize i = 0; i < count; i++)
    times[i] = (double) i / wav.info.samplerate;

  EntStream *stream =
      ent_import_add_stream (import, recording, "wav", make_channels (import->stem, &wav.info),
                             count, times, g_steal_pointer (&rows));
  stream->nominal_rate = wav.info.samplerate;
  return g_steal_pointer (&recording);
}
