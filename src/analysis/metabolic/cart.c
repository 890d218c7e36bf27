/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/gas.h"
#include "analysis/inputs.h"
#include "analysis/metabolic/gas-table.h"
#include "core/facts.h"
#include "core/text.h"
#include "core/units.h"
#include "dsp/resample.h"

#define SEA_LEVEL_MMHG 760.0

enum {
  VO2,
  VCO2,
  VE,
  VT,
  RATE,
  FEO2,
  FECO2,
  FIO2,
  FICO2,
  PETO2,
  PETCO2,
  N_INPUTS
};

static const struct {
  const char *kind;
  const char *unit; /* NULL where the kind has only one */
} wanted[N_INPUTS] = {
  { ENT_KIND_VO2, "mL/min" },
  { ENT_KIND_VCO2, "mL/min" },
  { ENT_KIND_VENTILATION, "L/min" },
  { ENT_KIND_TIDAL_VOLUME, "L" },
  { ENT_KIND_BREATHING_RATE },
  { ENT_KIND_O2 },
  { ENT_KIND_CO2 },
  { ENT_KIND_INSPIRED_O2 },
  { ENT_KIND_INSPIRED_CO2 },
  { ENT_KIND_END_TIDAL_O2, "mmHg" },
  { ENT_KIND_END_TIDAL_CO2, "mmHg" },
};

typedef struct {
  EntResult *result;
  const EntStream *stream;
  double *times;
  double *columns[N_INPUTS]; /* NaN throughout where the cart has none */
  gboolean ve_is_stpd;
  double co2_limit;
  guint n_recomputed;
} Cart;

