/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/vitals-gas.h"

#include <glib/gi18n-lib.h>

#include "analysis/exchange.h"
#include "analysis/gas.h"

/* Single breaths scatter, so this is longer than the other read-outs' spans. */
#define GAS_SPAN_S 20.0
#define GAS_LASTS_S 12.0

typedef struct {
  EntGases litres_per_minute;
  gboolean estimated;
  const char *reason; /* why they are unknown, or NULL */
} Rates;

/* A flow module takes its conditions from the room too. */
static void
describe_room (EntRecording *recording, EntRoom room)
{
  g_variant_dict_insert (recording->ambient, "temperature_c", "d", room.temperature_c);
  g_variant_dict_insert (recording->ambient, "pressure_hpa", "d", room.pressure_hpa);
  for (guint i = 0; i < recording->streams->len; i++) {
    g_autofree char *device = ent_stream_device (ent_recording_stream (recording, i));

    g_variant_dict_insert_value (
        recording->devices, device,
        g_variant_new_parsed ("{'temperature_c': <%d>, 'pressure_hpa': <%d>}", room.temperature_c,
                              room.pressure_hpa));
  }
}

/* Leaving out only the clipped breaths would leave the lower ones, so any of them voids the mean.
 */
static Rates
average (const EntExchange *exchange)
{
  EntGases litres = { 0, 0 };
  double minutes = 0;
  double last = -INFINITY;

  for (guint i = 0; i < exchange->breaths->len; i++) {
    const EntGasBreath *breath = &g_array_index (exchange->breaths, EntGasBreath, i);

    if (breath->time < -GAS_SPAN_S)
      continue;
    if (breath->gas_clipped || breath->flow_clipped)
      return (Rates){ .reason =
                          breath->gas_clipped ? _ ("Gas is clipping") : _ ("Flow is clipping") };
    if (isnan (breath->vo2))
      continue;
    litres.o2 += breath->vo2 / 1000 / breath->rate;
    litres.co2 += breath->vco2 / 1000 / breath->rate;
    minutes += 1 / breath->rate;
    last = breath->time;
  }
  if (last < -GAS_LASTS_S)
    return (Rates){ .reason = exchange->breaths->len > 1 ? _ ("No gas values") : _ ("Measuring…") };
  if (litres.o2 <= 0)
    return (Rates){ .reason = _ ("No O₂ uptake") };
  return (Rates){ { litres.o2 / minutes, litres.co2 / minutes }, exchange->vo2_is_estimate };
}

static Rates
measure_rates (EntRoom room, const EntJob *job, EntResult *result)
{
  EntExchange exchange = { NULL };

  describe_room (result->recording, room);
  if (!ent_exchange_has_mask (result->recording))
    return (Rates){ .reason = _ ("No gas values") };
  if (!ent_exchange_from_mask (job, result, &exchange, NULL))
    return (Rates){ .reason = _ ("Gas is unusable") };

  g_autoptr (GArray) breaths = exchange.breaths;

  return average (&(EntExchange){ breaths, exchange.vo2_is_estimate });
}

static EntVital
figure (Rates rates, double value, const char *absence)
{
  const char *reason = rates.reason ? rates.reason : isnan (value) ? absence : NULL;

  return (EntVital){ TRUE, reason ? NAN : value, reason, rates.estimated };
}

void
ent_vitals_add_gas (EntVitals *vitals, EntRoom room, const EntJob *job, EntResult *result)
{
  const EntVital *ventilation = &vitals->vitals[ENT_VITAL_VENTILATION];

  vitals->vitals[ENT_VITAL_VO2].offered &= ventilation->offered;
  if (!vitals->vitals[ENT_VITAL_VO2].offered)
    return;

  Rates rates = ventilation->reason ? (Rates){ .reason = ventilation->reason }
                                    : measure_rates (room, job, result);
  EntGases gas = rates.litres_per_minute;
  const char *absence = isnan (gas.co2) ? _ ("No CO₂ sensor") : _ ("No O₂ sensor");

  vitals->vitals[ENT_VITAL_VO2] = figure (rates, gas.o2, NULL);
  vitals->vitals[ENT_VITAL_RER] = figure (rates, rates.estimated ? NAN : gas.co2 / gas.o2, absence);
  vitals->vitals[ENT_VITAL_ENERGY] = figure (rates, ent_energy_lusk (gas.o2, gas.co2), absence);
}
