/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/exchange.h"

#include <glib/gi18n-lib.h>

#include "analysis/mask-air.h"
#include "analysis/mask-gas.h"
#include "core/error.h"
#include "core/facts.h"

const EntSettingSpec ent_mask_options[] = {
  { "room-temperature", ENT_SETTING_NUMBER, N_ ("Room temperature"),
    N_ ("For a mask. It replaces the temperature in the recording."), "°C", .min = -40, .max = 60,
    .advanced = TRUE },
  { "room-pressure", ENT_SETTING_NUMBER, N_ ("Air pressure"),
    N_ ("For a mask. It replaces the pressure in the recording."), "hPa", .min = 300, .max = 1200,
    .advanced = TRUE },
  { "expired-temperature", ENT_SETTING_NUMBER, N_ ("Temperature at the sensor"),
    N_ ("Of the expired gas in a mask's flow sensor, if it has not cooled to the room's."), "°C",
    .min = -40, .max = 60, .advanced = TRUE },
  { "inspired-o2", ENT_SETTING_NUMBER, N_ ("Inspired O₂"), N_ ("In the dry air before a mask."),
    "%", "20.93", 5, 80, .advanced = TRUE },
  { "inspired-co2", ENT_SETTING_NUMBER, N_ ("Inspired CO₂"), N_ ("In the dry air before a mask."),
    "%", "0.04", 0, 10, .advanced = TRUE },
  { "rer", ENT_SETTING_NUMBER, N_ ("Assumed RER"),
    N_ ("For the estimate of VO₂ from a mask that measures only one gas."), NULL,
    G_STRINGIFY (ENT_ASSUMED_RER), 0.6, 1.5, .advanced = TRUE },
  { ENT_KIND_O2, ENT_SETTING_TEXT, N_ ("O₂ channel"),
    N_ ("The name or label of the channel that holds a mask's expired O₂."), .advanced = TRUE },
  { ENT_KIND_CO2, ENT_SETTING_TEXT, N_ ("CO₂ channel"),
    N_ ("The name or label of the channel that holds a mask's expired CO₂."), .advanced = TRUE },
  { "gas-timing", ENT_SETTING_CHOICE, N_ ("Gas timing"),
    N_ ("Whether a mask gives a value after each breath, or a continuous signal."),
    .choices = "breath|continuous", .advanced = TRUE },
  { "gas-delay", ENT_SETTING_NUMBER, N_ ("Gas delay"),
    N_ ("How long after the flow a continuous gas signal comes."), "s", "0", 0, 120,
    .advanced = TRUE },
  { NULL },
};

typedef struct {
  EntResult *result;
  const EntBreathing *breathing;
  EntMaskAir air;
  EntMaskGas o2;
  EntMaskGas co2;
  guint n_without_gas;
  guint n_clipped_o2;
  guint n_clipped_co2;
  guint n_clipped_flow;
} Mask;

static void
mask_clear (Mask *mask)
{
  ent_mask_gas_clear (&mask->o2);
  ent_mask_gas_clear (&mask->co2);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Mask, mask_clear)

static gboolean
has_kind (const EntRecording *recording, const char *kind)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, kind);

  return inputs->len > 0;
}

gboolean
ent_exchange_has_mask (const EntRecording *recording)
{
  return has_kind (recording, ENT_KIND_FLOW) &&
         (has_kind (recording, ENT_KIND_O2) || has_kind (recording, ENT_KIND_CO2));
}

static double
first_known (double first, double second)
{
  return isnan (first) ? second : first;
}

/* The flow module measures mass, and states it in litres of the conditions that it was given. */
static void
find_standard_litre (EntMaskAir *air, const EntRecording *recording, EntInput flow)
{
  const char *unit = ent_input_channel (flow)->unit;
  gboolean from_module = g_strcmp0 (flow.stream->module, "flow") == 0;

  if (!from_module && g_ascii_strcasecmp (unit, "slm") != 0 &&
      g_ascii_strcasecmp (unit, "slpm") != 0)
    return;

  g_autofree char *device = ent_stream_device (flow.stream);
  g_autoptr (GVariant) entries =
      from_module ? g_variant_dict_lookup_value (recording->devices, device, G_VARIANT_TYPE_VARDICT)
                  : NULL;
  g_autoptr (GVariantDict) settings = g_variant_dict_new (entries);
  EntMaskAir litre = ent_mask_air (first_known (ent_facts_number (settings, "temperature_c"),
                                                ent_facts_number (settings, "reference_c")),
                                   ent_facts_number (settings, "pressure_hpa"));

  air->litre_pressure = litre.pressure;
  air->litre_temperature = litre.temperature;
}

