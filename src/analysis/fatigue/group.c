/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/fatigue/parts.h"
#include "analysis/study.h"
#include "dsp/stats.h"

#define MOST_BINS 12
#define NARROWEST_BIN 0.1 /* %/min */

/* What one subject shows of one measure: the mean over its recordings. */
typedef struct {
  double curve[ENT_CURVE_POINTS];
  double slope;  /* %/min */
  double change; /* from before to after, in per cent */
} Course;

/* The channels that stand for the same muscle and sensor in every recording. */
typedef struct {
  char *title;
  const char *sensor;
  gboolean by_title; /* otherwise no recording has two channels of this sensor */
  GArray *courses[ENT_N_MUSCLE_MEASURES]; /* of Course, for each subject that has the muscle */
  double mean[ENT_N_MUSCLE_MEASURES][ENT_CURVE_POINTS];
  double se[ENT_N_MUSCLE_MEASURES][ENT_CURVE_POINTS];
} Group;

static void
group_free (gpointer data)
{
  Group *group = data;

  g_free (group->title);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++)
    g_array_unref (group->courses[m]);
  g_free (group);
}

static const char *
text_of (const EntItem *row, const char *key)
{
  return ent_item_find (row, key)->text;
}

static const GPtrArray *
rows_of (const EntMember *member, const char *key)
{
  return ent_item_find (member->result->values, key)->children;
}

static gboolean
belongs (const Group *group, const EntItem *channel)
{
  return g_str_equal (group->sensor, text_of (channel, "sensor")) &&
         (!group->by_title || g_str_equal (group->title, text_of (channel, "title")));
}

static gboolean
any_has_two (const GPtrArray *members, const char *sensor)
{
  for (guint m = 0; m < members->len; m++) {
    const GPtrArray *channels = rows_of (members->pdata[m], "channels");
    guint count = 0;

    for (guint c = 0; c < channels->len; c++)
      count += g_str_equal (text_of (channels->pdata[c], "sensor"), sensor);
    if (count > 1)
      return TRUE;
  }
  return FALSE;
}

static void
place_channel (GPtrArray *groups, const GPtrArray *members, const EntItem *channel,
               EntResult *result)
{
  for (guint g = 0; g < groups->len; g++) {
    Group *group = groups->pdata[g];

    if (!belongs (group, channel))
      continue;
    if (!g_str_equal (group->title, text_of (channel, "title"))) {
      g_free (group->title);
      group->title = g_ascii_strup (group->sensor, -1);
      ent_result_warn (result,
                       _ ("Each recording has one %s channel, under different names. They are "
                          "taken to be the same muscle."),
                       group->title);
    }
    return;
  }

  Group *group = g_new0 (Group, 1);
  group->title = g_strdup (text_of (channel, "title"));
  group->sensor = text_of (channel, "sensor");
  group->by_title = any_has_two (members, group->sensor);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++)
    group->courses[m] = g_array_new (FALSE, FALSE, sizeof (Course));
  g_ptr_array_add (groups, group);
}

static GPtrArray *
find_groups (const GPtrArray *subjects, EntResult *result)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func (group_free);
  g_autoptr (GPtrArray) members = g_ptr_array_new ();

  for (guint s = 0; s < subjects->len; s++)
    g_ptr_array_extend (members, ((EntParticipant *) subjects->pdata[s])->members, NULL, NULL);
  for (guint m = 0; m < members->len; m++) {
    const GPtrArray *channels = rows_of (members->pdata[m], "channels");

    for (guint c = 0; c < channels->len; c++)
      place_channel (groups, members, channels->pdata[c], result);
  }
  return groups;
}

/* Adds the member's course, if it has a trend for the group. */
static void
add_course (GArray *courses, const Group *group, const EntMember *member, EntMuscleMeasure measure)
{
  const GPtrArray *channels = rows_of (member, "channels");
  const GPtrArray *changes = rows_of (member, "before_after");

  for (guint c = 0; c < channels->len; c++) {
    const EntItem *trend = ent_item_find (ent_item_find (channels->pdata[c], "trends"),
                                          ent_muscle_measures[measure].key);
    guint row = c * ENT_N_MUSCLE_MEASURES + measure;
    Course course = {
      .slope = ENT_PERCENT_PER_MIN * ent_item_find (trend, "slope_per_s")->number,
      .change =
          row < changes->len ? ent_item_find (changes->pdata[row], "change_percent")->number : NAN,
    };

    memcpy (course.curve, ent_item_find (trend, "curve_percent")->series->data,
            sizeof course.curve);
    if (belongs (group, channels->pdata[c]) && !isnan (course.slope))
      g_array_append_val (courses, course);
  }
}

