/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/vitals.h"

/* Signals made here from their formulae, so that every expected figure is known exactly. */

#define START 5000.0
#define RATE 200.0
#define STRIDE_S 0.75
#define LANDING_S 0.2
#define BREATH_S 2.25
#define TIDAL_L 1.5

static const EntRoom room = { 25, 900 };

typedef double (*Shape) (double time);

static double
ankle (double time)
{
  double since_landing = remainder (time - LANDING_S, STRIDE_S);

  return 1.5 + 6 * exp (-pow (since_landing / 0.015, 2)) -
         0.5 * sin (2 * G_PI * since_landing / STRIDE_S);
}

static double
airflow (double time)
{
  return 60 * G_PI * TIDAL_L / BREATH_S * sin (2 * G_PI * time / BREATH_S);
}

static double
standing (double time)
{
  return 1 + g_test_rand_double_range (-0.02, 0.02);
}

static double
nothing (double time)
{
  return 0;
}

static GPtrArray *
new_rig (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);
}

static EntLive *
add_live (GPtrArray *rig, const char *name, const char *unit, const char *kind)
{
  GPtrArray *channels = ent_channel_array_new ();

  g_ptr_array_add (channels, ent_channel_new (name, unit, kind));

  g_autoptr (EntStream) description = ent_stream_new (name, "test", channels);
  g_ptr_array_add (rig, ent_live_new (description));
  return rig->pdata[rig->len - 1];
}

static void
fill (EntLive *live, Shape shape, int from, int to)
{
  for (int i = from * (int) RATE; i < to * RATE; i++)
    ent_live_append (live, &(float){ (float) shape (i / RATE) }, 1, START + i / RATE, 1 / RATE);
}

/* An ankle and a flow meter, after 30 s of running. */
static GPtrArray *
new_runner (void)
{
  GPtrArray *rig = new_rig ();

  fill (add_live (rig, "ankle", "g", ENT_KIND_ACCELERATION), ankle, 0, 30);
  fill (add_live (rig, "mask", "L/min", ENT_KIND_FLOW), airflow, 0, 30);
  return rig;
}

/* With a reason, the figure must be unknown for that reason. */
static void
expect (const GPtrArray *rig, double time, EntVitalId id, double value, const char *reason)
{
  g_autoptr (EntVitals) vitals = ent_vitals_measure (rig, room, START + time);

  g_assert_true (vitals->vitals[id].offered);
  g_assert_cmpstr (vitals->vitals[id].reason, ==, reason);
  if (reason)
    g_assert_true (isnan (vitals->vitals[id].value));
  else
    g_assert_cmpfloat_with_epsilon (vitals->vitals[id].value, value, 0.01 * value);
}

static void
test_figures (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();

  for (int tenths = 100; tenths <= 300; tenths += 17) {
    expect (rig, tenths / 10.0, ENT_VITAL_CADENCE, 120 / STRIDE_S, NULL);
    expect (rig, tenths / 10.0, ENT_VITAL_BREATHING_RATE, 60 / BREATH_S, NULL);
    expect (rig, tenths / 10.0, ENT_VITAL_STRIDES_PER_BREATH, BREATH_S / STRIDE_S, NULL);
    expect (rig, tenths / 10.0, ENT_VITAL_VENTILATION, TIDAL_L * 60 / BREATH_S, NULL);
  }
}

static void
test_slow_foot_sensor (void)
{
  g_autoptr (GPtrArray) rig = new_rig ();
  EntLive *live = add_live (rig, "ankle", "g", ENT_KIND_ACCELERATION);

  for (int i = 0; i < 600; i++)
    ent_live_append (live, &(float){ (float) ankle (i / 20.0) }, 1, START + i / 20.0, 1 / 20.0);
  expect (rig, 30, ENT_VITAL_CADENCE, NAN, "Sensor too slow");
}

static void
test_events (void)
{
  static const double cycles[] = { STRIDE_S, BREATH_S };
  static const double phases[] = { LANDING_S, 0 };
  g_autoptr (GPtrArray) rig = new_runner ();
  g_autoptr (EntVitals) vitals = ent_vitals_measure (rig, room, START + 30);

  g_assert_false (vitals->vitals[ENT_VITAL_HEART_RATE].offered);
  g_assert_cmpuint (vitals->events->len, ==, 2);
  for (guint e = 0; e < 2; e++) {
    const EntLiveEvents *events = &g_array_index (vitals->events, EntLiveEvents, e);

    g_assert_true (events->live == rig->pdata[e]);
    g_assert_cmpfloat_with_epsilon (events->times->len, (START + 30 - events->since) / cycles[e],
                                    1.5);
    for (guint i = 0; i < events->times->len; i++)
      g_assert_cmpfloat_with_epsilon (
          remainder (g_array_index (events->times, double, i) - START, cycles[e]), phases[e], 0.05);
  }
}

static void
test_runner_stops (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();

  fill (rig->pdata[0], standing, 30, 40);
  fill (rig->pdata[1], airflow, 30, 33);
  fill (rig->pdata[1], nothing, 33, 40);
  expect (rig, 33, ENT_VITAL_CADENCE, NAN, "No steps");
  expect (rig, 33, ENT_VITAL_STRIDES_PER_BREATH, NAN, "No steps");
  expect (rig, 33, ENT_VITAL_BREATHING_RATE, 60 / BREATH_S, NULL);
  expect (rig, 40, ENT_VITAL_BREATHING_RATE, NAN, "No breaths");
  expect (rig, 40, ENT_VITAL_VENTILATION, NAN, "No breaths");
}