static void
find_air (Mask *mask, const EntSettings *options)
{
  EntResult *result = mask->result;
  GVariantDict *room = result->recording->ambient;
  double temperature = first_known (ent_settings_number (options, "expired-temperature"),
                                    first_known (ent_settings_number (options, "room-temperature"),
                                                 ent_facts_number (room, "temperature_c")));
  double pressure = first_known (ent_settings_number (options, "room-pressure"),
                                 ent_facts_number (room, "pressure_hpa"));

  if (isnan (temperature))
    ent_result_warn (result, _ ("The room's temperature is unknown, so 20 °C is assumed. Each "
                                "degree more takes 0.5 %% off VO₂. Give it with "
                                "--room-temperature."));
  if (isnan (pressure))
    ent_result_warn (result, _ ("The air pressure is unknown, so 1013 hPa is assumed. Each 10 hPa "
                                "less takes 1 %% off VO₂. Give it with "
                                "--room-pressure."));
  mask->air = ent_mask_air (temperature, pressure);
  mask->air.inspired = (EntGases){ ent_settings_number (options, "inspired-o2") / 100,
                                   ent_settings_number (options, "inspired-co2") / 100 };
  mask->air.rer = ent_settings_number (options, "rer");
  mask->air.has_o2 = mask->o2.samples.count > 0;
  mask->air.has_co2 = mask->co2.samples.count > 0;
  find_standard_litre (&mask->air, result->recording, mask->breathing->source.input);
}

static EntGasBreath
measure (Mask *mask, guint index)
{
  const EntBreath *found = &g_array_index (mask->breathing->breaths, EntBreath, index);
  EntGasReading o2 = ent_mask_gas_read (&mask->o2, mask->breathing, index);
  EntGasReading co2 = ent_mask_gas_read (&mask->co2, mask->breathing, index);
  EntGasBreath breath = {
    .time = found->end,
    .after_gap = index > 0 && found[-1].end != found->start,
    .rate = 60 / (found->end - found->start),
    .feo2 = o2.clipped ? NAN : o2.percent,
    .feco2 = co2.percent,
    .gas_clipped = o2.clipped || co2.clipped,
    .flow_clipped = found->clipped,
  };

  ent_mask_air_exchange (&mask->air, found->expired, &breath);
  /* A measured VO2 depends only a little on the CO2. */
  if (co2.clipped) {
    breath.feco2 = breath.vco2 = NAN;
    breath.vo2 = mask->air.has_o2 ? breath.vo2 : NAN;
  }
  mask->n_without_gas +=
      (mask->air.has_o2 && isnan (o2.percent)) || (mask->air.has_co2 && isnan (co2.percent));
  mask->n_clipped_o2 += o2.clipped;
  mask->n_clipped_co2 += co2.clipped;
  mask->n_clipped_flow += found->clipped;
  return breath;
}

static void
add_warnings (const Mask *mask, guint n_breaths)
{
  EntResult *result = mask->result;

  if (mask->n_without_gas > 0)
    ent_result_warn (result,
                     _ ("No gas value can be paired with %u of the %u breaths, so their gas "
                        "exchange is unknown."),
                     mask->n_without_gas, n_breaths);
  if (mask->n_clipped_co2 > 0)
    ent_result_warn (result,
                     mask->air.has_o2
                         ? _ ("CO₂ clips at %.2f %% in %u of the %u breaths, which give no VCO₂ or "
                              "RER. Their VO₂ is about 0.6 %% too high for each 0.1 %% of CO₂ "
                              "beyond the limit.")
                         : _ ("CO₂ clips at %.2f %% in %u of the %u breaths, which give no VCO₂, "
                              "RER or estimate of VO₂."),
                     mask->co2.limit, mask->n_clipped_co2, n_breaths);
  if (mask->n_clipped_o2 > 0)
    ent_result_warn (result,
                     _ ("O₂ clips at %.2f %% in %u of the %u breaths, which give no VO₂ or RER."),
                     mask->o2.limit, mask->n_clipped_o2, n_breaths);
  if (mask->n_clipped_flow > 0)
    ent_result_warn (result, _ ("Where the flow clips, VE, VO₂ and VCO₂ may be too low."));
  if (!mask->air.has_o2)
    ent_result_warn (result,
                     _ ("There is no O₂ sensor, so VO₂ is an estimate: VCO₂ over an assumed RER of "
                        "%.2f."),
                     mask->air.rer);
  if (!mask->air.has_co2)
    ent_result_warn (result,
                     _ ("There is no CO₂ sensor, so VO₂ is an estimate: the inspired volume comes "
                        "from an assumed RER of %.2f."),
                     mask->air.rer);
}