/* The known values of one field, which lies `offset` bytes into a Course. */
static GArray *
column (const GArray *courses, gsize offset)
{
  GArray *values = ent_numbers_new ();

  for (guint i = 0; i < courses->len; i++) {
    double value = G_STRUCT_MEMBER (double, &g_array_index (courses, Course, i), offset);

    if (!isnan (value))
      ent_numbers_add (values, value);
  }
  return values;
}

/* `se` may be NULL. */
static void
average (const GArray *courses, Course *mean, Course *se)
{
  for (gsize offset = 0; offset < sizeof (Course); offset += sizeof (double)) {
    g_autoptr (GArray) values = column (courses, offset);

    G_STRUCT_MEMBER (double, mean, offset) = ent_mean (ent_numbers (values), values->len);
    if (se)
      G_STRUCT_MEMBER (double, se, offset) =
          ent_sample_sd (ent_numbers (values), values->len) / sqrt (values->len);
  }
}

static void
add_subject (Group *group, const EntParticipant *subject, EntItem *table)
{
  EntItem *row = ent_item_add_row (table);

  ent_item_add_text (row, "subject", _ ("Subject"), subject->name);
  ent_item_add_text (row, "channel", _ ("Muscle"), group->title);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++) {
    g_autoptr (GArray) courses = g_array_new (FALSE, FALSE, sizeof (Course));
    Course mean;

    for (guint i = 0; i < subject->members->len; i++)
      add_course (courses, group, subject->members->pdata[i], m);
    average (courses, &mean, NULL);
    if (courses->len > 0)
      g_array_append_val (group->courses[m], mean);
    ent_item_add_number (row, ent_muscle_measures[m].key, _ (ent_muscle_measures[m].title), NULL, 2,
                         mean.slope);
  }
}

static void
add_measure (Group *group, EntMuscleMeasure measure, EntItem *row)
{
  g_autoptr (GArray) changes = column (group->courses[measure], offsetof (Course, change));
  EntShow if_compared = changes->len > 0 ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  Course mean;
  Course se;

  average (group->courses[measure], &mean, &se);
  memcpy (group->mean[measure], mean.curve, sizeof mean.curve);
  memcpy (group->se[measure], se.curve, sizeof se.curve);
  ent_item_add_text (row, "channel", _ ("Muscle"), group->title);
  ent_item_add_text (row, "measure", NULL, ent_muscle_measures[measure].key)->show = ENT_SHOW_DATA;
  ent_item_add_text (row, "measure_label", _ ("Measure"), _ (ent_muscle_measures[measure].title));
  ent_item_add_number (row, "subjects", _ ("Subjects"), NULL, 0, group->courses[measure]->len);
  ent_item_add_number (row, "percent_per_min", _ ("Slope"), "%/min", 2, mean.slope);
  ent_item_add_number (row, "percent_per_min_se", _ ("SE"), "%/min", 2, se.slope);
  ent_item_add_number (row, "change_percent", _ ("Before to after"), "%", 1, mean.change)->show =
      if_compared;
  ent_item_add_number (row, "change_percent_se", _ ("SE"), "%", 1, se.change)->show = if_compared;
  ent_item_add_series (row, "curve_percent", mean.curve, ENT_CURVE_POINTS);
  ent_item_add_series (row, "curve_percent_se", se.curve, ENT_CURVE_POINTS);
}

static void
correlate (const Group *a, const Group *b, EntItem *row)
{
  ent_item_add_text (row, "a", _ ("Sensor"), a->title);
  ent_item_add_text (row, "b", _ ("Against"), b->title);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++) {
    EntLine line = { 0 };

    for (guint p = 0; p < ENT_CURVE_POINTS; p++)
      ent_line_add (&line, a->mean[m][p], b->mean[m][p]);
    ent_item_add_number (row, ent_muscle_measures[m].key, _ (ent_muscle_measures[m].title), NULL, 2,
                         ent_line_correlation (&line));
  }
}

