/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Writes the seeded session of a runner as a recording would leave it, but in seconds.
 * Usage: bench-session PATH HOURS STREAM…, where a stream is emg, emg4, acc or flow. */

#include <stdlib.h>

#include "dsp/stats.h"
#include "session/writer.h"

#define BLOCK_ROWS 2000
#define N_MUSCLES 16
#define N_FEW_MUSCLES 4
#define STRIDE_S 0.7
#define STRIDE_VARIATION 0.02
#define BREATH_JITTER_S 0.02
#define CYCLE_S 60 /* the muscles work for 50 s of each, and rest for 10 */
#define WORK_S 50

typedef struct {
  guint64 random;
  GArray *contacts; /* of the left foot */
  GArray *breaths;  /* their starts, one in two strides */
  guint contact;    /* the last of each before the time that is being written */
  guint breath;
  double ringing[2][N_MUSCLES];
} Runner;

typedef struct {
  const char *word;
  const char *module;
  double rate;
  GPtrArray *(*channels) (void);
  void (*sample) (Runner *runner, double time, double *row);
} Source;

/* Nearly normal, from four uniform numbers. GRand would take longer than all the rest. */
static inline double
noise (Runner *runner)
{
  runner->random ^= runner->random << 13;
  runner->random ^= runner->random >> 7;
  runner->random ^= runner->random << 17;

  guint64 bits = runner->random * 0x2545F4914F6CDD1D;
  guint64 sum = (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);

  return ((double) sum - 2 * 0xFFFF) * (sqrt (3) / 0x10000);
}

static void
plan_run (Runner *runner, double seconds)
{
  for (double time = -3 * STRIDE_S; time < seconds + 5 * STRIDE_S;) {
    if (runner->contacts->len % 2 == 0)
      ent_numbers_add (runner->breaths, time + 0.2 * STRIDE_S + BREATH_JITTER_S * noise (runner));
    ent_numbers_add (runner->contacts, time);
    time += STRIDE_S * (1 + STRIDE_VARIATION * noise (runner));
  }
}

static double
phase_among (const GArray *events, guint *last, double time)
{
  const double *times = ent_numbers (events);

  while (times[*last + 1] <= time)
    ++*last;
  return (time - times[*last]) / (times[*last + 1] - times[*last]);
}

static double
bell (double phase, double at, double width)
{
  double distance = remainder (phase - at, 1) / width;

  return fabs (distance) < 6 ? exp (-distance * distance / 2) : 0;
}

static EntChannel *
add_channel (GPtrArray *channels, const char *name, const char *unit, const char *kind,
             double limit)
{
  EntChannel *channel = ent_channel_new (name, unit, kind);

  channel->low = -limit;
  channel->high = limit;
  g_ptr_array_add (channels, channel);
  return channel;
}

static GPtrArray *
emg_channels (void)
{
  GPtrArray *channels = ent_channel_array_new ();

  for (int m = 1; m <= N_MUSCLES; m++) {
    g_autofree char *name = g_strdup_printf ("emg%d", m);

    add_channel (channels, name, "mV", ENT_KIND_EMG, 11);
  }
  return channels;
}

/* Noise through a resonator. As the hours pass, it grows and its pitch falls towards 60 Hz. */
static void
sample_muscles (Runner *runner, double time, double *row, int n_muscles)
{
  const double radius = 0.85;
  double freshness = 1 / (1 + time / 3600);
  double pull = 2 * radius * cos (2 * G_PI * (60 + 50 * freshness) / 2000);
  double level = (int) time % CYCLE_S < WORK_S ? 0.1 - 0.04 * freshness : 0.002;

  for (int m = 0; m < n_muscles; m++) {
    row[m] = level * noise (runner) + pull * runner->ringing[0][m] -
             radius * radius * runner->ringing[1][m];
    runner->ringing[1][m] = runner->ringing[0][m];
    runner->ringing[0][m] = row[m];
  }
}

static void
sample_emg (Runner *runner, double time, double *row)
{
  sample_muscles (runner, time, row, N_MUSCLES);
}

static GPtrArray *
few_emg_channels (void)
{
  GPtrArray *channels = emg_channels ();

  g_ptr_array_set_size (channels, N_FEW_MUSCLES);
  return channels;
}

static void
sample_few_emg (Runner *runner, double time, double *row)
{
  sample_muscles (runner, time, row, N_FEW_MUSCLES);
}

