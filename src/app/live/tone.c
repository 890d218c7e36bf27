/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/tone.h"

#include <alsa/asoundlib.h>
#include <math.h>

#include "app/work.h"

#define RATE 48000
#define LATENCY_US 100000
#define NOTE_SAMPLES 9600 /* 0.2 s */
#define FADE_SAMPLES (RATE / 100.0)
#define LOUDNESS 0.6

/* High enough to carry over a treadmill. The rest gives a sleeping sound device time to wake. */
static const double notes_hz[] = { 0, 1320, 880, 1320, 880 };
#define N_SAMPLES (G_N_ELEMENTS (notes_hz) * NOTE_SAMPLES)

static gboolean playing;

static gint16 *
synthesise (void)
{
  gint16 *samples = g_new (gint16, N_SAMPLES);

  for (gsize i = 0; i < N_SAMPLES; i++) {
    gsize note = i / NOTE_SAMPLES;
    double at = (double) (i % NOTE_SAMPLES);
    double fade = fmin (1, fmin (at, NOTE_SAMPLES - at) / FADE_SAMPLES);

    samples[i] =
        (gint16) (G_MAXINT16 * LOUDNESS * fade * sin (2 * G_PI * notes_hz[note] * at / RATE));
  }
  return samples;
}

/* ALSA would print a dozen lines for a missing sound card. */
static void
keep_quiet (const char *file, int line, const char *function, int cause, const char *format,
            va_list arguments)
{
}

static void
play (gpointer data)
{
  int *status = data;
  g_autofree gint16 *samples = synthesise ();
  snd_pcm_t *device = NULL;

  snd_lib_error_set_local (keep_quiet);
  /* Opening must not wait for a device that another program holds. */
  *status = snd_pcm_open (&device, "default", SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
  if (*status < 0)
    return;
  snd_pcm_nonblock (device, FALSE);
  *status = snd_pcm_set_params (device, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, 1, RATE,
                                TRUE, LATENCY_US);
  if (*status >= 0)
    *status = (int) snd_pcm_writei (device, samples, N_SAMPLES);
  if (*status >= 0)
    snd_pcm_drain (device);
  snd_pcm_close (device);
}

static void
finish (gpointer widget, gpointer data)
{
  const int *status = data;

  if (*status >= 0)
    return;
  g_message ("Ringing the bell, as no tone can be played: %s", snd_strerror (*status));
  gdk_display_beep (gtk_widget_get_display (widget));
}

static void
release (gpointer data)
{
  playing = FALSE;
  g_free (data);
}

void
ent_tone_play (GtkWidget *widget)
{
  static const EntWork work = { play, finish, release };

  if (playing)
    return;
  playing = TRUE;
  ent_work_start (&work, widget, g_new0 (int, 1));
}