static void
plot_histogram (const GArray *courses, EntChart *chart)
{
  g_autoptr (GArray) slopes = column (courses, offsetof (Course, slope));
  double low = ent_quantile (ent_numbers (slopes), slopes->len, 0);
  double high = ent_quantile (ent_numbers (slopes), slopes->len, 1);
  guint n_bins = CLAMP ((guint) ceil (1.5 * sqrt (slopes->len)), 2, MOST_BINS);
  double width = fmax ((high - low) / n_bins, NARROWEST_BIN);
  double centres[MOST_BINS];
  double counts[MOST_BINS] = { 0 };

  for (guint b = 0; b < n_bins; b++)
    centres[b] = low + (b + 0.5) * width;
  for (guint i = 0; i < slopes->len; i++)
    counts[MIN ((guint) ((ent_numbers (slopes)[i] - low) / width), n_bins - 1)]++;
  ent_chart_label_axes (chart, _ ("Slope (%/min)"), _ ("Subjects"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, centres, counts, n_bins);
}

static void
plot_group (const Group *group, EntResult *result)
{
  EntChart *curves = NULL;
  EntChart *slopes = NULL;
  double shares[ENT_CURVE_POINTS];

  for (guint p = 0; p < ENT_CURVE_POINTS; p++)
    shares[p] = 100.0 * p / (ENT_CURVE_POINTS - 1);
  for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++) {
    const char *title = _ (ent_muscle_measures[m].title);
    EntChart *curve =
        ent_fatigue_add_chart (result, &curves, group->title, _ ("Mean ± SE over the subjects."),
                               title, ENT_N_MUSCLE_MEASURES);

    /* xgettext:no-c-format */
    ent_chart_label_axes (curve, _ ("% of the contraction"),
                          /* xgettext:no-c-format */
                          _ ("% of the first window"));
    ent_chart_add_band (curve, NULL, shares, group->mean[m], group->se[m], ENT_CURVE_POINTS);
    plot_histogram (group->courses[m],
                    ent_fatigue_add_chart (result, &slopes, group->title,
                                           _ ("How the subjects’ slopes are spread."), title,
                                           ENT_N_MUSCLE_MEASURES));
  }
}

static char *
finding (const GPtrArray *groups)
{
  const Group *tired = NULL;
  Course lowest = { .slope = INFINITY };

  for (guint g = 0; g < groups->len; g++) {
    const Group *group = groups->pdata[g];
    Course mean;

    average (group->courses[ENT_MUSCLE_MEDIAN_HZ], &mean, NULL);
    if (mean.slope < lowest.slope) {
      lowest = mean;
      tired = group;
    }
  }
  if (!tired)
    return g_strdup (_ ("No trend can be determined."));

  guint count = tired->courses[ENT_MUSCLE_MEDIAN_HZ]->len;
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE,
                   "In %u subject, the median frequency of “%s” changes by %+.1f %% a minute.",
                   "In %u subjects, the median frequency of “%s” changes by %+.1f %% a minute.",
                   count),
      count, tired->title, lowest.slope);
}

gboolean
ent_fatigue_combine (const GPtrArray *subjects, const EntJob *job, EntResult *result,
                     GError **error)
{
  g_autoptr (GPtrArray) groups = find_groups (subjects, result);
  EntItem *means = ent_item_add_table (result->values, "group", _ ("Means over the subjects"));
  EntItem *slopes = ent_item_add_table (result->values, "slopes", _ ("Slopes (%/min)"));
  EntItem *correlations = ent_item_add_table (result->values, "correlations",
                                              _ ("Correlation of the mean curves (Pearson’s r)"));

  for (guint g = 0; g < groups->len; g++) {
    Group *group = groups->pdata[g];

    for (guint s = 0; s < subjects->len; s++)
      add_subject (group, subjects->pdata[s], slopes);
    for (EntMuscleMeasure m = 0; m < ENT_N_MUSCLE_MEASURES; m++)
      add_measure (group, m, ent_item_add_row (means));
    for (guint other = 0; other < g; other++)
      correlate (groups->pdata[other], group, ent_item_add_row (correlations));

    guint count = group->courses[ENT_MUSCLE_RMS]->len;
    if (count > 0)
      plot_group (group, result);
    if (count < MAX (2, subjects->len))
      ent_result_warn (result,
                       _ ("“%s” has a trend in %u of %u subjects. A standard error takes two."),
                       group->title, count, subjects->len);
  }
  result->finding = finding (groups);
  g_ptr_array_add (result->methods,
                   /* xgettext:no-c-format */
                   g_strdup (_ ("Each contraction is read at 26 points, one every 4 % from its "
                                "first window to its last. A subject’s recordings are averaged "
                                "first, so that each subject weighs the same. Before to after "
                                "takes trials labelled “Before” and “After”.")));
  return TRUE;
}
