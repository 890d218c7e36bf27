/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/trials.h"
#include "dsp/stats.h"

#define SWARM 0.4 /* the width over which a subject's trials are spread, in subjects */

/* The rows of a table in each of a subject's results. */
static GPtrArray *
rows_of (const EntParticipant *subject, const char *key)
{
  GPtrArray *rows = g_ptr_array_new ();

  for (guint m = 0; m < subject->members->len; m++) {
    const EntMember *member = subject->members->pdata[m];

    g_ptr_array_extend (rows, ent_item_find (member->result->values, key)->children, NULL, NULL);
  }
  return rows;
}

static void
add_printed_row (EntItem *table, const char *name, guint n_trials, const GPtrArray *rows)
{
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "subject", _ ("Subject"), name);
  ent_item_add_number (row, "trials", _ ("Trials"), NULL, 0, n_trials);
  for (guint m = ENT_TRIAL_SPEED; m < ENT_N_TRIAL_MEASURES; m++)
    ent_trials_add_spread (row, rows, m);
}

static void
add_subject (const EntParticipant *subject, EntItem *printed, EntItem *means)
{
  g_autoptr (GPtrArray) trials = rows_of (subject, "trials");
  EntItem *row = ent_item_add_row (means);

  add_printed_row (printed, subject->name, trials->len, trials);
  ent_item_add_text (row, "subject", _ ("Subject"), subject->name);
  ent_item_add_flag (row, "coded", _ ("Has a code"), subject->coded);
  ent_item_add_number (row, "recordings", _ ("Recordings"), NULL, 0, subject->members->len);
  ent_item_add_number (row, "trials", _ ("Trials"), NULL, 0, trials->len);
  ent_trials_add_means (row, trials);
}

static void
add_trials (const EntParticipant *subject, const EntMember *member, EntItem *table)
{
  const GPtrArray *trials = ent_item_find (member->result->values, "trials")->children;

  for (guint t = 0; t < trials->len; t++) {
    const GPtrArray *cells = ((EntItem *) trials->pdata[t])->children;
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "subject", _ ("Subject"), subject->name);
    ent_item_add_text (row, "file", _ ("File"), member->name)->show = ENT_SHOW_DATA;
    for (guint c = 0; c < cells->len; c++) {
      EntItem *cell = ent_item_add_copy (row, cells->pdata[c]);

      if (g_str_equal (cell->key, "start_s") || g_str_equal (cell->key, "distance_m"))
        cell->show = ENT_SHOW_DATA;
    }
  }
}

static gboolean
add_coupling (const EntParticipant *subject, const EntJob *job, EntItem *table, EntResult *result,
              GError **error)
{
  g_autoptr (GPtrArray) bouts = rows_of (subject, "bouts");
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "subject", _ ("Subject"), subject->name);
  return ent_trials_pool (bouts, job, subject->name, row, result, error);
}

static void
plot_measure (const GPtrArray *subjects, EntTrialMeasure measure, EntResult *result)
{
  const EntTrialColumn *column = &ent_trial_columns[measure];
  g_autoptr (GArray) places = ent_numbers_new ();
  g_autoptr (GArray) values = ent_numbers_new ();
  g_auto (GStrv) names = g_new0 (char *, subjects->len + 1);

  for (guint s = 0; s < subjects->len; s++) {
    g_autoptr (GPtrArray) trials = rows_of (subjects->pdata[s], "trials");
    g_autoptr (GArray) own = ent_trials_column (trials, measure);

    names[s] = g_strdup (((EntParticipant *) subjects->pdata[s])->name);
    g_array_append_vals (values, own->data, own->len);
    for (guint t = 0; t < own->len; t++)
      ent_numbers_add (places, s + SWARM * ((t + 0.5) / own->len - 0.5));
  }
  if (values->len == 0)
    return;

  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ (column->label));
  g_autofree char *label = column->unit
                               ? g_strdup_printf ("%s (%s)", _ (column->label), column->unit)
                               : g_strdup (_ (column->label));

  ent_chart_label_axes (chart, _ ("Subject"), label);
  chart->caption = g_strdup (_ ("Each point is a trial, in order from left to right."));
  chart->x.categories = g_steal_pointer (&names);
  chart->x.min = -0.5;
  chart->x.max = subjects->len - 0.5;
  ent_chart_add_series (chart, ENT_SERIES_POINTS, NULL, ent_numbers (places), ent_numbers (values),
                        values->len);
}

