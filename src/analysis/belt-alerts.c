/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/belt-alerts.h"

#include <glib/gi18n-lib.h>

#include "analysis/belt-rhythm.h"
#include "dsp/stats.h"

/* Short enough to follow a change of posture. Slow breathing gets all that there is. */
#define RECENT_S 30.0
/* Breathing about a new level is still breathing, long before the median has followed it. */
#define LATEST_S 10.0
/* A lost packet now and then must not put off an alert for ever. */
#define LONGEST_BRIDGE_S 1.0
#define FEWEST_PERIODS 2
#define MOST_PERIODS 5
#define STALE_PERIODS 2.0
#define RATE_DELAY_S 3.0
/* From here on a hysteresis that follows the signal's range would shrink to its noise. */
#define PAUSE_S 5.0

const EntSettingSpec ent_belt_limits[] = {
  { "alert-apnoea", ENT_SETTING_FLAG, N_ ("Alert when there is no breath"), .fallback = "true" },
  { "apnoea", ENT_SETTING_NUMBER, N_ ("No breath for"), NULL, "s", "20", 1, 600 },
  { "alert-rate", ENT_SETTING_FLAG, N_ ("Alert when the rate is out of range"),
    .fallback = "true" },
  { "rate-low", ENT_SETTING_NUMBER, N_ ("Lowest rate"), NULL, "/min", "6", 0, 300 },
  { "rate-high", ENT_SETTING_NUMBER, N_ ("Highest rate"), NULL, "/min", "60", 1, 300 },
  { "alert-fit", ENT_SETTING_FLAG, N_ ("Alert when a belt fits badly"), .fallback = "true" },
  { "misfit", ENT_SETTING_NUMBER, N_ ("Bad fit for"), NULL, "s", "2", 0, 600 },
  { "alert-lost", ENT_SETTING_FLAG, N_ ("Alert when a belt is lost"), .fallback = "true" },
  { "lost", ENT_SETTING_NUMBER, N_ ("No samples for"), NULL, "s", "5", 1, 600 },
  { "hysteresis", ENT_SETTING_NUMBER, N_ ("Hysteresis"),
    N_ ("How far a breath must pass the median."), "mm", G_STRINGIFY (ENT_BELT_HYSTERESIS_MM), 0.01,
    100, .advanced = TRUE },
  { NULL },
};

void
ent_belt_alerts_init (EntBeltAlerts *alerts, double now)
{
  *alerts = (EntBeltAlerts){
    .rate = NAN,
    .last_sample = now,
    .last_edge = -INFINITY,
    .quiet_since = NAN,
    .rate_agreed = now,
    .fitted = now,
  };
}

/* The last unbroken run of samples in the span, as one stretch. It may be empty. */
static void
load_latest (EntSamples *samples, EntLive *live, guint channel, EntSpan span)
{
  g_autoptr (EntStream) stream = ent_live_snapshot (live, span, 0);
  double *times = g_new (double, stream->n_samples);
  double *x = g_new (double, stream->n_samples);
  gsize count = 0;

  /* Reading memory cannot fail. */
  ent_stream_read_times (stream, 0, stream->n_samples, times, NULL);
  ent_stream_read_channel (stream, channel, 0, stream->n_samples, x, NULL);
  for (gsize i = 0; i < stream->n_samples; i++) {
    if (!isfinite (x[i]))
      continue;
    if (count > 0 && times[i] - times[count - 1] > LONGEST_BRIDGE_S)
      count = 0;
    times[count] = times[i];
    x[count++] = x[i];
  }
  *samples = (EntSamples){ .count = count, .times = times, .columns = { x }, .n_columns = 1 };
  samples->stretches = g_array_new (FALSE, FALSE, sizeof (EntStretch));
  if (count > 0) {
    samples->span = (EntSpan){ times[0], times[count - 1] };
    g_array_append_vals (samples->stretches, &(EntStretch){ 0, count, samples->span }, 1);
  }
}

/* From the latest periods since the last apnoea, which has an alert of its own. */
static double
latest_rate (const EntBeltRhythm *rhythm, double apnoea, double silence)
{
  double since = -INFINITY;
  double sum = 0;
  guint count = 0;

  for (guint i = 0; i < rhythm->lulls->len; i++)
    if (ent_belt_span_length (rhythm->lulls, i) >= apnoea)
      since = g_array_index (rhythm->lulls, EntSpan, i).end;
  for (guint i = rhythm->periods->len; i-- > 0 && count < MOST_PERIODS; count++) {
    if (g_array_index (rhythm->periods, EntSpan, i).start < since)
      break;
    sum += ent_belt_span_length (rhythm->periods, i);
  }
  return count >= FEWEST_PERIODS && silence < STALE_PERIODS * sum / count ? 60 * count / sum : NAN;
}

