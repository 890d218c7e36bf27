/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/health.h"

/* Longer than a pause between breaths, in which a coarse sensor may rightly rest at one value. */
#define FLAT_AFTER_S 3.0
#define DROP_OUT_AFTER_S 0.1
#define FEWEST_REPEATS 5
/* What is sampled more slowly than this, such as a temperature, rightly stays the same for long. */
#define SLOWEST_LIVELY_HZ 3.0
/* Limits and samples are rounded to single precision, perhaps differently. */
#define CLIP_MARGIN 1e-6

typedef struct {
  double low;
  double high;
  gboolean never_zero;
  gboolean may_rest;
  double value; /* of the current run of equal samples */
  gsize repeats;
} Gauge;

typedef struct {
  guint width;
  double period;
  Gauge *gauges;
  EntHealth *health;
  GCancellable *cancellable;
} Survey;

static void
end_run (Gauge *gauge, double period, EntHealth *health)
{
  double length = (double) gauge->repeats * period;

  if (isnan (gauge->value))
    health->missing += length;
  else if (gauge->value <= gauge->low || gauge->value >= gauge->high)
    health->clipped += length;
  else if (gauge->repeats < FEWEST_REPEATS)
    return;
  else if (gauge->never_zero && gauge->value == 0 && length >= DROP_OUT_AFTER_S)
    health->drop_out += length;
  else if (length >= FLAT_AFTER_S && !gauge->may_rest)
    health->flat += length;
}

static gboolean
survey_block (const double *times, const double *rows, gsize count, gpointer user_data,
              GError **error)
{
  Survey *survey = user_data;

  for (guint c = 0; c < survey->width; c++) {
    Gauge *gauge = &survey->gauges[c];

    for (gsize i = 0; i < count; i++) {
      double value = rows[i * survey->width + c];

      if (value != gauge->value) {
        end_run (gauge, survey->period, &survey->health[c]);
        gauge->value = value;
        gauge->repeats = 0;
      }
      gauge->repeats++;
    }
  }
  return !g_cancellable_set_error_if_cancelled (survey->cancellable, error);
}

static Gauge
gauge_for (const EntChannel *channel, double rate)
{
  static const char *const noisy[] = { ENT_KIND_EMG, ENT_KIND_ACCELERATION, NULL };
  static const char *const restful[] = {
    ENT_KIND_CO2,      ENT_KIND_DIGITAL,     ENT_KIND_HEART_RATE, ENT_KIND_O2,
    ENT_KIND_POSITION, ENT_KIND_RR_INTERVAL, ENT_KIND_VOLUME,     NULL,
  };
  double margin = CLIP_MARGIN * (channel->high - channel->low);
  Gauge gauge = { channel->low + margin, channel->high - margin,
                  g_strv_contains (noisy, channel->kind),
                  g_strv_contains (restful, channel->kind) || rate < SLOWEST_LIVELY_HZ };

  /* A digital line is always at one of its limits. */
  if (g_str_equal (channel->kind, ENT_KIND_DIGITAL))
    gauge.low = gauge.high = NAN;
  return gauge;
}

EntHealth *
ent_stream_health (const EntStream *stream, EntSpan span, GCancellable *cancellable, GError **error)
{
  guint width = stream->channels->len;
  g_autofree EntHealth *health = g_new0 (EntHealth, width);
  g_autofree Gauge *gauges = g_new0 (Gauge, width);
  double rate = ent_stream_rate (stream);
  Survey survey = { width, rate > 0 ? 1 / rate : 0, gauges, health, cancellable };

  for (guint c = 0; c < width; c++)
    gauges[c] = gauge_for (ent_stream_channel (stream, c), rate);
  if (!ent_stream_visit (stream, span, survey_block, &survey, error))
    return NULL;
  for (guint c = 0; c < width; c++)
    end_run (&gauges[c], survey.period, &health[c]);
  return g_steal_pointer (&health);
}
