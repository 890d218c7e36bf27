/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Settles which of a cart's columns stands for each quantity, and in what unit. */

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

#include "core/compare.h"
#include "core/units.h"
#include "formats/cart.h"

#define STEEPEST_GRADE 100
/* Between the heaviest subject in kg and the 1000 mL in a litre. */
#define MAX_MASS 400

/* The unit of a column that states none, by the size of its usual value. The first fit wins. Speed
 * has no row: a walk in km/h and a run in mph have the same numbers. */
static const struct {
  const char *kind;
  double below;
  const char *unit;
} magnitudes[] = {
  { ENT_KIND_VO2, 7, "L/min" },
  { ENT_KIND_VO2, 95, NULL }, /* per kg */
  { ENT_KIND_VO2, 1e5, "mL/min" },
  { ENT_KIND_VCO2, 10, "L/min" },
  { ENT_KIND_VCO2, 95, NULL },
  { ENT_KIND_VCO2, 1e5, "mL/min" },
  { ENT_KIND_VENTILATION, 400, "L/min" },
  { ENT_KIND_VENTILATION, 4e5, "mL/min" },
  { ENT_KIND_TIDAL_VOLUME, 20, "L" },
  { ENT_KIND_TIDAL_VOLUME, 2e4, "mL" },
  { ENT_KIND_BREATHING_RATE, 150, "1/min" },
  { ENT_KIND_HEART_RATE, 300, "bpm" },
  { ENT_KIND_O2, 1, "fraction" },
  { ENT_KIND_O2, 100, "%" },
  { ENT_KIND_CO2, 0.15, "fraction" },
  { ENT_KIND_CO2, 15, "%" },
  { ENT_KIND_INSPIRED_O2, 1, "fraction" },
  { ENT_KIND_INSPIRED_O2, 101, "%" },
  { ENT_KIND_INSPIRED_CO2, 0.005, "fraction" },
  { ENT_KIND_INSPIRED_CO2, 15, "%" },
  { ENT_KIND_END_TIDAL_O2, 25, "kPa" },
  { ENT_KIND_END_TIDAL_O2, 760, "mmHg" },
  { ENT_KIND_END_TIDAL_CO2, 10, "kPa" },
  { ENT_KIND_END_TIDAL_CO2, 100, "mmHg" },
  { ENT_KIND_GRADE, STEEPEST_GRADE, "%" },
  { ENT_KIND_POWER, 3000, "W" },
};

/* The median size of the values that are not 0. NaN if there is none. */
static double
usual_value (const EntCartColumn *column, gsize count)
{
  g_autofree double *sizes = g_new (double, count);
  gsize n = 0;

  for (gsize i = 0; i < count; i++)
    if (fabs (column->values[i]) > 0)
      sizes[n++] = fabs (column->values[i]);
  qsort (sizes, n, sizeof (double), ent_compare_doubles);
  return n > 0 ? sizes[n / 2] : NAN;
}

static gboolean
means (const EntCartColumn *column, const char *kind)
{
  return g_strcmp0 (column->meaning.kind, kind) == 0;
}

/* At rest, VO2 per kg is as small as an athlete's in L/min. The other gas columns tell them apart.
 */
static gboolean
is_per_kg_at_rest (const GArray *columns, const double *usual, guint index)
{
  for (guint c = 0; c < columns->len && usual[index] < 7; c++) {
    const EntCartColumn *other = &g_array_index (columns, EntCartColumn, c);
    double millilitres = usual[c] < 7 ? usual[c] * 1000 : usual[c];

    if (c != index && (means (other, ENT_KIND_VO2) || means (other, ENT_KIND_VCO2)) &&
        millilitres >= 95 && millilitres / usual[index] < MAX_MASS)
      return TRUE;
  }
  return FALSE;
}

static const char *
unit_by_magnitude (const char *kind, double usual)
{
  for (gsize i = 0; i < G_N_ELEMENTS (magnitudes); i++)
    if (g_str_equal (magnitudes[i].kind, kind) && usual < magnitudes[i].below)
      return magnitudes[i].unit;
  return NULL;
}

