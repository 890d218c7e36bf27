/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/lrc-parts.h"
#include "analysis/plots.h"
#include "core/keywords.h"
#include "dsp/stats.h"

static const char *
ratio_key (guint ratio)
{
  return ratio < ENT_N_RATIOS ? ent_ratios[ratio].name : "other";
}

static const char *
ratio_label (guint ratio)
{
  return ent_keyword_label (ratio_key (ratio));
}

static const EntRatioSection *
section_at (const EntLrc *lrc, guint index)
{
  return &g_array_index (lrc->sections, EntRatioSection, index);
}

char *
ent_lrc_tell_switches (const EntLrc *lrc)
{
  guint n_sections = lrc->sections->len;

  if (n_sections < 2)
    return NULL;
  if (n_sections > 2)
    return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "The ratio switches %u time.",
                                         "The ratio switches %u times.", n_sections - 1),
                            n_sections - 1);
  return g_strdup_printf (_ ("The ratio switches from %s to %s at %.0f s."),
                          ratio_label (section_at (lrc, 0)->ratio),
                          ratio_label (section_at (lrc, 1)->ratio),
                          ent_lrc_breath (lrc, section_at (lrc, 1)->first)->start);
}

void
ent_lrc_mark_switches (const EntLrc *lrc, EntChart *chart)
{
  for (guint s = 1; s < lrc->sections->len; s++)
    ent_chart_add_rule (chart, ent_lrc_breath (lrc, section_at (lrc, s)->first)->start,
                        ratio_label (section_at (lrc, s)->ratio), NULL);
}

/* The sections, parted where breaths are missing. */
static GArray *
find_stretches (const EntLrc *lrc)
{
  GArray *stretches = g_array_new (FALSE, FALSE, sizeof (EntRatioSection));

  for (guint s = 0; s < lrc->sections->len; s++) {
    const EntRatioSection *section = section_at (lrc, s);

    for (guint i = section->first; i < section->first + section->count; i++) {
      if (i == section->first || !ent_breath_continues (ent_lrc_breath (lrc, 0), i))
        g_array_append_vals (stretches, &(EntRatioSection){ i, 0, section->ratio }, 1);
      g_array_index (stretches, EntRatioSection, stretches->len - 1).count++;
    }
  }
  return stretches;
}

static EntSpan
span_of (const EntLrc *lrc, EntRatioSection stretch)
{
  return (EntSpan){ ent_lrc_breath (lrc, stretch.first)->start,
                    ent_lrc_breath (lrc, stretch.first + stretch.count - 1)->end };
}

static void
add_stretches (const EntLrc *lrc, EntResult *result)
{
  g_autoptr (GArray) stretches = find_stretches (lrc);
  EntItem *table = ent_item_add_table (result->values, "stretches", _ ("Stretches at one ratio"));

  table->show = stretches->len > 1 ? ENT_SHOW_NORMAL : ENT_SHOW_DATA;
  for (guint s = 0; s < stretches->len; s++) {
    EntRatioSection stretch = g_array_index (stretches, EntRatioSection, s);
    EntCoupling coupling =
        ent_measure_section (ent_lrc_breath (lrc, stretch.first), stretch.count, lrc->footless);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 1, span_of (lrc, stretch).start);
    ent_item_add_number (row, "end_s", _ ("End"), "s", 1, span_of (lrc, stretch).end);
    ent_item_add_keyword (row, "ratio", _ ("Strides : breaths"), ratio_key (stretch.ratio));
    ent_item_add_number (row, "breaths", _ ("Breaths"), NULL, 0, stretch.count);
    ent_item_add_number (row, "share_percent", _ ("At this ratio"), "%", 0,
                         100.0 * coupling.counts[stretch.ratio] / stretch.count);
    ent_item_add_number (row, "locking", _ ("Locking"), NULL, 2,
                         stretch.count > 1 ? coupling.locking : NAN);
    if (stretch.count == 1)
      ent_result_warn (result, _ ("Locking cannot be determined for a stretch of one breath."));
  }
}

static void
add_switches (const EntLrc *lrc, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "switches", _ ("Switches of ratio"));

  table->show = ENT_SHOW_DATA;
  for (guint s = 1; s < lrc->sections->len; s++) {
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "time_s", _ ("Time"), "s", 1,
                         ent_lrc_breath (lrc, section_at (lrc, s)->first)->start);
    ent_item_add_keyword (row, "from", _ ("From"), ratio_key (section_at (lrc, s - 1)->ratio));
    ent_item_add_keyword (row, "to", C_ ("the next ratio", "To"),
                          ratio_key (section_at (lrc, s)->ratio));
  }
}

static void
plot_histogram (const EntLrc *lrc, EntResult *result)
{
  EntChart *chart = ent_result_add_chart (result, ENT_CHART_XY, _ ("Breaths at each ratio"));
  double places[ENT_N_RATIOS + 1];
  double shares[ENT_N_RATIOS + 1];

  chart->x.categories = g_new0 (char *, ENT_N_RATIOS + 2);
  for (guint r = 0; r <= ENT_N_RATIOS; r++) {
    chart->x.categories[r] = g_strdup (ratio_label (r));
    places[r] = r;
    shares[r] = 100.0 * lrc->coupling.counts[r] / lrc->breaths->len;
  }
  chart->caption = g_strdup (_ ("Each breath counts towards the simple ratio that is nearest. The "
                                "highest bar is the frequency coupling."));
  ent_chart_label_axes (chart, _ ("Strides : breaths"), _ ("Breaths (%)"));
  ent_chart_add_series (chart, ENT_SERIES_BARS, NULL, places, shares, ENT_N_RATIOS + 1);
}