static GPtrArray *
acc_channels (void)
{
  GPtrArray *channels = ent_channel_array_new ();

  for (int c = 0; c < 6; c++) {
    g_autofree char *name = g_strdup_printf ("acc%d_%c", c / 3 + 1, 'x' + c % 3);
    EntChannel *channel = add_channel (channels, name, "g", ENT_KIND_ACCELERATION, 16);

    g_free (channel->label);
    channel->label = g_strdup (c < 3 ? "left ankle" : "right ankle");
  }
  return channels;
}

static void
sample_acc (Runner *runner, double time, double *row)
{
  double left = phase_among (runner->contacts, &runner->contact, time);

  for (gsize foot = 0; foot < 2; foot++) {
    double phase = left - 0.5 * (double) foot;
    double *axes = row + 3 * foot;

    axes[0] =
        1 + 5 * bell (phase, 0, 0.015) + 2 * bell (phase, 0.36, 0.03) + bell (phase, 0.8, 0.08);
    axes[1] = 1.5 * (bell (phase, 0.5, 0.07) - bell (phase, 0.87, 0.06));
    axes[2] = 0.5 * bell (phase, 0.02, 0.02);
    for (int a = 0; a < 3; a++)
      axes[a] += 0.05 * noise (runner);
  }
}

static GPtrArray *
flow_channels (void)
{
  GPtrArray *channels = ent_channel_array_new ();

  add_channel (channels, "flow", "L/min", ENT_KIND_FLOW, 200);
  return channels;
}

static void
sample_flow (Runner *runner, double time, double *row)
{
  double breath = phase_among (runner->breaths, &runner->breath, time);
  double stride = phase_among (runner->contacts, &runner->contact, time);

  row[0] = 120 * sin (2 * G_PI * breath) + 12 * sin (4 * G_PI * stride) + noise (runner);
}

static const Source sources[] = {
  { "emg", "trigno", 2000, emg_channels, sample_emg },
  { "emg4", "trigno", 2000, few_emg_channels, sample_few_emg },
  { "acc", "trigno", 2000 / 13.5, acc_channels, sample_acc },
  { "flow", "flow", 100, flow_channels, sample_flow },
};

static void
add_stream (EntRecording *recording, const Source *source, double seconds)
{
  g_autofree char *name = g_strconcat (source->module, ".", source->word, NULL);
  EntStream *stream = ent_stream_new (name, source->module, source->channels ());

  stream->n_samples = (gsize) (seconds * source->rate);
  stream->nominal_rate = source->rate;
  stream->span = (EntSpan){ 0, (double) (stream->n_samples - 1) / source->rate };
  ent_recording_add_stream (recording, stream);
}

static void
write_stream (EntWriter *writer, guint index, const EntStream *stream, const Source *source,
              Runner runner)
{
  gsize width = stream->channels->len;
  g_autofree double *rows = g_new (double, BLOCK_ROWS *width);
  double times[BLOCK_ROWS];

  for (gsize first = 0; first < stream->n_samples; first += BLOCK_ROWS) {
    gsize count = MIN (BLOCK_ROWS, stream->n_samples - first);

    for (gsize i = 0; i < count; i++) {
      times[i] = (double) (first + i) / source->rate;
      source->sample (&runner, times[i], rows + i * width);
    }
    ent_writer_append (writer, index, times, rows, count);
  }
}

static gboolean
write_session (const char *path, double seconds, const char *const *words, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GArray) contacts = ent_numbers_new ();
  g_autoptr (GArray) breaths = ent_numbers_new ();
  Runner runner = { 0x9E3779B97F4A7C15, contacts, breaths };
  const Source *chosen[G_N_ELEMENTS (sources)];
  guint n_chosen = 0;

  recording->simulated = TRUE;
  plan_run (&runner, seconds);
  for (gsize s = 0; s < G_N_ELEMENTS (sources); s++) {
    if (g_strv_contains (words, sources[s].word)) {
      chosen[n_chosen++] = &sources[s];
      add_stream (recording, &sources[s], seconds);
    }
  }

  g_autoptr (EntWriter) writer = ent_writer_new (path, recording, TRUE, error);

  for (guint i = 0; writer && i < n_chosen; i++)
    write_stream (writer, i, ent_recording_stream (recording, i), chosen[i], runner);
  return writer && ent_writer_commit (writer, error);
}

int
main (int argc, char **argv)
{
  double seconds = argc > 3 ? 3600 * g_ascii_strtod (argv[2], NULL) : 0;
  g_autoptr (GError) error = NULL;

  if (seconds >= 1 && write_session (argv[1], seconds, (const char *const *) argv + 3, &error))
    return EXIT_SUCCESS;
  g_printerr ("%s\n",
              error ? error->message : "Usage: bench-session PATH HOURS emg|emg4|acc|flow…");
  return EXIT_FAILURE;
}