static double
latest_edge (EntLive *live, guint channel, double hysteresis, double now)
{
  g_auto (EntSamples) samples = { 0 };
  g_auto (EntBeltRhythm) rhythm = { 0 };

  load_latest (&samples, live, channel, (EntSpan){ now - LATEST_S, now });
  ent_belt_rhythm_find (&rhythm, &samples, hysteresis);
  return rhythm.last_edge;
}

/* A gap is no apnoea: the count waits through it, and starts again if the belt was lost. */
static void
count_silence (EntBeltAlerts *alerts, EntSpan signal, double lost)
{
  double gap = fmax (0, signal.start - alerts->last_sample);

  if (isnan (alerts->quiet_since) || gap >= lost)
    alerts->quiet_since = signal.start;
  else
    alerts->quiet_since += gap;
  alerts->last_sample = signal.end;
  alerts->quiet_since = fmax (alerts->quiet_since, alerts->last_edge);
  alerts->silence = alerts->last_sample - alerts->quiet_since;
}

static void
look (EntBeltAlerts *alerts, EntLive *live, guint channel, const EntSettings *limits, EntSpan span)
{
  const char *unit = ent_stream_channel (ent_live_description (live), channel)->unit;
  g_auto (EntSamples) samples = { 0 };
  g_auto (EntBeltRhythm) rhythm = { 0 };

  load_latest (&samples, live, channel, span);
  if (samples.count == 0)
    return;
  if (alerts->silence < PAUSE_S || g_str_equal (unit, "mm"))
    alerts->hysteresis =
        ent_belt_hysteresis (&samples, unit, ent_settings_number (limits, "hysteresis"));
  ent_belt_rhythm_find (&rhythm, &samples, alerts->hysteresis);

  alerts->last_edge = fmax (fmax (alerts->last_edge, rhythm.last_edge),
                            latest_edge (live, channel, alerts->hysteresis, span.end));
  count_silence (alerts, samples.span, ent_settings_number (limits, "lost"));
  alerts->rate = latest_rate (&rhythm, ent_settings_number (limits, "apnoea"), alerts->silence);
}

/* An unknown rate changes nothing, and one at the limit does not flicker. */
static gboolean
judge_rate (EntBeltAlerts *alerts, const EntSettings *limits, double now)
{
  gboolean raised = alerts->raised[ENT_BELT_RATE];
  gboolean slow = alerts->rate < ent_settings_number (limits, "rate-low");
  gboolean outside = slow || alerts->rate > ent_settings_number (limits, "rate-high");

  if (outside)
    alerts->slow = slow;
  if (!isnan (alerts->rate) && outside != raised && now - alerts->rate_agreed < RATE_DELAY_S)
    return raised;
  alerts->rate_agreed = now;
  return isnan (alerts->rate) ? raised : outside;
}

void
ent_belt_alerts_update (EntBeltAlerts *alerts, EntLive *live, guint channel,
                        const EntSettings *limits, double now)
{
  gboolean *raised = alerts->raised;
  double earlier_edge = alerts->last_edge;
  double earlier_sample = alerts->last_sample;

  look (alerts, live, channel, limits, (EntSpan){ now - RECENT_S, now });
  if (isnan (alerts->rate))
    look (alerts, live, channel, limits, (EntSpan){ now - ENT_LIVE_SECONDS, now });
  alerts->absence = now - alerts->last_sample;
  if (ent_live_sensor (live).state != ENT_SENSOR_MISFITS)
    alerts->fitted = now;

  gboolean lost = alerts->absence >= ent_settings_number (limits, "lost");
  /* Only a breath ends the alert: a loss, which restarts the count, does not. */
  gboolean breathed =
      alerts->last_edge > earlier_edge && alerts->last_edge > earlier_sample - PAUSE_S;
  gboolean breathless = alerts->silence >= ent_settings_number (limits, "apnoea") ||
                        (raised[ENT_BELT_NO_BREATH] && !breathed);

  if (lost)
    alerts->rate = NAN;
  raised[ENT_BELT_LOST] = lost && ent_settings_flag (limits, "alert-lost");
  raised[ENT_BELT_NO_BREATH] = breathless && ent_settings_flag (limits, "alert-apnoea");
  raised[ENT_BELT_RATE] = judge_rate (alerts, limits, now) && !lost && !breathless &&
                          ent_settings_flag (limits, "alert-rate");
  raised[ENT_BELT_FIT] = now - alerts->fitted > ent_settings_number (limits, "misfit") && !lost &&
                         ent_settings_flag (limits, "alert-fit");
}
