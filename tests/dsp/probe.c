/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Lets test_dsp.py compare src/dsp with SciPy: `probe FUNCTION FILE [NUMBER…]` reads doubles from
 * the file and writes doubles to standard output. */

#include <math.h>
#include <stdio.h>

#include "dsp/filter.h"
#include "dsp/integrate.h"
#include "dsp/peaks.h"
#include "dsp/resample.h"
#include "dsp/rhythm.h"
#include "dsp/spectrum.h"
#include "dsp/stats.h"

static void
put (const double *values, gsize count)
{
  g_assert_cmpuint (fwrite (values, sizeof (double), count, stdout), ==, count);
}

static void
filter (double *x, gsize count, const double *args)
{
  EntFilter design = ent_butterworth ((guint) args[0], args[1], args[2], args[3]);
  g_autofree double *y = ent_filter_zero_phase (&design, x, count, (gsize) args[4]);

  put (y, count);
}

static void
tracking (double *x, gsize count, const double *args)
{
  g_autofree double *y = ent_tracking_low_pass (x, x + count / 2, count / 2, 4, args[0]);

  put (y, count / 2);
}

static void
resample (double *x, gsize count, const double *args)
{
  g_autofree double *y = ent_resample (x, x + count / 2, count / 2, args[0], &count);

  put (y, count);
}

static void
peaks (double *x, gsize count, const double *args)
{
  g_autoptr (GArray) found =
      ent_find_peaks (x, count, &(EntPeakRules){ args[0], args[1], NULL, args[2] });

  for (guint i = 0; i < found->len; i++)
    put (&(double){ (double) g_array_index (found, gsize, i) }, 1);
}

static void
spectra (double *x, gsize count, const double *args)
{
  g_autoptr (EntTransform) transform = ent_transform_new (count, 2 * count);

  put (ent_autocorrelation (transform, (const double *[]){ x }, 1, 0), count);
  put (ent_periodogram (transform, x, args[0]), ent_transform_size (transform) / 2 + 1);
}

static void
featureless (double *x, gsize count, const double *args)
{
  put (&(double){ ent_is_featureless (x, count) }, 1);
}

static void
rhythm (double *x, gsize count, const double *args)
{
  g_auto (EntRhythm) found = ent_rhythm_track (
      (const double *[]){ x }, 1, count, &(EntRhythmRules){ args[0], args[1], args[2], args[3] });

  put (found.periods, count);
}

static void
integrals (double *x, gsize count, const double *args)
{
  for (EntIntegration rule = ENT_TRAPEZOID; rule <= ENT_SIMPSON; rule++)
    put (&(double){ ent_integrate (rule, x, x + count / 2, count / 2, args[0], args[1]) }, 1);
}

static void
statistics (double *x, gsize count, const double *args)
{
  double figures[5] = { ent_mean (x, count), ent_sample_sd (x, count),
                        ent_quantile (x, count, args[0]) };

  figures[3] = ent_circular_mean (x, count, &figures[4]);
  put (figures, G_N_ELEMENTS (figures));
}

#define FUNCTION(name)                                                                             \
  {                                                                                                \
#name, name                                                                                    \
  }

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*run) (double *x, gsize count, const double *args);
  } functions[] = {
    FUNCTION (filter), FUNCTION (tracking),  FUNCTION (resample),
    FUNCTION (peaks),  FUNCTION (spectra),   FUNCTION (featureless),
    FUNCTION (rhythm), FUNCTION (integrals), FUNCTION (statistics),
  };
  g_autofree char *bytes = NULL;
  gsize size = 0;
  double args[8] = { 0 };

  g_assert_true (argc >= 3 && g_file_get_contents (argv[2], &bytes, &size, NULL));
  for (int i = 3; i < argc && i - 3 < (int) G_N_ELEMENTS (args); i++)
    args[i - 3] = g_ascii_strtod (argv[i], NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (functions); i++) {
    if (g_str_equal (functions[i].name, argv[1])) {
      functions[i].run ((double *) (gpointer) bytes, size / sizeof (double), args);
      return 0;
    }
  }
  return 2;
}