static void
cart_clear (Cart *cart)
{
  g_free (cart->times);
  for (guint c = 0; c < N_INPUTS; c++)
    g_free (cart->columns[c]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cart, cart_clear)

static const EntStream *
find_stream (const EntRecording *recording)
{
  for (guint c = VO2; c <= VE; c++) {
    g_autoptr (GArray) inputs = ent_inputs_of_kind (recording, wanted[c].kind);

    if (inputs->len > 0)
      return g_array_index (inputs, EntInput, 0).stream;
  }
  return NULL;
}

gboolean
ent_exchange_has_cart (const EntRecording *recording)
{
  return find_stream (recording) != NULL;
}

static gboolean
read_column (Cart *cart, guint c, GError **error)
{
  g_autoptr (GArray) inputs = ent_inputs_of_kind (cart->result->recording, wanted[c].kind);
  gsize count = cart->stream->n_samples;
  double factor = NAN;

  cart->columns[c] = g_new0 (double, count);
  for (guint n = 0; n < inputs->len && isnan (factor); n++) {
    EntInput input = g_array_index (inputs, EntInput, n);
    const EntChannel *channel = ent_input_channel (input);
    g_autofree char *name = ent_printable (channel->name);

    if (input.stream != cart->stream)
      continue;
    factor = wanted[c].unit ? ent_unit_factor (channel->unit, wanted[c].unit) : 1;
    if (isnan (factor))
      ent_result_warn (cart->result, _ ("“%s” is not used, as its unit cannot be turned into %s."),
                       name, wanted[c].unit);
    else if (!ent_stream_read_channel (input.stream, input.index, 0, count, cart->columns[c],
                                       error))
      return FALSE;
    if (c == VE)
      cart->ve_is_stpd = ent_input_mentions (input, "STPD");
    if (c == FECO2)
      cart->co2_limit = channel->high;
  }

  /* A column of zeros is a sensor that the cart does not have. */
  gboolean any = c == FICO2;

  for (gsize i = 0; i < count; i++)
    any |= fabs (cart->columns[c][i]) > 0;
  for (gsize i = 0; i < count; i++)
    cart->columns[c][i] *= any ? factor : NAN;
  return TRUE;
}

static void
drop_clipped (const Cart *cart, GArray *breaths)
{
  double limit =
      fmin (cart->co2_limit, ent_gas_ceiling (cart->columns[FECO2], cart->stream->n_samples));
  guint count = 0;

  for (guint i = 0; i < breaths->len; i++) {
    EntGasBreath *breath = &g_array_index (breaths, EntGasBreath, i);

    if (breath->feco2 >= limit) {
      breath->vco2 = NAN;
      count++;
    }
  }
  if (count > 0)
    ent_result_warn (cart->result,
                     g_dngettext (GETTEXT_PACKAGE,
                                  "CO₂ clips at %.2f %% in %u breath, which gives no VCO₂ or RER.",
                                  "CO₂ clips at %.2f %% in %u breaths, which give no VCO₂ or RER.",
                                  count),
                     limit, count);
}

static double
btps_to_stpd (const Cart *cart)
{
  double pressure =
      ENT_MMHG_PER_HPA * ent_facts_number (cart->result->recording->ambient, "pressure_hpa");

  if (pressure > 0)
    return ent_btps_to_stpd (pressure);
  ent_result_warn (cart->result, _ ("The file gives no barometric pressure, so 760 mmHg is assumed "
                                    "between BTPS and STPD."));
  return ent_btps_to_stpd (SEA_LEVEL_MMHG);
}

static EntGases
inspired_gas (const Cart *cart, gsize i)
{
  EntGases gas = { cart->columns[FIO2][i] / 100, cart->columns[FICO2][i] / 100 };

  if (isnan (gas.o2))
    ent_result_warn (cart->result, _ ("The file gives no inspired O₂, so room air is assumed."));
  return (EntGases){ isnan (gas.o2) ? ENT_ROOM_O2 : gas.o2,
                     isnan (gas.co2) ? ENT_ROOM_CO2 : gas.co2 };
}

static EntGasBreath
breath_at (Cart *cart, gsize i, gboolean recompute)
{
  double *const *of = cart->columns;
  EntGasBreath breath = {
    .time = cart->times[i],
    .ve = of[VE][i],
    .vt = of[VT][i],
    .rate = of[RATE][i],
    .feo2 = of[FEO2][i],
    .feco2 = of[FECO2][i],
    .vo2 = of[VO2][i],
    .vco2 = of[VCO2][i],
    .peto2 = of[PETO2][i],
    .petco2 = of[PETCO2][i],
  };

  if (cart->ve_is_stpd)
    breath.ve /= btps_to_stpd (cart);
  if (isnan (breath.ve))
    breath.ve = breath.vt * breath.rate;
  if (isnan (breath.vt) && breath.rate > 0)
    breath.vt = breath.ve / breath.rate;
  if (isnan (breath.rate) && breath.vt > 0)
    breath.rate = breath.ve / breath.vt;
  if ((!recompute && !isnan (breath.vo2 + breath.vco2)) ||
      isnan (breath.ve + breath.feo2 + breath.feco2))
    return breath;

  EntGases gas = ent_haldane (1000 * breath.ve * btps_to_stpd (cart), inspired_gas (cart, i),
                              (EntGases){ breath.feo2 / 100, breath.feco2 / 100 });

  breath.vo2 = recompute || isnan (breath.vo2) ? gas.o2 : breath.vo2;
  breath.vco2 = recompute || isnan (breath.vco2) ? gas.co2 : breath.vco2;
  cart->n_recomputed++;
  return breath;
}

static void
describe (const Cart *cart, gboolean recompute)
{
  EntResult *result = cart->result;

  ent_item_add_number (result->parameters, "recomputed_breaths", _ ("Breaths recomputed"), NULL, 0,
                       cart->n_recomputed)
      ->show = cart->n_recomputed > 0 ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  if (recompute && cart->n_recomputed == 0)
    ent_result_warn (result, _ ("Nothing was recomputed: that needs ventilation and the mixed "
                                "expired O₂ and CO₂. The cart's own values are used."));
  g_ptr_array_add (
      result->methods,
      g_strdup (cart->n_recomputed == 0 ? _ ("VO₂ and VCO₂ (STPD) are the cart's own.")
                : recompute ? _ ("VO₂ and VCO₂ (STPD) are recomputed from ventilation and the gas "
                                 "fractions by the Haldane transformation.")
                            : _ ("Where the file gives no VO₂ or VCO₂ (STPD), they come from "
                                 "ventilation and the gas fractions by the Haldane "
                                 "transformation.")));
}

gboolean
ent_exchange_from_cart (gboolean recompute, EntResult *result, EntExchange *exchange,
                        GError **error)
{
  g_auto (Cart) cart = { result, find_stream (result->recording), .co2_limit = NAN };

  g_return_val_if_fail (cart.stream, FALSE);

  gsize count = cart.stream->n_samples;

  cart.times = g_new (double, count);
  if (!ent_stream_read_times (cart.stream, 0, count, cart.times, error))
    return FALSE;
  for (guint c = 0; c < N_INPUTS; c++)
    if (!read_column (&cart, c, error))
      return FALSE;

  *exchange = (EntExchange){ g_array_new (FALSE, FALSE, sizeof (EntGasBreath)) };
  for (gsize i = 0; i < count; i++) {
    EntGasBreath breath = breath_at (&cart, i, recompute);

    g_array_append_val (exchange->breaths, breath);
  }
  for (guint g = 0; g < cart.stream->gaps->len; g++) {
    EntSpan gap = g_array_index (cart.stream->gaps, EntSpan, g);
    gsize next = ent_count_below (cart.times, count, (gap.start + gap.end) / 2);

    if (next < count)
      g_array_index (exchange->breaths, EntGasBreath, next).after_gap = TRUE;
  }
  drop_clipped (&cart, exchange->breaths);
  describe (&cart, recompute);
  return TRUE;
}