static void
test_device_falls_silent (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();

  fill (rig->pdata[0], ankle, 30, 32);
  expect (rig, 32, ENT_VITAL_CADENCE, 120 / STRIDE_S, NULL);
  expect (rig, 32, ENT_VITAL_VENTILATION, NAN, "No signal");
  expect (rig, 32, ENT_VITAL_STRIDES_PER_BREATH, NAN, "No signal");
  fill (rig->pdata[0], nothing, 32, 36);
  expect (rig, 36, ENT_VITAL_CADENCE, NAN, "No signal");
  fill (rig->pdata[1], airflow, 40, 41);
  expect (rig, 41, ENT_VITAL_BREATHING_RATE, NAN, "Measuring…");
  expect (rig, 99, ENT_VITAL_CADENCE, NAN, "No signal");
}

static void
test_two_flow_meters (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();
  EntLive *second = add_live (rig, "spare", "L/min", ENT_KIND_FLOW);

  fill (second, airflow, 0, 40);
  ent_stream_channel (ent_live_description (second), 0)->high = 100;
  expect (rig, 30, ENT_VITAL_VENTILATION, TIDAL_L * 60 / BREATH_S, NULL);
  expect (rig, 40, ENT_VITAL_BREATHING_RATE, 60 / BREATH_S, NULL);
  expect (rig, 40, ENT_VITAL_VENTILATION, NAN, "Flow is clipping");
}

static void
test_heart_rate (void)
{
  g_autoptr (GPtrArray) rig = new_rig ();
  EntLive *strap = add_live (rig, "strap", "bpm", ENT_KIND_HEART_RATE);

  expect (rig, 0, ENT_VITAL_HEART_RATE, NAN, "No signal");
  ent_live_append (strap, (float[]){ 0, 140, 151 }, 3, START + 3, 1);
  expect (rig, 1.5, ENT_VITAL_HEART_RATE, NAN, "No pulse found");
  expect (rig, 5, ENT_VITAL_HEART_RATE, 151, NULL);
  expect (rig, 9, ENT_VITAL_HEART_RATE, NAN, "No signal");
}

/* A value soon after the start of each inspiration, give or take the link's delay. */
static EntLive *
add_gas (GPtrArray *rig, const char *kind, float percent, double until)
{
  EntLive *live = add_live (rig, kind, "%", kind);

  for (int i = 1; i * BREATH_S < until; i++)
    ent_live_append (live, &percent, 1, START + i * BREATH_S + 0.1 + 0.05 * (i % 3), 0);
  return live;
}

/* 40 L/min, saturated at 25 °C and 900 hPa, are 31.40 L/min STPD. */
static void
test_gas_exchange (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();
  EntLive *co2 = add_gas (rig, ENT_KIND_CO2, 4.2F, 30);

  expect (rig, 30, ENT_VITAL_VO2, 1.306 / 0.85, NULL);
  expect (rig, 30, ENT_VITAL_RER, NAN, "No O₂ sensor");

  g_autoptr (EntVitals) one_gas = ent_vitals_measure (rig, room, START + 30);

  add_gas (rig, ENT_KIND_O2, 16.5F, 30);

  g_autoptr (EntVitals) both = ent_vitals_measure (rig, room, START + 30);

  g_assert_true (one_gas->vitals[ENT_VITAL_VO2].estimated);
  g_assert_true (one_gas->vitals[ENT_VITAL_ENERGY].estimated);
  g_assert_false (both->vitals[ENT_VITAL_VO2].estimated);
  expect (rig, 30, ENT_VITAL_VO2, 1.413, NULL);
  expect (rig, 30, ENT_VITAL_RER, 0.924, NULL);
  expect (rig, 30, ENT_VITAL_ENERGY, 7.00, NULL);

  ent_stream_channel (ent_live_description (co2), 0)->high = 4.2;
  expect (rig, 30, ENT_VITAL_RER, NAN, "Gas is clipping");
  expect (rig, 30, ENT_VITAL_VO2, NAN, "Gas is clipping");
}

static void
test_gas_stops (void)
{
  g_autoptr (GPtrArray) rig = new_runner ();

  add_gas (rig, ENT_KIND_CO2, 4.2F, 30);
  add_gas (rig, ENT_KIND_O2, 16.5F, 30);
  expect (rig, 33, ENT_VITAL_VO2, NAN, "No signal");
  fill (rig->pdata[1], airflow, 30, 70);
  expect (rig, 33, ENT_VITAL_VO2, 1.413, NULL);
  expect (rig, 45, ENT_VITAL_VO2, NAN, "No gas values");
  expect (rig, 70, ENT_VITAL_ENERGY, NAN, "No gas values");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/vitals/figures", test_figures);
  g_test_add_func ("/vitals/events", test_events);
  g_test_add_func ("/vitals/slow-foot-sensor", test_slow_foot_sensor);
  g_test_add_func ("/vitals/runner-stops", test_runner_stops);
  g_test_add_func ("/vitals/device-falls-silent", test_device_falls_silent);
  g_test_add_func ("/vitals/two-flow-meters", test_two_flow_meters);
  g_test_add_func ("/vitals/heart-rate", test_heart_rate);
  g_test_add_func ("/vitals/gas-exchange", test_gas_exchange);
  g_test_add_func ("/vitals/gas-stops", test_gas_stops);
  return g_test_run ();
}