void
ent_lrc_add_ratios (const EntLrc *lrc, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "ratios", _ ("Ratios"));

  for (guint r = 0; r <= ENT_N_RATIOS; r++) {
    if (lrc->coupling.counts[r] == 0)
      continue;

    EntItem *row = ent_item_add_row (table);

    ent_item_add_keyword (row, "ratio", _ ("Strides : breaths"), ratio_key (r));
    ent_item_add_number (row, "breaths", _ ("Breaths"), NULL, 0, lrc->coupling.counts[r]);
    ent_item_add_number (row, "share_percent", _ ("Share"), "%", 0,
                         100.0 * lrc->coupling.counts[r] / lrc->breaths->len);
  }
  add_stretches (lrc, result);
  add_switches (lrc, result);
  if (lrc->breaths->len > 0)
    plot_histogram (lrc, result);
}

static void
add_phases (const EntLrc *lrc, const EntPacedBreath *breath, EntItem *row)
{
  ent_item_add_number (row, "inspiration_step_phase", _ ("In, step phase"), NULL, 2,
                       ent_phase_at (breath, breath->start, 2));
  ent_item_add_number (row, "expiration_step_phase", _ ("Out, step phase"), NULL, 2,
                       ent_phase_at (breath, breath->peak, 2));
  if (lrc->footless)
    return;
  ent_item_add_number (row, "inspiration_stride_phase", _ ("In, stride phase"), NULL, 2,
                       ent_phase_at (breath, breath->start, 1));
  ent_item_add_number (row, "expiration_stride_phase", _ ("Out, stride phase"), NULL, 2,
                       ent_phase_at (breath, breath->peak, 1));
}

void
ent_lrc_add_breaths (const EntLrc *lrc, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "breaths", _ ("Each breath"));

  for (guint i = 0; i < lrc->breaths->len; i++) {
    const EntPacedBreath *breath = ent_lrc_breath (lrc, i);
    double strides = ent_strides_in (breath);
    EntItem *row = ent_item_add_row (table);

    ent_item_add_number (row, "start_s", _ ("Start"), "s", 2, breath->start);
    ent_item_add_number (row, "peak_s", _ ("Peak"), "s", 2, breath->peak)->show = ENT_SHOW_DATA;
    ent_item_add_number (row, "end_s", _ ("End"), "s", 2, breath->end)->show = ENT_SHOW_DATA;
    ent_item_add_number (row, "strides", _ ("Strides"), NULL, 2, strides);
    ent_item_add_keyword (row, "ratio", _ ("Ratio"), ratio_key (ent_nearest_ratio (strides)));
    add_phases (lrc, breath, row);
  }
}

static void
plot_stretches (const EntLrc *lrc, EntChart *chart)
{
  g_autoptr (GArray) stretches = find_stretches (lrc);
  g_autoptr (GArray) x = ent_numbers_new ();
  g_autoptr (GArray) y = ent_numbers_new ();

  for (guint s = 0; s < stretches->len; s++) {
    EntRatioSection stretch = g_array_index (stretches, EntRatioSection, s);

    if (stretch.ratio == ENT_N_RATIOS)
      continue;

    EntSpan span = span_of (lrc, stretch);
    double level = (double) ent_ratios[stretch.ratio].strides / ent_ratios[stretch.ratio].breaths;

    g_array_append_vals (x, ((double[]){ span.start, span.end, NAN }), 3);
    g_array_append_vals (y, ((double[]){ level, level, NAN }), 3);
  }
  if (x->len > 0)
    ent_chart_add_series (chart, ENT_SERIES_LINE, _ ("Stretch at one ratio"), ent_numbers (x),
                          ent_numbers (y), x->len);
}

void
ent_lrc_plot_ratio_course (const EntLrc *lrc, EntResult *result)
{
  guint count = lrc->breaths->len;

  if (count == 0)
    return;

  EntChart *chart = ent_plot_time_course (result, _ ("Ratio over time"), _ ("Strides per breath"));
  g_autofree double *times = g_new (double, count);
  g_autofree double *strides = g_new (double, count);

  for (guint i = 0; i < count; i++) {
    times[i] = ent_lrc_breath (lrc, i)->start;
    strides[i] = ent_strides_in (ent_lrc_breath (lrc, i));
  }
  /* Wide enough to hold the neighbouring ratios, or steady breathing would look scattered. */
  chart->y.min = fmax (0, floor (2 * ent_quantile (strides, count, 0) - 0.5) / 2);
  chart->y.max = ceil (2 * ent_quantile (strides, count, 1) + 0.5) / 2;
  chart->caption = g_strdup (_ ("A vertical line marks any switch of ratio. A ratio "
                                "of 5:2 is 2.5 strides per breath."));
  ent_chart_add_series (chart, ENT_SERIES_POINTS, _ ("Breath"), times, strides, count);
  plot_stretches (lrc, chart);
  ent_lrc_mark_switches (lrc, chart);
}