static char *
finding (const EntItem *means, const EntItem *coupling, guint n_trials)
{
  guint n_subjects = means->children->len;
  double ratio = ent_trials_spread (means->children, ENT_TRIAL_RATIO).mean;
  guint n_tested = 0;
  guint n_coupled = 0;
  GString *text = g_string_new (NULL);

  for (guint s = 0; s < n_subjects; s++) {
    double coupled = ent_item_find (coupling->children->pdata[s], "coupled")->number;

    n_tested += !isnan (coupled);
    n_coupled += coupled > 0;
  }
  g_string_printf (text,
                   g_dngettext (GETTEXT_PACKAGE, "The study has %u subject",
                                "The study has %u subjects", n_subjects),
                   n_subjects);
  g_string_append_printf (
      text, g_dngettext (GETTEXT_PACKAGE, " and %u trial.", " and %u trials.", n_trials), n_trials);
  if (!isnan (ratio))
    g_string_append_printf (text, _ (" On average there are %.2f strides to a breath."), ratio);
  if (n_tested > 0)
    g_string_append_printf (text, _ (" Breathing is coupled to the steps in %u of %u tested."),
                            n_coupled, n_tested);
  return g_string_free (text, FALSE);
}

static void
add_overall (EntItem *printed, const EntItem *means, guint n_trials, EntResult *result)
{
  EntItem *overall = ent_item_add_group (result->values, "overall", _ ("All subjects"));

  overall->show = ENT_SHOW_DATA;
  ent_item_add_number (overall, "subjects", _ ("Subjects"), NULL, 0, means->children->len);
  ent_item_add_number (overall, "trials", _ ("Trials"), NULL, 0, n_trials);
  ent_trials_add_means (overall, means->children);
  if (means->children->len > 1)
    add_printed_row (printed, _ ("All subjects"), n_trials, means->children);
  else
    ent_result_warn (result, _ ("The spread between subjects cannot be determined from one."));
  g_ptr_array_add (
      result->methods,
      g_strdup (_ ("A subject's row holds the mean ± sample SD over the trials of all their "
                   "recordings. The last row holds the mean ± SD of the subjects' means, so each "
                   "subject weighs the same. Where some values are unknown, n says how many are "
                   "left.")));
}

gboolean
ent_trials_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result, GError **error)
{
  static const EntTrialMeasure plotted[] = { ENT_TRIAL_SPEED, ENT_TRIAL_RATIO, ENT_TRIAL_PEAK_IN,
                                             ENT_TRIAL_INSPIRED };
  EntItem *values = result->values;
  EntItem *printed = ent_item_add_table (values, "study_table", _ ("Study table, mean ± SD"));
  EntItem *means = ent_item_add_table (values, "subjects", _ ("Subjects"));
  EntItem *coupling = ent_item_add_table (values, "coupling", _ ("Coupling, pooled over trials"));
  EntItem *trials = ent_item_add_table (values, "trials", _ ("All trials"));

  means->show = ENT_SHOW_DATA;
  for (guint s = 0; s < subjects->len; s++) {
    const EntParticipant *subject = subjects->pdata[s];

    add_subject (subject, printed, means);
    for (guint m = 0; m < subject->members->len; m++)
      add_trials (subject, subject->members->pdata[m], trials);
    if (!add_coupling (subject, job, coupling, result, error))
      return FALSE;
  }
  add_overall (printed, means, trials->children->len, result);
  result->finding = finding (means, coupling, trials->children->len);
  ent_trials_plot_curves (subjects, result);
  for (gsize i = 0; i < G_N_ELEMENTS (plotted); i++)
    plot_measure (subjects, plotted[i], result);
  return TRUE;
}
