/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/gas-table.h"
#include "dsp/stats.h"

#define NEIGHBOURS 5 /* on each side */
#define COARSE_NEIGHBOURS 2
#define SCATTER_REACH 25
#define MAD_TO_SD 1.4826
#define LEAST_DEVIATIONS 4.0
#define LEAST_SHARE 0.5 /* of the neighbours' value */
#define LEAST_COARSE_SHARE 1.0
#define LOWEST_RER 0.4
#define HIGHEST_RER 2.5

static const struct {
  EntGasColumn column;
  const char *name;
} judged[] = { { ENT_GAS_VO2, "VO₂" }, { ENT_GAS_VCO2, "VCO₂" }, { ENT_GAS_VE, "VE" } };

static char *
impossibility (const EntGasRow *row)
{
  for (gsize j = 0; j < G_N_ELEMENTS (judged); j++)
    if (row->of[judged[j].column] <= 0)
      return g_strdup_printf (_ ("%s is not above 0"), judged[j].name);
  if (row->of[ENT_GAS_RER] < LOWEST_RER || row->of[ENT_GAS_RER] > HIGHEST_RER)
    return g_strdup_printf (_ ("An RER of %.2f is impossible"), row->of[ENT_GAS_RER]);
  return NULL;
}

/* The median of a breath and its neighbours in its run: it follows a real step, but not a spike. */
static double
usual_value (const EntGasTable *table, guint index, EntGasColumn column)
{
  guint reach = ent_gas_is_coarse (table) ? COARSE_NEIGHBOURS : NEIGHBOURS;
  double near[2 * NEIGHBOURS + 1];
  gsize count = 0;

  for (guint i = index - MIN (index, reach); i <= index + reach && i < table->rows->len; i++)
    if (ent_gas_row (table, i)->run == ent_gas_row (table, index)->run &&
        ent_gas_at (table, i, column) > 0)
      near[count++] = ent_gas_at (table, i, column);
  return count > 2 ? ent_median (near, count) : NAN;
}

static void
find_outliers (const EntGasTable *table, EntGasColumn column, const char *name, char **reasons)
{
  double least = ent_gas_is_coarse (table) ? LEAST_COARSE_SHARE : LEAST_SHARE;
  g_autoptr (GArray) indices = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (GArray) misses = ent_numbers_new ();

  for (guint i = 0; i < table->rows->len; i++) {
    double miss = fabs (ent_gas_at (table, i, column) / usual_value (table, i, column) - 1);

    if (!isnan (miss)) {
      g_array_append_val (indices, i);
      ent_numbers_add (misses, miss);
    }
  }
  if (misses->len == 0)
    return;

  g_autofree double *scatter =
      ent_moving_quantile (ent_numbers (misses), misses->len, SCATTER_REACH, 0.5);

  for (guint n = 0; n < misses->len; n++) {
    guint i = g_array_index (indices, guint, n);

    if (!reasons[i] &&
        ent_numbers (misses)[n] > fmax (least, LEAST_DEVIATIONS * MAD_TO_SD * scatter[n]))
      reasons[i] = g_strdup_printf (_ ("%s is %.0f where its neighbours have %.0f"), name,
                                    ent_gas_at (table, i, column), usual_value (table, i, column));
  }
}

void
ent_gas_clean (EntGasTable *table, EntItem *removed)
{
  g_autofree char **reasons = g_new0 (char *, table->rows->len + 1);

  for (guint i = 0; i < table->rows->len; i++)
    reasons[i] = impossibility (ent_gas_row (table, i));
  for (gsize j = table->vo2_is_estimate ? 1 : 0; j < G_N_ELEMENTS (judged); j++)
    find_outliers (table, judged[j].column, judged[j].name, reasons);

  for (guint i = 0; i < table->rows->len; i++) {
    g_autofree char *reason = reasons[i];
    EntGasRow *row = ent_gas_row (table, i);

    if (!reason)
      continue;

    EntItem *entry = ent_item_add_row (removed);

    ent_item_add_number (entry, "time_s", _ ("Time"), "s", 1, row->of[ENT_GAS_TIME]);
    ent_item_add_number (entry, "vo2_ml_min", NULL, NULL, 0, row->of[ENT_GAS_VO2])->show =
        ENT_SHOW_DATA;
    ent_item_add_text (entry, "reason", _ ("Reason"), reason);
    for (guint c = ENT_GAS_VO2; c < ENT_GAS_HEART_RATE; c++)
      row->of[c] = NAN;
    ent_gas_row_derive (row, table);
  }
}
