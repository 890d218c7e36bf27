/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/health.h"

/* Longer than a pause between breaths, in which a coarse sensor may rightly rest at one value. */
#define FLAT_AFTER_S 3.0
#define DROP_OUT_AFTER_S 0.1
#define FEWEST_REPEATS 5
/* Limits and samples are rounded to single precision, perhaps differently. */
#define CLIP_MARGIN 1e-6

typedef struct {
  double low;
  double high;
  gboolean never_zero;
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
  else if (length >= FLAT_AFTER_S)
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

EntHealth *
ent_stream_health (const EntStream *stream, EntSpan span, GCancellable *cancellable, GError **error)
{
  guint width = stream->channels->len;
  g_autofree EntHealth *health = g_new0 (EntHealth, width);
  g_autofree Gauge *gauges = g_new0 (Gauge, width);
  double rate = ent_stream_rate (stream);
  Survey survey = { width, rate > 0 ? 1 / rate : 0, gauges, health, cancellable };

  for (guint c = 0; c < width; c++) {
    const EntChannel *channel = ent_stream_channel (stream, c);
    double margin = CLIP_MARGIN * (channel->high - channel->low);

    gauges[c] = (Gauge){ channel->low + margin, channel->high - margin,
                         g_str_equal (channel->kind, ENT_KIND_EMG) ||
                             g_str_equal (channel->kind, ENT_KIND_ACCELERATION) };
  }
  if (!ent_stream_visit (stream, span, survey_block, &survey, error))
    return NULL;
  for (guint c = 0; c < width; c++)
    end_run (&gauges[c], survey.period, &health[c]);
  return g_steal_pointer (&health);
}