static void
add_parameters (const Mask *mask, const EntMaskGas *gas)
{
  const EntMaskAir *air = &mask->air;
  EntItem *parameters = mask->result->parameters;

  ent_item_add_number (parameters, "pressure_hpa", _ ("Air pressure"), "hPa", 0,
                       air->pressure / ENT_MMHG_PER_HPA);
  ent_item_add_number (parameters, "expired_temperature_c", _ ("Temperature at the sensor"), "°C",
                       1, air->temperature);
  ent_item_add_number (parameters, "inspired_o2_percent", _ ("Inspired O₂"), "%", 2,
                       100 * air->inspired.o2);
  ent_item_add_number (parameters, "inspired_co2_percent", _ ("Inspired CO₂"), "%", 2,
                       100 * air->inspired.co2);
  ent_item_add_keyword (parameters, "gas_timing", _ ("Gas timing"),
                        gas->per_breath ? "breath" : "continuous");
  if (!gas->per_breath)
    ent_item_add_number (parameters, "gas_delay_s", _ ("Gas delay"), "s", 2, gas->delay);
  if (!air->has_o2 || !air->has_co2)
    ent_item_add_number (parameters, "assumed_rer", _ ("Assumed RER"), NULL, 2, air->rer);
}

static void
add_method (const Mask *mask, const EntMaskGas *gas)
{
  const EntMaskAir *air = &mask->air;
  GString *text = g_string_new (
      gas->per_breath ? _ ("Each gas value is paired with the expiration before it.")
                      : _ ("The gases are averaged over each expiration, weighted by flow."));

  g_string_append_c (text, ' ');
  g_string_append_printf (text,
                          _ ("They count as dry and mixed. At the flow sensor the expired gas is "
                             "taken to be saturated, at %.1f °C and %.0f hPa."),
                          air->temperature, air->pressure / ENT_MMHG_PER_HPA);
  g_string_append_c (text, ' ');
  if (!isnan (air->litre_pressure)) {
    g_string_append_printf (text,
                            _ ("That sensor measures mass, in litres at %.1f °C and %.0f hPa."),
                            air->litre_temperature, air->litre_pressure / ENT_MMHG_PER_HPA);
    g_string_append_c (text, ' ');
  }
  g_string_append (text, _ ("VE and VT are BTPS. VO₂ and VCO₂ are STPD, by the Haldane "
                            "transformation. A breath that touches a gap is left out."));
  g_ptr_array_add (mask->result->methods, g_string_free (text, FALSE));
}

static gboolean
load (Mask *mask, const EntJob *job, GError **error)
{
  const EntBreathing *breathing = mask->breathing = ent_breathing_find (job, mask->result, error);

  if (!breathing)
    return FALSE;
  if (!breathing->has_volumes)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("Gas exchange takes airflow in a known unit, such as L/min, and “%s” is "
                        "not. Calibrate it, or choose another channel with --breath"),
                     breathing->name);
  if (!ent_mask_gas_load (&mask->o2, ENT_KIND_O2, breathing, job, mask->result, error) ||
      !ent_mask_gas_load (&mask->co2, ENT_KIND_CO2, breathing, job, mask->result, error))
    return FALSE;
  return mask->o2.samples.count + mask->co2.samples.count > 0 ||
         ent_fail (error, ENT_ERROR_INPUT,
                   _ ("No channel is known to hold expired gas. Name one with --o2 or --co2"));
}

gboolean
ent_exchange_from_mask (const EntJob *job, EntResult *result, EntExchange *exchange, GError **error)
{
  g_auto (Mask) mask = { result };

  if (!load (&mask, job, error))
    return FALSE;
  find_air (&mask, job->options);
  *exchange = (EntExchange){ g_array_new (FALSE, FALSE, sizeof (EntGasBreath)),
                             !mask.air.has_o2 || !mask.air.has_co2 };
  for (guint i = 0; i < mask.breathing->breaths->len; i++) {
    const EntBreath *found = &g_array_index (mask.breathing->breaths, EntBreath, i);

    if (found->start >= result->span.start && found->end <= result->span.end) {
      EntGasBreath breath = measure (&mask, i);

      g_array_append_val (exchange->breaths, breath);
    }
  }

  const EntMaskGas *gas = mask.air.has_o2 ? &mask.o2 : &mask.co2;

  ent_breathing_describe (mask.breathing, result);
  add_warnings (&mask, exchange->breaths->len);
  add_parameters (&mask, gas);
  add_method (&mask, gas);
  return TRUE;
}
