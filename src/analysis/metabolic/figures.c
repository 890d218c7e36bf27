/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"

static const struct {
  const char *key;
  const char *label;
  const char *unit;
  int decimals;
} columns[ENT_GAS_N_COLUMNS] = {
  [ENT_GAS_TIME] = { "time_s", N_ ("Time"), "s", 0 },
  [ENT_GAS_VO2] = { "vo2_ml_min", N_ ("VO₂"), "mL/min", 0 },
  [ENT_GAS_VCO2] = { "vco2_ml_min", N_ ("VCO₂"), "mL/min", 0 },
  [ENT_GAS_VE] = { "ve_l_min", N_ ("VE"), "L/min", 1 },
  [ENT_GAS_VT] = { "tidal_l", N_ ("Tidal volume"), "L", 2 },
  [ENT_GAS_RATE] = { "rate_per_min", N_ ("Breathing rate"), "1/min", 1 },
  [ENT_GAS_FEO2] = { "feo2_percent", N_ ("FeO₂"), "%", 2 },
  [ENT_GAS_FECO2] = { "feco2_percent", N_ ("FeCO₂"), "%", 2 },
  [ENT_GAS_PETO2] = { "peto2_mmhg", N_ ("PetO₂"), "mmHg", 0 },
  [ENT_GAS_PETCO2] = { "petco2_mmhg", N_ ("PetCO₂"), "mmHg", 0 },
  [ENT_GAS_HEART_RATE] = { "heart_rate_per_min", N_ ("Heart rate"), "1/min", 0 },
  [ENT_GAS_SPEED] = { "speed", N_ ("Speed"), NULL, 1 },
  [ENT_GAS_GRADE] = { "grade_percent", N_ ("Grade"), "%", 1 },
  [ENT_GAS_POWER] = { "power_w", N_ ("Power"), "W", 0 },
  [ENT_GAS_RER] = { "rer", N_ ("RER"), NULL, 2 },
  [ENT_GAS_VE_VO2] = { "ve_vo2", N_ ("VE/VO₂"), NULL, 1 },
  [ENT_GAS_VE_VCO2] = { "ve_vco2", N_ ("VE/VCO₂"), NULL, 1 },
  [ENT_GAS_O2_PULSE] = { "o2_pulse_ml", N_ ("O₂ pulse"), "mL", 1 },
};

const char *
ent_test_of_vo2 (const EntGasTest *test, const char *label)
{
  g_autofree char *marked = g_strdup_printf (_ ("%s, estimated"), label);

  return test->breaths->vo2_is_estimate ? g_intern_string (marked) : label;
}

const char *
ent_test_label (const EntGasTest *test, EntGasColumn column)
{
  const char *label = _ (columns[column].label);

  return column == ENT_GAS_VO2 || column == ENT_GAS_O2_PULSE ? ent_test_of_vo2 (test, label)
                                                             : label;
}

static const char *
unit_of (const EntGasTest *test, EntGasColumn column)
{
  if (column == ENT_GAS_SPEED && test->speed_unit && *test->speed_unit)
    return test->speed_unit;
  return columns[column].unit;
}

const char *
ent_test_axis (const EntGasTest *test, EntGasColumn column)
{
  const char *label = ent_test_label (test, column);
  const char *unit = unit_of (test, column);
  g_autofree char *axis = unit ? g_strdup_printf ("%s (%s)", label, unit) : g_strdup (label);

  return g_intern_string (axis);
}

const char *
ent_gas_key (EntGasColumn column)
{
  return columns[column].key;
}

const char *
ent_gas_label (EntGasColumn column)
{
  return _ (columns[column].label);
}

const char *
ent_gas_unit (EntGasColumn column)
{
  return columns[column].unit;
}

EntItem *
ent_add_figure (EntItem *group, const char *key, const char *label, const char *unit, int decimals,
                double number)
{
  EntItem *item = ent_item_add_number (group, key, label, unit, decimals, number);

  item->show = isnan (number) ? ENT_SHOW_DATA : ENT_SHOW_NORMAL;
  return item;
}

static EntItem *
add_column (const EntGasTest *test, EntItem *group, const EntGasRow *row, EntGasColumn column)
{
  return ent_item_add_number (group, columns[column].key, ent_test_label (test, column),
                              unit_of (test, column), columns[column].decimals, row->of[column]);
}

void
ent_test_add_columns (const EntGasTest *test, EntItem *group, const EntGasRow *row,
                      const EntGasColumn *shown)
{
  gboolean added[ENT_GAS_N_COLUMNS] = { 0 };

  for (; shown && *shown != ENT_GAS_N_COLUMNS; shown++) {
    add_column (test, group, row, *shown)->show =
        ent_gas_has (test->breaths, *shown) ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
    added[*shown] = TRUE;
  }
  for (guint c = 0; c < ENT_GAS_N_COLUMNS; c++)
    if (!added[c])
      add_column (test, group, row, c)->show = ENT_SHOW_DATA;
}

EntGasColumn
ent_test_load (const EntGasTest *test)
{
  return ent_gas_has (test->breaths, ENT_GAS_POWER) ? ENT_GAS_POWER : ENT_GAS_SPEED;
}