static void
infer_unit (GArray *columns, const double *usual, guint index)
{
  EntCartColumn *column = &g_array_index (columns, EntCartColumn, index);

  column->meaning.unit = unit_by_magnitude (column->meaning.kind, usual[index]);
  if (means (column, ENT_KIND_VO2) && usual[index] < 95 &&
      (!column->meaning.unit || is_per_kg_at_rest (columns, usual, index)))
    column->meaning.kind = ENT_CART_VO2_PER_KG;
  if (means (column, ENT_CART_VO2_PER_KG))
    column->meaning.unit = "mL/min/kg";
  else if (means (column, ENT_CART_RER) && usual[index] > 0.5 && usual[index] < 2)
    column->meaning.unit = "";
}

static gboolean
is_best (const GArray *columns, guint index)
{
  const EntCartColumn *column = &g_array_index (columns, EntCartColumn, index);

  for (guint c = 0; c < columns->len; c++) {
    const EntCartColumn *other = &g_array_index (columns, EntCartColumn, c);
    int lead = other->meaning.rank - column->meaning.rank;

    if (means (other, column->meaning.kind) && other->meaning.unit &&
        (lead < 0 || (lead == 0 && c < index)))
      return FALSE;
  }
  return TRUE;
}

static void
warn_of_unknown_unit (const EntCartColumn *column, EntRecording *recording)
{
  const char *name = column->channel->name;

  if (means (column, ENT_KIND_SPEED))
    ent_recording_warn (recording,
                        _ ("The column “%s” has no unit and is not used as the speed. To use it, "
                           "state its unit (km/h, mph or m/s) with --column."),
                        name);
  else if (!means (column, ENT_CART_RER))
    ent_recording_warn (recording,
                        _ ("The column “%s” has no unit, and its values do not fit the kind %s. To "
                           "use it, state its unit with --column."),
                        name, column->meaning.kind);
}

static void
describe (EntCartColumn *column, gsize count)
{
  EntChannel *channel = column->channel;

  for (gsize i = 0; i < count; i++) {
    column->values[i] *= column->meaning.factor;
    /* Carts write 0 while they have no heart rate. */
    if (column->values[i] == 0 && means (column, ENT_KIND_HEART_RATE))
      column->values[i] = NAN;
  }
  g_free (channel->unit);
  channel->unit = g_strdup (column->meaning.unit);
}

void
ent_cart_choose_columns (GArray *columns, gsize count, EntRecording *recording)
{
  g_autofree double *usual = g_new0 (double, columns->len);
  g_autofree gboolean *inferred = g_new0 (gboolean, columns->len);
  g_autoptr (GString) assumed = g_string_new (NULL);
  EntCartColumn *all = (EntCartColumn *) columns->data;

  for (guint c = 0; c < columns->len; c++)
    usual[c] = all[c].meaning.kind ? usual_value (&all[c], count) : NAN;
  for (guint c = 0; c < columns->len; c++) {
    inferred[c] = all[c].meaning.kind && !all[c].meaning.unit;
    if (inferred[c])
      infer_unit (columns, usual, c);
  }

  for (guint c = 0; c < columns->len; c++) {
    EntCartColumn *column = &all[c];

    if (!column->meaning.kind)
      continue;
    if (column->meaning.unit)
      describe (column, count);
    else if (is_best (columns, c))
      warn_of_unknown_unit (column, recording);
    if (!column->meaning.unit || !is_best (columns, c)) {
      column->meaning.kind = NULL;
      continue;
    }
    if (inferred[c] && *column->meaning.unit)
      g_string_append_printf (assumed, "%s“%s” %s", assumed->len ? ", " : "", column->channel->name,
                              column->meaning.unit);
    if (!means (column, ENT_CART_RER) && !means (column, ENT_CART_VO2_PER_KG)) {
      g_free (column->channel->kind);
      column->channel->kind = g_strdup (column->meaning.kind);
    }
  }
  if (assumed->len > 0)
    ent_recording_warn (recording,
                        _ ("These columns state no unit, so it was taken from the size of their "
                           "values: %s. If one is wrong, use --column."),
                        assumed->str);
}
