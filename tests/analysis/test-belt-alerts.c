/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/belt-alerts.h"

#define RATE_HZ 20

/* A belt on a clock of its own, looked at once a second. */
typedef struct {
  EntLive *live;
  EntSettings *limits;
  EntBeltAlerts alerts;
  double gain;
  double now;
  double phase;
  double shift;
  guint n_samples;
  guint lose_every;
  gboolean ever[ENT_BELT_N_ALERTS];
} Wearer;

static void
put_on (Wearer *wearer, gconstpointer unit)
{
  GPtrArray *channels = ent_channel_array_new ();

  g_ptr_array_add (channels, ent_channel_new ("belt", unit, ENT_KIND_BELT));

  g_autoptr (EntStream) description = ent_stream_new ("belt", "test", channels);

  wearer->live = ent_live_new (description);
  wearer->limits = ent_settings_new (ent_belt_limits);
  wearer->gain = g_str_equal (unit, "mm") ? 1 : 1000;
  ent_belt_alerts_init (&wearer->alerts, 0);
}

static void
take_off (Wearer *wearer, gconstpointer unit)
{
  ent_live_unref (wearer->live);
  ent_settings_free (wearer->limits);
}

/* At a rate of 0 the chest holds still, and at NaN the belt sends nothing. */
static void
breathe (Wearer *wearer, double per_minute, guint seconds)
{
  for (guint i = 1; i <= seconds * RATE_HZ; i++) {
    guint n = ++wearer->n_samples;

    wearer->now = (double) n / RATE_HZ;
    wearer->phase += isnan (per_minute) ? 0 : per_minute / 60 / RATE_HZ;

    float value = (float) (wearer->gain *
                           (2 + wearer->shift - cos (2 * G_PI * wearer->phase) + 0.02 * sin (n)));

    if (isnan (per_minute) || (wearer->lose_every && n % wearer->lose_every == 0))
      ent_live_break (wearer->live);
    else
      ent_live_append (wearer->live, &value, 1, wearer->now, 1.0 / RATE_HZ);
    if (i % RATE_HZ == 0)
      ent_belt_alerts_update (&wearer->alerts, wearer->live, 0, wearer->limits, wearer->now);
    for (guint a = 0; a < ENT_BELT_N_ALERTS; a++)
      wearer->ever[a] |= wearer->alerts.raised[a];
  }
}

static void
assert_only (const Wearer *wearer, EntBeltAlert alert)
{
  for (guint a = 0; a < ENT_BELT_N_ALERTS; a++)
    g_assert_cmpint (wearer->ever[a], ==, a == alert);
}

static void
test_pause (Wearer *wearer, gconstpointer unit)
{
  wearer->lose_every = 50;
  breathe (wearer, 15, 40);
  g_assert_cmpfloat_with_epsilon (wearer->alerts.rate, 15, 0.3);
  for (guint length = 25; length < 100; length += 70) {
    breathe (wearer, 0, 18);
    g_assert_false (wearer->alerts.raised[ENT_BELT_NO_BREATH]);
    breathe (wearer, 0, 3);
    for (guint second = 21; second < length; second++) {
      g_assert_true (wearer->alerts.raised[ENT_BELT_NO_BREATH]);
      breathe (wearer, 0, 1);
    }
    g_assert_true (isnan (wearer->alerts.rate));
    breathe (wearer, 15, 3);
    g_assert_false (wearer->alerts.raised[ENT_BELT_NO_BREATH]);
    breathe (wearer, 15, 37);
    g_assert_cmpfloat_with_epsilon (wearer->alerts.rate, 15, 0.3);
  }
  assert_only (wearer, ENT_BELT_NO_BREATH);
}

static void
test_loss (Wearer *wearer, gconstpointer unit)
{
  breathe (wearer, 15, 20);
  breathe (wearer, NAN, 4);
  g_assert_false (wearer->alerts.raised[ENT_BELT_LOST]);
  breathe (wearer, NAN, 30);
  g_assert_true (wearer->alerts.raised[ENT_BELT_LOST]);
  breathe (wearer, 0, 15);
  g_assert_false (wearer->alerts.raised[ENT_BELT_LOST]);
  assert_only (wearer, ENT_BELT_LOST);

  breathe (wearer, 0, 6);
  breathe (wearer, NAN, 6);
  breathe (wearer, 0, 3);
  g_assert_true (wearer->alerts.raised[ENT_BELT_NO_BREATH]);
}

static void
test_rate (Wearer *wearer, gconstpointer unit)
{
  breathe (wearer, 80, 15);
  g_assert_true (wearer->alerts.raised[ENT_BELT_RATE] && !wearer->alerts.slow);
  breathe (wearer, 20, 21);
  g_assert_false (wearer->alerts.raised[ENT_BELT_RATE]);
  breathe (wearer, 4, 90);
  g_assert_true (wearer->alerts.raised[ENT_BELT_RATE] && wearer->alerts.slow);
  g_assert_true (ent_settings_set (wearer->limits, "rate-low", "3", NULL));
  breathe (wearer, 4, 5);
  g_assert_false (wearer->alerts.raised[ENT_BELT_RATE]);
  assert_only (wearer, ENT_BELT_RATE);
}

static void
test_posture (Wearer *wearer, gconstpointer unit)
{
  breathe (wearer, 15, 8);
  for (guint second = 0; second < 80; second++) {
    wearer->shift = second < 40 ? 3 : 6;
    breathe (wearer, 15, 1);
    g_assert_cmpfloat (wearer->alerts.silence, <, 10);
  }
  g_assert_false (wearer->ever[ENT_BELT_RATE]);
}

static void
test_fit (Wearer *wearer, gconstpointer unit)
{
  ent_live_set_state (wearer->live, ENT_SENSOR_MISFITS, "Too tight");
  breathe (wearer, 15, 1);
  g_assert_false (wearer->alerts.raised[ENT_BELT_FIT]);
  breathe (wearer, 15, 3);
  assert_only (wearer, ENT_BELT_FIT);
  g_assert_true (ent_settings_set (wearer->limits, "alert-fit", "false", NULL));
  breathe (wearer, 15, 1);
  g_assert_false (wearer->alerts.raised[ENT_BELT_FIT]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/belt-alerts/pause", Wearer, "mm", put_on, test_pause, take_off);
  g_test_add ("/belt-alerts/pause-in-counts", Wearer, "counts", put_on, test_pause, take_off);
  g_test_add ("/belt-alerts/loss", Wearer, "mm", put_on, test_loss, take_off);
  g_test_add ("/belt-alerts/rate", Wearer, "mm", put_on, test_rate, take_off);
  g_test_add ("/belt-alerts/posture", Wearer, "mm", put_on, test_posture, take_off);
  g_test_add ("/belt-alerts/fit", Wearer, "mm", put_on, test_fit, take_off);
  return g_test_run ();
}
