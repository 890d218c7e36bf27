/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/metabolic/parts.h"
#include "analysis/study.h"
#include "dsp/stats.h"

#define MOST_OVERLAID 6
#define DATE_LENGTH 10

static const EntGasColumn overlaid[] = { ENT_GAS_VO2, ENT_GAS_HEART_RATE, ENT_GAS_VE, ENT_GAS_RER };

static void
add_curve (const EntGasTest *test, EntItem *group, EntGasColumn column)
{
  g_autofree double *whole = ent_gas_column (test->averaged, column, ENT_SPAN_ALL);
  g_autoptr (GArray) values = ent_gas_break_at_gaps (test->averaged, whole);

  ent_item_add_series (group, ent_gas_key (column), ent_numbers (values), values->len);
}

void
ent_test_add_curves (const EntGasTest *test)
{
  EntItem *group = ent_item_add_group (test->result->values, "averaged", NULL);

  group->show = ENT_SHOW_DATA;
  add_curve (test, group, ENT_GAS_TIME);
  add_curve (test, group, ENT_GAS_VCO2);
  for (gsize i = 0; i < G_N_ELEMENTS (overlaid); i++)
    add_curve (test, group, overlaid[i]);
}

/* NaN if the group is null. */
static double
number_in (const EntItem *group, const char *key)
{
  return group->type == ENT_ITEM_GROUP ? ent_item_find (group, key)->number : NAN;
}

static gboolean
is_estimate (const EntMember *member)
{
  return number_in (member->result->values, "vo2_is_estimate") == 1;
}

static char *
name_of (const EntMember *member)
{
  return is_estimate (member) ? g_strdup_printf (_ ("%s (VO₂ estimated)"), member->name)
                              : g_strdup (member->name);
}

/* `before` is the subject's test before this one, or NULL. */
static void
add_test (EntItem *table, const EntParticipant *subject, const EntMember *member,
          const EntMember *before)
{
  const EntItem *values = member->result->values;
  double peak = number_in (values, "vo2_peak_ml_min");
  double earlier = before && is_estimate (before) == is_estimate (member)
                       ? number_in (before->result->values, "vo2_peak_ml_min")
                       : NAN;
  g_autofree char *name = name_of (member);
  g_autofree char *date = g_strndup (member->start_time, DATE_LENGTH);
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "subject", _ ("Subject"), subject->coded ? subject->name : NULL);
  ent_item_add_text (row, "test", _ ("Test"), name);
  ent_item_add_text (row, "date", _ ("Date"), date);
  ent_item_add_number (row, "vo2_peak_ml_min", _ ("VO₂peak"), "mL/min", 0, peak);
  ent_item_add_number (row, "vo2_peak_ml_kg_min", _ ("Per kg"), "mL/kg/min", 1,
                       number_in (values, "vo2_peak_ml_kg_min"));
  ent_item_add_number (row, "change_percent", _ ("Change"), "%", 1, 100 * (peak / earlier - 1));
  ent_item_add_number (row, "vt1_ml_min", "VT1", "mL/min", 0,
                       number_in (ent_item_find (values, "vt1"), "vo2_ml_min"));
  ent_item_add_number (row, "vt2_ml_min", "VT2", "mL/min", 0,
                       number_in (ent_item_find (values, "vt2"), "vo2_ml_min"));
  ent_item_add_flag (row, "vo2_is_estimate", NULL, is_estimate (member))->show = ENT_SHOW_DATA;
}

static gboolean
has_numbers (const GArray *series)
{
  for (guint i = 0; i < series->len; i++)
    if (!isnan (ent_numbers (series)[i]))
      return TRUE;
  return FALSE;
}

static void
overlay_column (EntChart *grid, const EntMember *const *members, guint count, EntGasColumn column)
{
  gboolean any = FALSE;

  for (guint i = 0; i < count; i++)
    any |= has_numbers (
        ent_item_find (ent_item_find (members[i]->result->values, "averaged"), ent_gas_key (column))
            ->series);
  if (!any)
    return;

  EntChart *chart = ent_chart_add_panel (grid, ENT_CHART_XY, ent_gas_label (column));

  ent_chart_label_axes (chart, _ ("Time from the start of exercise (s)"), ent_gas_unit (column));

  /* A test that lacks the column is added too, so that each keeps its colour. */
  for (guint i = 0; i < count; i++) {
    const EntResult *own = members[i]->result;
    const EntItem *curves = ent_item_find (own->values, "averaged");
    g_autoptr (GArray) times = g_array_copy (ent_item_find (curves, "time_s")->series);
    g_autofree char *name = name_of (members[i]);

    for (guint t = 0; t < times->len; t++)
      ent_numbers (times)[t] -= number_in (own->parameters, "exercise_start_s");
    ent_chart_add_series (chart, ENT_SERIES_LINE, name, ent_numbers (times),
                          ent_numbers (ent_item_find (curves, ent_gas_key (column))->series),
                          times->len);
  }
}

static void
overlay (EntResult *result, const char *title, const GPtrArray *members)
{
  guint count = MIN (members->len, MOST_OVERLAID);

  if (count == 0)
    return;

  EntChart *grid = ent_result_add_chart (result, ENT_CHART_GRID, title);

  grid->abreast = 2;
  if (count < members->len)
    grid->caption = g_strdup_printf (_ ("The last %u of %u."), count, members->len);
  for (gsize i = 0; i < G_N_ELEMENTS (overlaid); i++)
    overlay_column (grid, (const EntMember *const *) members->pdata + members->len - count, count,
                    overlaid[i]);
}

gboolean
ent_metabolic_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                       GError **error)
{
  EntItem *table = ent_item_add_table (result->values, "tests", _ ("Tests"));
  g_autoptr (GPtrArray) single = g_ptr_array_new ();

  for (guint s = 0; s < subjects->len; s++) {
    const EntParticipant *subject = subjects->pdata[s];
    g_autofree char *title = g_strdup_printf (_ ("Tests of %s"), subject->name);

    for (guint m = 0; m < subject->members->len; m++)
      add_test (table, subject, subject->members->pdata[m],
                m > 0 ? subject->members->pdata[m - 1] : NULL);
    if (subject->members->len > 1)
      overlay (result, title, subject->members);
    else
      g_ptr_array_extend (single, subject->members, NULL, NULL);
  }
  overlay (result, _ ("Single tests"), single);
  result->finding = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u test.",
                                                  "%u tests, compared by subject and date.",
                                                  table->children->len),
                                     table->children->len);
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("Tests are overlaid from the start of their exercise. The change is "
                   "that of peak VO₂ since the subject's test before; an estimate is "
                   "never compared with a measurement.")));
  return TRUE;
}
