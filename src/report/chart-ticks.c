/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "core/text.h"
#include "report/chart-private.h"
#include "report/ticks.h"

/* Beyond these, a tick is shorter with an exponent. */
#define LARGEST_PLAIN 1e7
#define MOST_DECIMALS 5

static void
tick_clear (gpointer tick)
{
  g_object_unref (((EntTick *) tick)->label);
}

static char *
format_tick (const EntTicks *ticks, double value, double largest)
{
  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (largest < LARGEST_PLAIN && ticks->decimals <= MOST_DECIMALS)
    return ent_format_fixed (value, ticks->decimals);

  int digits = (int) (floor (log10 (largest)) - floor (log10 (ticks->step))) + 1;
  g_snprintf (format, sizeof format, "%%.%dg", CLAMP (digits, 1, 17));
  return g_strdup (
      g_ascii_formatd (text, sizeof text, format, fabs (value) < ticks->step / 2 ? 0 : value));
}

void
ent_plot_add_tick (const EntPlot *plot, GArray *ticks, double value, const char *text,
                   double widest)
{
  EntType type = { .size = ENT_CHART_SMALL * plot->em, .width = widest, .max_lines = 1 };
  EntTick tick = { value, ent_type_set (plot->context, text, type) };

  g_array_append_val (ticks, tick);
}

GArray *
ent_plot_ticks_new (void)
{
  GArray *ticks = g_array_new (FALSE, FALSE, sizeof (EntTick));

  g_array_set_clear_func (ticks, tick_clear);
  return ticks;
}

static void
add_multiples (const EntPlot *plot, GArray *ticks, EntRange range, int power, guint n_multiples)
{
  static const double multiples[] = { 1, 2, 5 };
  const double rounding = 1 + 1e-9;

  for (guint i = 0; i < MIN (n_multiples, G_N_ELEMENTS (multiples)); i++) {
    double value = multiples[i] * pow (10, power);
    g_autofree char *text =
        format_tick (&(EntTicks){ .step = value, .decimals = MAX (-power, 0) }, value, value);

    if (value * rounding >= range.min && value <= range.max * rounding)
      ent_plot_add_tick (plot, ticks, value, text, 0);
  }
}

/* Powers of ten and, where there is room, twice and five times those. */
static void
add_decades (const EntPlot *plot, GArray *ticks, EntRange range, double most)
{
  double decades = log10 (range.max) - log10 (range.min);
  int stride = (int) fmax (ceil (decades / fmax (most, 2)), 1);

  for (int power = (int) floor (log10 (range.min)); power <= log10 (range.max); power++)
    if (power % stride == 0)
      add_multiples (plot, ticks, range, power, 3.4 * decades <= most || decades < 1.5 ? 3 : 1);
}

GArray *
ent_plot_make_ticks (const EntPlot *plot, GStrv categories, EntRange range, double most,
                     double widest)
{
  GArray *ticks = ent_plot_ticks_new ();

  if (categories) {
    guint count = g_strv_length (categories);
    guint stride = (guint) ceil (count / fmax (most, 1));

    for (guint i = 0; i < count; i += stride)
      if (i >= range.min && i <= range.max)
        ent_plot_add_tick (plot, ticks, i, categories[i], widest);
    return ticks;
  }

  if (range.logarithmic)
    add_decades (plot, ticks, range, most);
  if (ticks->len >= 2)
    return ticks;
  g_array_set_size (ticks, 0);

  EntTicks round = ent_ticks (range.min, range.max, (guint) fmax (most, 2));
  /* One tick alone gives no scale. */
  for (guint allowed = 3; round.count < 2 && allowed <= 5; allowed++)
    round = ent_ticks (range.min, range.max, allowed);

  for (guint i = 0; i < round.count; i++) {
    double value = round.first + i * round.step;
    g_autofree char *text = format_tick (&round, value, fmax (fabs (range.min), fabs (range.max)));

    ent_plot_add_tick (plot, ticks, value, text, 0);
  }
  return ticks;
}

double
ent_ticks_widest_label (const GArray *ticks)
{
  double widest = 0;

  for (guint i = 0; i < ticks->len; i++)
    widest = fmax (widest, ent_type_width (g_array_index (ticks, EntTick, i).label));
  return widest;
}
